"""A daylight picture made with no OpenGL, for reports. Its colours are only meant to look right."""

import numpy as np

from physics.constants import WGS84_FLATTENING
from physics.imaging.radiance import Image
from physics.spacecraft.payload import tracing
from physics.spacecraft.payload.sightlines import Sightlines, from_the_ground_up
from physics.spacecraft.payload.tracing import Bytes

SEA, ASH, CLOUD, HAZE = np.array([[0.004, 0.016, 0.045], [0.3, 0.23, 0.17], [0.8, 0.8, 0.82], [0.1, 0.2, 0.42]])
VISIBLE_OF_INFRARED, AIR, STARLIGHT = 2.0, 0.035, 0.004  # optical depths against those at 10.8 µm, and of the air


def _land_colours(ground: Image, colours: Bytes) -> Image:
    """From a map of the Earth that has its northern row first."""
    sine = ground[tracing.LATITUDE_SINE]
    latitude_rad = np.arctan2(sine, (1 - WGS84_FLATTENING) * np.sqrt((1 - sine**2).clip(0)))
    rows = ((0.5 - latitude_rad / np.pi) * len(colours)).astype(int).clip(0, len(colours) - 1)
    columns = ((0.5 + ground[tracing.LONGITUDE_TURNS]) * colours.shape[1]).astype(int) % colours.shape[1]
    return np.asarray((colours[rows, columns] / 255) ** 2 * (1 + 0.15 * ground[tracing.MOTTLE, ..., None]))


def daylight(lines: Sightlines, colours: Bytes) -> Image:
    """Red, green and blue, each from 0 to 1, as a screen takes them."""
    cosine, land, sun_sine = (
        lines.ground[each, ..., None] for each in (tracing.COSINE, tracing.LAND, tracing.SUN_SINE)
    )
    albedo = SEA + land * (_land_colours(lines.ground, colours) - SEA)
    for veil, is_ash in from_the_ground_up(lines):
        albedo += (1 - np.exp(-VISIBLE_OF_INFRARED * veil.depth[0, ..., None])) * ((ASH if is_ash else CLOUD) - albedo)
    albedo += (1 - np.exp(-AIR / (cosine + 0.01))) * (HAZE - albedo)
    return np.asarray(
        np.sqrt((albedo * (STARLIGHT + 1.2 * sun_sine.clip(0) ** 0.8) * (cosine > 0)).clip(0, 1)), np.float32
    )
