"""Earth's orientation, the Sun, the Moon and the IGRF coefficients, for an hour at a time.

pyerfa fills the ephemeris outside the kernel, at fixed ticks; the kernel interpolates.
"""

import math
from dataclasses import dataclass
from datetime import datetime

import erfa
import numpy as np

from physics.constants import ASTRONOMICAL_UNIT_M, EARTH_RATE_RAD_S, IGRF_RADIUS_M
from physics.environment.harmonics import Harmonics, potential_gradient
from physics.geometry.time import decimal_year, terrestrial_time, universal_time
from physics.geometry.vectors import Mat3, Vec3, add_scaled, apply, apply_transposed, scale
from physics.kernel import Floats, Record, kernel

EPHEMERIS_SPAN_S = 3600.0
IGRF_DEGREE = 13


@dataclass(frozen=True)
class FieldTable:
    """Schmidt semi-normalised Gauss coefficients in nT, indexed [epoch, order, degree]."""

    years: Floats
    g_nt: Floats
    h_nt: Floats

    def at(self, year: float) -> Harmonics:
        """Linear in time, and extended in a straight line past either end."""
        later = int(np.clip(np.searchsorted(self.years, year), 1, len(self.years) - 1))
        fraction = (year - self.years[later - 1]) / (self.years[later] - self.years[later - 1])
        factor = -1e-9 * IGRF_RADIUS_M / np.sqrt(2 * np.arange(IGRF_DEGREE + 1) + 1)  # B is minus the gradient
        cosine, sine = (factor * (c[later - 1] + fraction * (c[later] - c[later - 1])) for c in (self.g_nt, self.h_nt))
        return Harmonics(radius_m=IGRF_RADIUS_M, cosine=cosine, sine=sine)


class Ephemeris(Record):
    middle_s: float
    gcrf_to_intermediate: Mat3
    earth_angle_rad: float
    sun_path_m: Mat3  # the terms of a quadratic in the time from the middle
    moon_path_m: Mat3
    field: Harmonics


def ephemeris_from(start_utc: datetime, from_s: float, field: FieldTable) -> Ephemeris:
    half_s = EPHEMERIS_SPAN_S / 2
    times = terrestrial_time(start_utc, from_s + np.array([0, half_s, 2 * half_s]))

    def path(positions_au: Floats) -> Floats:
        first, middle, last = positions_au * ASTRONOMICAL_UNIT_M
        return np.array([middle, (last - first) / (2 * half_s), (first - 2 * middle + last) / (2 * half_s**2)])

    return Ephemeris(
        middle_s=from_s + half_s,
        gcrf_to_intermediate=erfa.c2i06a(times[0], times[1][1]),
        earth_angle_rad=erfa.era00(*universal_time(start_utc, from_s)) + EARTH_RATE_RAD_S * half_s,
        sun_path_m=path(-erfa.ufunc.epv00(*times)[0]["p"]),
        moon_path_m=path(erfa.moon98(*times)["p"]),
        field=field.at(decimal_year(start_utc, from_s + half_s)),
    )


@kernel
def _along(path_m: Mat3, elapsed_s: float) -> Vec3:
    return add_scaled(path_m[0], elapsed_s, add_scaled(path_m[1], elapsed_s, path_m[2]))


@kernel
def sun_position(ephemeris: Ephemeris, t_s: float) -> Vec3:
    return _along(ephemeris.sun_path_m, t_s - ephemeris.middle_s)


@kernel
def moon_position(ephemeris: Ephemeris, t_s: float) -> Vec3:
    return _along(ephemeris.moon_path_m, t_s - ephemeris.middle_s)


@kernel
def gcrf_to_fixed(ephemeris: Ephemeris, t_s: float) -> Mat3:
    angle_rad = ephemeris.earth_angle_rad + EARTH_RATE_RAD_S * (t_s - ephemeris.middle_s)
    cosine, sine = math.cos(angle_rad), math.sin(angle_rad)
    x, y, z = ephemeris.gcrf_to_intermediate
    return add_scaled(scale(cosine, x), sine, y), add_scaled(scale(cosine, y), -sine, x), z


@kernel
def earth_spin(ephemeris: Ephemeris) -> Vec3:
    return scale(EARTH_RATE_RAD_S, ephemeris.gcrf_to_intermediate[2])


@kernel
def gradient_in_gcrf(series: Harmonics, degree: int, to_fixed: Mat3, position_m: Vec3) -> Vec3:
    return apply_transposed(to_fixed, potential_gradient(series, degree, apply(to_fixed, position_m)))
