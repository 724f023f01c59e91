"""A first fix with neither Sun nor stars, from how the field turns along the orbit.

The gyro carries every reading into one frame, whose attitude is what is unknown. The mean of the early readings and
that of the late ones then make the two vectors of Wahba's problem.
"""

import math

from physics.constants import DEGREE
from physics.flight.estimate import Estimate
from physics.flight.estimators.wahba import best_attitude
from physics.flight.sources import Source
from physics.geometry.quaternions import multiply, rotate
from physics.geometry.vectors import ZERO, Vec3, add, angle_between, cross, norm, unit
from physics.kernel import Record, kernel

HALF_TURN_RAD = 5 * DEGREE  # of the field, for each mean: a minute or so, and far more than a magnetometer's error
LONGEST_S = 600.0  # near the equator the field hardly turns, and the gyro drifts faster
LOOSEST_RAD = 40 * DEGREE  # a filter does not reliably converge from a worse fix


class Sums(Record):
    count: int
    carried: Vec3  # the readings' directions, in the gyro's frame
    modelled: Vec3  # and in GCRF
    t_s: float


class FieldFix(Record):
    first: Vec3
    since_s: float
    early: Sums
    late: Sums


@kernel
def forget_field(fix: FieldFix) -> None:
    for sums in (fix.early, fix.late):
        sums.count, sums.carried, sums.modelled, sums.t_s = 0, ZERO, ZERO, 0.0


@kernel
def bias_sigma_rad_s(gyro: Source, t_s: float) -> float:
    return math.sqrt(gyro.sheet.bias**2 + gyro.sheet.walk_variance * t_s)


@kernel
def fix_from_field(fix: FieldFix, magnetometer: Source, gyro: Source, estimate: Estimate) -> float:
    """Once it can, it sets the attitude and returns the standard deviation about the field. Until then it gives 0."""
    early, late, modelled = fix.early, fix.late, unit(estimate.here.field_tesla)
    if early.count == 0:
        fix.first, fix.since_s = modelled, estimate.t_s
    turned_rad = angle_between(fix.first, modelled)
    sums = early if turned_rad < HALF_TURN_RAD and late.count == 0 else late
    sums.count, sums.t_s, sums.modelled = sums.count + 1, sums.t_s + estimate.t_s, add(sums.modelled, modelled)
    sums.carried = add(sums.carried, rotate(estimate.attitude, unit(magnetometer.reading.vector)))
    if turned_rad < 2 * HALF_TURN_RAD and estimate.t_s - fix.since_s < LONGEST_S:
        return 0.0
    sigma_rad = math.inf
    if late.count > 0:
        drift_rad = bias_sigma_rad_s(gyro, estimate.t_s) * (late.t_s / late.count - early.t_s / early.count)
        noise_variance = (magnetometer.sheet.noise / norm(estimate.here.field_tesla)) ** 2
        error_rad = math.sqrt(drift_rad**2 + noise_variance * (1 / early.count + 1 / late.count))
        sigma_rad = DEGREE + error_rad / norm(cross(unit(early.modelled), unit(late.modelled)))
    if sigma_rad < LOOSEST_RAD:
        frame = best_attitude(unit(late.carried), unit(late.modelled), unit(early.carried), unit(early.modelled), 0.0)
        estimate.attitude = multiply(frame, estimate.attitude)
    forget_field(fix)
    return sigma_rad if sigma_rad < LOOSEST_RAD else 0.0
