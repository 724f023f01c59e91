"""What a panel is, and what it may use."""

from collections.abc import Callable
from dataclasses import dataclass

from PyQt6.QtWidgets import (
    QFrame,
)

from physics.commands import Command, make_command
from physics.flight.fdir.status import Status
from scenes.flying.live import LiveFlight
from scenes.snapshot import Snapshot
from viewer import palette
from viewer.controls.inputs import Inputs
from viewer.world.view import View

STATUS_LOOKS = {
    Status.HEALTHY: ("✓ healthy", palette.GOOD),
    Status.CAUTION: ("△ caution", palette.CAUTION),
    Status.WARNING: ("▲ warning", palette.WARNING),
    Status.ISOLATED: ("✕ isolated", palette.WARNING),
    Status.SWITCHED_OFF: ("○ off", palette.MUTED),
}


@dataclass
class Cockpit:
    """What a panel may use."""

    live: LiveFlight
    view: View
    inputs: Inputs
    act: Callable[[str], None]
    is_instructor: bool = False

    @property
    def shows_truth(self) -> bool:
        return self.is_instructor or self.live.shows_truth

    @property
    def may_break_things(self) -> bool:
        return self.is_instructor or self.live.scene.drill is None

    @property
    def source(self) -> str:
        return "script" if self.is_instructor else "user"

    def order(self, name: str, **arguments: object) -> None:
        self.send(make_command(name, **arguments))

    def send(self, command: Command) -> None:
        self.live.send(command, self.source)


class Panel(QFrame):
    def __init__(self, cockpit: Cockpit) -> None:
        super().__init__()
        self.cockpit, self.live, self.scene = cockpit, cockpit.live, cockpit.live.scene
        self.setProperty("panel", True)

    def refresh(self, now: Snapshot) -> None:
        raise NotImplementedError
