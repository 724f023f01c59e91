"""The product of the passes, in the units that people use."""

import math
from datetime import datetime, timedelta
from typing import Any

from physics.constants import DEGREE
from physics.flight.seeker.measurement import Measurement
from physics.flight.seeker.seeking import Outcome, Seeker
from physics.geometry.frames import latitude_longitude
from physics.simulation import Report
from scenes.readers.dates import iso

FIGURES = (
    *("t_s", "utc", "latitude_deg", "longitude_deg", "position_sigma_km", "height_km", "height_sigma_km"),
    *("east_m_s", "east_sigma_m_s", "north_m_s", "north_sigma_m_s", "speed_m_s", "toward_deg"),
    *("mass_kt", "mass_factor", "is_lower_bound"),
    *("area_km2", "opaque_share", "hidden_share", "is_whole", "is_at_the_vent"),
)


def figures_of(measured: Measurement, start_utc: datetime) -> dict[str, Any]:
    latitude_rad, longitude_rad = latitude_longitude(measured.centre(measured.t_s))
    (east_m_s, north_m_s), sigmas_m_s = measured.drift_m_s.tolist(), measured.drift_sigma_m_s.tolist()
    return {
        "t_s": round(measured.t_s, 9),
        "utc": iso(start_utc + timedelta(seconds=round(measured.t_s))),
        "latitude_deg": latitude_rad / DEGREE,
        "longitude_deg": longitude_rad / DEGREE,
        "position_sigma_km": measured.place_sigma_m / 1e3,
        "height_km": measured.height_m / 1e3,
        "height_sigma_km": measured.height_sigma_m / 1e3,
        "east_m_s": east_m_s,
        "east_sigma_m_s": sigmas_m_s[0],
        "north_m_s": north_m_s,
        "north_sigma_m_s": sigmas_m_s[1],
        "speed_m_s": math.hypot(east_m_s, north_m_s),
        "toward_deg": math.atan2(east_m_s, north_m_s) / DEGREE % 360,
        "mass_kt": float(measured.mass_kg) / 1e6,
        "mass_factor": measured.mass_factor,
        "is_lower_bound": measured.is_lower_bound,
        "area_km2": measured.area_m2 / 1e6,
        "opaque_share": measured.opaque_share,
        "hidden_share": measured.hidden_share,
        "is_whole": measured.is_whole,
        "is_at_the_vent": measured.is_at_the_vent,
    }


def _finding(outcome: Outcome | None, start_utc: datetime) -> dict[str, Any]:
    measured = outcome.measured if outcome else None
    head = {"found": measured is not None, "verdict": outcome.verdict if outcome else "not searched"}
    return head | (figures_of(measured, start_utc) if measured else dict.fromkeys(FIGURES))


def reported_pass(seeker: Seeker) -> Outcome | None:
    """The last that found ash; or else the one that searched most."""
    found = [each for each in seeker.outcomes if each.measured]
    return found[-1] if found else max(seeker.outcomes, key=lambda each: each.share_searched, default=None)


def ash_summary(seeker: Seeker, start_utc: datetime) -> dict[str, Any]:
    passes = [
        {"start_s": round(each.start_s, 9), "end_s": round(each.end_s, 9), "frames": each.frames}
        | _finding(each, start_utc)
        for each in seeker.outcomes
    ]
    return _finding(reported_pass(seeker), start_utc) | {"passes": passes}


def outcome_report(outcome: Outcome) -> Report:
    if (measured := outcome.measured) is None:
        return Report("ash_not_found", {"verdict": outcome.verdict})
    heights = {"height_km": measured.height_m / 1e3, "height_sigma_km": measured.height_sigma_m / 1e3}
    return Report("ash_measured", heights | {"mass_kt": float(measured.mass_kg) / 1e6})
