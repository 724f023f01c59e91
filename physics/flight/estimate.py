"""What the flight software believes."""

from physics.environment.orbit import OrbitState
from physics.geometry.quaternions import Quat
from physics.geometry.vectors import Vec3
from physics.kernel import Record


class Estimate(Record):
    t_s: float
    attitude: Quat
    attitude_known: bool  # to within a few degrees
    was_known: bool  # at some time since a MEKF last started
    has_attitude: bool  # if only a rough one, which is still better to fly on than none
    attitude_sigma_rad: Vec3  # about the body axes; zero from an estimator that keeps no covariance
    rate_rad_s: Vec3
    gyro_bias_rad_s: Vec3
    field_body_tesla: Vec3
    wheel_momentum_nms: Vec3
    here: OrbitState
    position_doubt_m: float  # a bound on the error along the track, less the part that is too small to matter
    in_full_sun: bool  # wherever within that doubt the spacecraft is
    surface_force: Vec3  # of drag and sunlight, in GCRF, over its usual size
    residual_dipole_a_m2: Vec3
    steady_torque_nm: Vec3  # in body axes: chiefly drag
    panel_torque_nm: Vec3  # the part of that which is worked out from the shape, and not learnt
    stowed_share: Vec3  # of the area across each body axis
