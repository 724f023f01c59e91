"""The weather that the imager sees, as the shaders take it."""

from typing import Any

import numpy as np

from assets.earth import Pixels
from physics.constants import WGS84_RADIUS_M
from physics.environment.weather import FINE_M, FINE_WEIGHT, LEVELS_A_SIGMA, WIDE_M, WIDE_WEIGHT, Weather

PATTERNS = (
    WGS84_RADIUS_M / WIDE_M,
    WGS84_RADIUS_M / FINE_M,
    *(255 * each / LEVELS_A_SIGMA for each in (WIDE_WEIGHT, FINE_WEIGHT)),
)


def tiles_of(weather: Weather) -> Pixels:
    low, high = weather.decks
    return np.dstack([low.tile, high.tile, high.tile])


def weather_uniforms(weather: Weather, t_s: float) -> dict[str, Any]:
    low, high = (np.outer([t_s / WIDE_M, t_s / FINE_M], each.wind_m_s).ravel() % 1 for each in weather.decks)
    return {
        "deck_east": weather.plane[0],
        "deck_north": weather.plane[1],
        "low_drift": low,
        "high_drift": high,
        "deck_patterns": PATTERNS,
        "deck_levels": [each for deck in weather.decks for each in (deck.height_m / WGS84_RADIUS_M, deck.threshold)],
    }
