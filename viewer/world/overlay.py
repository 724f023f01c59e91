"""Painting over the picture: curves in space, and labels that keep out of each other's way."""

import numpy as np
from PyQt6.QtCore import QRectF
from PyQt6.QtGui import QFontMetricsF, QPainter

from physics.kernel import Floats
from viewer import palette
from viewer.widgets.painter import CENTRE, Painter, font_of
from viewer.world.viewpoint import Viewpoint

NEAR_KM = 0.02


class Overlay(Painter):
    def __init__(self, qt: QPainter, size: tuple[float, float]) -> None:
        super().__init__(qt, size)
        self._taken: list[QRectF] = []
        self._labels: list[tuple[str, float, float, str]] = []

    def card(self, area: QRectF, colour: str = palette.BACKGROUND, opacity: float = 0.72, radius: float = 7) -> None:
        super().card(area, colour, opacity, radius)
        self.reserve(area)

    def reserve(self, area: QRectF) -> None:
        """Labels keep off it."""
        self._taken.append(area)

    def curve(self, viewpoint: Viewpoint, places_km: Floats) -> None:
        """Only what is ahead of the camera and not behind the Earth."""
        local = viewpoint.local(places_km)
        ahead, clear = local[:, 2] < -NEAR_KM, viewpoint.sees(places_km)
        for first, end in np.flatnonzero(np.diff(np.concatenate([[0], ahead & clear, [0]]))).reshape(-1, 2):
            run = [local[first:end]]
            for inner, outer, place in ((first, first - 1, 0), (end - 1, end, 2)):
                if 0 <= outer < len(local) and not ahead[outer] and clear[outer]:
                    share = (-NEAR_KM - local[inner, 2]) / (local[outer, 2] - local[inner, 2])
                    run.insert(place, local[inner : inner + 1] + share * (local[outer] - local[inner]))
            self.line(viewpoint.pixels(np.vstack(run), self.size))

    def label(self, text: str, at_px: Floats, colour: str = palette.TEXT) -> None:
        if 0 <= at_px[0] <= self.size[0] and 0 <= at_px[1] <= self.size[1]:
            self._labels.append((text[:40], float(at_px[0]), float(at_px[1]), colour))

    def label_place(self, viewpoint: Viewpoint, text: str, place_km: Floats, colour: str = palette.TEXT) -> None:
        local = viewpoint.local(place_km)
        if local[2] < -NEAR_KM and viewpoint.sees(place_km):
            self.label(text, viewpoint.pixels(local, self.size), colour)

    def place_labels(self) -> list[QRectF]:
        """Each takes the first free place round its point, or is left out."""
        metrics, view, placed = QFontMetricsF(font_of(12)), QRectF(0, 0, *self.size), []
        for text, x, y, colour in self._labels:
            width = metrics.horizontalAdvance(text) + 12
            offsets = (
                (12, -10),
                (-width - 12, -10),
                (-width / 2, -32),
                (-width / 2, 13),
                (12, -34),
                (-width - 12, 14),
                (12, 14),
            )
            areas = (QRectF(x + right, y + down, width, 19) for right, down in offsets)
            if area := next(
                (each for each in areas if view.contains(each) and not any(map(each.intersects, self._taken))), None
            ):
                self.card(area, opacity=0.55, radius=5)
                self.text(area, text, 12, colour, align=CENTRE)
                placed.append(area)
        return placed
