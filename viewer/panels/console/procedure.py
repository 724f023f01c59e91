"""Walks the operator through a procedure, one step at a time."""

from functools import partial

from PyQt6.QtCore import Qt
from PyQt6.QtWidgets import QComboBox, QWidget

from physics.commands.notes import OpenProcedure, TakeStep
from scenes.link.walking import Walk
from scenes.schema.procedures import Step
from scenes.snapshot import Operations
from viewer.common.operating import SENDING_IS_DUE, standing_text, step_details, step_lines
from viewer.panels.base import Cockpit
from viewer.panels.console.base import ConsolePanel, Trigger
from viewer.widgets import button, column, label, row
from viewer.widgets.tables import LiveTable

NONE = "This scene has no procedures. File > Open takes one that you have written."


class ProcedurePanel(ConsolePanel):
    def __init__(self, cockpit: Cockpit) -> None:
        super().__init__(cockpit)
        self.title, self._purpose, self.steps = QComboBox(), label(role="muted", wraps=True), LiveTable(["", "Step"])
        self.title.setFocusPolicy(Qt.FocusPolicy.NoFocus)
        self.title.setSizeAdjustPolicy(QComboBox.SizeAdjustPolicy.AdjustToMinimumContentsLengthWithIcon)
        self.title.addItems([each.title for each in self.scene.procedures])
        self.title.setCurrentText((self.scene.drill and self.scene.drill.procedure) or "")
        self.title.currentIndexChanged.connect(self.live.publish_again)
        self.begin = button("Begin", lambda: cockpit.send(OpenProcedure(title=self.title.currentText())))
        self.begin.setEnabled(bool(self.scene.procedures))
        self._text, self._details = label(role="strong", wraps=True), label(role="muted", wraps=True)
        self.standing, self.trigger = label(wraps=True), Trigger(cockpit, "Send", self._send)
        self.confirm, self.branch, self.skip = (
            button(text, partial(cockpit.send, TakeStep(outcome=outcome)))
            for text, outcome in (("Confirm", "confirm"), ("Take the branch", "branch"), ("Skip", "skip"))
        )
        self._present, self._opened = QWidget(), 0
        self._step: Step | None = None
        buttons = row(self.confirm, self.branch, self.trigger, None, self.skip)
        self._present.setLayout(column(buttons, self.standing, self._text, self._details))
        (top := row(self.title, self.begin)).setStretch(0, 1)
        self.setLayout(layout := column(top, self._present, self._purpose, self.steps, margin=4))
        layout.setStretchFactor(self.steps, 1)

    def _send(self) -> None:
        if self._step and self._step.send:
            self.cockpit.send(self._step.send.order)

    def show_ground(self, operations: Operations, t_s: float) -> None:
        walk = operations.walks[-1] if operations.walks else None
        if walk and self._opened != len(operations.walks):
            self.title.setCurrentText(walk.procedure.title)
        self._opened = len(operations.walks)
        walk = walk if walk and walk.procedure.title == self.title.currentText() else None
        self._step = walk.step if walk else None
        self._present.setVisible(self._step is not None)
        self._purpose.setVisible(self._step is None)
        self.begin.setText("Begin again" if walk else "Begin")
        self._show_steps(walk)
        if walk and (step := self._step):
            standing = walk.standing(operations.ground, t_s)
            self._text.setText(f"{walk.place + 1}. {step.text}")
            self._details.setText(step_details(step, operations.ground.sample))
            self.standing.setText(standing_text(step, standing))
            self.trigger.setVisible(step.send is not None)
            is_due = standing in SENDING_IS_DUE
            self.trigger.offer(step.send.order if step.send and is_due else None, operations.ground, t_s)
            self.confirm.setEnabled(standing == "as expected")
            self.branch.setVisible(standing == "otherwise" and step.otherwise is not None)

    def _show_steps(self, walk: Walk | None) -> None:
        if not self.scene.procedures:
            self._purpose.setText(NONE)
            return
        procedure = self.scene.procedures[self.title.currentIndex()]
        self._purpose.setText("The procedure has ended." if walk and not walk.step else procedure.purpose)
        lines = step_lines(procedure, walk)
        self.steps.show_rows([each[:2] for each in lines], [each[2] for each in lines])
