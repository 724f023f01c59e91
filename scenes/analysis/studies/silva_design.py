"""Pecorilla 2022: the tables of its design analysis, from the inputs of Tables 3.10 and B.4."""

from collections.abc import Iterator
from dataclasses import asdict

from physics.constants import DEGREE
from physics.design.budget import error_budget
from physics.design.sizing import WorstCase, size_actuators
from scenes.analysis.studies.figure import Figure
from scenes.analysis.studies.verdicts import near, result

DENSITY_KG_M3 = {470: 1.13e-12, 700: 2.72e-14}
BUDGETS = {
    (470, 89.99): (1.662, 0.4901),
    (470, 27): (7.872, 0.6594),
    (700, 89.99): (2.458, 0.4737),
    (700, 27): (11.19, 0.6412),
}
TORQUES_NM = {470: (2.76e-8, 4.91e-7, 3.96e-6, 3.37e-8), 700: (2.76e-8, 1.14e-8, 3.59e-6, 3.05e-8)}
SIZES = {
    "torque_nm": ("sizing torque (N m)", 6.67e-6, 5.16e-6),
    "momentum_nms": ("momentum (N m s)", 0.0092, 0.0061),
    "slew_deg_s": ("slew rate (°/s)", 0.2052, 0.152),
    "orbits_to_saturation": ("orbits to saturation", 6.59, 25.87),
    "hours_to_saturation": ("time to saturation (h)", 10.32, 42.59),
    "desaturation_s": ("desaturation (s)", 370, 271),
}


def _entry(name: str, paper: float, ours: float, guard_percent: float = 5) -> Figure:
    return Figure(name, ours, result(paper), near(paper, guard_percent))


def budgets() -> Iterator[Figure]:
    for (altitude_km, elevation_deg), (mapping_km, pointing_deg) in BUDGETS.items():
        budget = error_budget(1e3 * altitude_km, elevation_deg * DEGREE)
        case = f"{altitude_km} km, {elevation_deg:.0f}° high"
        yield _entry(f"{case}: mapping budget (km)", mapping_km, budget.total_mapping_km)
        yield _entry(f"{case}: pointing budget (°)", pointing_deg, budget.total_pointing_deg)


def sizing() -> Iterator[Figure]:
    for column, (altitude_km, density_kg_m3) in enumerate(DENSITY_KG_M3.items()):
        case = WorstCase(1e3 * altitude_km, density_kg_m3, 0.034, 0.2, 0.263, 2.2, 0.08, 0.0095, 0.062)
        for (name, ours), paper in zip(case.torques_nm().items(), TORQUES_NM[altitude_km], strict=True):
            yield _entry(f"{altitude_km} km: {name} torque (N m)", paper, ours)
        sizes = asdict(size_actuators(case, 0.03, 0.5))
        for key, (name, *papers) in SIZES.items():
            yield _entry(f"{altitude_km} km: {name}", papers[column], sizes[key], 10 if key == "torque_nm" else 5)


STUDIES = (budgets, sizing)
