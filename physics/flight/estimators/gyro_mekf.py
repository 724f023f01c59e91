"""The classic multiplicative EKF: the gyro drives it, and it estimates attitude and gyro bias."""

from physics.bus import Measurements, Quantity
from physics.constants import DEGREE
from physics.flight.estimate import Estimate
from physics.flight.estimators.kalman import Kalman, add_variance, clear, propagate, set_drift
from physics.flight.estimators.sightings import ANGLE, BIAS, Misfit, correct_attitude_and_bias, observe_attitude
from physics.flight.health.sensors import SensorWatches
from physics.flight.sources import source_of
from physics.flight.vehicle import Vehicle
from physics.geometry.quaternions import turned
from physics.geometry.vectors import AXES, add, cross, dot, scale, subtract
from physics.kernel import kernel


@kernel
def start_gyro_mekf(kalman: Kalman) -> None:
    clear(kalman)
    add_variance(kalman, ANGLE, (8 * DEGREE) ** 2)
    add_variance(kalman, BIAS, (0.5 * DEGREE) ** 2)


@kernel
def step_gyro_mekf(
    vehicle: Vehicle, watches: SensorWatches, measured: Measurements, kalman: Kalman, misfit: Misfit, estimate: Estimate
) -> None:
    span_s, before = vehicle.sample_s, estimate.rate_rad_s
    gyro = source_of(Quantity.RATE, vehicle, watches, measured)
    if gyro.watch.usable:
        estimate.rate_rad_s = subtract(gyro.reading.vector, estimate.gyro_bias_rad_s)
    else:
        add_variance(kalman, BIAS, (0.1 * DEGREE) ** 2 * span_s)  # the bias now stands for the unknown rate
    rate = scale(0.5, add(before, estimate.rate_rad_s))
    estimate.attitude = turned(estimate.attitude, scale(span_s, rate))
    for axis in range(3):
        set_drift(kalman, ANGLE, ANGLE + axis, span_s, cross(AXES[axis], rate))
        set_drift(kalman, ANGLE, BIAS + axis, -span_s, AXES[axis])
    propagate(kalman)
    change = subtract(estimate.rate_rad_s, before)  # it may have come at any time within the sample
    add_variance(kalman, ANGLE, (gyro.sheet.noise**2 + dot(change, change) / 36) * span_s**2)
    add_variance(kalman, BIAS, gyro.sheet.walk_variance * span_s)

    observe_attitude(vehicle, watches, measured, kalman, misfit, estimate)
    bias_before = estimate.gyro_bias_rad_s
    correct_attitude_and_bias(kalman, estimate)
    estimate.rate_rad_s = add(estimate.rate_rad_s, subtract(bias_before, estimate.gyro_bias_rad_s))
