"""Mode buttons, and push buttons for those with only a mouse."""

from functools import partial

from PyQt6.QtWidgets import QGridLayout, QMenu

from physics.flight.modes import Mode
from physics.keys import names_of
from scenes.dictionary.parameters import PARAMETERS
from scenes.languages import tr
from scenes.snapshot import Snapshot
from viewer.common.words import MODE_MEANINGS, capitalised, short_mode, titled
from viewer.controls.actions import MODE_BINDINGS, PUSHES
from viewer.panels.base import Cockpit, Panel
from viewer.panels.tools import push_button
from viewer.widgets import button, column, label, row

PUSH_MARKS, ARROW_PX = "↑↓←→←→", 26


class ModesPanel(Panel):
    def __init__(self, cockpit: Cockpit) -> None:
        super().__init__(cockpit)
        grid, self._buttons, keys = QGridLayout(), {}, cockpit.inputs.keyboard
        for place, mode in enumerate(MODE_BINDINGS):
            explains = f"{MODE_MEANINGS[mode]} Key: {keys.text(f'mode_{mode}') or 'none'}"
            self._buttons[mode] = button(
                tr(titled(mode)), partial(cockpit.order, "set_mode", mode=mode), explains, checkable=True
            )
            grid.addWidget(self._buttons[mode], *divmod(place, 4))
        self._more, menu = button(tr("More…"), explains="The other modes.", checkable=True), QMenu(self)
        for mode in (each for each in names_of(Mode) if each not in MODE_BINDINGS):
            menu.addAction(tr(short_mode(mode)), partial(cockpit.order, "set_mode", mode=mode))
        self._more.setMenu(menu)
        grid.addWidget(self._more, 1, 3)
        grid.setSpacing(4)
        pushes = row()
        for place, ((name, (axis, _)), mark) in enumerate(zip(PUSHES.items(), PUSH_MARKS, strict=True)):
            if place % 2 == 0:
                pushes.addStretch(bool(place))
                pushes.addWidget(label(capitalised(tr(axis)), "note"))
            pushes.addWidget(arrow := push_button(cockpit, name, mark, small=True))
            arrow.setFixedWidth(ARROW_PX)
        pushes.setSpacing(2)
        for each in (*self._buttons.values(), self._more):
            each.setMinimumWidth(10)  # or a long translation would push the panel off the window
        self.setLayout(column(label(tr("Mode").upper(), "heading"), grid, pushes, margin=4))

    def refresh(self, now: Snapshot) -> None:
        mode = PARAMETERS["mode"].state_in(now.sample)
        for name, each in self._buttons.items():
            each.setChecked(name == mode)
        self._more.setChecked(mode not in self._buttons)
        self._more.setText(tr("More…") if mode in self._buttons else tr(short_mode(mode)))
