"""What really happens, and only the simulator knows. `scenes.dictionary` gives the meaning of each field."""

from typing import Annotated

from physics.bus import MAX_WHEELS
from physics.constants import DEGREE, RPM
from physics.environment.ash import cloud_at
from physics.flight.fdir.status import Status, is_in_use
from physics.flight.guidance import Aim, Reference, loosened, pointing_error, reference_for
from physics.geometry.frames import elevation, orbit_relative_rate
from physics.geometry.quaternions import Quat, conjugate, into_body, multiply, relative, to_rotation_vector
from physics.geometry.vectors import Vec3, apply, in_degrees, norm, scale, subtract
from physics.indicators import TRUE_INDICATORS
from physics.kernel import Floats, Record, kernel
from physics.model import Model, State
from physics.outputs.places import cloud_angles_deg, place_below, place_on
from physics.spacecraft.body import actuator_torque
from physics.spacecraft.sensors.suite import SENSOR_COUNT
from physics.spacecraft.sensors.unit import SensorFault
from physics.spacecraft.torquers import dipole_in_body, true_dipole
from physics.spacecraft.wheels import WheelFault

Wheels = tuple[float, float, float, float, float, float]


class Truth(Record):
    position_m: Vec3
    velocity_m_s: Vec3
    latitude_deg: float
    longitude_deg: float
    altitude_km: float
    sun_direction: Vec3
    sunlit: float
    field_nt: Vec3
    target_elevation_deg: float
    target_sun_elevation_deg: float
    cloud_off_axis_deg: float
    air_density_kg_m3: float
    ash_latitude_deg: float
    ash_longitude_deg: float
    ash_height_km: float

    attitude: Quat
    rate_deg_s: Vec3
    orbit_rate_deg_s: Vec3
    spin_deg_s: float
    pointing_error_deg: float
    attitude_error_deg: Vec3
    rate_error_deg_s: Vec3
    knowledge_error_deg: Vec3
    knowledge_error_size_deg: float
    position_error_m: float
    indicators_deg: Annotated[Floats, TRUE_INDICATORS]

    wheel_rpm: Wheels
    wheel_momentum_nms: Vec3
    control_torque_nm: Vec3
    dipole_a_m2: Vec3
    gravity_gradient_nm: float
    drag_nm: float
    solar_nm: float
    magnetic_nm: float

    faults: float
    faults_in_use: float
    healthy_units_off: float


@kernel
def true_orbit_relative_rate(state: State) -> Vec3:
    body, here = state.body, state.here
    return orbit_relative_rate(body.attitude, body.rate_rad_s, here.position_m, here.velocity_m_s)


@kernel
def true_reference(model: Model, state: State, t_s: float) -> Reference:
    """Where the goal really lies, whatever the software believes of its own attitude and orbit."""
    goal = state.software.goal
    attitude, rate, acceleration = reference_for(goal, state.software.targets.aim, state.ephemeris, state.here, t_s)
    if model.camera.is_misaligned and (goal.aim == Aim.NADIR or goal.aim == Aim.CLOUD):
        attitude = multiply(attitude, conjugate(model.camera.misalignment))
    return Reference(loosened(goal, attitude, state.body.attitude), rate, acceleration)


@kernel
def note_surroundings(model: Model, state: State, t_s: float, row: Truth) -> None:
    here, cloud = state.here, cloud_at(state.ash, state.ephemeris, t_s)
    row.position_m, row.velocity_m_s = here.position_m, here.velocity_m_s
    row.latitude_deg, row.longitude_deg, row.altitude_km = place_below(state.ephemeris, t_s, here.position_m)
    row.sun_direction, row.sunlit, row.field_nt = here.sun_direction, here.sunlit, scale(1e9, here.field_tesla)
    row.target_elevation_deg, row.cloud_off_axis_deg = cloud_angles_deg(
        cloud, here.position_m, state.body.attitude, model.camera.boresight_body
    )
    row.ash_latitude_deg, row.ash_longitude_deg, row.ash_height_km = place_on(state.ash, t_s)
    row.air_density_kg_m3 = state.disturbances.density_kg_m3
    row.target_sun_elevation_deg = elevation(cloud.vertical, here.sun_direction) / DEGREE


@kernel
def note_pointing(model: Model, state: State, t_s: float, row: Truth) -> None:
    body, reference = state.body, true_reference(model, state, t_s)
    row.attitude, row.rate_deg_s = body.attitude, in_degrees(body.rate_rad_s)
    row.pointing_error_deg = pointing_error(state.software.goal, reference.attitude, body.attitude) / DEGREE
    row.attitude_error_deg = in_degrees(to_rotation_vector(relative(reference.attitude, body.attitude)))
    row.rate_error_deg_s = in_degrees(subtract(body.rate_rad_s, into_body(body.attitude, reference.rate_rad_s)))
    row.orbit_rate_deg_s = in_degrees(true_orbit_relative_rate(state))
    row.spin_deg_s = norm(row.orbit_rate_deg_s)
    for index in range(TRUE_INDICATORS):
        row.indicators_deg[index] = state.indicators.latest[index] / DEGREE


@kernel
def note_knowledge(state: State, est_attitude: Quat, est_position_m: Vec3, row: Truth) -> None:
    row.knowledge_error_deg = in_degrees(to_rotation_vector(relative(state.body.attitude, est_attitude)))
    row.knowledge_error_size_deg = norm(row.knowledge_error_deg)
    row.position_error_m = norm(subtract(est_position_m, state.here.position_m))


@kernel
def note_torques(model: Model, state: State, row: Truth) -> None:
    wheels, disturbances = state.body.wheels, state.disturbances
    row.wheel_rpm = (
        wheels[0].speed_rad_s / RPM,
        wheels[1].speed_rad_s / RPM,
        wheels[2].speed_rad_s / RPM,
        wheels[3].speed_rad_s / RPM,
        wheels[4].speed_rad_s / RPM,
        wheels[5].speed_rad_s / RPM,
    )
    turning_nms = apply(state.structure.mass.inertia_kg_m2, state.body.rate_rad_s)
    row.wheel_momentum_nms = subtract(subtract(state.body.momentum_nms, turning_nms), state.body.swinging_nms)
    row.control_torque_nm = actuator_torque(model.wheels, state.body, state.demands)
    # Over the coming step: in the last one the torquers were quiet for the magnetometer.
    row.dipole_a_m2 = dipole_in_body(
        model.torquers, true_dipole(model.torquers, state.torquers, state.demands.dipole_a_m2)
    )
    row.gravity_gradient_nm, row.magnetic_nm = norm(disturbances.gravity_gradient_nm), norm(disturbances.magnetic_nm)
    row.drag_nm, row.solar_nm = norm(disturbances.drag_nm), norm(disturbances.solar_nm)


@kernel
def _count(is_broken: bool, status: Status, row: Truth) -> None:
    row.faults += is_broken
    row.faults_in_use += is_broken and is_in_use(status)
    row.healthy_units_off += not is_broken and not is_in_use(status)


@kernel
def count_faults(state: State, row: Truth) -> None:
    software = state.software
    row.faults = row.faults_in_use = row.healthy_units_off = 0.0
    for wheel in range(MAX_WHEELS):
        _count(state.body.wheels[wheel].fault != WheelFault.NONE, software.wheels.each[wheel].status, row)
    for sensor in range(SENSOR_COUNT):
        _count(state.sensors.units[sensor].fault != SensorFault.NONE, software.sensors.each[sensor].status, row)
    for axis in range(3):
        _count(state.torquers.response[axis] != 1, software.torquers.each[axis].status, row)
    _count(state.camera.imager_fault != SensorFault.NONE, software.seeker.status, row)
