"""The quantities that a tour or a drill can wait for."""

from collections.abc import Callable
from functools import partial

from physics.commands.faults import BREAKABLES
from physics.commands.units import TORQUER_NAMES, WHEEL_NAMES, monitor_of
from physics.constants import DEGREE
from physics.flight.controllers.choice import LAW_NAMES
from physics.flight.estimators.choice import Estimator
from physics.flight.fdir.status import Status, is_in_use
from physics.flight.modes import Mode
from physics.geometry.vectors import largest, norm
from physics.keys import names_of
from physics.model import State
from physics.sample import Sample
from physics.spacecraft.sensors.suite import SENSOR_NAMES

Signal = Callable[[State, Sample], float | str]
UNITS = (*WHEEL_NAMES, *SENSOR_NAMES, *TORQUER_NAMES)


def _status(unit: str, state: State, _: Sample) -> str:
    return monitor_of(state, unit).status.name.lower()


def _count(statuses: tuple[Status, ...], state: State, _: Sample) -> int:
    return sum(monitor_of(state, unit).status in statuses for unit in UNITS)


def _count_faults(faulty: bool, in_use: tuple[bool, ...], state: State, _: Sample) -> int:
    chosen = (unit for unit in UNITS if bool(BREAKABLES[unit].fault(state)) == faulty)
    return sum(is_in_use(monitor_of(state, unit).status) in in_use for unit in chosen)


SEEN: dict[str, Signal] = {
    "t_s": lambda _, sample: sample.t_s,
    "mode": lambda state, _: state.software.modes.mode.name.lower(),
    "estimator": lambda state, _: state.software.estimators.chosen.name.lower(),
    "controller": lambda state, _: LAW_NAMES[state.software.controllers.chosen],
    "est_pointing_error_deg": lambda _, sample: sample.est_pointing_error_deg,
    "est_spin_deg_s": lambda _, sample: sample.est_spin_deg_s,
    "est_sigma_deg": lambda _, sample: largest(sample.est_sigma_deg),
    "est_gyro_bias_deg_s": lambda state, _: norm(state.software.estimate.gyro_bias_rad_s) / DEGREE,
    "est_attitude_known": lambda _, sample: sample.est_attitude_known,
    "target_elevation_deg": lambda _, sample: sample.target_elevation_deg,
    "sunlit": lambda _, sample: sample.sunlit,
    "battery_percent": lambda _, sample: sample.battery_percent,
    "load_w": lambda _, sample: sample.load_w,
    "wheel_load_percent": lambda state, _: 100 * state.software.allocation.load,
    "pictures_taken": lambda state, _: state.camera.taken,
    "pictures_delivered": lambda state, _: state.camera.delivered,
    "best_grade": lambda state, _: max(picture.grade for picture in state.camera.album),
    "in_contact": lambda state, _: any(state.radio.in_contact),
    "warnings": partial(_count, (Status.WARNING,)),
    "units_out_of_use": partial(_count, (Status.ISOLATED, Status.SWITCHED_OFF)),
    **{unit: partial(_status, unit) for unit in UNITS},
}
HIDDEN: dict[str, Signal] = {
    "pointing_error_deg": lambda _, sample: sample.pointing_error_deg,
    "cloud_off_axis_deg": lambda _, sample: sample.cloud_off_axis_deg,
    "knowledge_error_deg": lambda _, sample: norm(sample.knowledge_error_deg),
    "faults": partial(_count_faults, True, (True, False)),
    "faults_in_use": partial(_count_faults, True, (True,)),
    "healthy_units_off": partial(_count_faults, False, (False,)),
    "spin_deg_s": lambda _, sample: norm(sample.orbit_rate_deg_s),
}
SIGNALS = SEEN | HIDDEN
CHOICES = {
    "mode": names_of(Mode),
    "estimator": names_of(Estimator),
    "controller": LAW_NAMES,
    **dict.fromkeys(UNITS, names_of(Status)),
}
