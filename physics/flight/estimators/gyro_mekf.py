"""The classic multiplicative EKF: the gyro drives it, and it estimates attitude and gyro bias."""

from physics.bus import Measurements, Quantity, Reply
from physics.constants import DEGREE
from physics.flight.estimate import Estimate
from physics.flight.estimators.gyro_trust import SKEW_READINGS
from physics.flight.estimators.kalman import Kalman, add_variance, clear, propagate, set_transition
from physics.flight.estimators.measurement_update import (
    ANGLE,
    BIAS,
    FIRST_ANGLE_RAD,
    Innovations,
    finish_update,
    observe_attitude,
)
from physics.flight.fdir.sensors import SensorMonitors
from physics.flight.sources import source_of
from physics.flight.vehicle import Vehicle
from physics.geometry.quaternions import turned
from physics.geometry.vectors import AXES, add, cross, dot, scale, subtract
from physics.kernel import kernel

BLIND_RATE_WALK_RAD_S = 0.1 * DEGREE  # in a root second: with no gyro, how fast the rate may wander unseen
TIMING_DIVISOR = 36  # a change of rate errs the angle by a sixth of itself times the sample, as one deviation


@kernel
def start_gyro_mekf(kalman: Kalman, bias_sigma_rad_s: float) -> None:
    clear(kalman)
    add_variance(kalman, ANGLE, FIRST_ANGLE_RAD**2)
    add_variance(kalman, BIAS, bias_sigma_rad_s**2)


@kernel
def step_gyro_mekf(
    vehicle: Vehicle,
    monitors: SensorMonitors,
    measured: Measurements,
    kalman: Kalman,
    innovations: Innovations,
    estimate: Estimate,
) -> None:
    span_s, before = vehicle.sample_s, estimate.rate_rad_s
    gyro = source_of(Quantity.RATE, vehicle, monitors, measured)
    if gyro.monitor.usable:
        estimate.rate_rad_s = subtract(gyro.reading.vector, estimate.gyro_bias_rad_s)
    elif gyro.reading.reply != Reply.NOT_DUE:
        add_variance(kalman, BIAS, BLIND_RATE_WALK_RAD_S**2 * span_s)  # the bias now stands for the unknown rate
    rate = scale(0.5, add(before, estimate.rate_rad_s))
    estimate.attitude = turned(estimate.attitude, scale(span_s, rate))
    for axis in range(3):
        set_transition(kalman, ANGLE, ANGLE + axis, span_s, cross(AXES[axis], rate))
        set_transition(kalman, ANGLE, BIAS + axis, -span_s, AXES[axis])
    propagate(kalman)
    change = subtract(estimate.rate_rad_s, before)  # it may have come at any time within the sample
    add_variance(kalman, ANGLE, (gyro.sheet.noise**2 + dot(change, change) / TIMING_DIVISOR) * span_s**2)
    if gyro.sheet.skew > 0:
        add_variance(kalman, ANGLE, SKEW_READINGS * (gyro.sheet.skew * span_s) ** 2 * dot(rate, rate))
    add_variance(kalman, BIAS, gyro.sheet.walk_variance * span_s)

    observe_attitude(vehicle, monitors, measured, kalman, innovations, estimate)
    bias_before = estimate.gyro_bias_rad_s
    finish_update(kalman, innovations, estimate)
    estimate.rate_rad_s = add(estimate.rate_rad_s, subtract(bias_before, estimate.gyro_bias_rad_s))
