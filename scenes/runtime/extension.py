"""The two ways to join a flight: an extension takes part in it, and a listener is only told of it."""

from collections.abc import Sequence
from typing import Any

from physics.commands import Command
from physics.kernel import Floats
from physics.outputs.sample import Sample
from physics.simulation import Report, Simulation
from scenes.assembly.cloud import Eruption
from scenes.common.events import Event
from scenes.runtime.log import Sent
from scenes.schema.orders import TimedOrder


class Extension:
    """Something that a flight carries and knows nothing of, such as a drill. Each method is a hook, and optional.

    At each stop, the flight calls `simulate` and `observe`, applies any script, calls `act`, and checkpoints.
    """

    memory: Any = None
    """All that must go back with a rewind. Checkpoints share it, so it is replaced and never changed in place."""

    def join(self, simulation: Simulation, forecast: Eruption) -> None:
        """Before the first tick."""

    def script(self) -> Sequence[TimedOrder]:
        """Orders to add to the scene's own. It is asked once, of those that the flight starts with."""
        return ()

    def next_stop(self, tick: int) -> int | None:
        """The next tick after this one that it needs to see."""
        return None

    def simulate(self, tick: int) -> Sequence[Report]:
        """Work that is too slow for the tick. It must not depend on where else the flight stops."""
        return ()

    def observe(self, tick: int, sample: Sample, has_halted: bool) -> None:
        """Look at the flight, as the last tick left it."""

    def act(self, tick: int, sample: Sample, is_new: bool) -> Sequence[Sent]:
        """Commands to send now. A moment that is flown again is not new: what was sent then is sent again anyway."""
        return ()

    def admit(self, command: Command, source: str, t_s: float) -> Command | None:
        """What goes on to the spacecraft, or None if it ends here. It may raise `Refusal`."""
        return command

    def hear(self, event: Event) -> None:
        """Each command and report, as it is logged."""

    def holds(self, sample: Sample) -> bool:
        """While it does, the flight waits. Only a jump goes past."""
        return False

    def branched(self, tick: int) -> None:
        """All that came after this tick has been forgotten."""

    def results(self, t_s: float, rewound: bool) -> dict[str, Any]:
        """Keys to add to the summary."""
        return {}


class Listener:
    """Told of what a recording or a table needs."""

    def rows(self, rows: Floats) -> None: ...
    def sent(self, sent: Sent) -> None: ...
    def marked(self, tick: int) -> None: ...

    def going_back(self) -> None:
        """The flight is about to leave this moment for a checkpoint."""

    def forgot(self, tick: int, commands_kept: int) -> None:
        """The flight is branching here."""

    def started_over(self) -> None:
        """What was a playback is back at its start, to be flown."""
