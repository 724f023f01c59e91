"""One row of telemetry: the truth, but for the fields that start with `est_`."""

from physics.constants import DEGREE, RPM
from physics.environment.ash import aim_point, cloud_at
from physics.environment.ephemeris import gcrf_to_fixed
from physics.flight.guidance import pointing_error, reference_for
from physics.flight.magnetic import rate_in_orbit_frame
from physics.geometry.frames import elevation, latitude_longitude, orbit_relative_rate, vertical_and_height
from physics.geometry.quaternions import Quat, into_body, relative, to_rotation_vector, turned
from physics.geometry.vectors import Z_AXIS, Vec3, add_scaled, angle_between, apply, norm, scale, subtract
from physics.kernel import Record, kernel
from physics.model import Model, State
from physics.spacecraft.body import actuator_torque
from physics.spacecraft.torquers import true_dipole

Wheels = tuple[float, float, float, float, float, float]


class Sample(Record):
    """Only floats, so that rows of it are a plain matrix."""

    t_s: float
    mode: float
    position_m: Vec3
    velocity_m_s: Vec3
    latitude_deg: float
    longitude_deg: float
    altitude_km: float
    attitude: Quat
    rate_deg_s: Vec3
    wheel_rpm: Wheels
    sun_direction: Vec3
    sunlit: float
    field_nt: Vec3
    target_latitude_deg: float
    target_longitude_deg: float
    target_height_km: float
    target_elevation_deg: float
    pointing_error_deg: float
    est_attitude: Quat
    est_rate_deg_s: Vec3
    est_sigma_deg: Vec3
    est_pointing_error_deg: float
    est_spin_deg_s: float
    est_attitude_known: float
    attitude_error_deg: Vec3
    rate_error_deg_s: Vec3
    knowledge_error_deg: Vec3
    position_error_m: float
    orbit_rate_deg_s: Vec3
    cloud_off_axis_deg: float
    target_sun_elevation_deg: float
    wheel_momentum_nms: Vec3
    control_torque_nm: Vec3
    dipole_a_m2: Vec3
    gravity_gradient_nm: float
    drag_nm: float
    solar_nm: float
    magnetic_nm: float
    battery_percent: float
    solar_w: float
    load_w: float
    actuator_w: float


@kernel
def _degrees(radians: Vec3) -> Vec3:
    return scale(1 / DEGREE, radians)


@kernel
def _sample_places(model: Model, state: State, t_s: float, row: Sample) -> None:
    here = state.here
    vertical, height_m = vertical_and_height(apply(gcrf_to_fixed(state.ephemeris, t_s), here.position_m))
    latitude, longitude = latitude_longitude(vertical)
    row.position_m, row.velocity_m_s = here.position_m, here.velocity_m_s
    row.latitude_deg, row.longitude_deg, row.altitude_km = latitude / DEGREE, longitude / DEGREE, height_m / 1e3
    row.sun_direction, row.sunlit, row.field_nt = here.sun_direction, here.sunlit, scale(1e9, here.field_tesla)

    vertical, height_m, _ = aim_point(model.cloud, t_s)
    latitude, longitude = latitude_longitude(vertical)
    row.target_latitude_deg, row.target_longitude_deg = latitude / DEGREE, longitude / DEGREE
    row.target_height_km = height_m / 1e3
    cloud = cloud_at(model.cloud, state.ephemeris, t_s)
    to_cloud_m = subtract(cloud.position_m, here.position_m)
    row.target_elevation_deg = -elevation(cloud.vertical, to_cloud_m) / DEGREE
    row.target_sun_elevation_deg = elevation(cloud.vertical, here.sun_direction) / DEGREE
    row.cloud_off_axis_deg = angle_between(into_body(state.body.attitude, to_cloud_m), Z_AXIS) / DEGREE


@kernel
def _sample_pointing(model: Model, state: State, t_s: float, row: Sample) -> None:
    body, here, software, estimate = state.body, state.here, state.software, state.software.estimate
    reference = reference_for(software.goal, model.cloud, state.ephemeris, here, t_s)
    row.attitude, row.rate_deg_s = body.attitude, _degrees(body.rate_rad_s)
    row.pointing_error_deg = pointing_error(software.goal, reference.attitude, body.attitude) / DEGREE
    row.attitude_error_deg = _degrees(to_rotation_vector(relative(reference.attitude, body.attitude)))
    row.rate_error_deg_s = _degrees(subtract(body.rate_rad_s, into_body(body.attitude, reference.rate_rad_s)))
    spin_rad_s = orbit_relative_rate(body.attitude, body.rate_rad_s, here.position_m, here.velocity_m_s)
    row.orbit_rate_deg_s = _degrees(spin_rad_s)

    age_s = t_s - estimate.t_s
    row.est_attitude = turned(estimate.attitude, scale(age_s, estimate.rate_rad_s)) if age_s > 0 else estimate.attitude
    row.est_rate_deg_s, row.est_sigma_deg = _degrees(estimate.rate_rad_s), _degrees(estimate.attitude_sigma_rad)
    row.est_pointing_error_deg = software.error_rad / DEGREE
    row.est_spin_deg_s = norm(rate_in_orbit_frame(estimate)) / DEGREE
    row.est_attitude_known = estimate.attitude_known
    row.knowledge_error_deg = _degrees(to_rotation_vector(relative(body.attitude, row.est_attitude)))
    believed_m = add_scaled(estimate.here.position_m, age_s, estimate.here.velocity_m_s)
    row.position_error_m = norm(subtract(believed_m, here.position_m))


@kernel
def take_sample(model: Model, state: State, row: Sample) -> None:
    t_s, wheels, disturbances, power = state.tick * model.step_s, state.body.wheels, state.disturbances, state.power
    row.t_s, row.mode = t_s, state.software.modes.mode.value
    _sample_places(model, state, t_s, row)
    _sample_pointing(model, state, t_s, row)
    row.wheel_rpm = (
        wheels[0].speed_rad_s / RPM,
        wheels[1].speed_rad_s / RPM,
        wheels[2].speed_rad_s / RPM,
        wheels[3].speed_rad_s / RPM,
        wheels[4].speed_rad_s / RPM,
        wheels[5].speed_rad_s / RPM,
    )
    row.wheel_momentum_nms = subtract(state.body.momentum_nms, apply(model.mass.inertia_kg_m2, state.body.rate_rad_s))
    row.control_torque_nm = actuator_torque(model.wheels, state.body, state.demands)
    # Over the coming step: in the last one the torquers were quiet for the magnetometer.
    row.dipole_a_m2 = true_dipole(model.torquers, state.torquers, state.demands.dipole_a_m2)
    row.gravity_gradient_nm, row.magnetic_nm = norm(disturbances.gravity_gradient_nm), norm(disturbances.magnetic_nm)
    row.drag_nm, row.solar_nm = norm(disturbances.drag_nm), norm(disturbances.solar_nm)
    row.battery_percent = 100 * power.charge_j / model.power.capacity_j
    row.solar_w, row.load_w, row.actuator_w = power.solar_w, power.load_w, power.actuator_w
