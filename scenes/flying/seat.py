"""One person's place at a live flight. It decides what they see and what they may do, so no window has to."""

import time
from collections.abc import Sequence
from concurrent.futures import Future
from contextlib import suppress
from typing import TYPE_CHECKING, Any

from numpy.typing import NDArray

from physics.commands import Command
from physics.commands.faults import BREAKABLES
from physics.commands.torques import Stick
from physics.kernel import Floats
from physics.realtime import MAX_WARP
from scenes.common.events import Event
from scenes.dictionary.entry import Parameter
from scenes.dictionary.parameters import rows_from_frames, rows_without_truth
from scenes.flying.instructor import Instructor
from scenes.flying.live import LiveFlight
from scenes.flying.touring import TourPlayer
from scenes.ground.archive import Archive
from scenes.ground.pass_predictor import PassPredictor, Span
from scenes.recordings.playback import playing
from scenes.results.rows import fields_of
from scenes.runtime.flight import Flight
from scenes.snapshot import Snapshot

if TYPE_CHECKING:
    from scenes.payload.processing import Developed

PASS_LEAD_S = 20.0  # a warp to a pass ends this long before it
CONTACT_LEAD_S = 10.0
FIRST_PLOTTED = ("battery_percent", "mode", "est_spin_deg_s")
SLOWEST_WARP_TO_PASS = 20.0


class Seat:
    """Any thread may use it. While the flight is frozen, only the instructor's seat can act."""

    def __init__(
        self,
        live: LiveFlight,
        instructor: Instructor,
        predictor: PassPredictor,
        tour: TourPlayer | None,
        is_instructor: bool = False,
        is_model_answer: bool = False,
    ) -> None:
        self._live, self._instructor, self._stick = live, instructor, Stick()
        self.scene, self.law, self.eruption, self.units = live.scene, live.law, live.eruption, live.units
        self.messages, self.predictor, self.tour = live.messages, predictor, tour
        self.is_instructor, self.is_model_answer = is_instructor, is_model_answer
        self.stack: list[Command] = []  # made ready at the console, and not yet sent
        self.plotted: list[str] = list(FIRST_PLOTTED)
        self._warned_before: Span | None = None
        self.source = "script" if is_instructor else "user"
        self.may_break_things = is_instructor or live.scene.drill is None

    # What is seen.

    def _may_see_truth(self, now: Snapshot) -> bool:
        """One sees only what an operator would in a drill until it is over, and behind a limited link but in a tour."""
        is_open = now.operations is None or self.scene.tour is not None
        return self.is_instructor or (now.marks.ended_s is not None if now.marks else is_open)

    @property
    def shows_truth(self) -> bool:
        return self._may_see_truth(self._live.latest)

    @property
    def latest(self) -> Snapshot:
        now = self._live.latest
        return now if self._may_see_truth(now) else now.for_trainee

    def between_snapshots(self) -> tuple[Snapshot, Snapshot, float]:
        """The last two, and the share of the way from one to the other that should be drawn now."""
        pacer = self._live.pacer
        earlier, latest, published_s = pacer.published
        gap_s, age_s = latest.t_s - earlier.t_s, time.perf_counter() - published_s
        share = 1.0 if pacer.paused or gap_s <= 0 else min(1.0, age_s * pacer.warp / gap_s)
        return (
            (earlier, latest, share)
            if self._may_see_truth(latest)
            else (earlier.for_trainee, latest.for_trainee, share)
        )

    def samples_between(self, start_s: float, end_s: float, most: int) -> NDArray[Any]:
        """About so many samples from that time, indexed by the fields of `Sample`."""
        if self._live.archive and not self.shows_truth:
            frames = self._live.archive.between(start_s, end_s, self._live.latest.t_s)
            return fields_of(rows_from_frames(frames[:: max(1, len(frames) // most)]))
        rows = self._live.recent.between(start_s, end_s, most)
        return fields_of(rows if self.shows_truth else rows_without_truth(rows))

    def received(self, parameters: Sequence[Parameter], known_at_s: float) -> Floats:
        """The time and these parameters, of every frame that a limited link had brought down by then."""
        archive, known_at_s = self._live.archive or Archive(), min(known_at_s, self._live.latest.t_s)
        return archive.columns([each.index for each in parameters], known_at_s)

    def has_picture(self, picture: int) -> bool:
        """Behind a limited link, only once it has come down."""
        now = self.latest
        return now.has_truth or now.operations is None or picture <= now.operations.ground.pictures

    def exposure(self, picture: int) -> Event | None:
        """Only for drawing a picture: its image is a measurement, but drawing it takes the true pose."""
        taken = (each for each in reversed(self._live.latest.events) if each["name"] == "picture_taken")
        return next((each for each in taken if each["picture"] == picture), None) if self.has_picture(picture) else None

    def infrared(self, picture: int) -> "Developed | None":
        """The imager's part of a picture, if it had one."""
        payload = self._live.payload
        shot = dict(payload.memory.kept).get(picture) if payload and self.has_picture(picture) else None
        return payload.develop(shot) if payload and shot else None

    @property
    def is_paused(self) -> bool:
        return self._live.pacer.paused

    @property
    def is_frozen(self) -> bool:
        return self._instructor.is_frozen

    @property
    def warp(self) -> float:
        return self._live.pacer.warp

    @property
    def reached_warp(self) -> float:
        return self._live.pacer.reached_warp

    # What is done.

    def may_act(self) -> bool:
        """If not, a message says why."""
        return self.is_instructor or self._instructor.lets_user_act()

    def send(self, command: Command) -> None:
        """A refusal comes back among the messages."""
        if self.may_act():
            self._live.send(command, self.source)

    def send_next(self) -> None:
        """The top of the stack, which stays there if it is refused."""

        def job(_: Flight) -> None:
            for top in self.stack[:1]:
                if self._live.send_at_once(top, self.source):
                    with suppress(ValueError):  # the window may have just taken it off
                        self.stack.remove(top)

        if self.may_act():
            self._live.submit(job)

    def toggle_fault(self, unit: str) -> None:
        """Break a sound unit, or mend a broken one."""

        def job(flight: Flight) -> None:  # decided on the physics thread, so that two quick presses undo each other
            breakable = BREAKABLES[unit]
            is_broken = breakable.fault(flight.simulation.state)
            self._live.send_at_once(breakable.restoring() if is_broken else breakable.failing(), self.source)

        if not self.may_break_things:
            self.messages.put("In a drill, only the instructor's window can break or mend a unit.")
        elif self.may_act():
            self._live.submit(job)

    def hold_stick(self, stick: Stick) -> None:
        """Call it as often as the stick is read: only a change is sent."""
        if self.is_frozen:
            return
        if stick != self._stick:
            self._stick = stick
            self.send(stick)
        elif stick == Stick() and any(self._live.latest.state.software.stick_nm) and not self.is_model_answer:
            self._live.submit(_let_go, publish=False)

    def pause(self, is_on: bool) -> None:
        if self.may_act():
            self._live.pacer.paused = is_on

    def single_step(self) -> None:
        if self.may_act():
            self._live.single_step()

    def set_warp(self, warp: float) -> None:
        if self.may_act():
            self._live.set_warp(warp)

    def shift_warp(self, notches: int) -> None:
        if self.may_act():
            self._live.shift_warp(notches)

    def _next_pass(self) -> Span | None:
        return self.predictor.next_pass(self._live.latest.t_s + PASS_LEAD_S + 1, not_begun=True)

    def skip(self) -> None:
        """To the next contact; or to the next pass, where the link is not limited."""
        (self.warp_to_contact if self.scene.link.contact_limited else self.warp_to_pass)()

    @property
    def skip_would_end_drill(self) -> bool:
        now = self._live.latest
        coming = (
            self.predictor.next_contact(now.t_s, now.operations.ground.stations_down)
            if now.operations
            else self._next_pass()
        )
        return bool(self.scene.drill and coming and coming.start_s > self.scene.time.duration_s)

    def warp_to_pass(self) -> None:
        if (coming := self._next_pass()) is None:
            self.messages.put(f"No good pass of {self.eruption.name} is coming in the next two days.")
        else:
            self.warp_until(coming.start_s - PASS_LEAD_S)

    def warp_to_contact(self) -> None:
        """With commands still on the stack in a contact, it must be asked twice."""
        now = self._live.latest
        ground = now.operations.ground if now.operations else None
        is_in_contact = bool(
            ground.stations if ground else now.sample.in_contact
        )  # it may be a little ahead of its forecast
        coming = self.predictor.next_contact(
            now.t_s + CONTACT_LEAD_S * is_in_contact, ground.stations_down if ground else ()
        )
        if coming is None:
            self.messages.put("No working station sees the spacecraft in the next two days.")
        elif coming.start_s <= now.t_s + CONTACT_LEAD_S + 1:
            self.messages.put("The contact is about to begin.")
        elif is_in_contact and self.stack and self._warned_before != coming:
            self._warned_before = coming
            self.messages.put("There are commands on the stack. Send them now, or skip again to leave this contact.")
        else:
            self.warp_until(coming.start_s - CONTACT_LEAD_S)

    def warp_until(self, t_s: float) -> None:
        if self.may_act():
            warp = min(MAX_WARP, max(SLOWEST_WARP_TO_PASS, t_s - self._live.latest.t_s))
            self._live.set_warp(warp, until_s=t_s)
            self._live.pacer.paused = False

    def jump_to(self, t_s: float) -> Future[Any] | None:
        """To any moment that has been flown. In a tour, that takes the controls."""
        if not self.may_act():
            return None
        if self.tour:
            self.tour.let_go()
        return self._live.jump_to(t_s)

    def publish_again(self) -> None:
        """A fresh snapshot of the same moment, for a panel that has more to show while the flight is paused."""
        self._live.submit(lambda _: None)


def _let_go(flight: Flight) -> None:
    """Resuming, or taking over after a rewind, can leave a push on that no hand is holding."""
    last = next((each for each in reversed(flight.commands) if isinstance(each.command, Stick)), None)
    is_in_command = flight.tick >= flight.furthest_tick and not playing(flight)
    if last and last.source == "user" and last.command != Stick() and is_in_command:
        flight.send(Stick())
