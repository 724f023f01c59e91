"""The game's last screen: the picture that the player took, and the scores."""

import numpy as np
from PyQt6.QtCore import QRectF

from scenes.languages import tr
from scenes.training.game import LEVELS
from viewer import palette
from viewer.game.standing import Standing
from viewer.graphics.canvas import Sheet
from viewer.graphics.meshes import pixels_of, texture_of
from viewer.widgets.painter import CENTRE, RIGHT
from viewer.world.overlay import Overlay

SCORES_PX, GAP_PX, BORDER_PX, FOOT_PX, LARGEST_PX = 420, 36, 14, 52, 460


class Result:
    def __init__(self, standing: Standing) -> None:
        self._standing = standing
        self._sheet: Sheet | None = None

    def draw(self, overlay: Overlay) -> None:
        width, height = overlay.size
        overlay.card(QRectF(-10, -10, width + 20, height + 20), opacity=0.86)
        side = min(LARGEST_PX, width - SCORES_PX - 3 * GAP_PX)
        left = (width - side - GAP_PX - SCORES_PX) / 2
        self._draw_picture(overlay, QRectF(left, 40, side, side))
        self._draw_scores(overlay, left + side + GAP_PX + BORDER_PX, 26)
        if self._standing.left_s <= 0:
            words = tr("Touch any control to play again")
            overlay.text(QRectF(0, height - 72, width, 40), words, 22, palette.ACCENT, True, CENTRE)
        overlay.text(QRectF(0, height - 34, width, 24), self._standing.way_out, 15, palette.MUTED, align=CENTRE)

    def _draw_picture(self, overlay: Overlay, area: QRectF) -> None:
        if self._standing.picture is None:
            return
        image, grade = self._standing.picture
        if self._sheet is None:
            pixels = np.ascontiguousarray(pixels_of(image)[..., 2::-1])
            self._sheet = Sheet(texture_of(pixels, tiles=False), (image.width(), image.height()), "DOWNWARD")
        overlay.card(area.adjusted(-BORDER_PX, -BORDER_PX, BORDER_PX, FOOT_PX), palette.TEXT, 1.0, 4)
        overlay.flush()
        overlay.canvas.lay(self._sheet, overlay.pixels_of(area), covers=True)
        foot = QRectF(area.left(), area.bottom(), area.width(), FOOT_PX)
        overlay.text(foot, tr("Your picture: {grade} out of 100", grade=grade), 20, palette.BACKGROUND, True, CENTRE)

    def _draw_scores(self, overlay: Overlay, left: float, top: float) -> None:
        standing, width = self._standing, SCORES_PX - BORDER_PX
        most = sum(each.most_points for each in LEVELS)
        overlay.text(QRectF(left, top, width, 30), tr("Your score"), 20, palette.MUTED)
        overlay.text(QRectF(left, top + 28, width, 70), f"{standing.points} / {most}", 56, palette.YELLOW, True)
        for place, level in enumerate(standing.levels):
            line = QRectF(left, top + 110 + 32 * place, width, 32)
            overlay.text(line, tr(level.title), 18)
            overlay.text(line, f"{level.points} / {level.most_points}", 18, bold=True, align=RIGHT)
        overlay.text(QRectF(left, top + 244, width, 30), tr("Best scores"), 20, palette.MUTED)
        for place, entry in enumerate(standing.settings.best_scores):
            line = QRectF(left, top + 280 + 36 * place, width, 36)
            is_own = entry is standing.entry
            overlay.text(
                line, f"{place + 1}.  {entry[0]}{'  ◀' * is_own}", 22, palette.YELLOW if is_own else palette.TEXT, True
            )
            overlay.text(line, entry[1], 16, palette.MUTED, align=RIGHT)
