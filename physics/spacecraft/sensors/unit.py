"""What every sensor has: a mounting, a rate, noise, a bias, a range, a resolution, and ways to fail."""

import math
from enum import IntEnum

import numpy as np

from physics.bus import Reply
from physics.clock import is_due
from physics.geometry.vectors import Mat3, Vec3, apply, apply_transposed, clamp
from physics.kernel import Record, kernel
from physics.noise import Stream, normal, uniform

NOISY_FACTOR = 30.0  # a `noisy` fault: so much that no filter could fly on it unharmed


class SensorFault(IntEnum):
    NONE = 0
    STUCK = 1
    DEAD = 2
    BIASED = 3
    NOISY = 4
    DRIFTING = 5


SUDDEN_FAULTS = ("stuck", "dead", "biased", "noisy")


class SensorDesign(Record):
    """In the SI unit of what the sensor measures."""

    period_ticks: int  # 0 when not fitted
    noise: float  # standard deviation of one reading
    uniform_noise: bool
    bias_walk: float  # standard deviation of its change from one reading to the next
    full_scale: float
    resolution: float
    fault_bias: float
    is_skewed: bool  # it is turned, misaligned or wrong in scale, and the next three are set
    axes_body: Mat3  # its own, as they were meant to be
    response: Mat3  # from a true vector in the body to what each of those axes senses
    misalignment_rad: Vec3  # in body axes


class SensorUnit(Record):
    fault: SensorFault
    bias: Vec3
    stream: Stream
    drift: float
    drift_step: float  # from one reading to the next


@kernel
def poll(design: SensorDesign, unit: SensorUnit, powered: bool, tick: int) -> Reply:
    if design.period_ticks == 0 or not powered or not is_due(tick, design.period_ticks):
        return Reply.NOT_DUE
    return Reply.SILENT if unit.fault == SensorFault.DEAD else Reply.FRESH


@kernel
def noise_of(design: SensorDesign, unit: SensorUnit) -> float:
    sigma = design.noise
    if unit.fault == SensorFault.NOISY:
        sigma = max(NOISY_FACTOR * sigma, design.fault_bias / 2)
    return sigma * (math.sqrt(3.0) * uniform(unit.stream) if design.uniform_noise else normal(unit.stream))


@kernel
def digitised(design: SensorDesign, value: float) -> float:
    if design.resolution > 0:
        value = design.resolution * np.floor(value / design.resolution + 0.5)
    return clamp(value, design.full_scale)


@kernel
def fault_shift(design: SensorDesign, unit: SensorUnit) -> float:
    """The bias that a fault adds to this reading. A drift takes one step."""
    if unit.fault == SensorFault.DRIFTING:
        unit.drift += unit.drift_step
        return unit.drift
    return design.fault_bias if unit.fault == SensorFault.BIASED else 0.0


@kernel
def errors_of(design: SensorDesign, unit: SensorUnit) -> Vec3:
    """Bias and noise on three axes; the bias takes one step of its walk."""
    x, y, z = unit.bias
    if design.bias_walk > 0:
        x += design.bias_walk * normal(unit.stream)
        y += design.bias_walk * normal(unit.stream)
        z += design.bias_walk * normal(unit.stream)
        unit.bias = (x, y, z)
    shift = fault_shift(design, unit)
    return x + shift + noise_of(design, unit), y - shift + noise_of(design, unit), z + shift + noise_of(design, unit)


@kernel
def read_three_axes(design: SensorDesign, unit: SensorUnit, truth: Vec3) -> Vec3:
    """What a sensor reads of a true vector: with its bias, noise and any fault, then rounded and kept within its range.

    The vector is in the SI unit of the sensor's figures, and it and the reading are in body axes. The errors arise
    along the sensor's own. Each call draws from the unit's random stream.
    """
    truth = apply(design.response, truth) if design.is_skewed else truth
    x, y, z = errors_of(design, unit)
    reading = digitised(design, truth[0] + x), digitised(design, truth[1] + y), digitised(design, truth[2] + z)
    return apply_transposed(design.axes_body, reading) if design.is_skewed else reading
