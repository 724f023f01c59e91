"""The list of estimators, and what they keep."""

from enum import IntEnum

from physics.bus import PerfectSensor
from physics.flight.estimate import Estimate
from physics.flight.estimators.field_fix import FieldFix, forget_field
from physics.flight.estimators.kalman import Kalman
from physics.flight.estimators.magnetic_rate import MagneticRate, MagneticRateTuning
from physics.flight.estimators.measurement_update import (
    Innovations,
)
from physics.flight.estimators.mekf import Mekf, MekfTuning
from physics.flight.estimators.svd import EkfTuning, Smoothed
from physics.flight.vehicle import Vehicle
from physics.geometry.quaternions import into_body
from physics.geometry.vectors import ZERO
from physics.kernel import Record, kernel


class Estimator(IntEnum):
    IDEAL = 0
    OBSERVER = 1
    SVD = 2
    SVD_EKF = 3
    GYRO_MEKF = 4
    MEKF = 5


class EstimatorTuning(Record):
    smoothing: float
    compensates_lag: bool
    ekf: EkfTuning
    mekf: MekfTuning
    magnetic_rate: MagneticRateTuning


class Estimators(Record):
    kalman: Kalman
    magnetic_rate: MagneticRate
    chosen: Estimator
    stands_in: bool  # `mekf` runs in place of one that needs the gyro
    started: bool
    quiet_until_s: float
    wait_until_s: float  # for the rate, before it starts again
    reported_lost: bool
    field_fix: FieldFix
    innovations: Innovations
    smoothed: Smoothed
    mekf: Mekf


@kernel
def uses_perfect_sensor(estimator: Estimator) -> bool:
    return estimator == Estimator.IDEAL or estimator == Estimator.OBSERVER


@kernel
def is_multiplicative(estimator: Estimator) -> bool:
    return estimator == Estimator.MEKF or estimator == Estimator.GYRO_MEKF


@kernel
def running_estimator(filters: Estimators) -> Estimator:
    return Estimator.MEKF if filters.stands_in else filters.chosen


@kernel
def drop_attitude(filters: Estimators, estimate: Estimate) -> None:
    filters.started = estimate.attitude_known = estimate.has_attitude = False
    forget_field(filters.field_fix)


@kernel
def copy_perfect_sensor(vehicle: Vehicle, perfect: PerfectSensor, estimate: Estimate) -> None:
    here = estimate.here
    estimate.attitude, estimate.rate_rad_s, estimate.attitude_known = perfect.attitude, perfect.rate_rad_s, True
    estimate.attitude_sigma_rad, estimate.gyro_bias_rad_s = ZERO, ZERO
    here.position_m, here.velocity_m_s, here.field_tesla = perfect.position_m, perfect.velocity_m_s, perfect.field_tesla
    here.sun_direction, here.sunlit = perfect.sun_direction, perfect.sunlit
    estimate.field_body_tesla = into_body(perfect.attitude, perfect.field_tesla)
    estimate.has_attitude = True
    estimate.position_doubt_m, estimate.in_full_sun = 0.0, perfect.sunlit == 1.0
    estimate.residual_dipole_a_m2, estimate.steady_torque_nm = vehicle.known_dipole_a_m2, ZERO
