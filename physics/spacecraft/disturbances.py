"""What the environment does to the spacecraft. Drag and sunlight act face by face, with no self-shadowing."""

from typing import Annotated

from physics.bus import FACES
from physics.constants import ASTRONOMICAL_UNIT_M, SOLAR_PRESSURE_PA
from physics.environment.atmosphere import Atmosphere, air_density
from physics.environment.ephemeris import Ephemeris, earth_spin, gcrf_to_fixed
from physics.environment.orbit import Leg, OrbitState
from physics.environment.torques import gravity_gradient_torque
from physics.geometry.frames import vertical_and_height
from physics.geometry.quaternions import into_body, rotate, turned
from physics.geometry.vectors import ZERO, Vec3, add, add_scaled, apply, cross, dot, norm, scale, subtract
from physics.kernel import Array, Record, kernel
from physics.spacecraft.body import Body, MassProperties


class Face(Record):
    normal_body: Vec3
    centre_body_m: Vec3  # from the centre of mass
    area_m2: float


class Surface(Record):
    faces: Annotated[Array[Face], FACES]
    drag_coefficient: float
    specular: float
    diffuse: float
    brake_area_m2: float  # an exo-brake shows the same area to any flow
    brake_centre_body_m: Vec3
    residual_dipole_a_m2: Vec3


class Effects(Record):
    drag_force: bool
    solar_force: bool
    gravity_gradient_torque: bool
    drag_torque: bool
    solar_torque: bool
    magnetic_torque: bool


class Disturbances(Record):
    """Torques and the force are in body axes."""

    gravity_gradient_nm: Vec3
    drag_nm: Vec3
    solar_nm: Vec3
    magnetic_nm: Vec3
    force_n: Vec3
    field_body_tesla: Vec3
    height_m: float
    density_kg_m3: float
    solar_pressure_pa: float
    earth_spin_rad_s: Vec3


@kernel
def survey_leg(atmosphere: Atmosphere, ephemeris: Ephemeris, leg: Leg, disturbances: Disturbances) -> None:
    """Take, once a leg, what changes slowly."""
    middle_m = scale(0.5, add(leg.start.position_m, leg.end.position_m))
    disturbances.height_m = vertical_and_height(apply(gcrf_to_fixed(ephemeris, leg.end_s), middle_m))[1]
    disturbances.density_kg_m3 = air_density(atmosphere, disturbances.height_m)
    disturbances.solar_pressure_pa = SOLAR_PRESSURE_PA * (ASTRONOMICAL_UNIT_M / norm(leg.sun_m)) ** 2
    disturbances.earth_spin_rad_s = earth_spin(ephemeris)


@kernel
def drag(surface: Surface, density_kg_m3: float, airspeed_m_s: Vec3) -> tuple[Vec3, Vec3]:
    """Force and torque."""
    flow_m3_s = surface.brake_area_m2 * norm(airspeed_m_s)
    moment = scale(flow_m3_s, surface.brake_centre_body_m)
    for index in range(FACES):
        face = surface.faces[index]
        swept_m3_s = face.area_m2 * max(0.0, dot(face.normal_body, airspeed_m_s))
        flow_m3_s += swept_m3_s
        moment = add_scaled(moment, swept_m3_s, face.centre_body_m)
    per_flow = scale(-0.5 * surface.drag_coefficient * density_kg_m3, airspeed_m_s)
    return scale(flow_m3_s, per_flow), cross(moment, per_flow)


@kernel
def sunlight(surface: Surface, pressure_pa: float, sun_body: Vec3) -> tuple[Vec3, Vec3]:
    """Force and torque (Markley and Crassidis 2014, eq. 3.167)."""
    force_n, torque_nm = ZERO, ZERO
    for index in range(FACES):
        face = surface.faces[index]
        cosine = dot(face.normal_body, sun_body)
        if cosine > 0:
            reflected = scale(2 * (surface.diffuse / 3 + surface.specular * cosine), face.normal_body)
            push_n = scale(-pressure_pa * face.area_m2 * cosine, add_scaled(reflected, 1 - surface.specular, sun_body))
            force_n, torque_nm = add(force_n, push_n), add(torque_nm, cross(face.centre_body_m, push_n))
    return force_n, torque_nm


@kernel
def disturb(
    effects: Effects,
    mass: MassProperties,
    surface: Surface,
    body: Body,
    here: OrbitState,
    disturbances: Disturbances,
    step_s: float,
) -> Vec3:
    """The total torque, taken at the middle of the coming step so that holding it is second order."""
    attitude = turned(body.attitude, scale(step_s / 2, body.rate_rad_s))
    disturbances.field_body_tesla = into_body(attitude, here.field_tesla)
    disturbances.force_n = disturbances.solar_nm = ZERO
    if effects.gravity_gradient_torque:
        position_m = into_body(attitude, add_scaled(here.position_m, step_s / 2, here.velocity_m_s))
        disturbances.gravity_gradient_nm = gravity_gradient_torque(position_m, mass.inertia_kg_m2)
    if effects.magnetic_torque:
        disturbances.magnetic_nm = cross(surface.residual_dipole_a_m2, disturbances.field_body_tesla)
    if effects.drag_force or effects.drag_torque:
        airspeed_m_s = subtract(here.velocity_m_s, cross(disturbances.earth_spin_rad_s, here.position_m))
        force_n, torque_nm = drag(surface, disturbances.density_kg_m3, into_body(attitude, airspeed_m_s))
        disturbances.force_n = force_n if effects.drag_force else ZERO
        disturbances.drag_nm = torque_nm if effects.drag_torque else ZERO
    if (effects.solar_force or effects.solar_torque) and here.sunlit > 0:
        sun_body = into_body(attitude, here.sun_direction)
        force_n, torque_nm = sunlight(surface, here.sunlit * disturbances.solar_pressure_pa, sun_body)
        disturbances.force_n = add(disturbances.force_n, force_n if effects.solar_force else ZERO)
        disturbances.solar_nm = torque_nm if effects.solar_torque else ZERO
    return add(
        add(disturbances.gravity_gradient_nm, disturbances.magnetic_nm),
        add(disturbances.drag_nm, disturbances.solar_nm),
    )


@kernel
def surface_acceleration(mass: MassProperties, body: Body, disturbances: Disturbances) -> Vec3:
    return scale(1.0 / mass.mass_kg, rotate(body.attitude, disturbances.force_n))
