"""Planck's law in the two bands of the split window. Radiances are in W/(m² sr µm)."""

from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

Image = NDArray[np.float32]
FIRST_CONSTANT, SECOND_CONSTANT_UM_K = 1.191042972e8, 14387.76877  # 2 h c², and h c / k


class Band(NamedTuple):
    wavelength_um: float

    def radiance(self, temperature_k: Any) -> Any:
        scale = FIRST_CONSTANT / self.wavelength_um**5
        return scale / (np.exp(SECOND_CONSTANT_UM_K / self.wavelength_um / temperature_k) - 1)

    def brightness_temperature_k(self, radiance: Any) -> Any:
        return SECOND_CONSTANT_UM_K / self.wavelength_um / np.log(1 + FIRST_CONSTANT / self.wavelength_um**5 / radiance)

    def slope(self, temperature_k: Any) -> Any:
        """Radiance for each kelvin."""
        exponent = SECOND_CONSTANT_UM_K / self.wavelength_um / temperature_k
        return self.radiance(temperature_k) * exponent / temperature_k / (1 - np.exp(-exponent))


BANDS = SHORT, LONG = Band(10.8), Band(12.0)
