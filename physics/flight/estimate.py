"""What the flight software believes."""

from physics.environment.orbit import OrbitState
from physics.geometry.quaternions import Quat
from physics.geometry.vectors import Vec3
from physics.kernel import Record


class Estimate(Record):
    t_s: float
    attitude: Quat
    attitude_known: bool
    attitude_sigma_rad: Vec3  # about the body axes; zero from an estimator that keeps no covariance
    rate_rad_s: Vec3
    gyro_bias_rad_s: Vec3
    field_body_tesla: Vec3
    wheel_momentum_nms: Vec3
    here: OrbitState
