"""Telecommands to the flight software."""

from typing import Annotated, ClassVar, Literal, Self

from pydantic import model_validator

from physics.commands.base import Refusal, Telecommand
from physics.constants import DEGREE
from physics.events import Reason
from physics.flight.actuation import steers_by_torquers
from physics.flight.controllers.choice import LAW_NAMES
from physics.flight.estimators.choice import Estimator
from physics.flight.guidance import Aim, Goal
from physics.flight.magnetic import polarities
from physics.flight.management import sheds_payload
from physics.flight.modes import Mode, enter_mode, points
from physics.geometry.quaternions import Quat, as_quaternion, from_roll_pitch_yaw
from physics.geometry.vectors import ZERO, apply, as_vector, each_times, norm, scale
from physics.keys import Number, Quaternion, Table, Vector, names_of, one_of
from physics.model import Model, State

ModeName = Annotated[str, one_of(*names_of(Mode))]
EstimatorName = Annotated[str, one_of(*names_of(Estimator))]
ControllerName = Annotated[str, one_of(*LAW_NAMES)]


class Attitude(Table):
    quaternion_wxyz: Quaternion | None = None
    roll_pitch_yaw_deg: Vector | None = None

    @model_validator(mode="after")
    def _one_form(self) -> Self:
        if self.quaternion_wxyz and self.roll_pitch_yaw_deg:
            raise ValueError("give quaternion_wxyz or roll_pitch_yaw_deg, not both")
        return self

    def quaternion(self) -> Quat | None:
        if self.roll_pitch_yaw_deg:
            return from_roll_pitch_yaw(scale(DEGREE, as_vector(self.roll_pitch_yaw_deg)))
        return as_quaternion(self.quaternion_wxyz) if self.quaternion_wxyz else None


class Aiming(Attitude):
    """The attitude is in GCRF for `hold` and `slew`, and in the orbit frame for `scan`."""

    scan_rate_deg_s: Vector | None = None
    """For `scan`: relative to the orbit frame, in body axes."""
    spin_angle_deg: Number | None = None
    """For `spin_axis`."""

    def aim(self, goal: Goal, mode: Mode) -> None:
        attitude = self.quaternion()
        if attitude and mode in (Mode.HOLD, Mode.SLEW, Mode.SCAN):
            goal.aim = Aim.SCAN if mode == Mode.SCAN else Aim.INERTIAL
            goal.attitude, goal.captured = attitude, True
        if self.scan_rate_deg_s:
            goal.scan_rate_rad_s = scale(DEGREE, as_vector(self.scan_rate_deg_s))
        if self.spin_angle_deg is not None:
            goal.spin_to_rad = self.spin_angle_deg * DEGREE


class SetMode(Aiming, Telecommand):
    """Change mode. With no attitude, `hold` and `scan` start from the present one, and `slew` goes to nadir."""

    command: Literal["set_mode"] = "set_mode"
    mode: ModeName

    def apply(self, model: Model, state: State) -> None:
        mode, software = Mode[self.mode.upper()], state.software
        _check_mode(model, state, mode)
        software.handed_over, software.controllers.running = False, False
        enter_mode(software.modes, software.goal, mode, Reason.COMMANDED, state.tick * model.step_s, state.log)
        self.aim(software.goal, mode)
        software.modes.pass_served = True  # the operator's choice stands for the rest of this pass
        software.modes.resume = Mode.HOLD if software.goal.aim == Aim.INERTIAL else Mode.NADIR
        software.modes.resume_reason = Reason.COMMANDED


def _check_mode(model: Model, state: State, mode: Mode) -> None:
    vehicle, software = state.software.vehicle, state.software
    torquers = each_times(vehicle.max_dipole_a_m2, polarities(software.torquers))
    if mode in (Mode.DETUMBLE, Mode.DESATURATE) and torquers == ZERO:
        raise Refusal("no magnetorquer is in use")
    if mode == Mode.PASSIVE and vehicle.magnet_axis_body == ZERO:
        raise Refusal("it has no magnet")
    if mode in (Mode.SAFE, Mode.PASSIVE) or not (points(mode) or mode == Mode.MANUAL):
        return
    needed = 1 if mode in (Mode.SPIN_AXIS, Mode.MANUAL) else 2
    by_torquers = mode in (Mode.NADIR, Mode.SUN) and steers_by_torquers(software.actuation)
    if software.allocation.rank < needed and not by_torquers:
        raise Refusal(f"it needs wheels on at least {needed} {'axis' if needed == 1 else 'axes'}")
    if not software.autonomy:
        return
    if state.measured.battery_fraction < model.software.rules.battery_low:
        raise Refusal("the battery is too low")
    spin_nms = norm(apply(vehicle.inertia_kg_m2, software.estimate.rate_rad_s))
    capacity_nms = vehicle.spin_inertia_kg_m2 * vehicle.max_wheel_speed_rad_s
    if (
        software.modes.mode == Mode.DETUMBLE
        and spin_nms > capacity_nms
        and not (vehicle.max_body_torque_nm or by_torquers)
    ):
        raise Refusal("the spin is more than the wheels can take: go on detumbling")


class SetEstimator(Telecommand):
    """Change estimator. The new one starts from what the old one knew."""

    command: Literal["set_estimator"] = "set_estimator"
    estimator: EstimatorName

    def apply(self, model: Model, state: State) -> None:
        estimators = state.software.estimators
        estimators.chosen, estimators.started = Estimator[self.estimator.upper()], False
        estimators.stands_in = False


class SetController(Telecommand):
    """Change control law."""

    command: Literal["set_controller"] = "set_controller"
    controller: ControllerName

    def apply(self, model: Model, state: State) -> None:
        laws = state.software.controllers
        laws.chosen, laws.running = LAW_NAMES.index(self.controller), False


class SetAutonomy(Telecommand):
    """Let the flight software change mode, or isolate failed units, by itself; or stop it."""

    is_hazardous: ClassVar[bool] = True
    command: Literal["set_autonomy"] = "set_autonomy"
    autonomy: bool | None = None
    fault_recovery: bool | None = None

    def apply(self, model: Model, state: State) -> None:
        if self.autonomy is not None:
            state.software.autonomy = self.autonomy
        if self.fault_recovery is not None:
            state.software.fault_recovery = self.fault_recovery


class ShedLoad(Telecommand):
    """Switch the camera, its downlink and the star tracker off, or on again."""

    command: Literal["shed_load"] = "shed_load"
    shed: bool = True

    def apply(self, model: Model, state: State) -> None:
        state.software.shedding_load = self.shed


class TakePicture(Telecommand):
    """Take a picture at the next tick."""

    command: Literal["take_picture"] = "take_picture"

    def apply(self, model: Model, state: State) -> None:
        if sheds_payload(state.software) or state.software.modes.mode in (Mode.DORMANT, Mode.SAFE):
            raise Refusal("the camera is switched off")
        if state.camera.taken - state.camera.delivered >= model.camera.memory_pictures:
            raise Refusal("the camera's memory is full until the next ground contact")
        state.demands.shutter = True


class UplinkOrbit(Telecommand):
    """Send up the orbit as the ground has just determined it. It is taken within a second."""

    command: Literal["uplink_orbit"] = "uplink_orbit"

    def apply(self, model: Model, state: State) -> None:
        state.tracking.is_asked = True
