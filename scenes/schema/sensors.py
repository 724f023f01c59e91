"""A spacecraft's sensors. Noise is the standard deviation of one reading, or its bound where `uniform_noise` is set."""

import math
from typing import Annotated, NamedTuple

from pydantic import Field

from physics.constants import DEGREE
from physics.keys import Direction, Fraction, NonNegative, Positive, Table

Angle = Annotated[float, Field(ge=0, le=90)]


ARCSECOND = DEGREE / 3600


class Figures(NamedTuple):
    """In SI units."""

    noise: float
    bias: float
    fault_bias: float  # what a `biased` fault adds
    full_scale: float = math.inf
    resolution: float = 0.0
    walk_per_root_s: float = 0.0

    def times(self, unit: float) -> "Figures":
        return Figures(*(unit * each for each in self))


class SensorTable(Table):
    fitted: bool = True
    rate_hz: Annotated[float, Field(ge=1e-3, le=1e6)] = 10.0
    uniform_noise: bool = False
    power_w: NonNegative = 0.0

    @property
    def figures(self) -> Figures:
        raise NotImplementedError


class Gyro(SensorTable):
    noise_deg_s: NonNegative = 0.035
    bias_deg_s: NonNegative = 0.05
    """Each bias is drawn from the seed, within plus or minus this."""
    bias_walk_deg_s_per_root_s: NonNegative = 1e-4
    range_deg_s: Positive = 1200.0
    resolution_deg_s: NonNegative = 0.04
    power_w: NonNegative = 0.25

    @property
    def figures(self) -> Figures:
        walk = self.bias_walk_deg_s_per_root_s
        return Figures(self.noise_deg_s, self.bias_deg_s, 0.5, self.range_deg_s, self.resolution_deg_s, walk).times(
            DEGREE
        )


class Magnetometer(SensorTable):
    noise_nt: NonNegative = 50.0
    bias_nt: NonNegative = 50.0
    range_nt: Positive = 200_000.0
    resolution_nt: NonNegative = 4.0
    power_w: NonNegative = 0.24

    @property
    def figures(self) -> Figures:
        return Figures(self.noise_nt, self.bias_nt, 15e3, self.range_nt, self.resolution_nt).times(1e-9)


class SunSensor(SensorTable):
    """Six photodiodes, one on each face. A reading of 1 is full Sun, square on."""

    noise: NonNegative = 0.01
    bias: NonNegative = 0.001
    range: Positive = 2.0
    resolution: NonNegative = 0.0005
    half_angle_deg: Angle = 90.0
    albedo: Fraction = 0.0
    """The Earth's; about 0.3 in truth. 0 leaves its light out."""

    @property
    def figures(self) -> Figures:
        return Figures(self.noise, self.bias, 0.3, self.range, self.resolution)


class StarTracker(SensorTable):
    rate_hz: Annotated[float, Field(ge=1e-3, le=1e6)] = 5.0
    noise_arcsec: NonNegative = 20.0
    bias_arcsec: NonNegative = 0.0
    boresights: Annotated[list[Direction], Field(min_length=1, max_length=2)] = [
        [0, 0.643, -0.766],
        [0, -0.643, -0.766],
    ]
    sun_exclusion_deg: Angle = 35.0
    earth_exclusion_deg: Angle = 20.0
    max_rate_deg_s: Positive = 2.0
    power_w: NonNegative = 0.7

    @property
    def figures(self) -> Figures:
        return Figures(ARCSECOND * self.noise_arcsec, ARCSECOND * self.bias_arcsec, 10 * DEGREE)


class Gnss(SensorTable):
    rate_hz: Annotated[float, Field(ge=1e-3, le=1e6)] = 1.0
    noise_m: NonNegative = 10.0
    bias_m: NonNegative = 2.0
    velocity_noise_m_s: NonNegative = 0.1
    power_w: NonNegative = 0.2

    @property
    def figures(self) -> Figures:
        return Figures(self.noise_m, self.bias_m, 5e3)


class Observer(Table):
    """The errors of the `observer` estimator, which is the truth plus these."""

    attitude_noise_deg: NonNegative = 5.2e-3
    attitude_bias_deg: NonNegative = 3.4e-3
    rate_noise_deg_s: NonNegative = 8e-3
    rate_bias_deg_s: NonNegative = 1.32e-6
