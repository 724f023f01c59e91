"""What the environment does to the spacecraft. Drag and sunlight act on what is exposed of each facet."""

from physics.constants import ASTRONOMICAL_UNIT_M, SOLAR_PRESSURE_PA
from physics.environment.atmosphere import Atmosphere, air_density
from physics.environment.ephemeris import Ephemeris, earth_spin, gcrf_to_fixed
from physics.environment.orbit import Leg, OrbitState
from physics.environment.thermosphere import Storm, Thermosphere, felt_excess_ap, thermosphere_density
from physics.environment.torques import gravity_gradient_torque
from physics.geometry.frames import vertical_and_height
from physics.geometry.hinges import Layout
from physics.geometry.quaternions import into_body, rotate, turned
from physics.geometry.shadows import BOX_FACETS, Exposure, Shape
from physics.geometry.vectors import ZERO, Vec3, add, add_scaled, apply, cross, dot, norm, scale, subtract, unit
from physics.kernel import Record, kernel, seldom
from physics.spacecraft.body import Body, MassProperties
from physics.spacecraft.rods import Rods, RodSet, rod_dipole
from physics.spacecraft.structure import Structure, renew_exposure


class Surface(Record):
    drag_coefficient: float
    specular: float
    diffuse: float
    brake_area_m2: float  # an exo-brake shows the same area to any flow
    brake_centre_body_m: Vec3
    residual_dipole_a_m2: Vec3  # with any magnet's
    rods: RodSet
    layout: Layout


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
    storm: Storm
    rods: Rods


@seldom
def survey_leg(
    atmosphere: Atmosphere, thermosphere: Thermosphere, ephemeris: Ephemeris, leg: Leg, disturbances: Disturbances
) -> None:
    """Take, once a leg, what changes slowly."""
    middle_m = scale(0.5, add(leg.start.position_m, leg.end.position_m))
    vertical, height_m = vertical_and_height(apply(gcrf_to_fixed(ephemeris, leg.end_s), middle_m))
    disturbances.height_m = height_m
    if thermosphere.terms:
        ap = thermosphere.quiet_ap + felt_excess_ap(disturbances.storm, leg.end_s)
        disturbances.density_kg_m3 = thermosphere_density(thermosphere, ap, leg.end_s, vertical, height_m)
    else:
        disturbances.density_kg_m3 = air_density(atmosphere, height_m)
    disturbances.solar_pressure_pa = SOLAR_PRESSURE_PA * (ASTRONOMICAL_UNIT_M / norm(leg.sun_m)) ** 2
    disturbances.earth_spin_rad_s = earth_spin(ephemeris)


@kernel
def drag(
    surface: Surface, shape: Shape, exposed: Exposure, density_kg_m3: float, airspeed_m_s: Vec3
) -> tuple[Vec3, Vec3]:
    """Force and torque."""
    flow_m3_s = surface.brake_area_m2 * norm(airspeed_m_s)
    moment = scale(flow_m3_s, surface.brake_centre_body_m)
    for index in range(shape.count):
        swept_m3_s = exposed.area_m2[index] * max(0.0, dot(shape.facets[index].normal_body, airspeed_m_s))
        flow_m3_s += swept_m3_s
        moment = add_scaled(moment, swept_m3_s, exposed.centre_body_m[index])
    per_flow = scale(-0.5 * surface.drag_coefficient * density_kg_m3, airspeed_m_s)
    return scale(flow_m3_s, per_flow), cross(moment, per_flow)


@kernel
def sunlight(
    surface: Surface, shape: Shape, exposed: Exposure, pressure_pa: float, sun_body: Vec3
) -> tuple[Vec3, Vec3]:
    """Force and torque (Markley and Crassidis 2014, eq. 3.167)."""
    force_n, torque_nm = ZERO, ZERO
    for index in range(shape.count):
        normal = shape.facets[index].normal_body
        cosine = dot(normal, sun_body)
        if cosine > 0:
            reflected = scale(2 * (surface.diffuse / 3 + surface.specular * cosine), normal)
            caught_n = -pressure_pa * exposed.area_m2[index] * cosine
            push_n = scale(caught_n, add_scaled(reflected, 1 - surface.specular, sun_body))
            force_n, torque_nm = add(force_n, push_n), add(torque_nm, cross(exposed.centre_body_m[index], push_n))
    return force_n, torque_nm


@kernel
def disturb(
    effects: Effects,
    surface: Surface,
    structure: Structure,
    body: Body,
    here: OrbitState,
    disturbances: Disturbances,
    step_s: float,
) -> Vec3:
    """The total torque, taken at the middle of the coming step so that holding it is second order."""
    attitude = turned(body.attitude, scale(step_s / 2, body.rate_rad_s))
    disturbances.field_body_tesla = into_body(attitude, here.field_tesla)
    disturbances.force_n = disturbances.solar_nm = ZERO
    shape, has_panels = structure.shape, structure.shape.count > BOX_FACETS
    if effects.gravity_gradient_torque:
        position_m = into_body(attitude, add_scaled(here.position_m, step_s / 2, here.velocity_m_s))
        disturbances.gravity_gradient_nm = gravity_gradient_torque(position_m, structure.mass.inertia_kg_m2)
    if effects.magnetic_torque:
        dipole_a_m2 = surface.residual_dipole_a_m2
        if surface.rods.count:
            dipole_a_m2 = add(dipole_a_m2, rod_dipole(surface.rods, disturbances.rods, disturbances.field_body_tesla))
        disturbances.magnetic_nm = cross(dipole_a_m2, disturbances.field_body_tesla)
    if effects.drag_force or effects.drag_torque:
        airspeed_m_s = subtract(here.velocity_m_s, cross(disturbances.earth_spin_rad_s, here.position_m))
        airspeed_m_s = into_body(attitude, airspeed_m_s)
        if has_panels:
            renew_exposure(structure, unit(airspeed_m_s), structure.to_wind)
        force_n, torque_nm = drag(surface, shape, structure.to_wind, disturbances.density_kg_m3, airspeed_m_s)
        disturbances.force_n = force_n if effects.drag_force else ZERO
        disturbances.drag_nm = torque_nm if effects.drag_torque else ZERO
    if (effects.solar_force or effects.solar_torque) and here.sunlit > 0:
        sun_body = into_body(attitude, here.sun_direction)
        if has_panels:
            renew_exposure(structure, sun_body, structure.to_sun)
        pressure_pa = here.sunlit * disturbances.solar_pressure_pa
        force_n, torque_nm = sunlight(surface, shape, structure.to_sun, pressure_pa, sun_body)
        disturbances.force_n = add(disturbances.force_n, force_n if effects.solar_force else ZERO)
        disturbances.solar_nm = torque_nm if effects.solar_torque else ZERO
    return add(
        add(disturbances.gravity_gradient_nm, disturbances.magnetic_nm),
        add(disturbances.drag_nm, disturbances.solar_nm),
    )


@kernel
def surface_acceleration(mass: MassProperties, body: Body, disturbances: Disturbances) -> Vec3:
    return scale(1.0 / mass.mass_kg, rotate(body.attitude, disturbances.force_n))
