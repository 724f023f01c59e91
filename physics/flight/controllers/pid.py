"""Three PID loops with a filtered derivative (Mandal 2024, section 4.5), and anti-windup."""

from physics.flight.controllers.error import ControlError
from physics.geometry.quaternions import to_roll_pitch_yaw, vector_part
from physics.geometry.vectors import ZERO, Vec3, add, add_scaled, each_times, scale, subtract
from physics.kernel import Record, kernel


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


@kernel
def pid_law(
    gains: PidGains, memory: PidMemory, error: ControlError, fresh: bool, saturated: bool, period_s: float
) -> Vec3:
    miss = scale(-1.0, to_roll_pitch_yaw(error.rotation) if gains.on_euler_angles else vector_part(error.rotation))
    if fresh:
        memory.integral, memory.filtered = ZERO, ZERO if gains.filter_starts_at_zero else miss
    if not saturated:
        memory.integral = add_scaled(memory.integral, period_s, miss)
    change = each_times(gains.filter_share, subtract(miss, memory.filtered))
    memory.filtered = add(memory.filtered, change)
    steady_nm = add(each_times(gains.proportional, miss), each_times(gains.integral, memory.integral))
    return add_scaled(steady_nm, 1.0 / period_s, each_times(gains.derivative, change))
