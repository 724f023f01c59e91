"""The stars and the Moon."""

import math
from functools import cache

import numpy as np
from numpy.typing import NDArray

from assets.tables import numbers
from physics.constants import MOON_RADIUS_M
from physics.kernel import Floats
from viewer import palette
from viewer.widgets.painter import polygon_of
from viewer.world.overlay import Overlay
from viewer.world.pose import RADIUS_KM, ROUNDED, Pose, across, unit
from viewer.world.viewpoint import Viewpoint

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


def _above_the_air(viewpoint: Viewpoint, directions: Floats) -> NDArray[np.bool_]:
    origin = viewpoint.position_km * ROUNDED
    ahead = np.maximum(0, -directions @ origin)
    return np.asarray((ahead == 0) | (origin @ origin - ahead**2 > (RADIUS_KM + CLEAR_ABOVE_KM) ** 2))


def draw_stars(overlay: Overlay, viewpoint: Viewpoint, pose: Pose) -> None:
    if (
        np.linalg.norm(viewpoint.position_km) < RADIUS_KM + CLEAR_ABOVE_KM
        and unit(viewpoint.position_km) @ pose.sun > -0.1
    ):
        return
    directions, pens = _stars()
    local = directions @ (viewpoint.axes @ pose.to_fixed).T
    near = np.flatnonzero(
        -local[:, 2] > 1 / math.hypot(1, viewpoint.half_height * math.hypot(*overlay.size) / overlay.size[1])
    )
    near = near[_above_the_air(viewpoint, local[near] @ viewpoint.axes)]
    pixels, pens = viewpoint.pixels(local[near], overlay.size), pens[near]
    for pen in np.unique(pens).tolist():
        _, width, opacity = GRADES[pen // len(HUES)]
        overlay.pen(HUES[pen % len(HUES)], opacity, width)
        overlay.qt.drawPoints(polygon_of(pixels[pens == pen]))


def draw_moon(overlay: Overlay, viewpoint: Viewpoint, pose: Pose, labelled: bool) -> None:
    towards = unit(pose.moon_km - viewpoint.position_km)
    if viewpoint.axes[2] @ towards > -0.3 or not viewpoint.sees(pose.moon_km):
        return
    horn = across(towards, pose.sun)
    bright, angles = across(horn, towards), np.linspace(0, 2 * np.pi, 41)[:, None]

    def outline(bulge: float) -> Floats:
        reach = np.sin(angles) * np.where(angles < np.pi, 1, bulge)
        rim_km = MOON_ENLARGED * MOON_RADIUS_M / 1e3 * (np.cos(angles) * horn + reach * bright)
        return viewpoint.pixels(viewpoint.local(pose.moon_km + rim_km), overlay.size)

    overlay.brush("#2a303c", 0.5)
    overlay.fill(outline(1.0))
    overlay.brush("#eeeae0")
    overlay.fill(outline(-float(towards @ pose.sun)))
    if labelled:
        overlay.label_place(viewpoint, "Moon", pose.moon_km, palette.MUTED)
