"""Worst-case disturbance torques, and the wheels and torquers that they call for (Pecorilla 2022, 3.2.3 and 3.2.5)."""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from itertools import combinations

import numpy as np

from physics.constants import DEGREE, EARTH_GM, EARTH_RADIUS_M, SOLAR_PRESSURE_PA
from physics.kernel import Floats

EARTH_DIPOLE_T_M3 = 7.8e15
SUN_INCIDENCE_RAD, OFF_VERTICAL_RAD = 45 * DEGREE, 10 * DEGREE  # the thesis's worst case
RECOVERED = 0.9  # of the cyclic and slew momentum, after each orbit


@dataclass(frozen=True)
class WorstCase:
    altitude_m: float
    density_kg_m3: float
    area_m2: float
    arm_m: float
    reflectance: float
    drag_coefficient: float
    residual_dipole_a_m2: float
    least_inertia_kg_m2: float
    most_inertia_kg_m2: float

    @property
    def radius_m(self) -> float:
        return EARTH_RADIUS_M + self.altitude_m

    @property
    def period_s(self) -> float:
        return 2 * math.pi * math.sqrt(self.radius_m**3 / EARTH_GM)

    @property
    def polar_field_tesla(self) -> float:
        return 2 * EARTH_DIPOLE_T_M3 / self.radius_m**3

    def torques_nm(self) -> dict[str, float]:
        spread_kg_m2, lever_m3 = self.most_inertia_kg_m2 - self.least_inertia_kg_m2, self.area_m2 * self.arm_m
        return {
            "solar pressure": SOLAR_PRESSURE_PA * lever_m3 * (1 + self.reflectance) * math.cos(SUN_INCIDENCE_RAD),
            "drag": self.density_kg_m3 * self.drag_coefficient * lever_m3 * EARTH_GM / self.radius_m / 2,
            "magnetic": self.residual_dipole_a_m2 * self.polar_field_tesla,
            "gravity gradient": 1.5 * EARTH_GM / self.radius_m**3 * spread_kg_m2 * math.sin(2 * OFF_VERTICAL_RAD),
        }


@dataclass(frozen=True)
class Sizing:
    torque_nm: float
    momentum_nms: float
    slew_deg_s: float
    orbits_to_saturation: float
    hours_to_saturation: float
    dipole_a_m2: float  # that matches the sizing torque
    desaturation_s: float


def size_actuators(case: WorstCase, wheel_capacity_nms: float, torquer_a_m2: float) -> Sizing:
    """For one wheel, with one bang-bang slew to the horizon in each orbit (eq. 3.7 to 3.16)."""
    torques, period_s = case.torques_nm(), case.period_s
    cyclic_nm = torques["solar pressure"] + torques["magnetic"]
    secular_nm = torques["drag"] + torques["gravity gradient"]
    slew_rad = math.asin(EARTH_RADIUS_M / case.radius_m)
    slew_s = period_s * (math.pi / 2 - slew_rad) / (2 * math.pi)
    slew_nm = 4 * slew_rad * case.most_inertia_kg_m2 / slew_s**2
    nadir_nm = 8 * math.pi * case.most_inertia_kg_m2 / (period_s - slew_s) ** 2
    borrowed_nms = slew_s * slew_nm / 2 + period_s * cyclic_nm / 4
    momentum_nms = borrowed_nms + (period_s - slew_s) * nadir_nm / 2 + period_s * secular_nm
    orbits = max(0.0, (wheel_capacity_nms - RECOVERED * borrowed_nms) / (momentum_nms - RECOVERED * borrowed_nms))
    torque_nm = slew_nm + nadir_nm + cyclic_nm + secular_nm
    return Sizing(
        torque_nm=torque_nm,
        momentum_nms=momentum_nms,
        slew_deg_s=slew_rad / slew_s / DEGREE,
        orbits_to_saturation=orbits,
        hours_to_saturation=orbits * period_s / 3600,
        dipole_a_m2=torque_nm / case.polar_field_tesla,
        desaturation_s=momentum_nms / (torquer_a_m2 * case.polar_field_tesla) if torquer_a_m2 else math.inf,
    )


def overhead_pass(case: WorstCase) -> tuple[float, float]:
    """The peak rate and acceleration of tracking a place that passes straight below, taking the Earth as flat."""
    rate_rad_s = math.sqrt(EARTH_GM / case.radius_m) / case.altitude_m
    return rate_rad_s, 3 * math.sqrt(3) / 8 * rate_rad_s**2


def solid_box_inertia(mass_kg: float, size_m: Sequence[float]) -> Floats:
    """The three principal moments."""
    squares = np.square(size_m)
    return np.asarray(mass_kg * (squares.sum() - squares) / 12)


def envelope_reach(axes: Floats, directions: Floats) -> Floats:
    """How far the wheels' momentum reaches along each direction, in capacities of one wheel."""
    normals = _face_normals(axes)
    with np.errstate(divide="ignore"):
        return np.asarray(np.min(np.abs(normals @ axes.T).sum(axis=1) / np.abs(directions @ normals.T), axis=1))


def envelope_radius(axes: Floats) -> float:
    """The reach in the worst direction."""
    if len(axes) < 3 or np.linalg.matrix_rank(axes, 1e-6) < 3:
        return 0.0
    return float(np.abs(_face_normals(axes) @ axes.T).sum(axis=1).min())


def _face_normals(axes: Floats) -> Floats:
    normals = np.array([np.cross(one, other) for one, other in combinations(axes, 2)])
    lengths = np.linalg.norm(normals, axis=1, keepdims=True)
    return np.asarray(normals[lengths[:, 0] > 1e-9] / lengths[lengths[:, 0] > 1e-9])
