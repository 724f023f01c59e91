"""The flight software's part of the telemetry. Nothing here is given the truth."""

from physics.bus import FACES, MAX_WHEELS, QUANTITIES, Demands, Measurements, Quantity, Reading
from physics.constants import DEGREE, RPM
from physics.environment.ash import cloud_at
from physics.environment.ephemeris import Ephemeris
from physics.flight.computer import Software
from physics.flight.estimate import Estimate
from physics.flight.estimators.choice import running_estimator
from physics.flight.fdir.sensors import SensorMonitors
from physics.flight.fdir.status import Status, is_in_use
from physics.flight.magnetic import rate_in_orbit_frame
from physics.flight.targets import SeekerReport, Targets
from physics.flight.vehicle import Vehicle
from physics.geometry.quaternions import to_rotation_vector, turned
from physics.geometry.vectors import Vec3, add_scaled, in_degrees, largest, norm, scale
from physics.kernel import kernel
from physics.outputs.places import cloud_angles_deg, place_below, place_on
from physics.outputs.telemetry import Activity, Telemetry
from physics.spacecraft.sensors.suite import SENSOR_COUNT

# From the SI unit of each quantity to the one in telemetry. Of an attitude, only the innovation is an angle.
_SCALES = {Quantity.RATE: 1 / DEGREE, Quantity.FIELD: 1e9, Quantity.ATTITUDE: 1 / DEGREE}
SCALES = tuple(_SCALES.get(each, 1.0) for each in Quantity)


@kernel
def _counted(status: Status, row: Telemetry) -> float:
    row.warnings += status == Status.WARNING
    row.units_out_of_use += not is_in_use(status)
    return status.value


@kernel
def report_status(software: Software, row: Telemetry) -> None:
    """All that a telecommand changes at once."""
    row.mode, row.aim = software.modes.mode.value, software.goal.aim.value
    row.estimator, row.controller = running_estimator(software.estimators).value, software.controllers.chosen
    row.shed_stage, row.actuation = software.energy.shedding.value, software.actuation.value
    row.autonomy, row.fault_recovery = software.autonomy, software.fault_recovery
    row.shedding_load, row.warnings, row.units_out_of_use = software.shedding_load, 0.0, 0.0
    for wheel in range(MAX_WHEELS):
        row.wheel_status[wheel] = _counted(software.wheels.each[wheel].status, row)
    for sensor in range(SENSOR_COUNT):
        row.sensor_status[sensor] = _counted(software.sensors.each[sensor].status, row)
    for axis in range(3):
        row.torquer_status[axis] = _counted(software.torquers.each[axis].status, row)
    row.imager_status = _counted(software.seeker.status, row)
    counters = software.counters
    row.commands_accepted, row.commands_rejected = counters.accepted, counters.rejected
    row.commands_stored, row.armed, row.computer_restarts = counters.stored, counters.is_armed, counters.restarts
    row.recorder_percent, row.uplink_margin_db = 100 * counters.recorder_share, counters.uplink_margin_db


@kernel
def report_estimate(
    estimate: Estimate, boresight_body: Vec3, targets: Targets, ephemeris: Ephemeris, t_s: float, row: Telemetry
) -> None:
    """The attitude and the position are carried on from the last sample to this moment."""
    age_s, here = t_s - estimate.t_s, estimate.here
    row.est_attitude = turned(estimate.attitude, scale(age_s, estimate.rate_rad_s)) if age_s > 0 else estimate.attitude
    row.est_attitude_known, row.est_sigma_deg = estimate.attitude_known, in_degrees(estimate.attitude_sigma_rad)
    row.est_worst_sigma_deg = largest(row.est_sigma_deg)
    spin_rad_s = rate_in_orbit_frame(estimate)
    row.est_rate_deg_s, row.est_orbit_rate_deg_s = in_degrees(estimate.rate_rad_s), in_degrees(spin_rad_s)
    row.est_spin_deg_s = norm(spin_rad_s) / DEGREE
    row.est_gyro_bias_deg_s = in_degrees(estimate.gyro_bias_rad_s)
    row.est_gyro_bias_size_deg_s = norm(row.est_gyro_bias_deg_s)
    row.est_wheel_momentum_nms = estimate.wheel_momentum_nms

    row.est_position_m, row.est_velocity_m_s = add_scaled(here.position_m, age_s, here.velocity_m_s), here.velocity_m_s
    row.est_latitude_deg, row.est_longitude_deg, row.est_altitude_km = place_below(ephemeris, t_s, row.est_position_m)
    row.est_sun_direction, row.est_sunlit = here.sun_direction, here.sunlit
    row.est_position_doubt_m = estimate.position_doubt_m
    row.est_field_nt = scale(1e9, here.field_tesla)
    row.target_latitude_deg, row.target_longitude_deg, row.target_height_km = place_on(targets.forecast, t_s)
    row.est_ash_latitude_deg, row.est_ash_longitude_deg, row.est_ash_height_km = place_on(targets.expected, t_s)
    cloud = cloud_at(targets.expected, ephemeris, t_s)
    row.est_target_elevation_deg, row.est_cloud_off_axis_deg = cloud_angles_deg(
        cloud, row.est_position_m, row.est_attitude, boresight_body
    )


@kernel
def report_seeker(seeker: SeekerReport, row: Telemetry) -> None:
    row.seeker, row.imager_frames = seeker.mode.value, seeker.frames
    row.est_ash_height_sigma_km, row.est_ash_mass_kt = seeker.height_sigma_m / 1e3, seeker.mass_kg / 1e6
    row.est_ash_east_m_s, row.est_ash_north_m_s = seeker.drift_east_m_s, seeker.drift_north_m_s


@kernel
def report_innovations(software: Software, row: Telemetry) -> None:
    innovations = software.estimators.innovations
    for quantity in range(QUANTITIES):
        row.innovations[quantity] = scale(SCALES[quantity], innovations.latest[quantity])
    for face in range(FACES):
        row.photodiode_innovations[face] = innovations.faces[face]
    row.mean_nis = innovations.mean_nis


@kernel
def report_control(software: Software, measured: Measurements, demands: Demands, row: Telemetry) -> None:
    row.est_pointing_error_deg = software.error_rad / DEGREE
    row.est_attitude_error_deg = in_degrees(to_rotation_vector(software.error_rotation))
    row.commanded_torque_nm = software.torque_nm
    row.torquer_command_a_m2 = demands.dipole_a_m2 if software.handed_over else software.magnetic.dipole_a_m2
    row.est_nadir_power_w, row.est_mean_load_w = software.energy.nadir_w, software.energy.mean_load_w
    row.wheel_load_percent = 100 * software.allocation.load
    for wheel in range(MAX_WHEELS):
        row.wheel_command_nm[wheel] = demands.wheel_torque_nm[wheel]
        row.wheel_tachometer_rpm[wheel] = measured.wheel_rad_s[wheel] / RPM


@kernel
def _activity(monitors: SensorMonitors, sensor: int, quantity: Quantity, powered: bool) -> Activity:
    monitor = monitors.each[sensor]
    if not powered:
        return Activity.ASLEEP
    if quantity != Quantity.OTHER and monitors.sources[quantity] != sensor and is_in_use(monitor.status):
        return Activity.SPARE
    if monitor.silences:
        return Activity.SILENT
    is_blind = quantity == Quantity.ATTITUDE and not monitors.trends[sensor].in_a_row
    return Activity.BLIND if is_blind else Activity.WORKING


@kernel
def _report_reading(reading: Reading, quantity: Quantity, sensor: int, row: Telemetry) -> None:
    if quantity == Quantity.FACE_LIGHT:
        for face in range(FACES):
            row.readings[sensor, face] = reading.faces[face]
    elif quantity == Quantity.ATTITUDE:
        for part in range(4):
            row.readings[sensor, part] = reading.attitude[part]
    else:
        for axis in range(3):
            row.readings[sensor, axis] = SCALES[quantity.value] * reading.vector[axis]
            row.readings[sensor, 3 + axis] = reading.velocity_m_s[axis]


@kernel
def report_sensors(
    vehicle: Vehicle, monitors: SensorMonitors, measured: Measurements, demands: Demands, row: Telemetry
) -> None:
    for sensor in range(SENSOR_COUNT):
        quantity = vehicle.sensors[sensor].quantity
        row.sensor_activity[sensor] = _activity(monitors, sensor, quantity, demands.sensor_powered[sensor]).value
        _report_reading(measured.sensors[sensor], quantity, sensor, row)
