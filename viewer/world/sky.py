"""The stars and the Moon."""

import numpy as np

from assets.tables import numbers
from physics.constants import MOON_RADIUS_M
from scenes.languages import tr
from viewer import palette
from viewer.graphics.canvas import Area
from viewer.graphics.meshes import Cards, Shaded
from viewer.graphics.strokes import paint_of
from viewer.world.overlay import Overlay
from viewer.world.pose import RADIUS_KM, Pose, across, unit
from viewer.world.viewpoint import Viewpoint

GRADES = ((1.5, 3.0, 1.0), (3.0, 2.1, 0.9), (4.5, 1.5, 0.65), (9.0, 1.0, 0.5))  # up to this magnitude: width, opacity
HUES = ("#c4d6ff", "#fff6ea", "#ffd2a1")
MOON_ENLARGED = 3.0
CLEAR_ABOVE_KM = 70.0


def stars() -> Shaded:
    """Their directions are in GCRF."""
    ascension, declination, magnitude, redness = numbers("stars").T
    ascension, declination = np.radians(ascension), np.radians(declination)
    directions = np.cos(declination) * np.cos(ascension), np.cos(declination) * np.sin(ascension), np.sin(declination)
    _, widths, opacities = np.array(GRADES)[np.digitize(magnitude, [each[0] for each in GRADES])].T
    paints = np.array([paint_of(hue, 1.0) for hue in HUES])[np.digitize(redness, [0.15, 1.0])] * opacities[:, None]
    cards = Cards(len(widths), start=np.column_stack([*directions, widths]), paint=paints)
    return Shaded(cards.mesh, "space", "STARS")


def draw_stars(overlay: Overlay, viewpoint: Viewpoint, pose: Pose, sky: Shaded, area: Area | None = None) -> None:
    is_in_the_air = np.linalg.norm(viewpoint.position_km) < RADIUS_KM + CLEAR_ABOVE_KM
    if not (is_in_the_air and unit(viewpoint.position_km) @ pose.sun > -0.1):
        x_axis, y_axis, z_axis = pose.to_fixed.T
        overlay.scatter(viewpoint, sky.set(x_axis=x_axis, y_axis=y_axis, z_axis=z_axis), CLEAR_ABOVE_KM, area)


def draw_moon(overlay: Overlay, viewpoint: Viewpoint, pose: Pose, labelled: bool) -> None:
    towards = unit(pose.moon_km - viewpoint.position_km)
    if viewpoint.axes[2] @ towards > -0.3 or not viewpoint.sees(pose.moon_km):
        return
    bright = across(across(towards, pose.sun), towards)
    rim_km = pose.moon_km + MOON_ENLARGED * MOON_RADIUS_M / 1e3 * bright
    centre, rim = viewpoint.pixels(viewpoint.local(np.array([pose.moon_km, rim_km])), overlay.size)
    overlay.brush("#2a303c", 0.5)
    overlay.phase(centre, rim - centre, 1.0)
    overlay.brush("#eeeae0")
    overlay.phase(centre, rim - centre, -float(towards @ pose.sun))
    if labelled:
        overlay.label_place(viewpoint, tr("Moon"), pose.moon_km, palette.MUTED)
