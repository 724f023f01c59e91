"""Outside torques that a user or a script applies, in body axes."""

import math
from typing import Annotated

from physics.geometry.vectors import ZERO, Vec3, add_scaled, each_times
from physics.kernel import Array, Record, kernel

MAX_PUSHES = 16


class Push(Record):
    torque_nm: Vec3
    start_s: float
    reverse_s: float
    end_s: float
    is_sine: bool
    frequency_rad_s: Vec3


class Pushes(Record):
    stick_nm: Vec3
    slots_used: int
    slots: Annotated[Array[Push], MAX_PUSHES]
    total_nm: Vec3


@kernel
def _overlap_s(start_s: float, end_s: float, t_s: float, step_s: float) -> float:
    return max(0.0, min(end_s, t_s + step_s) - max(start_s, t_s))


@kernel
def push_torque(pushes: Pushes, stick_pushes: bool, t_s: float, step_s: float) -> Vec3:
    """The mean over the coming step, so that a pulse shorter than a step still gives its impulse."""
    total_nm = pushes.stick_nm if stick_pushes else ZERO
    for index in range(pushes.slots_used):
        push = pushes.slots[index]
        forward_s = _overlap_s(push.start_s, push.reverse_s, t_s, step_s)
        share = (forward_s - _overlap_s(push.reverse_s, push.end_s, t_s, step_s)) / step_s
        torque_nm = push.torque_nm
        if push.is_sine:
            x, y, z = push.frequency_rad_s
            age_s = t_s + step_s / 2 - push.start_s
            torque_nm = each_times(torque_nm, (math.sin(x * age_s), math.sin(y * age_s), math.sin(z * age_s)))
        total_nm = add_scaled(total_nm, share, torque_nm)
    pushes.total_nm = total_nm
    return total_nm
