"""The density of NRLMSISE-00 (Picone et al. 2002), from a polynomial that was fitted to it, and geomagnetic storms.

`assets/thermosphere.py` makes the fit and names its variables. The solar flux is constant, so it is already in the
coefficients.
"""

import math
from typing import Annotated

from physics.constants import DAY_S, YEAR_DAYS
from physics.environment.atmosphere import MAX_LEVELS
from physics.geometry.vectors import Vec3
from physics.kernel import Array, Floats, Record, kernel

MAX_TERMS, VARIABLES = 160, 8
STORM_RISE_S, STORM_FADE_S = 2 * 3600.0, 6 * 3600.0  # the air heats within hours, and cools over about half a day


class Thermosphere(Record):
    terms: int  # 0 leaves the air to the 1976 table
    levels: int
    start_day: float  # since the year began, in UTC
    quiet_ap: float
    height_m: Annotated[Floats, MAX_LEVELS]
    powers: Annotated[Array[int], MAX_TERMS * VARIABLES]  # of each variable, term after term
    log_density: Annotated[Floats, MAX_LEVELS, MAX_TERMS]


class Storm(Record):
    start_s: float
    end_s: float
    excess_ap: float  # over the quiet index, while it lasts
    first_excess_ap: float  # what the air still felt of earlier storms when it began


@kernel
def felt_excess_ap(storm: Storm, t_s: float) -> float:
    rising_s = min(t_s, storm.end_s) - storm.start_s
    risen = storm.excess_ap + (storm.first_excess_ap - storm.excess_ap) * math.exp(-rising_s / STORM_RISE_S)
    return risen * math.exp(-max(0.0, t_s - storm.end_s) / STORM_FADE_S)


@kernel
def thermosphere_density(air: Thermosphere, ap: float, t_s: float, vertical: Vec3, height_m: float) -> float:
    """The vertical is Earth-fixed. Between the levels, and past the last, the density is exponential."""
    day, (u, v, z) = air.start_day + t_s / DAY_S, vertical
    hour_rad, season_rad = 2 * math.pi * (day % 1), 2 * math.pi * day / YEAR_DAYS
    cosine, sine = math.cos(hour_rad), math.sin(hour_rad)
    x, y = u * cosine - v * sine, u * sine + v * cosine
    values = (x, y, z, u, v, math.cos(season_rad), math.sin(season_rad), math.sqrt(ap) / 10 - 1)
    upper = 1
    while upper < air.levels - 1 and air.height_m[upper] < height_m:
        upper += 1
    share = (height_m - air.height_m[upper - 1]) / (air.height_m[upper] - air.height_m[upper - 1])
    low = high = 0.0
    for term in range(air.terms):
        product = 1.0
        for variable in range(VARIABLES):
            for _ in range(air.powers[term * VARIABLES + variable]):
                product *= values[variable]
        low, high = low + product * air.log_density[upper - 1, term], high + product * air.log_density[upper, term]
    return math.exp(low + share * min(0.0, high - low))
