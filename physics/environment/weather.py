"""Weather near the vent: a low deck of water cloud and a high one of ice, each a random pattern that drifts.

A deck's field is the sum of one tile at two sizes, on the plane that touches the Earth at the vent. It is a standard
normal, and there is cloud where it passes a threshold. The imager and `earth.glsl` both read it so.
"""

from statistics import NormalDist
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from physics.geometry.vectors import Vec3
from physics.imaging.maps import LocalMap
from physics.kernel import Floats

TILE_PX, LEVELS_A_SIGMA = 256, 32.0  # a tile is stored as bytes about 128
WIDE_M, FINE_M, WIDE_WEIGHT, FINE_WEIGHT = 900e3, 233e3, 0.9, 0.19**0.5
LONGEST_WAVE, SPECTRAL_SLOPE = 4, 1.55  # waves across a tile; the first keeps the cover near its mean over one view
LOW_DECK_M, LEAST_COVER = 2000.0, 1e-4
WARMTH_K = 3.0  # the most by which a day's air differs from the usual


class Cloudstuff(NamedTuple):
    path_kg_m2: float  # for each standard deviation past the threshold
    absorption_m2_kg: tuple[float, float]  # at 10.8 and 12 µm, from Mie theory
    streak: float  # how much longer its patches are from west to east


WATER, ICE = Cloudstuff(0.08, (69.0, 85.0), 1.0), Cloudstuff(0.02, (46.0, 52.0), 2.0)


class Deck(NamedTuple):
    stuff: Cloudstuff
    height_m: float
    wind_m_s: Floats
    cover: float
    tile: NDArray[np.uint8]

    @property
    def threshold(self) -> float:
        return -NormalDist().inv_cdf(min(max(self.cover, LEAST_COVER), 1 - LEAST_COVER))


class Weather(NamedTuple):
    plane: Floats  # east and north at the vent
    decks: tuple[Deck, Deck]
    warmth_k: float


def _tile(streak: float, generator: np.random.Generator) -> NDArray[np.uint8]:
    east, north = np.meshgrid(np.fft.rfftfreq(TILE_PX), np.fft.fftfreq(TILE_PX))
    waves = np.hypot(streak * east, north) * TILE_PX
    gain = (waves >= LONGEST_WAVE) * np.exp(-((3 * waves / TILE_PX) ** 2)) / (waves + 1) ** SPECTRAL_SLOPE
    values = np.fft.irfft2(gain * np.fft.rfft2(generator.normal(size=(TILE_PX, TILE_PX))))
    return np.asarray(np.clip(np.rint(128 + LEVELS_A_SIGMA * values / values.std()), 0, 255), np.uint8)


def weather_at(
    vent: Vec3, low: tuple[float, Floats], high: tuple[float, Floats], high_m: float, generator: np.random.Generator
) -> Weather:
    """Each deck is given as its cover and its wind."""
    lower, upper = (
        Deck(stuff, height_m, wind_m_s, cover, _tile(stuff.streak, generator))
        for stuff, height_m, (cover, wind_m_s) in ((WATER, LOW_DECK_M, low), (ICE, high_m, high))
    )
    return Weather(LocalMap(vent).axes, (lower, upper), WARMTH_K * generator.uniform(-1, 1))
