"""The stars and the Moon."""

import math
from functools import cache

import numpy as np
from numpy.typing import NDArray

from assets.tables import numbers
from physics.constants import MOON_RADIUS_M
from physics.kernel import Floats
from viewer import palette
from viewer.world.camera import Camera
from viewer.world.ink import Ink, polygon_of
from viewer.world.pose import RADIUS_KM, ROUNDED, Pose, across, unit

GRADES = ((1.5, 3.0, 1.0), (3.0, 2.1, 0.9), (4.5, 1.5, 0.65), (9.0, 1.0, 0.5))  # up to this magnitude: width, opacity
HUES = ("#c4d6ff", "#fff6ea", "#ffd2a1")
MOON_ENLARGED = 3.0
CLEAR_ABOVE_KM = 70.0


@cache
def _stars() -> tuple[Floats, Floats]:
    """Directions in GCRF, and the pen for each."""
    ascension, declination, magnitude, redness = numbers("stars").T
    ascension, declination = np.radians(ascension), np.radians(declination)
    directions = np.array(
        [np.cos(declination) * np.cos(ascension), np.cos(declination) * np.sin(ascension), np.sin(declination)]
    )
    grades, hues = np.digitize(magnitude, [each[0] for each in GRADES]), np.digitize(redness, [0.15, 1.0])
    return directions.T, len(HUES) * grades + hues


def _above_the_air(camera: Camera, directions: Floats) -> NDArray[np.bool_]:
    origin = camera.position_km * ROUNDED
    ahead = np.maximum(0, -directions @ origin)
    return np.asarray((ahead == 0) | (origin @ origin - ahead**2 > (RADIUS_KM + CLEAR_ABOVE_KM) ** 2))


def draw_stars(ink: Ink, camera: Camera, pose: Pose) -> None:
    if np.linalg.norm(camera.position_km) < RADIUS_KM + CLEAR_ABOVE_KM and unit(camera.position_km) @ pose.sun > -0.1:
        return
    directions, pens = _stars()
    local = directions @ (camera.axes @ pose.to_fixed).T
    near = np.flatnonzero(-local[:, 2] > 1 / math.hypot(1, camera.half_height * math.hypot(*ink.size) / ink.size[1]))
    near = near[_above_the_air(camera, local[near] @ camera.axes)]
    pixels, pens = camera.pixels(local[near], ink.size), pens[near]
    for pen in np.unique(pens).tolist():
        _, width, opacity = GRADES[pen // len(HUES)]
        ink.pen(HUES[pen % len(HUES)], opacity, width)
        ink.painter.drawPoints(polygon_of(pixels[pens == pen]))


def draw_moon(ink: Ink, camera: Camera, pose: Pose, labelled: bool) -> None:
    towards = unit(pose.moon_km - camera.position_km)
    if camera.axes[2] @ towards > -0.3 or not camera.sees(pose.moon_km):
        return
    horn = across(towards, pose.sun)
    bright, angles = across(horn, towards), np.linspace(0, 2 * np.pi, 41)[:, None]

    def outline(bulge: float) -> Floats:
        reach = np.sin(angles) * np.where(angles < np.pi, 1, bulge)
        rim_km = MOON_ENLARGED * MOON_RADIUS_M / 1e3 * (np.cos(angles) * horn + reach * bright)
        return camera.pixels(camera.local(pose.moon_km + rim_km), ink.size)

    ink.brush("#2a303c", 0.5)
    ink.fill(outline(1.0))
    ink.brush("#eeeae0")
    ink.fill(outline(-float(towards @ pose.sun)))
    if labelled:
        ink.label_place(camera, "Moon", pose.moon_km, palette.MUTED)
