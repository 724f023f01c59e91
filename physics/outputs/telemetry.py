"""All that the spacecraft could know and send down. `scenes.dictionary` gives the meaning of each field."""

from enum import IntEnum
from typing import Annotated

from physics.bus import FACES, MAX_WHEELS, QUANTITIES
from physics.geometry.quaternions import Quat
from physics.geometry.shadows import MAX_PANELS
from physics.geometry.vectors import Vec3
from physics.kernel import Array, Floats, Record
from physics.spacecraft.sensors.suite import SENSOR_COUNT

READING_SIZE = 6  # the longest: six photodiodes, or a position and a velocity


class Activity(IntEnum):
    """What a sensor is doing, whatever FDIR thinks of it."""

    WORKING = 0
    ASLEEP = 1
    SPARE = 2
    SILENT = 3
    BLIND = 4


class Telemetry(Record):
    t_s: float
    mode: float
    aim: float
    estimator: float
    controller: float
    autonomy: float
    fault_recovery: float
    shedding_load: float
    shed_stage: float
    actuation: float

    est_attitude: Quat
    est_attitude_known: float
    est_sigma_deg: Vec3
    est_worst_sigma_deg: float
    est_rate_deg_s: Vec3
    est_orbit_rate_deg_s: Vec3
    est_spin_deg_s: float
    est_gyro_bias_deg_s: Vec3
    est_gyro_bias_size_deg_s: float
    est_wheel_momentum_nms: Vec3
    innovations: Annotated[Array[Vec3], QUANTITIES]
    photodiode_innovations: Annotated[Floats, FACES]
    mean_nis: float

    est_position_m: Vec3
    est_velocity_m_s: Vec3
    est_position_doubt_m: float
    est_latitude_deg: float
    est_longitude_deg: float
    est_altitude_km: float
    est_sun_direction: Vec3
    est_sunlit: float
    est_field_nt: Vec3
    target_latitude_deg: float
    target_longitude_deg: float
    target_height_km: float
    est_target_elevation_deg: float
    est_cloud_off_axis_deg: float

    est_pointing_error_deg: float
    est_attitude_error_deg: Vec3
    control_error_deg: float
    commanded_torque_nm: Vec3

    readings: Annotated[Floats, SENSOR_COUNT, READING_SIZE]
    sensor_activity: Annotated[Floats, SENSOR_COUNT]
    sensor_status: Annotated[Floats, SENSOR_COUNT]
    wheel_command_nm: Annotated[Floats, MAX_WHEELS]
    wheel_tachometer_rpm: Annotated[Floats, MAX_WHEELS]
    wheel_current_a: Annotated[Floats, MAX_WHEELS]
    wheel_status: Annotated[Floats, MAX_WHEELS]
    wheel_load_percent: float
    torquer_command_a_m2: Vec3
    torquer_current_a: Vec3
    torquer_status: Annotated[Floats, 3]
    warnings: float
    units_out_of_use: float

    battery_percent: float
    est_nadir_power_w: float
    est_mean_load_w: float
    solar_w: float
    load_w: float
    actuator_w: float
    face_power_w: Annotated[Floats, FACES]
    panel_power_w: Annotated[Floats, MAX_PANELS]
    panel_latched: Annotated[Floats, MAX_PANELS]
    solar_current_a: float
    load_current_a: float
    battery_current_a: float

    pictures_taken: float
    pictures_delivered: float
    best_grade: float
    in_contact: float

    est_ash_latitude_deg: float
    est_ash_longitude_deg: float
    est_ash_height_km: float
    est_ash_height_sigma_km: float
    est_ash_mass_kt: float
    est_ash_east_m_s: float
    est_ash_north_m_s: float
    seeker: float
    imager_frames: float
    imager_status: float

    commands_accepted: float
    commands_rejected: float
    commands_stored: float
    armed: float
    computer_restarts: float
    recorder_percent: float
    uplink_margin_db: float
