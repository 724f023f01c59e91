"""A drill's model answer. It sends only a trainee's commands, and reacts only to telemetry."""

from physics.commands import Command
from physics.commands.torques import MANUAL_RAD_S2, Stick
from physics.constants import DEGREE
from physics.flight.magnetic import rate_in_orbit_frame
from physics.flight.modes import Mode
from physics.geometry.quaternions import relative, to_rotation_vector
from physics.geometry.vectors import ZERO, add_scaled, clamp, norm, scale, subtract
from physics.model import State
from physics.sample import Sample
from scenes.schema.conditions import parse_condition
from scenes.schema.training import Drill

CLOSING_PER_S, DAMPING_PER_S, FASTEST_RAD_S = 0.15, 0.5, 2 * DEGREE


class ModelAnswer:
    def __init__(self, drill: Drill) -> None:
        self._drill = drill
        self._noticed_s: dict[int, float] = {}
        self._done: set[int] = set()
        self._last_error_rad, self._last_s = ZERO, -1.0

    def commands(self, state: State, sample: Sample) -> list[Command]:
        due: list[Command] = []
        for index, reaction in enumerate(self._drill.answer):
            if index not in self._noticed_s and parse_condition(reaction.when).holds(state, sample):
                self._noticed_s[index] = sample.t_s
            if index not in self._done and sample.t_s >= self._noticed_s.get(index, float("inf")) + reaction.delay_s:
                self._done.add(index)
                due.append(reaction.order)
        if self._drill.answer_stick != "none" and state.software.modes.mode == Mode.MANUAL:
            due.append(self._stick(state, sample.t_s))
        return due

    def _stick(self, state: State, t_s: float) -> Stick:
        software = state.software
        unwanted_rad_s = rate_in_orbit_frame(software.estimate)
        if self._drill.answer_stick == "track_cloud":  # as a pilot would: by the offset, and how it creeps
            error_rad = to_rotation_vector(relative(software.reference_attitude, software.estimate.attitude))
            if 0 < t_s - self._last_s < 2 and self._last_s >= 0:
                unwanted_rad_s = scale(1 / (t_s - self._last_s), subtract(error_rad, self._last_error_rad))
            closing = min(CLOSING_PER_S, FASTEST_RAD_S / max(norm(error_rad), 1e-9))
            unwanted_rad_s = add_scaled(unwanted_rad_s, closing, error_rad)
            self._last_error_rad = error_rad
            self._last_s = t_s
        roll, pitch, yaw = (round(clamp(-DAMPING_PER_S * each / MANUAL_RAD_S2, 1.0), 2) for each in unwanted_rad_s)
        return Stick(roll=roll, pitch=pitch, yaw=yaw)
