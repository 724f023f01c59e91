"""The ticks at which rows of telemetry are taken: the nearest to each multiple of their spacing."""

import numpy as np
from numpy.typing import NDArray

from physics.kernel import kernel


def ticks_per_row(row_s: float, step_s: float) -> float:
    return max(1.0, row_s / step_s)


@kernel
def next_row_tick(tick: int, spacing_ticks: float) -> int:
    count = int(tick / spacing_ticks)
    while int(count * spacing_ticks + 0.5) <= tick:
        count += 1
    return int(count * spacing_ticks + 0.5)


def row_ticks(after: int, until: int, spacing_ticks: float) -> NDArray[np.int64]:
    counts = np.arange(int(after / spacing_ticks), int(until / spacing_ticks) + 2)
    ticks = (counts * spacing_ticks + 0.5).astype(np.int64)
    return ticks[(after < ticks) & (ticks <= until)]
