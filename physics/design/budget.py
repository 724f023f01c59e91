"""The pointing and mapping budget (Pecorilla 2022, Table B.1), for a target on the equator and on the ground track."""

import math
from dataclasses import dataclass

from physics.constants import DEGREE, EARTH_RADIUS_M, EARTH_RATE_RAD_S

# The thesis's allocations: a margin on the total, two attitude errors, and what is known of place and time.
MARGIN = 0.1
AZIMUTH_RAD, NADIR_ANGLE_RAD = 0.25 * DEGREE, 0.2 * DEGREE
POSITION_M, TARGET_HEIGHT_M, CLOCK_S = 100.0, 10.0, 0.5
ALLOCATED_KNOWLEDGE_DEG = 0.31  # the requirement that those two attitude errors lead to


@dataclass(frozen=True)
class Budget:
    mapping_km: dict[str, float]
    pointing_deg: dict[str, float]
    subtotals_deg: dict[str, float]  # each a root sum of squares; they add up to the total

    @property
    def total_mapping_km(self) -> float:
        return math.hypot(*self.mapping_km.values())

    @property
    def total_pointing_deg(self) -> float:
        return sum(self.subtotals_deg.values())


def error_budget(altitude_m: float, elevation_rad: float, knowledge_deg: float = ALLOCATED_KNOWLEDGE_DEG) -> Budget:
    """The attitude errors are the thesis's, scaled to the knowledge requirement."""
    shrink = EARTH_RADIUS_M / (EARTH_RADIUS_M + altitude_m)
    nadir_sine, elevation_sine = shrink * math.cos(elevation_rad), math.sin(elevation_rad)
    central_rad = math.pi / 2 - elevation_rad - math.asin(nadir_sine)
    range_m = EARTH_RADIUS_M * (math.sqrt(shrink**-2 - math.cos(elevation_rad) ** 2) - elevation_sine)
    azimuth_rad, tilt_rad = (each * knowledge_deg / ALLOCATED_KNOWLEDGE_DEG for each in (AZIMUTH_RAD, NADIR_ANGLE_RAD))
    clock_m = CLOCK_S * EARTH_RATE_RAD_S * EARTH_RADIUS_M
    sources = {  # metres on the ground, and radians of pointing
        "azimuth": (azimuth_rad * range_m * nadir_sine, azimuth_rad * nadir_sine),
        "nadir angle": (tilt_rad * range_m / elevation_sine, tilt_rad),
        "in-track position": (POSITION_M * shrink, POSITION_M / range_m * math.sqrt(1 - nadir_sine**2)),
        "cross-track position": (POSITION_M * shrink * math.cos(central_rad), POSITION_M / range_m),
        "radial position": (POSITION_M * nadir_sine / elevation_sine, POSITION_M / range_m * nadir_sine),
        "target height": (TARGET_HEIGHT_M / math.tan(elevation_rad), 0.0),
        "clock": (clock_m, clock_m / range_m),
    }
    mapping_km = {name: each[0] / 1e3 for name, each in sources.items()}
    pointing_deg = {name: each[1] / DEGREE for name, each in sources.items()}
    angles = list(pointing_deg.values())
    subtotals_deg = {
        "attitude knowledge": math.hypot(*angles[:2]),
        "attitude control, taken as equal": math.hypot(*angles[:2]),
        "position": math.hypot(*angles[2:5]),
        "target height and clock": math.hypot(*angles[5:]),
    }
    subtotals_deg[f"margin of {100 * MARGIN:g} %"] = MARGIN * sum(subtotals_deg.values())
    return Budget(mapping_km, pointing_deg, subtotals_deg)
