"""The air of a scene: as it truly is, and its mean by height, which is what the ground can tell the spacecraft."""

import math
from datetime import UTC, datetime
from functools import lru_cache

import numpy as np

from assets import tables
from assets.thermosphere import HEIGHTS_KM, flux_variable
from physics.constants import DAY_S, YEAR_DAYS
from physics.environment.atmosphere import Atmosphere
from physics.environment.thermosphere import VARIABLES, Thermosphere
from physics.kernel import Floats
from scenes.schema.world import Environment

PLACES = 300  # over the globe and the day, for a mean that is good to about 1 %


def standard_atmosphere() -> Atmosphere:
    height_km, density_kg_m3 = tables.numbers("us_standard_atmosphere_1976").T
    return Atmosphere(levels=len(height_km), height_m=1e3 * height_km, log_density=np.log(density_kg_m3))


@lru_cache(maxsize=8)
def _polynomial(f107: float) -> tuple[Floats, Floats]:
    """The powers of each term, and its coefficient at each height."""
    rows = tables.numbers("nrlmsise00")
    powers, term = np.unique(rows[:, :VARIABLES], axis=0, return_inverse=True)
    coefficients = np.zeros((len(powers), len(HEIGHTS_KM)))
    np.add.at(coefficients, term.ravel(), rows[:, VARIABLES + 1 :] * flux_variable(f107) ** rows[:, [VARIABLES]])
    return powers, coefficients


def day_of_year(utc: datetime) -> float:
    return (utc - datetime(utc.year, 1, 1, tzinfo=UTC)).total_seconds() / DAY_S


def thermosphere_of(environment: Environment, start_utc: datetime) -> Thermosphere:
    if environment.atmosphere == "us1976":
        return Thermosphere()
    powers, coefficients = _polynomial(environment.f107)
    return Thermosphere(
        terms=len(powers),
        levels=len(HEIGHTS_KM),
        start_day=day_of_year(start_utc),
        quiet_ap=environment.ap,
        height_m=1e3 * np.array(HEIGHTS_KM),
        powers=powers.ravel(),
        log_density=coefficients.T,
    )


@lru_cache(maxsize=32)
def densities_kg_m3(f107: float, ap: float, day: int | None) -> Floats:
    """By place and height, for places spread evenly over the globe; with no day, over the year too."""
    spread = np.outer(np.arange(PLACES) + 0.5, [1 / PLACES, 0.618034, 0.414214, 0.732051]) % 1
    z, (hour, longitude, season) = 2 * spread[:, 0] - 1, 2 * np.pi * spread[:, 1:].T
    season = season if day is None else np.full(PLACES, 2 * np.pi * day / YEAR_DAYS)
    local, fixed = (np.sqrt(1 - z**2) * [np.cos(each), np.sin(each)] for each in (hour, longitude))
    variables = np.c_[local.T, z, fixed.T, np.cos(season), np.sin(season), np.full(PLACES, math.sqrt(ap) / 10 - 1)]
    powers, coefficients = _polynomial(f107)
    return np.asarray(np.exp((variables[:, None] ** powers).prod(axis=2) @ coefficients))


def profile(density_kg_m3: Floats) -> Atmosphere:
    return Atmosphere(levels=len(HEIGHTS_KM), height_m=1e3 * np.array(HEIGHTS_KM), log_density=np.log(density_kg_m3))


def mean_atmosphere(environment: Environment, utc: datetime | None) -> Atmosphere:
    """On that day, or over a year."""
    if environment.atmosphere == "us1976":
        return standard_atmosphere()
    return profile(densities_kg_m3(environment.f107, environment.ap, utc and int(day_of_year(utc))).mean(axis=0))


def thickest_atmosphere(environment: Environment, utc: datetime) -> Atmosphere:
    """In the afternoon's bulge."""
    if environment.atmosphere == "us1976":
        return standard_atmosphere()
    return profile(densities_kg_m3(environment.f107, environment.ap, int(day_of_year(utc))).max(axis=0))
