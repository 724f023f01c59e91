"""Strip charts. One widget with ranges set by hand, since auto-ranging would repaint the window again and again."""

import html
import math
from typing import Any

import numpy as np
import pyqtgraph as pg
from PyQt6.QtCore import Qt

from scenes.dictionary.parameters import PARAMETERS
from scenes.languages import tr
from scenes.languages.translating import number_text
from scenes.snapshot import Snapshot
from viewer import palette
from viewer.panels.base import Cockpit, Panel
from viewer.widgets import column, tip
from viewer.widgets.painter import font_of

POINTS, WIDE_PX = 160, 800
BELOW_THE_AXIS_DEG = 1e-4  # where a curve lies while it is zero, or not known
ERROR_DECADES = (-3.3, 2.4)
DECADES = (-2, 0, 2)


def _time_ticks(span_s: float, is_wide: bool) -> list[tuple[float, str]]:
    unit, unit_s = ("s", 1) if span_s <= 60 else ("min", 60)
    ago_s = (span_s, span_s / 2) if is_wide else (0.75 * span_s,)
    return [*((-each, f"−{each / unit_s:g} {unit}") for each in ago_s), (0, tr("now"))]


class ChartsPanel(Panel):
    def __init__(self, cockpit: Cockpit) -> None:
        super().__init__(cockpit)
        self._sheet = pg.GraphicsLayoutWidget()
        self._sheet.setBackground(palette.PANEL)
        self._sheet.setFocusPolicy(Qt.FocusPolicy.NoFocus)
        self._sheet.ci.setContentsMargins(0, 0, 14, 0)
        self._sheet.setToolTip(
            tip("The recent past. A dashed line is a requirement, and the doubt is three standard deviations.")
        )
        wheels = self.scene.spacecraft.wheels
        pointing_deg, knowledge_deg = (PARAMETERS[key].limits_in(self.scene)[1] for key in ("ape_deg", "ake_deg"))
        self._plots: list[Any] = []
        decades = [(each, number_text(10.0**each, "g") + "°") for each in DECADES]
        self._errors = self._add(tr("Pointing error"), {"": palette.SKY}, ERROR_DECADES, decades, pointing_deg)
        series = {tr("error"): palette.ORANGE, tr("its doubt"): palette.MUTED}
        self._knowledge = self._add(f"{tr('Knowledge')}:", series, ERROR_DECADES, decades, knowledge_deg)
        self._rates = self._add(tr("Turning, °/s:"), axes := dict(zip("xyz", palette.AXES, strict=True)), (-1, 1))
        speeds = {str(index + 1): palette.SERIES[index] for index in range(len(wheels.axes))}
        if speeds:
            title, self._effort, most = (
                tr("Wheels, turns/min:"),
                "wheel_rpm",
                max(each.max_rpm for each in wheels.units),
            )
        else:
            title, self._effort = tr("Coils, A m²:"), "torquer_command_a_m2"
            most = max(self.scene.spacecraft.torquers.max_dipole_a_m2) or 1.0
        ticks = [(each, f"{each:g}") for each in (-most, 0, most)]
        self._wheels = self._add(title, speeds or axes, (-1.15 * most, 1.15 * most), ticks)
        self._ranges = (0.0, 0.0, False)
        self.setLayout(column(self._sheet))

    def _add(
        self,
        title: str,
        series: dict[str, str],
        span: tuple[float, float],
        ticks: Any = None,
        limit: float | None = None,
    ) -> list[Any]:
        legend = "".join(f' <span style="color:{colour}">{html.escape(name)}</span>' for name, colour in series.items())
        plot = self._sheet.addPlot(enableMenu=False)
        plot.setTitle(html.escape(title) + legend, color=palette.TEXT, size="11px")
        plot.layout.removeItem(plot.titleLabel)
        plot.layout.addItem(plot.titleLabel, 0, 0, 1, 2)  # over the axis too, or four long titles would not fit
        plot.titleLabel.updateMin = lambda: None  # or it would grow taller again
        plot.titleLabel.setMaximumHeight(18)
        plot.layout.setRowFixedHeight(0, 18)
        plot.setMouseEnabled(False, False)
        plot.hideButtons()
        plot.setYRange(*span, padding=0)
        for side in ("left", "bottom"):
            axis = plot.getAxis(side)
            axis.setStyle(tickFont=font_of(11), tickLength=3, hideOverlappingLabels=False)
            axis.setPen(palette.MUTED)
            axis.setTextPen(palette.MUTED)
        plot.getAxis("left").setWidth(46)
        plot.getAxis("left").setTicks(ticks and [ticks])
        if limit:
            plot.addItem(pg.InfiniteLine(math.log10(limit), 0, pg.mkPen(palette.MUTED, style=Qt.PenStyle.DashLine)))
        curves = [pg.PlotCurveItem(pen=colour, antialias=True, skipFiniteCheck=True) for colour in series.values()]
        for curve in curves:
            plot.addItem(curve, ignoreBounds=True)
        self._sheet.ci.layout.setColumnPreferredWidth(len(self._plots), 1)  # so that all are equally wide
        self._plots.append(plot)
        return curves

    def refresh(self, now: Snapshot) -> None:
        span_s = 60.0 if self.live.warp < 5 else 480.0
        rows = self.live.samples_between(now.t_s - span_s, now.t_s, POINTS)
        ago_s, rates = rows["t_s"] - now.t_s, rows["rate_deg_s"]
        fastest = next((each for each in (1.0, 4.0, 20.0, 100.0) if np.abs(rates).max(initial=0) < 1.1 * each), 500.0)
        is_wide = self.width() >= WIDE_PX
        if (span_s, fastest, is_wide) != self._ranges:
            self._ranges = span_s, fastest, is_wide
            for plot in self._plots:
                plot.setXRange(-1.06 * span_s, 0.08 * span_s, padding=0)
                plot.getAxis("bottom").setTicks([_time_ticks(span_s, is_wide)])
            self._plots[2].setYRange(-1.2 * fastest, 1.2 * fastest, padding=0)
            self._plots[2].getAxis("left").setTicks([[(each, f"{each:g}") for each in (-fastest, 0, fastest)]])
        angles = (
            np.abs(rows["attitude_error_deg"]).max(axis=1),  # as the gauge has it, and as the requirement is set
            np.abs(rows["knowledge_error_deg"]).max(axis=1),
            3 * rows["est_worst_sigma_deg"],
        )
        series = (*(np.log10(np.fmax(each, BELOW_THE_AXIS_DEG)) for each in angles), *rates.T, *rows[self._effort].T)
        for curve, values in zip((*self._errors, *self._knowledge, *self._rates, *self._wheels), series, strict=False):
            curve.setData(ago_s, np.ascontiguousarray(values))
