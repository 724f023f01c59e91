"""Parameters of the dictionary against the mission's clock, one plot above another."""

import html
from collections.abc import Sequence
from typing import Any

import numpy as np
import pyqtgraph as pg
from PyQt6.QtCore import Qt

from physics.kernel import Floats
from physics.keys import Table
from scenes.dictionary.entry import Parameter
from scenes.dictionary.parameters import grouped
from viewer import palette
from viewer.common.words import clock, spoken
from viewer.widgets.painter import colour_of, font_of

TICK_SPACINGS_S = (1, 5, 10, 30, 60, 120, 300, 600, 1200, 1800, 3600, 7200, 14400, 43200, 86400, 432000)
TICK_PX, AXIS_PX = 70, 64


class _ClockAxis(pg.AxisItem):  # type: ignore[misc]
    def tickSpacing(self, least: float, most: float, size_px: float) -> list[tuple[float, float]]:
        wanted_s = (most - least) * TICK_PX / max(1.0, size_px)
        return [(next((each for each in TICK_SPACINGS_S if each >= wanted_s), wanted_s), 0)]

    def tickStrings(self, values: Sequence[float], scale: float, spacing: float) -> list[str]:
        return [clock(each) if each >= 0 else "" for each in values]


class TimePlots(pg.GraphicsLayoutWidget):  # type: ignore[misc]
    """The wheel zooms in time, and dragging pans. Each plot's height follows what is in sight."""

    def __init__(self, scene: Table) -> None:
        super().__init__()
        self.setBackground(palette.PANEL)
        self.setFocusPolicy(Qt.FocusPolicy.NoFocus)
        self.ci.setContentsMargins(0, 0, 10, 0)
        self.ci.setSpacing(0)
        self._scene, self.is_following = scene, True
        self.parameters: list[Parameter] = []
        self.curves: list[Any] = []
        self._plots: list[Any] = []
        self._marks: list[tuple[Any, Any]] = []

    def choose(self, parameters: Sequence[Parameter]) -> None:
        span_s = self._plots[0].viewRange()[0] if self._plots else (0, 1)
        self.ci.clear()
        self.parameters, self.curves, self._plots, self._marks = [], [], [], []
        for group in grouped(parameters):
            self._add(group)
        for plot in self._plots[:-1]:
            plot.setXLink(self._plots[-1])
            plot.getAxis("bottom").setStyle(showValues=False)
        for plot in self._plots[-1:]:
            plot.setXRange(*span_s, padding=0)

    def _add(self, group: list[Parameter]) -> None:
        plot = self.addPlot(len(self._plots), 0, enableMenu=False, axisItems={"bottom": _ClockAxis("bottom")})
        colours = [palette.SERIES[place % len(palette.SERIES)] for place in range(len(group))]
        names = (
            f'<span style="color:{colour}">{each.name}</span>' for each, colour in zip(group, colours, strict=True)
        )
        plot.setTitle(
            f"{' &nbsp; '.join(names)} &nbsp; {html.escape(group[0].unit)}",
            color=palette.MUTED,
            size="11px",
            justify="left",
        )
        plot.titleLabel.setMinimumWidth(10)
        plot.titleLabel.updateMin = lambda: None  # or a long title would widen its plot
        plot.layout.setRowFixedHeight(0, 18)
        plot.setMouseEnabled(True, False)
        plot.hideButtons()
        plot.setDownsampling(auto=True, mode="peak")
        plot.setAutoVisible(y=True)
        plot.showGrid(True, True, 0.25)
        plot.vb.sigRangeChangedManually.connect(lambda: setattr(self, "is_following", False))
        for axis in map(plot.getAxis, ("left", "bottom")):
            axis.setStyle(tickFont=font_of(10), tickLength=0, maxTickLevel=1)
            axis.enableAutoSIPrefix(False)
            axis.setPen(palette.MUTED)
            axis.setTextPen(palette.MUTED)
        plot.getAxis("left").setWidth(AXIS_PX)
        for limit in {each for parameter in group for each in parameter.limits_in(self._scene) if each is not None}:
            pen = pg.mkPen(palette.WARNING, style=Qt.PenStyle.DashLine)
            plot.addItem(pg.InfiniteLine(limit, 0, pen), ignoreBounds=True)
        self.curves += [
            plot.plot(pen=each, connect="finite", antialias=True, autoDownsampleFactor=2.0) for each in colours
        ]
        self.parameters += group
        self._plots.append(plot)

    def show_columns(self, columns: Floats) -> None:
        """The time, and then each of `parameters`. A choice is drawn by rank, among the states on its plot."""
        first = 0
        for plot, group in zip(self._plots, grouped(self.parameters), strict=True):
            values = columns[:, 1 + first : 1 + first + len(group)]
            if states := group[0].states:
                had = np.unique(values[np.isfinite(values)])
                values = np.where(np.isfinite(values), np.searchsorted(had, values), np.nan)
                plot.getAxis("left").setTicks([list(enumerate(spoken(states[int(each)])[:10] for each in had))])
                plot.setYRange(-0.6, len(had) - 0.4, padding=0)
            for curve, series in zip(self.curves[first:], values.T, strict=False):
                curve.setData(columns[:, 0], series)
            first += len(group)

    def show_span(self, start_s: float, end_s: float) -> None:
        if self._plots and self.is_following:
            self._plots[-1].setXRange(start_s, end_s, padding=0)

    def mark(self, spans_s: Sequence[tuple[float, float]], colour: str) -> None:
        """Shades these spans of time, in place of any before. One of no length is a line."""
        for plot, item in self._marks:
            plot.removeItem(item)
        brush, pen = colour_of(colour, 0.14), pg.mkPen(colour_of(colour, 0.5))
        self._marks = [
            (plot, pg.LinearRegionItem(each, brush=brush, pen=pen, movable=False))
            for plot in self._plots
            for each in spans_s
        ]
        for plot, item in self._marks:
            plot.addItem(item, ignoreBounds=True)
