"""A copy of one moment of a flight, which any thread may read. It is all that a panel is handed."""

from dataclasses import dataclass, replace
from functools import cached_property
from typing import TYPE_CHECKING

from physics.environment.ash import CloudTrack
from physics.model import State
from physics.outputs.sample import Sample
from scenes.common.events import Event
from scenes.dictionary.parameters import without_truth
from scenes.ground.knowledge import Knowledge
from scenes.ground.prediction import expected_track, predicted
from scenes.link.hardline import Hardline
from scenes.link.link import Link
from scenes.link.packetising import as_telemetry
from scenes.link.walking import Walk, Walker
from scenes.payload.fitting import payload_of
from scenes.recordings.departure import departure_of
from scenes.runtime.flight import Flight
from scenes.schema.scene import Scene
from scenes.training.examiner import Examiner
from scenes.training.marks import Mark, Marks

if TYPE_CHECKING:
    from physics.flight.seeker.seeking import Seeker
    from scenes.payload.processing import Developed

ON_BOARD = ("tick", "ephemeris", "software", "measured", "demands")  # the fields of `State` that a trainee's copy has


def ground_of(flight: Flight) -> Knowledge | None:
    line = flight.extension(Link) or flight.extension(Hardline)
    return line.ground if line else None


@dataclass(frozen=True, eq=False)
class Operations:
    """What the ground has, where the link is limited."""

    scene: Scene
    forecast: CloudTrack
    ground: Knowledge
    walks: tuple[Walk, ...]

    @classmethod
    def of(cls, flight: Flight) -> "Operations | None":
        link, walker = flight.extension(Link), flight.extension(Walker)
        return cls(flight.scene, flight.eruption.track, link.ground, walker.memory) if link and walker else None


@dataclass(frozen=True, eq=False)
class Snapshot:
    """One moment of a flight. A trainee is handed one with no truth in it, so a panel has nothing to hide.

    Attributes:
        state: the kernel's whole state. In a trainee's copy, all but the flight computer and its bus is zero.
        sample: every parameter of the dictionary. In a trainee's copy, a true value is replaced by the telemetry that
            stands in for it, such as the estimate, or by NaN where there is none.
        t_s: the time since the start.
        furthest_s: how far the flight has been; after a rewind, that is later than `t_s`.
        event_count: the length of `events`.
        marks: a drill's progress, or None.
        is_holding: the flight is waiting for a tour's next step.
        halt_message: why the flight cannot go on, or None.
        events: the log so far. A trainee's copy lacks what the script and the instructor did, and where a picture
            was truly taken from.
        departed_s: when a replay first left its recording, or None.
        has_truth: false in a trainee's copy.
        seeker: the seeker's memory, if there is one.
        frame: the imager's last frame, and what the seeker detected in it.
        operations: with a limited link, what the ground knows. A trainee's copy is then made from that alone.
        ground: the same knowledge; or, with no limited link, what a remote seat has been told, if there is one.
    """

    state: State
    sample: Sample
    t_s: float
    furthest_s: float
    event_count: int
    marks: Marks | None
    is_holding: bool
    halt_message: str | None
    events: tuple[Event, ...] = ()
    departed_s: float | None = None
    has_truth: bool = True
    seeker: "Seeker | None" = None
    frame: "Developed | None" = None
    operations: Operations | None = None
    ground: Knowledge | None = None

    @classmethod
    def of(cls, flight: Flight) -> "Snapshot":
        """Copy a flight as it is now, truth and all. Only the thread that flies it may call this."""
        examiner, payload = flight.extension(Examiner), payload_of(flight)
        return cls(
            state=flight.simulation.state.copy(),
            sample=flight.simulation.sample.copy(),
            t_s=flight.t_s,
            furthest_s=flight.scene.time.seconds_of(flight.furthest_tick),
            event_count=flight.log.count,
            marks=examiner.memory if examiner else None,
            is_holding=flight.is_holding,
            halt_message=flight.halt_message,
            events=flight.log.so_far,
            departed_s=departure_of(flight),
            seeker=payload.memory.seeker if payload else None,
            frame=payload.latest_frame() if payload else None,
            operations=Operations.of(flight),
            ground=ground_of(flight),
        )

    @cached_property
    def for_trainee(self) -> "Snapshot":
        """The same moment, from its telemetry alone."""
        if self.operations:
            return self._from_the_ground(self.operations)
        state = State(**{name: getattr(self.state, name) for name in ON_BOARD})
        events = tuple(as_telemetry(each) for each in self.events if each["source"] != "script")
        sample = without_truth(self.sample)
        return replace(self, state=state, sample=sample, events=events, event_count=len(events), has_truth=False)

    def _from_the_ground(self, operations: Operations) -> "Snapshot":
        """An objective that ticked itself off would tell of the truth, so the marks are blank."""
        scene, ground, marks, seeker = operations.scene, operations.ground, self.marks, self.seeker
        state, track = (
            State(tick=self.state.tick, ephemeris=self.state.ephemeris),
            expected_track(ground, operations.forecast),
        )
        sample, targets = predicted(scene, ground, state.ephemeris, track, self.t_s), state.software.targets
        targets.forecast, targets.expected, targets.aim = operations.forecast, track, track
        for place, panel in enumerate(scene.spacecraft.panels):
            state.software.deployment.folded[place] = panel.stowed and not sample.panel_latched[place]
        if marks:
            marks = replace(marks, objectives=(Mark(),) * len(marks.objectives), limits=(Mark(),) * len(marks.limits))
        if seeker:
            told_s = [each["t_s"] for each in ground.events if each["name"] in ("ash_measured", "ash_not_found")]
            seeker = type(seeker)(ended=tuple(each for each in seeker.ended if each.end_s <= max(told_s, default=-1)))
        seen = replace(self, state=state, sample=sample, marks=marks, seeker=seeker, frame=None, has_truth=False)
        return replace(seen, events=ground.events, event_count=len(ground.events))
