"""The timeline: eclipses, passes, contacts and events. Drag it to go back."""

from concurrent.futures import Future
from typing import Any

from PyQt6.QtCore import QRectF, Qt
from PyQt6.QtGui import QMouseEvent

from scenes.ground.pass_predictor import Span
from scenes.languages import phrase, tr
from scenes.snapshot import Snapshot
from scenes.training.alarms import level_of
from viewer import palette
from viewer.common.words import clock
from viewer.panels.base import Cockpit, Panel
from viewer.widgets import Drawing, column
from viewer.widgets.painter import CENTRE, RIGHT, Painter

LANES = {
    "eclipse": (2, 26, "#03050a", palette.MUTED),
    "pass": (3, 12, "#8a6210", palette.TEXT),
    "contact": (15, 12, "#17614e", palette.TEXT),
}
EXPLAINS = (
    "Passes (top), ground contacts (bottom), eclipses (dark), and events (ticks). Drag back to "
    "any moment; a command from there starts a new branch."
)
MOST_MARKS, EDGE_PX = 300, 6


def name_of(span: Span) -> str:
    if span.kind == "pass":
        text = phrase("{volcano} pass") if span.is_good else phrase("{volcano} pass, low or dark")
        return tr(text, volcano=span.name[:16])
    return tr("{station} contact", station=span.name[:16]) if span.kind == "contact" else tr("eclipse")


class _Track(Drawing):
    def __init__(self, cockpit: Cockpit) -> None:
        super().__init__(44, EXPLAINS)
        self._live, self._now = cockpit.live, cockpit.live.latest
        self._span_s = max(60.0, cockpit.live.scene.time.duration_s)
        self._jump: Future[Any] | None = None
        self._was_paused = False
        self.setCursor(Qt.CursorShape.PointingHandCursor)

    def set(self, now: Snapshot) -> None:
        while now.furthest_s > self._span_s:
            self._span_s *= 2
        self._now = now
        self.show_if_new((round(self._x(now.t_s)), round(self._x(now.furthest_s)), now.event_count))

    def _x(self, t_s: float) -> float:
        return EDGE_PX + (self.width() - 2 * EDGE_PX) * min(1.0, t_s / self._span_s)

    def draw(self, painter: Painter) -> None:
        now, width = self._now, painter.size[0]
        painter.card(QRectF(EDGE_PX, 2, width - 2 * EDGE_PX, 26), palette.RAISED, 1.0, 4)
        spans = [each for each in self._live.predictor.spans if each.start_s < self._span_s]
        for span in sorted(spans, key=lambda each: each.kind != "eclipse"):
            top, height, fill, colour = LANES[span.kind]
            area = QRectF(self._x(span.start_s), top, max(1.0, self._x(span.end_s) - self._x(span.start_s)), height)
            painter.card(area, fill, 0.45 if span.kind == "pass" and not span.is_good else 1.0, 2)
            if area.width() > 7 * len(text := name_of(span)):
                painter.text(area, text, 10, colour, align=CENTRE)
        for event in now.events[-MOST_MARKS:]:
            if level_of(event) or event["source"] not in ("flight", "ground") or event["name"] == "mode_changed":
                painter.pen(palette.WARNING if level_of(event) else palette.TEXT, 0.9, 2.0 if level_of(event) else 1.0)
                painter.line([(self._x(event["t_s"]), y) for y in (4 if level_of(event) else 20, 28)])
        painter.card(QRectF(EDGE_PX, 28, self._x(now.furthest_s) - EDGE_PX, 3), palette.ACCENT, 0.6, 1)
        painter.text(QRectF(EDGE_PX, 32, width - 2 * EDGE_PX, 12), clock(self._span_s), 10, palette.MUTED, align=RIGHT)
        painter.text(QRectF(EDGE_PX, 32, 50, 12), "0:00", 10, palette.MUTED)
        painter.pen(palette.ACCENT, 1.0, 2.0)
        painter.line([(self._x(now.t_s), y) for y in (2, 28)])
        painter.brush(palette.ACCENT)
        painter.circle((self._x(now.t_s), 29), 5)

    def _go(self, event: QMouseEvent) -> None:
        self._jump = self._live.jump_to((event.position().x() - EDGE_PX) / (self.width() - 2 * EDGE_PX) * self._span_s)

    def mousePressEvent(self, event: QMouseEvent | None) -> None:
        self._was_paused = self._live.is_paused
        self._live.pause(True)
        self.mouseMoveEvent(event)

    def mouseMoveEvent(self, event: QMouseEvent | None) -> None:
        if event and (self._jump is None or self._jump.done()):
            self._go(event)

    def mouseReleaseEvent(self, event: QMouseEvent | None) -> None:
        if event:
            self._go(event)
        self._live.pause(self._was_paused)


class TimelinePanel(Panel):
    def __init__(self, cockpit: Cockpit) -> None:
        super().__init__(cockpit)
        self.track = _Track(cockpit)
        self.setLayout(column(self.track))

    def refresh(self, now: Snapshot) -> None:
        self.track.set(now)
