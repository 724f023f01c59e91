"""What the seeker has measured, and how its height has firmed up."""

from functools import partial
from typing import Any

import numpy as np
from numpy.typing import NDArray
from PyQt6.QtCore import QRectF

from physics.flight.targets import SeekerMode
from scenes.languages import phrase, tr
from scenes.schema.scene import Scene
from scenes.snapshot import Snapshot
from viewer import palette
from viewer.common.words import CHANNEL_NAMES, NO_ASH, ash_figures
from viewer.panels.base import Cockpit, Panel
from viewer.widgets import Drawing, button, column, label, row
from viewer.widgets.painter import RIGHT, Painter, polygon_of

DOING = {
    SeekerMode.WAITING: phrase("Waiting for the cloud to be 10° high."),
    SeekerMode.SEARCHING: phrase("Searching: {searched:.0f} % of the likely area seen."),
    SeekerMode.TRACKING: phrase("Tracking the ash."),
    SeekerMode.SURVEYING: phrase("Looking for the far end of the ash."),
    SeekerMode.COASTING: phrase("No view of the ash; following its drift."),
    SeekerMode.NO_ASH: phrase("No ash in {searched:.0f} % of the likely area."),
}
FIGURES = (phrase("Height"), phrase("Drift"), phrase("Mass"), phrase("Centre"))
OFF_ABOVE_DEG = 12.0  # by then its first frame would have come
POINTS, LEAST_SPAN_S, HALF_RANGE_KM, SCALE_PX = 60, 300.0, 3.0, 40


def _doing(now: Snapshot) -> str:
    mode, outcomes = SeekerMode(int(now.sample.seeker)), now.seeker.outcomes if now.seeker else ()
    if mode == SeekerMode.WAITING and outcomes and not outcomes[-1].measured:
        return f"{tr(NO_ASH[outcomes[-1].verdict])}."
    if mode == SeekerMode.WAITING and now.sample.est_target_elevation_deg > OFF_ABOVE_DEG:
        return tr("The heat camera is off.")
    return tr(DOING[mode], searched=100 * outcomes[-1].share_searched if outcomes else 0.0)


class _Heights(Drawing):
    def __init__(self) -> None:
        super().__init__(
            74, "The measured height through this pass, with its doubt. The forecast is orange, and the truth white."
        )
        self._rows: NDArray[Any] | None = None
        self._has_truth = False

    def set(self, rows: NDArray[Any] | None, has_truth: bool) -> None:
        if rows is None or len(rows) > 1:  # a pass that is long over has left the recent rows, and stays as it was
            self._rows, self._has_truth = rows, has_truth
            self.show_if_new(None if rows is None else (rows["t_s"][-1], rows["est_ash_height_km"][-1]))

    def draw(self, painter: Painter) -> None:
        (width, height), rows = painter.size, self._rows
        painter.card(QRectF(SCALE_PX, 0, width - SCALE_PX, height), palette.BACKGROUND, 1.0, 4)
        if rows is None:
            painter.text(QRectF(SCALE_PX + 8, 0, width, height), tr("Its height will appear here."), 12, palette.MUTED)
            return
        middle_km, t_s = round(rows["est_ash_height_km"][-1]), rows["t_s"] - rows["t_s"][0]
        x = SCALE_PX + (width - SCALE_PX) * t_s / max(LEAST_SPAN_S, t_s[-1])

        def line(heights_km: Any) -> Any:
            return np.column_stack([x, height / 2 * (1 - (heights_km - middle_km) / HALF_RANGE_KM).clip(0, 2)])

        for step in (-2, 0, 2):
            area = QRectF(0, height / 2 * (1 - step / HALF_RANGE_KM) - 8, SCALE_PX - 4, 16)
            painter.text(area, f"{middle_km + step} km", 10, palette.MUTED, align=RIGHT)
        measured_km, sigma_km = rows["est_ash_height_km"], rows["est_ash_height_sigma_km"]
        painter.brush(palette.GREEN, 0.3)
        painter.qt.drawPolygon(
            polygon_of(np.vstack([line(measured_km + sigma_km), line(measured_km - sigma_km)[::-1]]))
        )
        painter.pen(palette.ORANGE, 0.9, dashed=True)
        painter.line(line(rows["target_height_km"]))
        if self._has_truth:
            painter.pen(palette.TEXT, 0.9)
            painter.line(line(rows["ash_height_km"]))
        names = ((tr("measured"), palette.GREEN), (tr("forecast"), palette.ORANGE), (tr("truth"), palette.TEXT))
        for place, (name, colour) in enumerate(names[: 2 + self._has_truth]):
            painter.text(QRectF(width - 56 * (3 - place), height - 14, 56, 14), name, 10, colour)
        painter.pen(palette.GREEN, 1.0, 1.8)
        painter.line(line(measured_km))


class AshPanel(Panel):
    def __init__(self, cockpit: Cockpit) -> None:
        super().__init__(cockpit)
        self._channels = {
            name: button(
                tr(title),
                partial(setattr, cockpit.view.look, "channel", name),
                "What the payload view shows.",
                checkable=True,
            )
            for name, title in CHANNEL_NAMES.items()
        }
        self._doing, self._heights = label(), _Heights()
        self._figures = label(explains="Each doubt is one standard deviation. The height is the mean, not the top.")
        for each in (self._doing, self._figures):
            each.setMinimumWidth(10)
        self.setLayout(column(self._doing, self._heights, self._figures, row(*self._channels.values()), None, margin=4))

    @classmethod
    def suits(cls, scene: Scene) -> bool:
        return scene.flight.seeker

    def refresh(self, now: Snapshot) -> None:
        from scenes.payload.product import figures_of

        for name, each in self._channels.items():
            each.setChecked(name == self.cockpit.view.look.channel)
        outcomes = now.seeker.outcomes if now.seeker else ()
        self._doing.setText(_doing(now))
        found = next((each for each in reversed(outcomes) if each.measured), None)
        if found is None or found.measured is None:
            self._figures.setText("")
            self._heights.set(None, False)
            return
        figures = ash_figures(figures_of(found.measured, self.scene.time.start_utc))
        self._figures.setText("\n".join(f"{tr(name)}: {figures[name]}" for name in FIGURES))
        rows = self.live.samples_between(found.start_s, min(now.t_s, found.end_s + 1), POINTS)
        self._heights.set(rows[rows["est_ash_height_sigma_km"] > 0], now.has_truth)
