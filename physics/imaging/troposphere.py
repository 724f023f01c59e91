"""The usual temperature of the air, by latitude and height. A day's own differs from it by a few kelvin."""

from typing import Any

import numpy as np

EQUATOR_K, POLE_K = 301.0, 266.0  # at sea level
EQUATOR_TROPOPAUSE_M, POLE_TROPOPAUSE_M = 16.5e3, 7.5e3
LAPSE_K_M = 6.5e-3


def usual_temperature_k(latitude_sine: Any, height_m: Any) -> Any:
    """It falls steadily up to the tropopause, and no further."""
    polar = latitude_sine**2
    tropopause_m = EQUATOR_TROPOPAUSE_M + polar * (POLE_TROPOPAUSE_M - EQUATOR_TROPOPAUSE_M)
    return EQUATOR_K + polar * (POLE_K - EQUATOR_K) - LAPSE_K_M * np.minimum(height_m, tropopause_m)
