"""Gain and phase margins of one axis."""

import math
from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import NDArray

from physics.kernel import Floats

Complexes = NDArray[np.complex128]


@dataclass(frozen=True)
class Loop:
    frequency_rad_s: Floats
    response: Complexes

    @property
    def gain_db(self) -> Floats:
        return np.asarray(20 * np.log10(np.abs(self.response)))

    @property
    def phase_deg(self) -> Floats:
        phase = np.degrees(np.unwrap(np.angle(self.response)))
        return np.asarray(phase - 360 * (phase[0] > 0))

    @property
    def crossover_rad_s(self) -> float:
        return self._at_last_fall(self.gain_db, self.frequency_rad_s, math.nan)

    @property
    def phase_margin_deg(self) -> float:
        return 180 + self._at_last_fall(self.gain_db, self.phase_deg, math.nan)

    @property
    def gain_margin_db(self) -> float:
        return -self._at_last_fall(self.phase_deg + 180, self.gain_db, -math.inf)

    @staticmethod
    def _at_last_fall(level: Floats, values: Floats, otherwise: float) -> float:
        falls = np.flatnonzero((level[:-1] > 0) & (level[1:] <= 0))
        if not falls.size:
            return otherwise
        pair = [falls[-1] + 1, falls[-1]]
        return float(np.interp(0, level[pair], values[pair]))


def frequencies(period_s: float) -> Floats:
    return np.geomspace(1e-3, math.pi / period_s if period_s else 1e3, 3000)


def plant(s: Complexes, inertia_kg_m2: float, wheel_rad_s: float, period_s: float) -> Complexes:
    """From torque demand to angle: a wheel's lag, and half a period's delay for the zero-order hold."""
    return np.asarray(np.exp(-s * period_s / 2) / (1 + s / wheel_rad_s) / (inertia_kg_m2 * s**2))


def outer_loop(inertia_kg_m2: float, stiffness: float, damping: float, wheel_rad_s: float, period_s: float = 0) -> Loop:
    """Broken at the angle, with the rate loop closed, as in Westfall 2015."""
    rad_s = frequencies(period_s)
    s: Any = 1j * rad_s
    body = plant(s, inertia_kg_m2, wheel_rad_s, period_s)
    return Loop(rad_s, stiffness * body / (1 + damping * s * body))


def torque_loop(inertia_kg_m2: float, stiffness: float, damping: float, wheel_rad_s: float, period_s: float) -> Loop:
    """Broken at the torque demand: the margins against a wrong inertia or a slow wheel."""
    rad_s = frequencies(period_s)
    s: Any = 1j * rad_s
    return Loop(rad_s, (stiffness + damping * s) * plant(s, inertia_kg_m2, wheel_rad_s, period_s))
