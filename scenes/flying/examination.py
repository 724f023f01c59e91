"""Sees a live drill to its end: makes the debrief, and keeps the attempt."""

from scenes.common.folders import attempts_path
from scenes.flying.live import LiveFlight
from scenes.runtime.flight import Flight
from scenes.training.attempts import Attempt, keep_attempt
from scenes.training.debrief import Debrief, debrief_of
from scenes.training.examiner import Examiner


class Examination:
    def __init__(self, live: LiveFlight, examiner: Examiner, is_model_answer: bool, was_examined: bool) -> None:
        """`was_examined` is for a replay, whose attempt has been kept already."""
        self._live, self._examiner, self._was_over = live, examiner, False
        self._is_model_answer, self._was_examined = is_model_answer, was_examined
        self.debrief: Debrief | None = None

    @property
    def cause(self) -> str | None:
        """The one that was drawn, for the instructor."""
        return self._examiner.cause.name if self._examiner.cause else None

    def has_just_ended(self, trainee: str) -> bool:
        """True once for each new ending, whose attempt is then kept under this name. Call it as the flight goes."""
        marks, was_over = self._live.latest.marks, self._was_over
        self._was_over = marks is not None and marks.ended_s is not None
        if was_over or not self._was_over:
            return False
        debrief, has_branched = self._live.ask(self._conclude)
        if debrief is None or debrief == self.debrief:  # it was only watched again
            return False
        self.debrief = debrief
        if not self._is_model_answer and (has_branched or not self._was_examined):
            try:
                keep_attempt(attempts_path(), Attempt.of(trainee, self._live.scene, debrief))
            except OSError as error:
                self._live.messages.put(f"The attempt could not be kept: {error.strerror}.")
        return True

    def debrief_so_far(self) -> Debrief:
        """Whether or not the drill has ended. No attempt is kept."""
        return self._live.ask(debrief_of)

    def _conclude(self, flight: Flight) -> tuple[Debrief | None, bool]:
        """It may have been rewound since the last snapshot."""
        return debrief_of(flight) if self._examiner.is_finished() else None, flight.branches > 0
