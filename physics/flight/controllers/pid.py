"""Three PID loops with a filtered derivative (Mandal 2024, section 4.5), and anti-windup."""

from typing import Annotated

import numpy as np

from physics.flight.controllers.law import Basis, Law, Task
from physics.geometry.quaternions import to_roll_pitch_yaw, vector_part
from physics.geometry.vectors import ZERO, Vec3, add, add_scaled, each_times, scale, subtract
from physics.kernel import Record, kernel
from physics.keys import PositiveSizes, Sizes, Table, one_of

BANDWIDTH_SHARE = 0.7  # of the feedback law's, since the derivative's filter and the integral both add lag
FILTER_RATIO = 12  # the filter's corner over the bandwidth: about a decade, so that it costs little phase
INTEGRAL_RATIO = 0.15  # the integral's corner over the bandwidth, as far below it for the same reason
DAMPING_RATIO = 0.9  # as the feedback law has by default


class PidKeys(Table):
    proportional: Sizes | None = None
    integral: Sizes | None = None
    derivative: Sizes | None = None
    filter_rad_s: PositiveSizes | None = None
    error: Annotated[str, one_of("quaternion", "euler_angles")] = "quaternion"
    filter_starts_at_zero: bool = False


class PidGains(Record):
    proportional: Vec3
    integral: Vec3
    derivative: Vec3
    filter_share: Vec3  # of the gap that the derivative filter closes in one period
    on_euler_angles: bool
    filter_starts_at_zero: bool


class PidMemory(Record):
    integral: Vec3
    filtered: Vec3


def pid_gains(keys: PidKeys, basis: Basis) -> PidGains:
    bandwidth, on_euler_angles = BANDWIDTH_SHARE * basis.bandwidth_rad_s, keys.error == "euler_angles"
    inertia = np.diag(basis.vehicle.inertia_kg_m2) * (1 if on_euler_angles else 2)  # a quaternion holds half the angle
    filter_rad_s = np.array(keys.filter_rad_s or [FILTER_RATIO * bandwidth] * 3)
    return PidGains(
        proportional=keys.proportional or bandwidth**2 * inertia,
        integral=keys.integral or INTEGRAL_RATIO * bandwidth**3 * inertia,
        derivative=keys.derivative or 2 * DAMPING_RATIO * bandwidth * inertia,
        filter_share=1 - np.exp(-basis.vehicle.period_s * filter_rad_s),
        on_euler_angles=on_euler_angles,
        filter_starts_at_zero=keys.filter_starts_at_zero,
    )


@kernel
def pid_law(gains: PidGains, memory: PidMemory, task: Task) -> Vec3:
    rotation = task.error.rotation
    error = scale(-1.0, to_roll_pitch_yaw(rotation) if gains.on_euler_angles else vector_part(rotation))
    if task.fresh:
        memory.integral = ZERO
        memory.filtered = ZERO if gains.filter_starts_at_zero else error
    if not task.saturated:
        memory.integral = add_scaled(memory.integral, task.period_s, error)
    change = each_times(gains.filter_share, subtract(error, memory.filtered))
    memory.filtered = add(memory.filtered, change)
    steady_nm = add(each_times(gains.proportional, error), each_times(gains.integral, memory.integral))
    return add_scaled(steady_nm, 1.0 / task.period_s, each_times(gains.derivative, change))


PID = Law(
    name="pid",
    title="PID",
    keys=PidKeys,
    design=PidGains,
    make_design=pid_gains,
    memory=PidMemory,
    torque=pid_law,
    is_linear=True,
)
