"""What the console's panels share."""

from collections.abc import Callable

from PyQt6.QtWidgets import QWidget

from physics.commands import Command
from physics.commands.data_handling import Arm
from scenes.ground.knowledge import Knowledge
from scenes.schema.scene import Scene
from scenes.snapshot import Operations, Snapshot
from viewer.common.operating import armed_hazard, hazard_of
from viewer.panels.base import Cockpit, Panel
from viewer.widgets import button, row


class ConsolePanel(Panel):
    @classmethod
    def suits(cls, scene: Scene) -> bool:
        return scene.link.contact_limited

    def refresh(self, now: Snapshot) -> None:
        if now.operations:
            self.show_ground(now.operations, now.t_s)

    def show_ground(self, operations: Operations, t_s: float) -> None:
        raise NotImplementedError

    def leave_text(self) -> None:
        """Gives the keys back to the flight."""
        if window := self.window():
            window.setFocus()


class Trigger(QWidget):
    """Send, and before it Arm, for a command that is hazardous. Both wait for a contact."""

    def __init__(self, cockpit: Cockpit, text: str, send: Callable[[], object]) -> None:
        super().__init__()
        self._cockpit, self._hazard = cockpit, ""
        self.arm = button(
            "Arm", self._arm, "This command is hazardous. Arm it, and send it within a minute.", hazard=True
        )
        self.send = button(text, send, "It can be sent only while a station has the spacecraft in sight.", primary=True)
        self.setLayout(row(self.arm, self.send))
        self.arm.hide()
        self.send.setEnabled(False)

    def _arm(self) -> None:
        self._cockpit.send(Arm(hazard=self._hazard))

    def offer(self, command: Command | None, ground: Knowledge, t_s: float) -> None:
        self._hazard = hazard_of(command)
        needs_arming = self._hazard not in ("", armed_hazard(ground, t_s))
        self.arm.setVisible(bool(self._hazard))
        self.arm.setEnabled(needs_arming and bool(ground.stations))
        self.send.setEnabled(bool(command and ground.stations) and not needs_arming)
