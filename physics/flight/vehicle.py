"""What the flight software has been told about its own spacecraft. It may differ from the truth."""

from typing import Annotated

from physics.bus import FACES, MAX_SENSORS, MAX_WHEELS, Quantity
from physics.geometry.vectors import Mat3, Vec3
from physics.kernel import Array, Floats, Record


class Datasheet(Record):
    """In the SI unit of its quantity. Noise and bias are standard deviations."""

    quantity: Quantity
    fitted: bool
    noise: float
    bias: float
    resolution: float
    interval_s: float  # between readings
    repeat_weight: float  # how much one repeated reading counts towards calling it frozen
    walk_variance: float  # of the bias, per second
    edge_cosine: float  # of a photodiode's half angle of view
    albedo: float  # the most that the Earth may add
    modelled_albedo: float  # what the MEKFs take out
    albedo_doubt: float  # and the most that this leaves


class Vehicle(Record):
    inertia_kg_m2: Mat3
    inverse_inertia: Mat3
    inertia_error: float
    wheel_count: int
    wheel_axes: Annotated[Array[Vec3], MAX_WHEELS]
    wheel_bias_rad_s: Annotated[Floats, MAX_WHEELS]
    spin_inertia_kg_m2: float
    max_wheel_torque_nm: float
    max_wheel_speed_rad_s: float
    viscous_nm_s: float
    coulomb_nm: float
    dead_zone_rad_s: float
    tachometer_noise_rad_s: float
    wheel_observer_rad_s: float
    tachometer_rate_variance: Mat3  # of a body rate worked out from the tachometers
    max_body_torque_nm: float  # of an ideal torque source; 0 when there is none
    max_dipole_a_m2: Vec3
    known_dipole_a_m2: Vec3
    sensor_count: int
    sensors: Annotated[Array[Datasheet], MAX_SENSORS]
    field_model_error_tesla: float  # on one axis
    face_peak_w: Annotated[Floats, FACES]
    battery_j: float
    sample_s: float
    period_s: float
