"""Cowell's method on a fixed grid of legs, which ticks interpolate within.

The truth and the on-board navigation both use it, each with its own force model.
"""

from physics.constants import EARTH_GM, MOON_GM, SUN_GM
from physics.environment.eclipse import sunlit_fraction
from physics.environment.ephemeris import Ephemeris, gcrf_to_fixed, gradient_in_gcrf, moon_position, sun_position
from physics.environment.harmonics import Harmonics
from physics.geometry.vectors import Mat3, Vec3, add, add_scaled, blend, norm, scale, subtract, unit
from physics.kernel import Record, kernel, seldom

LEG_S = 2.0  # RK4 then errs by millimetres a day, and the field by about 0.3 nT within a leg


class Forces(Record):
    gravity: Harmonics
    gravity_degree: int
    field_degree: int
    sun: bool
    moon: bool


class Node(Record):
    position_m: Vec3
    velocity_m_s: Vec3
    field_tesla: Vec3
    sunlit: float


class Leg(Record):
    end_s: float
    start: Node
    end: Node
    sun_m: Vec3


class OrbitState(Record):
    """Where the spacecraft is and what it finds there, in GCRF."""

    position_m: Vec3
    velocity_m_s: Vec3
    field_tesla: Vec3
    sun_direction: Vec3
    sunlit: float


@kernel
def _point_mass(gm: float, from_centre_m: Vec3) -> Vec3:
    return scale(-gm / norm(from_centre_m) ** 3, from_centre_m)


@kernel
def _tidal(gm: float, body_m: Vec3, position_m: Vec3) -> Vec3:
    return add(_point_mass(gm, subtract(position_m, body_m)), _point_mass(gm, body_m))


@kernel
def _gravity(forces: Forces, to_fixed: Mat3, position_m: Vec3) -> Vec3:
    if forces.gravity_degree < 2:
        return _point_mass(EARTH_GM, position_m)
    return gradient_in_gcrf(forces.gravity, forces.gravity_degree, to_fixed, position_m)


@seldom
def fly_leg(forces: Forces, ephemeris: Ephemeris, leg: Leg, surface_acceleration_m_s2: Vec3) -> None:
    """Start the next leg where this one ends. Weak, slow forces are taken once, at its middle."""
    start_s, half_s = leg.end_s, LEG_S / 2
    position, velocity = leg.end.position_m, leg.end.velocity_m_s
    leg.start.position_m, leg.start.velocity_m_s = position, velocity
    leg.start.field_tesla, leg.start.sunlit = leg.end.field_tesla, leg.end.sunlit

    middle_m = add_scaled(position, half_s, velocity)
    weak = surface_acceleration_m_s2
    if forces.sun:
        weak = add(weak, _tidal(SUN_GM, sun_position(ephemeris, start_s + half_s), middle_m))
    if forces.moon:
        weak = add(weak, _tidal(MOON_GM, moon_position(ephemeris, start_s + half_s), middle_m))

    # Nystrom's form of RK4: the force does not depend on velocity, so the two middle stages are one.
    first = add(weak, _gravity(forces, gcrf_to_fixed(ephemeris, start_s), position))
    middle_m = add_scaled(middle_m, half_s * half_s / 2, first)
    middle = add(weak, _gravity(forces, gcrf_to_fixed(ephemeris, start_s + half_s), middle_m))
    coasted_m = add_scaled(position, LEG_S, velocity)
    end_m = add_scaled(coasted_m, LEG_S * LEG_S / 2, middle)
    last = add(weak, _gravity(forces, gcrf_to_fixed(ephemeris, start_s + LEG_S), end_m))

    leg.end_s = start_s + LEG_S
    leg.end.position_m = add_scaled(coasted_m, LEG_S * LEG_S / 6, add_scaled(first, 2.0, middle))
    leg.end.velocity_m_s = add_scaled(velocity, LEG_S / 6, add_scaled(add(first, last), 4.0, middle))
    survey_end(forces, ephemeris, leg)


@kernel
def survey_end(forces: Forces, ephemeris: Ephemeris, leg: Leg) -> None:
    to_fixed = gcrf_to_fixed(ephemeris, leg.end_s)
    leg.end.field_tesla = gradient_in_gcrf(ephemeris.field, forces.field_degree, to_fixed, leg.end.position_m)
    leg.sun_m = sun_position(ephemeris, leg.end_s)
    leg.end.sunlit = sunlit_fraction(leg.end.position_m, leg.sun_m)


@kernel
def locate(leg: Leg, t_s: float, here: OrbitState) -> None:
    """Cubic Hermite for the motion, linear for the field."""
    start, end = leg.start, leg.end
    s = 1 + (t_s - leg.end_s) / LEG_S
    mean_m_s = scale(1.0 / LEG_S, subtract(end.position_m, start.position_m))
    early, late = subtract(mean_m_s, start.velocity_m_s), subtract(end.velocity_m_s, mean_m_s)
    square, cube = subtract(scale(2.0, early), late), subtract(late, early)
    here.position_m = add_scaled(
        start.position_m, s * LEG_S, add_scaled(start.velocity_m_s, s, add_scaled(square, s, cube))
    )
    here.velocity_m_s = add_scaled(start.velocity_m_s, s, add_scaled(scale(2.0, square), 3 * s, cube))
    here.field_tesla = blend(start.field_tesla, end.field_tesla, s)
    here.sun_direction = unit(subtract(leg.sun_m, here.position_m))
    here.sunlit = end.sunlit if start.sunlit == end.sunlit else sunlit_fraction(here.position_m, leg.sun_m)
