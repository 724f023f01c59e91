"""Tells a push from a gyro that has gone wrong, before the filter believes either.

A push makes the innovation grow, reading by reading. A new bias makes it step and stay, and noise makes it scatter.
"""

from enum import IntEnum

from physics.constants import DEGREE
from physics.geometry.vectors import Vec3, add, dot, norm, scale, subtract
from physics.kernel import Record, kernel

GROWTH_SIGMAS = 5  # of one reading: the innovation of a push grows by more than its noise
STRAIGHT_COSINE = 0.95  # and keeps its direction
SCATTER_LIMIT = 6 * 8  # variances: a change on three axes has 6, and eight times that is no healthy gyro's
LEVEL_SHARE, LEVEL_SIGMAS = 0.25, 4  # a step's first and last readings differ by less than these two together
LARGEST_BIAS_RAD_S = 2 * DEGREE  # a larger step is taken for a knock
MOST_ROUNDS = 6  # of scattered readings: the monitor isolates a noisy gyro sooner, so by then it is motion


class Cause(IntEnum):
    UNDECIDED = 0
    MOTION = 1
    BIAS = 2


class Surprise(Record):
    readings: int  # held back from the filter; 0 when there is no surprise
    first_rad_s: Vec3
    last_rad_s: Vec3
    sum_rad_s: Vec3
    scatter: float


@kernel
def begin_surprise(surprise: Surprise, innovation_rad_s: Vec3) -> None:
    surprise.readings, surprise.scatter = 1, 0.0
    surprise.first_rad_s = surprise.last_rad_s = surprise.sum_rad_s = innovation_rad_s


@kernel
def explain_surprise(surprise: Surprise, innovation_rad_s: Vec3, sigma_rad_s: float, enough: int) -> Cause:
    """Take one more reading. It decides as soon as it sees a push, and otherwise once it has enough."""
    last, size_rad_s = surprise.last_rad_s, norm(innovation_rad_s)
    is_straight = dot(innovation_rad_s, last) > STRAIGHT_COSINE * size_rad_s * norm(last)
    if is_straight and surprise.readings == 1 and size_rad_s > norm(last) + GROWTH_SIGMAS * sigma_rad_s:
        return Cause.MOTION
    surprise.readings, surprise.last_rad_s = surprise.readings + 1, innovation_rad_s
    surprise.sum_rad_s = add(surprise.sum_rad_s, innovation_rad_s)
    surprise.scatter += norm(subtract(innovation_rad_s, last)) ** 2
    if surprise.readings < enough:
        return Cause.UNDECIDED
    mean_rad_s = scale(1.0 / surprise.readings, surprise.sum_rad_s)
    if surprise.scatter > (surprise.readings - 1) * SCATTER_LIMIT * sigma_rad_s**2:
        is_steady = norm(mean_rad_s) ** 2 > surprise.scatter / (surprise.readings - 1)
        return Cause.MOTION if is_steady or surprise.readings >= MOST_ROUNDS * enough else Cause.UNDECIDED
    level_rad_s = LEVEL_SHARE * norm(mean_rad_s) + LEVEL_SIGMAS * sigma_rad_s
    is_level = norm(subtract(surprise.first_rad_s, innovation_rad_s)) < level_rad_s
    is_step = is_level and GROWTH_SIGMAS * sigma_rad_s < norm(mean_rad_s) < LARGEST_BIAS_RAD_S
    return Cause.BIAS if is_step else Cause.MOTION
