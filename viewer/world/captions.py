"""The words that float over the picture: the status, the news and a tour's caption."""

import math
import textwrap
from collections.abc import Sequence

import numpy as np
from PyQt6.QtCore import QRectF, Qt

from scenes.languages import tr
from scenes.languages.terms import title_text
from scenes.schema.scene import Scene
from viewer import palette
from viewer.common.cues import Cue
from viewer.common.situation import status_of
from viewer.common.words import age_text, clock
from viewer.widgets.painter import CENTRE, text_width
from viewer.world.instruments import MARGIN
from viewer.world.overlay import Overlay
from viewer.world.pose import Pose

LOW_VIEW_PX = 250  # in a lower view, more than one line would hide the spacecraft
STATUS_PX, NEWS_PX = 72, 26
NEWS_LOOKS = {"warning": ("▲ ", palette.WARNING), "caution": ("△ ", palette.CAUTION), "lock": ("", palette.GOOD)}


def draw_status(overlay: Overlay, pose: Pose, scene: Scene, has_clock: bool) -> None:
    """The clock is left out where a panel shows it, since two clocks would never quite agree."""
    now = pose.snapshot
    doing, how = status_of(now, scene)
    about = [textwrap.shorten(title_text(scene.title), 40, placeholder="…"), *[clock(pose.t_s)] * has_clock]
    about += [tr("in the Earth's shadow")] * (pose.sunlit < 0.5)
    operations = None if now.has_truth else now.operations
    if operations and not operations.ground.has_signal(now.t_s):
        doing, how = tr("Predicted"), age_text(operations.ground, now.t_s)
    if overlay.size[1] < LOW_VIEW_PX:
        overlay.card(area := QRectF(4, 4, text_width(line := f"{doing} · {how}", 12) + 16, 22), opacity=0.6)
        overlay.text(area.translated(8, 0), line, 12)
        return
    width = max(text_width(doing, 17, True), text_width(how, 14), text_width(footer := " · ".join(about), 11))
    overlay.card(QRectF(MARGIN, MARGIN, 16 * math.ceil(width / 16) + 24, STATUS_PX), opacity=0.6)
    overlay.text(QRectF(2 * MARGIN, MARGIN + 5, 900, 24), doing, 17, bold=True)
    overlay.text(QRectF(2 * MARGIN, MARGIN + 29, 900, 20), how, 14)
    overlay.text(QRectF(2 * MARGIN, MARGIN + 50, 900, 16), footer, 11, palette.MUTED)


def draw_news(overlay: Overlay, news: Sequence[Cue]) -> None:
    """Under the status."""
    for place, cue in enumerate(news if overlay.size[1] >= LOW_VIEW_PX else ()):
        sign, colour = NEWS_LOOKS.get(cue.sound, ("", palette.TEXT))
        words, top = sign + cue.words, MARGIN + STATUS_PX + 6 + place * (NEWS_PX + 4)
        overlay.card(area := QRectF(MARGIN, top, text_width(words, 13, True) + 2 * MARGIN, NEWS_PX), opacity=0.75)
        overlay.text(area, words, 13, colour, True, CENTRE)


def draw_caption(overlay: Overlay, text: str, right: float, pixels: int) -> None:
    """At the foot of the picture, left of the inset."""
    flags, width = CENTRE | Qt.TextFlag.TextWordWrap, min(right - 2 * MARGIN, 42.0 * pixels)
    lines_px = overlay.typeset(text, pixels, False, width - 28, flags).height
    width = min(  # the narrowest that takes no more lines, so that no word is left alone on the last
        (
            each
            for each in np.linspace(width / 2, width, 6)
            if overlay.typeset(text, pixels, False, each - 28, flags).height <= lines_px
        ),
        default=width,
    )
    height = lines_px + 20
    area = QRectF((right - width) / 2, overlay.size[1] - height - MARGIN, width, height)
    overlay.card(area, opacity=0.8)
    overlay.text(area.adjusted(14, 0, -14, 0), text, pixels, align=flags)
