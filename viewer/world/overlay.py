"""Painting over the picture: curves in space, and labels that keep out of each other's way."""

import numpy as np
from PyQt6.QtCore import QRectF

from physics.kernel import Floats
from viewer import palette
from viewer.graphics.canvas import Area, Canvas
from viewer.graphics.meshes import Shaded
from viewer.graphics.strokes import Ink, Strokes
from viewer.widgets.painter import CENTRE, text_width
from viewer.world.pose import RADIUS_KM
from viewer.world.viewpoint import Viewpoint

NEAR_KM = 0.02
CURVE_LABEL_REACH, CURVE_LABEL_TRIES = 0.46, 4
Share = tuple[float, float]  # of the picture's width and height


class Overlay(Strokes):
    def __init__(self, canvas: Canvas, ink: Ink, density: float) -> None:
        super().__init__(canvas, ink, density)
        self._taken: list[QRectF] = []
        self._labels: list[tuple[str, Floats, str]] = []
        self._curve_labels: list[tuple[str, Floats, str]] = []

    def card(self, area: QRectF, colour: str = palette.BACKGROUND, opacity: float = 0.72, radius: float = 7) -> None:
        super().card(area, colour, opacity, radius)
        self.reserve(area)

    def pixels_of(self, area: QRectF) -> Area:
        return Area(*(round(each * self.density) for each in area.getRect()))

    def reserve(self, area: QRectF) -> None:
        """Labels keep off it."""
        self._taken.append(area)

    def curve(self, viewpoint: Viewpoint, places_km: Floats) -> None:
        """Only what is ahead of the camera and not behind the Earth."""
        local = viewpoint.local(places_km)
        ahead, clear = local[:, 2] < -NEAR_KM, viewpoint.sees(places_km)
        pieces = np.flatnonzero(clear[:-1] & clear[1:] & (ahead[:-1] | ahead[1:]))
        ends = local[[pieces, pieces + 1]]
        for end, piece in np.argwhere(ends[..., 2] >= -NEAR_KM):
            inner, outer = ends[1 - end, piece], ends[end, piece]
            ends[end, piece] = inner + (-NEAR_KM - inner[2]) / (outer[2] - inner[2]) * (outer - inner)
        self.segments(*viewpoint.pixels(ends, self.size))

    def scatter(self, viewpoint: Viewpoint, mesh: Shaded, clear_above_km: float, area: Area | None = None) -> None:
        """Draws a mesh of `space.glsl`, but for what passes lower over the Earth than so much."""
        self.flush()
        size = (area.width, area.height) if area else self.canvas.size
        mesh.set(**viewpoint.uniforms(size), view_px=size, density=float(self.density))
        self.canvas.draw([mesh.set(hidden_below=1 + clear_above_km / RADIUS_KM)], area)

    def label(self, text: str, at_px: Floats, colour: str = palette.TEXT) -> None:
        if 0 <= at_px[0] <= self.size[0] and 0 <= at_px[1] <= self.size[1]:
            self._labels.append((text[:48], at_px[None], colour))

    def label_place(self, viewpoint: Viewpoint, text: str, place_km: Floats, colour: str = palette.TEXT) -> None:
        local = viewpoint.local(place_km)
        if local[2] < -NEAR_KM and viewpoint.sees(place_km):
            self.label(text, viewpoint.pixels(local, self.size), colour)

    def label_curve(self, viewpoint: Viewpoint, text: str, places_km: Floats, colour: str, near: Share) -> None:
        """At its point that is nearest to `near` in the picture. Any other label comes first."""
        local = viewpoint.local(places_km)
        pixels = viewpoint.pixels(local, self.size)
        is_inside = (np.abs(pixels / self.size - 0.5) < CURVE_LABEL_REACH).all(axis=1)
        if len(pixels := pixels[(local[:, 2] < -NEAR_KM) & is_inside & viewpoint.sees(places_km)]):
            nearest = np.argsort(np.linalg.norm(pixels - np.multiply(near, self.size), axis=1))
            self._curve_labels.append((text, pixels[nearest[:: max(1, len(nearest) // CURVE_LABEL_TRIES)]], colour))

    def place_labels(self) -> list[QRectF]:
        """Each takes the first free place round its points, or is left out."""
        view, placed = QRectF(0, 0, *self.size), []
        for text, points, colour in (*self._labels, *self._curve_labels):
            width = text_width(text, 12) + 12
            offsets = (
                (12, -10),
                (-width - 12, -10),
                (-width / 2, -32),
                (-width / 2, 13),
                (12, -34),
                (-width - 12, 14),
                (12, 14),
            )
            areas = (QRectF(x + right, y + down, width, 19) for x, y in points for right, down in offsets)
            if area := next(
                (each for each in areas if view.contains(each) and not any(map(each.intersects, self._taken))), None
            ):
                self.card(area, opacity=0.75, radius=5)
                self.text(area, text, 12, colour, align=CENTRE)
                placed.append(area)
        return placed
