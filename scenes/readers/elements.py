"""SGP4 mean elements, and the states in GCRF that they give."""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from datetime import UTC, datetime

import erfa
import numpy as np
from sgp4.api import WGS72, Satrec

from physics.constants import EARTH_RADIUS_M
from physics.kernel import Floats
from scenes.common.errors import BadInput

SGP4_ORIGIN, SGP4_ORIGIN_JD = datetime(1949, 12, 31, tzinfo=UTC), 2433281.5
LOWEST_M = EARTH_RADIUS_M + 80e3
RANGES = {
    "revolutions_a_day": (0.05, 18.0),
    "eccentricity": (0.0, 0.9999),
    "inclination_deg": (0.0, 180.0),
    "raan_deg": (-360.0, 360.0),
    "arg_perigee_deg": (-360.0, 360.0),
    "mean_anomaly_deg": (-360.0, 360.0),
    "drag_term": (-10.0, 10.0),
}


@dataclass(frozen=True, slots=True)
class ElementSet:
    name: str
    number: int | None
    designator: str
    epoch_utc: datetime
    revolutions_a_day: float
    eccentricity: float
    inclination_deg: float
    raan_deg: float
    arg_perigee_deg: float
    mean_anomaly_deg: float
    drag_term: float

    def __post_init__(self) -> None:
        for name, (low, high) in RANGES.items():
            if not low <= getattr(self, name) <= high:
                raise BadInput(f"{name} is {getattr(self, name):g}, outside {low:g} to {high:g}; download it again")

    @property
    def label(self) -> str:
        return f"{self.name} ({self.number})" if self.name and self.number else self.name or str(self.number)

    @property
    def epoch_days(self) -> float:
        return (self.epoch_utc - SGP4_ORIGIN).total_seconds() / 86400

    def propagator(self) -> Satrec:
        satellite = Satrec()
        perigee, inclination, anomaly, raan = map(
            math.radians, (self.arg_perigee_deg, self.inclination_deg, self.mean_anomaly_deg, self.raan_deg)
        )
        motion = self.revolutions_a_day * 2 * math.pi / 1440
        elements = (self.eccentricity, perigee, inclination, anomaly, motion, raan)
        satellite.sgp4init(WGS72, "i", 0, self.epoch_days, self.drag_term, 0.0, 0.0, *elements)
        return satellite

    def states(self, t_s: Floats) -> tuple[Floats, Floats]:
        """At seconds from the epoch. They are NaN once it has decayed, which SGP4 does not always report."""
        satellite, days = self.propagator(), t_s / 86400
        errors, position_km, velocity_km_s = satellite.sgp4_array(
            0 * days + satellite.jdsatepoch, days + satellite.jdsatepochF
        )
        radius_m = 1e3 * np.linalg.norm(position_km, axis=1)
        apogee_m = EARTH_RADIUS_M * (1 + satellite.alta)
        position_km[(errors != 0) | (radius_m < LOWEST_M) | (radius_m > 1.2 * apogee_m)] = np.nan
        return _into_gcrf(self.epoch_days + days, position_km, velocity_km_s)


def states_at_epoch(sets: Sequence[ElementSet]) -> tuple[Floats, Floats]:
    states = np.array([each.propagator().sgp4_tsince(0.0)[1:] for each in sets])
    return _into_gcrf(np.array([each.epoch_days for each in sets]), states[:, 0], states[:, 1])


def _into_gcrf(days: Floats, position_km: Floats, velocity_km_s: Floats) -> tuple[Floats, Floats]:
    """From TEME. The short nutation series errs by 3 cm here, and a minute's error in its date by less."""
    date = (SGP4_ORIGIN_JD, days)
    to_teme = erfa.rz(erfa.era00(*date) - erfa.gmst82(*date), erfa.c2i00b(*date))
    return 1e3 * np.einsum("nji,nj->ni", to_teme, position_km), 1e3 * np.einsum("nji,nj->ni", to_teme, velocity_km_s)
