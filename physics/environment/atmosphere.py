"""Air density, exponential between the heights of a table."""

import math
from typing import Annotated

from physics.kernel import Floats, Record, kernel

MAX_LEVELS = 32


class Atmosphere(Record):
    levels: int
    height_m: Annotated[Floats, MAX_LEVELS]
    log_density: Annotated[Floats, MAX_LEVELS]


@kernel
def air_density(atmosphere: Atmosphere, height_m: float) -> float:
    upper = 1
    while upper < atmosphere.levels - 1 and atmosphere.height_m[upper] < height_m:
        upper += 1
    low_m, high_m = atmosphere.height_m[upper - 1], atmosphere.height_m[upper]
    low, high = atmosphere.log_density[upper - 1], atmosphere.log_density[upper]
    return math.exp(low + (high - low) * (height_m - low_m) / (high_m - low_m))
