"""The pointing indicators of Pecorilla 2022, Table 5.1, gathered as histograms so that memory never grows.

Each sample is that of the worst axis. Means are over the last `WINDOW` samples, about a second apart.
"""

import math
from enum import IntEnum
from typing import Annotated

from physics.geometry.quaternions import Quat, relative, to_rotation_vector
from physics.geometry.vectors import ZERO, Vec3, add_scaled, largest, subtract
from physics.kernel import Array, Floats, Record, kernel

WINDOW = 10  # samples in the mean errors
BINS, BINS_PER_DECADE, SMALLEST_RAD = 192, 24, 1e-7  # each 10 % wide, and together up to 10 rad


class Indicator(IntEnum):
    APE = 0  # absolute pointing error: truth against reference
    MPE = 1  # its mean over the window
    RPE = 2  # its departure from that mean
    PSE = 3  # pointing stability: how fast it changes
    AKE = 4  # absolute knowledge error: estimate against truth
    MKE = 5
    RKE = 6
    CONTROL_ERROR = 7  # estimate against reference


INDICATORS = len(Indicator)
TRUE_INDICATORS = Indicator.CONTROL_ERROR.value  # those before it need the truth


class Requirements(Record):
    limits: Annotated[Floats, INDICATORS]
    settle_s: float  # left out after each change of goal


class Indicators(Record):
    samples: int
    down_samples: int  # among them: those that fail every limit, since the spacecraft was not at its work
    in_a_row: int
    calmest_rad_s: float  # the least that the fastest orbit-relative rate has been
    latest: Annotated[Floats, INDICATORS]
    within: Annotated[Floats, INDICATORS]
    histogram: Annotated[Floats, INDICATORS, BINS]
    pointing_rad: Annotated[Array[Vec3], WINDOW]
    knowledge_rad: Annotated[Array[Vec3], WINDOW]


@kernel
def _mean(window: Array[Vec3], count: int) -> Vec3:
    mean = ZERO
    for index in range(count):
        mean = add_scaled(mean, 1.0 / count, window[index])
    return mean


@kernel
def judge(
    requirements: Requirements,
    indicators: Indicators,
    truth: Quat,
    estimate: Quat,
    true_reference: Quat,
    on_board_reference: Quat,
    counts: bool,
    span_s: float,
) -> None:
    pointing = to_rotation_vector(relative(true_reference, truth))
    knowledge = to_rotation_vector(relative(truth, estimate))
    before = indicators.pointing_rad[(indicators.in_a_row + WINDOW - 1) % WINDOW] if indicators.in_a_row else pointing
    indicators.pointing_rad[indicators.in_a_row % WINDOW] = pointing
    indicators.knowledge_rad[indicators.in_a_row % WINDOW] = knowledge
    indicators.in_a_row += 1
    mean_pointing = _mean(indicators.pointing_rad, min(WINDOW, indicators.in_a_row))
    mean_knowledge = _mean(indicators.knowledge_rad, min(WINDOW, indicators.in_a_row))
    values = (
        largest(pointing),
        largest(mean_pointing),
        largest(subtract(pointing, mean_pointing)),
        largest(subtract(pointing, before)) / span_s,
        largest(knowledge),
        largest(mean_knowledge),
        largest(subtract(knowledge, mean_knowledge)),
        largest(to_rotation_vector(relative(on_board_reference, estimate))),
    )
    indicators.samples += counts
    for index in range(INDICATORS):
        value = indicators.latest[index] = values[index]
        if counts:
            indicators.within[index] += value <= requirements.limits[index]
            bin_ = int(BINS_PER_DECADE * math.log10(value / SMALLEST_RAD)) if SMALLEST_RAD < value < math.inf else 0
            indicators.histogram[index, min(bin_, BINS - 1)] += 1


@kernel
def count_as_down(indicators: Indicators) -> None:
    indicators.samples += 1
    indicators.down_samples += 1


def percentile(indicators: Indicators, indicator: Indicator, share: float) -> float:
    """In radians, or radians a second; interpolated within a bin that is 10 % wide. Time down counts as a half turn."""
    wanted, seen = share * indicators.samples, 0.0
    for index, count in enumerate(indicators.histogram[indicator].tolist()):
        if count and seen + count >= wanted:
            return float(SMALLEST_RAD * 10 ** ((index + (wanted - seen) / count) / BINS_PER_DECADE)) if index else 0.0
        seen += count
    return math.pi if indicators.down_samples else math.nan
