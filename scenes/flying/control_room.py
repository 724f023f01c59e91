"""One live flight, and all who attend it: the user, the instructor, and a tour's player or a drill's examination."""

from collections.abc import Sequence
from pathlib import Path

from physics.constants import DAY_S
from physics.outputs.sample import Sample
from scenes.flying.examination import Examination
from scenes.flying.flights import Source, flight_from, loaded_of
from scenes.flying.instructor import Instructor
from scenes.flying.live import LiveFlight, chart_row_s
from scenes.flying.released_seat import ReleasedSeat
from scenes.flying.remote_seat import RemoteSeat
from scenes.flying.seat import Seat
from scenes.flying.touring import TourPlayer
from scenes.ground.pass_predictor import PassPredictor
from scenes.recordings.recording import Recording
from scenes.runtime.user_law import UserLaw
from scenes.snapshot import Snapshot
from scenes.training.examiner import Examiner

MODEL_ANSWER_WARP = 5.0  # brisk, and still slow enough to follow
WORTH_A_SKIP_S = 60.0


def _last_fix(now: Snapshot) -> Sample:
    """A forecast made from a prediction would double its error, so it is made from the last frame if there is one."""
    if now.operations and (ground := now.operations.ground).sample and ground.age_s(now.t_s) < DAY_S:
        return ground.sample
    return now.sample


class ControlRoom:
    """Its own methods are for the program that runs the room, so a freeze does not stop them. People use a seat."""

    def __init__(
        self,
        source: Source,
        law: UserLaw | None,
        record_to: Sequence[Path] = (),
        model_answer: bool = False,
        is_remote: bool = False,
    ) -> None:
        """With `is_remote`, it has a seat for those who reach it over a network."""
        self.is_replay = isinstance(source, Recording)
        self.loaded = loaded_of(source)
        flight, guide = flight_from(source, law, chart_row_s(self.loaded.scene), model_answer, is_remote)
        examiner = flight.extension(Examiner)
        self._live = live = LiveFlight(flight, self.loaded, record_to, examiner.is_finished if examiner else None)
        self.instructor = Instructor(flight, live)
        self.tour = TourPlayer(live, guide, self.instructor) if guide else None
        was_examined = isinstance(source, Recording) and source.results is not None
        self.examination = Examination(live, examiner, model_answer, was_examined) if examiner else None
        self._predictor = PassPredictor(flight.scene, flight.eruption.track, flight.eruption.name)
        self._has_skipped = False
        self.seat: Seat
        self.instructors_seat: Seat
        self.seat, self.instructors_seat = (
            ReleasedSeat(live, self.instructor, self._predictor, self.tour, is_instructor, model_answer)
            for is_instructor in (False, True)
        )
        self.remote_seat = RemoteSeat(live, self.instructor, self._predictor) if is_remote else None
        self._predictor.keep_up(self.seat.latest.sample)

    @property
    def failure(self) -> BaseException | None:
        """The last error that paused the flight."""
        return self._live.pacer.failure

    @property
    def tick_lateness_s(self) -> list[float]:
        return self._live.pacer.lateness_s

    def start(self) -> None:
        self._live.pacer.start()

    def attend(self, elapsed_s: float) -> None:
        """The work that would make the physics thread late. Call it several times a second."""
        now = self.seat.latest
        self._predictor.follow(now.state.software.targets.expected, now.sample)
        self._predictor.keep_up(_last_fix(now))
        if self.tour:
            self.tour.play(elapsed_s)
        if self.seat.is_model_answer and now.operations and not (now.has_truth or self.seat.is_paused):
            self._hurry(bool(now.operations.ground.stations), now.t_s)

    def _hurry(self, is_in_contact: bool, t_s: float) -> None:
        """Whoever watches a model answer is spared the hours between its contacts."""
        coming = self._predictor.next_contact(t_s)
        if is_in_contact and self._has_skipped:
            self._has_skipped = False
            self.seat.set_warp(MODEL_ANSWER_WARP)
        elif not (is_in_contact or self._has_skipped) and coming and coming.start_s > t_s + WORTH_A_SKIP_S:
            self._has_skipped = True
            self.seat.warp_to_contact()

    def pause(self, is_on: bool) -> None:
        self._live.pacer.paused = is_on

    def hold(self, reason: str, is_on: bool) -> None:
        """The flight waits while there is any reason, whether or not the user has paused it."""
        self._live.hold(reason, is_on)

    def skip_to(self, t_s: float) -> None:
        """At full speed, and beyond what has been flown."""
        self._live.submit(lambda flight: flight.jump_to(flight.scene.time.tick_at(t_s)))

    def catch_up(self) -> None:
        """Waits until all that was asked of the flight is done, and its recordings reach this moment."""
        self._live.catch_up()

    @property
    def recording_error(self) -> OSError | None:
        return self._live.recording_error

    def as_recording(self) -> Recording:
        return self._live.as_recording()

    def save_recording(self, path: Path) -> None:
        self._live.save_recording(path)

    def close(self) -> None:
        self._live.close()
