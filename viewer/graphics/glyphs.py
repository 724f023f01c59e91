"""Type for OpenGL. Qt shapes the text and paints each glyph once, into an atlas that stays in a texture."""

import math
from functools import lru_cache
from typing import NamedTuple

import numpy as np
from PyQt6.QtCore import QPointF, Qt
from PyQt6.QtGui import QGlyphRun, QImage, QPainter, QRawFont, QTextLayout, QTextOption

from physics.kernel import Floats
from viewer.graphics.meshes import image_of, pixels_of, texture_of
from viewer.widgets.painter import font_of

WIDTH_PX, FIRST_HEIGHT_PX, CROWDED_HEIGHT_PX = 2048, 64, 2048
PHASES = 4  # places within a pixel at which a glyph is painted, to keep the spacing even
BORDER_PX, TEXTS_KEPT = 2, 512
Cell = tuple[int, int, int, int, int, int]  # left and top from the pen, width and height, and its place in the atlas


class Typeset(NamedTuple):
    cells: Floats  # as `Cell`, but from the top left of the text
    height: float  # in units of the layout


def _laid_out(text: str, pixels: int, bold: bool, width: float, flags: int) -> tuple[list[QGlyphRun], float]:
    layout = QTextLayout(text.replace("\n", "\N{LINE SEPARATOR}"), font_of(pixels, bold))
    option = QTextOption(Qt.AlignmentFlag(flags) & Qt.AlignmentFlag.AlignHorizontal_Mask)
    wraps = flags & Qt.TextFlag.TextWordWrap
    option.setWrapMode(QTextOption.WrapMode.WrapAtWordBoundaryOrAnywhere if wraps else QTextOption.WrapMode.ManualWrap)
    layout.setTextOption(option)
    layout.beginLayout()
    height = 0.0
    while (line := layout.createLine()).isValid():
        line.setLineWidth(width)
        line.setPosition(QPointF(0, height))
        height += math.ceil(line.height())
    layout.endLayout()
    return layout.glyphRuns(), height


class Atlas:
    def __init__(self) -> None:
        self.typeset = lru_cache(maxsize=TEXTS_KEPT)(self._typeset)
        self._empty()
        self.texture = texture_of(self._pixels, tiles=False)

    def _empty(self) -> None:
        self._pixels = np.zeros((FIRST_HEIGHT_PX, WIDTH_PX, 4), np.uint8)
        self._cells: dict[object, Cell] = {}
        self._x = self._shelf_top = self._shelf_bottom = 0
        self._is_loaded = False
        self.typeset.cache_clear()

    def make_room(self) -> None:
        """Call it between pictures. Each new size of type leaves the last one's glyphs behind."""
        if len(self._pixels) >= CROWDED_HEIGHT_PX:
            self._empty()

    def load(self) -> None:
        """Hands OpenGL any new glyphs."""
        if not self._is_loaded:
            self.texture.SetInputDataObject(image_of(self._pixels))
            self._is_loaded = True

    def _typeset(self, text: str, pixels: int, bold: bool, width: float, flags: int, density: float) -> Typeset:
        (runs, height), cells = _laid_out(text, pixels, bold, width, flags), []
        for run in runs:
            font = run.rawFont()
            face = font.familyName(), font.styleName(), pixels, bold, density
            for glyph, pen in zip(run.glyphIndexes(), run.positions(), strict=True):
                x, phase = divmod(round(pen.x() * density * PHASES), PHASES)
                if (key := (face, glyph, phase)) not in self._cells:
                    self._cells[key] = self._paint(font, glyph, phase / PHASES, density)
                left, top, *rest = self._cells[key]
                cells.append((x + left, round(pen.y() * density) + top, *rest))
        return Typeset(np.array(cells, float).reshape(-1, 6), height)

    def _paint(self, font: QRawFont, glyph: int, shift_px: float, density: float) -> Cell:
        bounds, border = font.boundingRect(glyph), BORDER_PX * math.ceil(density)
        left, top = (math.floor(each * density) - border for each in (bounds.left(), bounds.top()))
        width, height = (math.ceil(each * density) + 2 * border + 1 for each in (bounds.width(), bounds.height()))
        image = QImage(width := min(width, WIDTH_PX), height, QImage.Format.Format_RGBA8888_Premultiplied)
        image.fill(0)
        run = QGlyphRun()
        run.setRawFont(font)
        run.setGlyphIndexes([glyph])
        run.setPositions([QPointF()])
        with QPainter(image) as qt:
            qt.setPen(Qt.GlobalColor.white)
            qt.translate(shift_px - left, -top)
            qt.scale(density, density)
            qt.drawGlyphRun(QPointF(), run)
        x, y = self._place(width, height)
        self._pixels[y : y + height, x : x + width] = pixels_of(image)
        self._is_loaded = False
        return left, top, width, height, x, y

    def _place(self, width: int, height: int) -> tuple[int, int]:
        if self._x + width > WIDTH_PX:
            self._x, self._shelf_top = 0, self._shelf_bottom
        self._x += width
        self._shelf_bottom = max(self._shelf_bottom, self._shelf_top + height)
        while self._shelf_bottom > len(self._pixels):
            self._pixels = np.vstack([self._pixels, np.zeros_like(self._pixels)])
        return self._x - width, self._shelf_top
