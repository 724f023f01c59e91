"""A drill's objectives, limits and hints, and the trainee's diagnosis."""

from PyQt6.QtCore import Qt
from PyQt6.QtWidgets import QComboBox, QWidget

from physics.commands.notes import Diagnose, TakeHint
from scenes.schema.training import Diagnosis
from scenes.snapshot import Snapshot
from viewer.common.operating import drill_lines
from viewer.common.words import clock
from viewer.panels.base import Cockpit, Panel
from viewer.widgets import button, column, label, row


class DrillPanel(Panel):
    def __init__(self, cockpit: Cockpit) -> None:
        super().__init__(cockpit)
        self._heading = label(role="heading")
        self._lines = label(wraps=True)
        self._hints = label(role="muted", wraps=True)
        self._hint = button("Hint", lambda: cockpit.send(TakeHint()), "A hint costs points.", small=True)
        self._debrief = button("Debrief", lambda: cockpit.act("debrief"), small=True)
        briefing = button("Briefing", lambda: cockpit.act("briefing"), small=True)
        self.cause, self._stated, self._asking = QComboBox(), label(wraps=True), QWidget()
        self.state = button("State it", self._state, "Only the first statement counts.", small=True)
        self._ask(self.scene.drill.diagnosis if self.scene.drill else None)
        top = row(self._heading, None, briefing, self._hint, self._debrief)
        self.setLayout(column(top, self._lines, self._asking, self._stated, self._hints, margin=4))

    def _ask(self, diagnosis: Diagnosis | None) -> None:
        self.cause.setFocusPolicy(Qt.FocusPolicy.NoFocus)
        self.cause.setSizeAdjustPolicy(QComboBox.SizeAdjustPolicy.AdjustToMinimumContentsLengthWithIcon)
        if diagnosis:
            self.cause.addItems([diagnosis.question, *(each.name for each in diagnosis.causes)])
        if view := self.cause.view():
            view.setMinimumWidth(view.sizeHintForColumn(0) + 24)
        self.cause.currentIndexChanged.connect(lambda place: self.state.setEnabled(place > 0))
        self.state.setEnabled(False)
        self._asking.setLayout(layout := row(self.cause, self.state))
        layout.setStretch(0, 1)

    def _state(self) -> None:
        self.cockpit.send(Diagnose(cause=self.cause.currentText()))

    def refresh(self, now: Snapshot) -> None:
        drill, marks = self.scene.drill, now.marks
        if not (drill and marks):
            return
        is_over, taken = marks.ended_s is not None, len(marks.hints_s)
        flown = "MODEL ANSWER" if self.live.is_model_answer else "DRILL"
        left = clock(self.scene.time.duration_s - now.t_s)
        self._heading.setText("DRILL OVER" if is_over else f"{flown}, {left} LEFT")
        self._lines.setText("\n".join(drill_lines(drill, marks, now.t_s, bool(now.operations) and not now.has_truth)))
        self._asking.setVisible(bool(drill.diagnosis) and not (is_over or marks.diagnosis))
        self._stated.setText(f"Your diagnosis: {marks.diagnosis}")
        self._stated.setVisible(bool(marks.diagnosis))
        self._hints.setText("\n".join(each.text for each in drill.hints[:taken]))
        self._hints.setVisible(taken > 0)
        self._hint.setVisible(not is_over and taken < len(drill.hints))
        if taken < len(drill.hints):
            self._hint.setText(f"Hint, −{drill.hints[taken].cost:g}")
        self._debrief.setVisible(is_over)
