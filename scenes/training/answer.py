"""A drill's model answer. It sends only a trainee's commands, and is handed only telemetry."""

from dataclasses import dataclass, field, replace

from physics.commands.torques import MANUAL_RAD_S2, Stick
from physics.constants import DEGREE, TINY
from physics.flight.modes import Mode
from physics.geometry.vectors import ZERO, Vec3, add_scaled, clamp, norm, scale, subtract
from physics.outputs.sample import Sample
from scenes.dictionary.parameters import without_truth
from scenes.runtime.extension import Extension
from scenes.runtime.log import Sent
from scenes.schema.conditions import parse_condition
from scenes.training.examiner import Examiner
from scenes.training.reactions import Reactions

DAMPING_PER_S = 0.5  # half the unwanted rate goes between two looks, a second apart
CLOSING_PER_S = 0.15  # well under that, so that the offset closes with no overshoot
FASTEST_RAD_S = 2 * DEGREE  # a rate that a pilot can still stop
FRESH_S = 2.0  # an older look says nothing of how the offset creeps


@dataclass(frozen=True)
class Progress:
    reactions: Reactions = field(default_factory=Reactions)
    last_error_rad: Vec3 = ZERO
    last_s: float = -FRESH_S


class ModelAnswer(Extension):
    memory: Progress

    def __init__(self, examiner: Examiner) -> None:
        self._examiner, self._drill = examiner, examiner.drill
        self.memory = Progress()

    def act(self, tick: int, sample: Sample, is_new: bool) -> list[Sent]:
        """It thinks again in a moment that is flown again, so that it can go on from wherever the flight branches."""
        if (
            not tick
            or tick % self._examiner.time.second_ticks
            or self._examiner.memory.ended_s not in (None, sample.t_s)
        ):
            return []
        seen = without_truth(sample)
        reactions, commands = self.memory.reactions.at(
            seen.t_s, self._drill.answer, lambda text: parse_condition(text).holds(seen)
        )
        self.memory = replace(self.memory, reactions=reactions)
        if self._drill.answer_stick != "none" and seen.mode == Mode.MANUAL:
            commands.append(self._stick(seen))
        return [Sent(tick, "user", each) for each in commands] if is_new else []

    def _stick(self, seen: Sample) -> Stick:
        unwanted_rad_s = scale(DEGREE, seen.est_orbit_rate_deg_s)
        if self._drill.answer_stick == "track_cloud":  # as a pilot would: by the offset, and how it creeps
            error_rad, gap_s = scale(DEGREE, seen.est_attitude_error_deg), seen.t_s - self.memory.last_s
            if gap_s < FRESH_S:
                unwanted_rad_s = scale(1 / gap_s, subtract(error_rad, self.memory.last_error_rad))
            closing = min(CLOSING_PER_S, FASTEST_RAD_S / (norm(error_rad) + TINY))
            unwanted_rad_s = add_scaled(unwanted_rad_s, closing, error_rad)
            self.memory = replace(self.memory, last_error_rad=error_rad, last_s=seen.t_s)
        roll, pitch, yaw = (round(clamp(-DAMPING_PER_S * each / MANUAL_RAD_S2, 1.0), 2) for each in unwanted_rad_s)
        return Stick(roll=roll, pitch=pitch, yaw=yaw)
