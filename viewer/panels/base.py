"""What a panel is, and what it may use."""

from collections.abc import Callable
from dataclasses import dataclass

from PyQt6.QtWidgets import QFrame

from physics.commands import Command, make_command
from physics.flight.fdir.status import Status
from scenes.flying.seat import Seat
from scenes.languages import phrase
from scenes.schema.scene import Scene
from scenes.snapshot import Snapshot
from viewer import palette
from viewer.controls.inputs import Inputs
from viewer.world.view import View

STATUS_LOOKS = {
    Status.HEALTHY: (phrase("✓ healthy"), palette.GOOD),
    Status.CAUTION: (phrase("△ caution"), palette.CAUTION),
    Status.WARNING: (phrase("▲ warning"), palette.WARNING),
    Status.ISOLATED: (phrase("✕ isolated"), palette.WARNING),
    Status.SWITCHED_OFF: (phrase("○ off"), palette.MUTED),
}


@dataclass
class Cockpit:
    """What a panel may use. The window makes one for the user, and the instructor's window another.

    Attributes:
        live: the flight, as this person's seat shows it and lets them act on it.
        view: the 3D view.
        inputs: the keys and sticks, and the settings that bind them.
        act: does one of the window's actions, by its name.
        is_instructor: the panel is in the instructor's window.
    """

    live: Seat
    view: View
    inputs: Inputs
    act: Callable[[str], None]
    is_instructor: bool = False

    @property
    def shows_truth(self) -> bool:
        """False while this person is a trainee in a drill that is not over."""
        return self.live.shows_truth

    @property
    def may_break_things(self) -> bool:
        """Whether this person may send faults, which in a drill only the instructor may."""
        return self.live.may_break_things

    @property
    def source(self) -> str:
        """How the log marks this person's commands: `user`, or `script` for the instructor."""
        return self.live.source

    def order(self, name: str, **arguments: object) -> None:
        """Send a command by its name and arguments. It raises ValueError if either is wrong."""
        self.send(make_command(name, **arguments))

    def send(self, command: Command) -> None:
        """Hand a command to the flight, without waiting. A refusal is shown to the user as a notice."""
        self.live.send(command)


class Panel(QFrame):
    """A part of the window. A subclass lays out its widgets when it is made, and fills them in `refresh`.

    Each flight gets new panels. `cockpit`, its `live`, and the `scene` that is flown are kept as attributes.
    """

    def __init__(self, cockpit: Cockpit) -> None:
        super().__init__()
        self.cockpit, self.live, self.scene = cockpit, cockpit.live, cockpit.live.scene
        self.setProperty("panel", True)

    @classmethod
    def suits(cls, scene: Scene) -> bool:
        """Whether a flight of this scene has the panel. Most suit every one."""
        return True

    def refresh(self, now: Snapshot) -> None:
        """Show this moment. It is called some eight times a second while the panel is in sight and the flight moves.

        After a rewind the moment is earlier than the last. In a trainee's window it holds no truth.
        """
        raise NotImplementedError
