"""The sizes of ash that travel far: how they fall, and how they dim the infrared."""

import numpy as np

from physics.kernel import Floats

# One row for each puff of a parcel: diameter in µm, share of the mass, and absorption at 10.8 and 12 µm in m²/g.
# The three finest are from Mie theory. Coarser grains are grey, and absorb in proportion to their cross-section.
GRAINS = np.array(
    [
        *[(2, 0.10, 0.249, 0.143)] * 2,
        *[(4, 0.10, 0.224, 0.165)] * 4,
        *[(10, 0.11, 0.106, 0.102)] * 2,
        (30, 0.13, 0.035, 0.035),
        (63, 0.05, 0.017, 0.017),
    ]
)
DIAMETERS_M, SHARES, ABSORPTION_M2_KG = 1e-6 * GRAINS[:, 0], GRAINS[:, 1], 1e3 * GRAINS[:, 2:]
DENSITY_KG_M3, SHAPE_FACTOR, GRAVITY_M_S2 = 2300.0, 0.44, 9.80665


def _standard_air(height_m: float) -> tuple[float, float]:
    """Density, and Sutherland's viscosity, in the U.S. Standard Atmosphere's two lowest layers."""
    temperature_k = 288.15 - 6.5e-3 * min(height_m, 11e3)
    density_kg_m3 = 1.225 * (temperature_k / 288.15) ** 4.2559 * np.exp(-max(0.0, height_m - 11e3) / 6341.6)
    return density_kg_m3, 1.458e-6 * temperature_k**1.5 / (temperature_k + 110.4)


def settling_m_s(diameters_m: Floats, height_m: float) -> Floats:
    """Weight balances the drag of Wilson and Huang (1979), 24 F^-0.828 / Re + 2 sqrt(1.07 - F): a quadratic."""
    air_kg_m3, viscosity_pa_s = _standard_air(height_m)
    form = 2 * np.sqrt(1.07 - SHAPE_FACTOR)
    viscous_m_s = 24 * SHAPE_FACTOR**-0.828 * viscosity_pa_s / (air_kg_m3 * diameters_m)
    weight_m2_s2 = 4 * DENSITY_KG_M3 * GRAVITY_M_S2 * diameters_m / (3 * air_kg_m3)
    return np.asarray(2 * weight_m2_s2 / (viscous_m_s + np.sqrt(viscous_m_s**2 + 4 * form * weight_m2_s2)))
