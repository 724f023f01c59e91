"""The battery, what fills it and what drains it."""

from functools import partial

from physics.bus import FACE_NAMES
from scenes.dictionary.parameters import PARAMETERS
from scenes.languages import tr
from scenes.snapshot import Snapshot
from viewer import palette
from viewer.common.words import SHED_STAGES
from viewer.panels.base import Cockpit, Panel
from viewer.widgets import Gauge, button, column, label


class PowerPanel(Panel):
    def __init__(self, cockpit: Cockpit) -> None:
        super().__init__(cockpit)
        craft = self.scene.spacecraft
        self._scale_w = max(1.0, 1.5 * max(craft.power.face_peak_w) + sum(each.peak_w for each in craft.panels))
        self._panels = [
            Gauge("  " + tr("panel {number}", number=index + 1), "The power from this panel.", 78, 90)
            for index in range(len(craft.panels))
        ]
        self._deploy = button(
            tr("Deploy the panels"), partial(cockpit.order, "deploy_panels"), "Release every stowed panel."
        )
        self._battery = Gauge(tr("Battery"), "Its charge. Below the tick the spacecraft should go safe.", 78, 90)
        self._solar = Gauge(tr("Solar cells"), PARAMETERS["solar_w"].meaning, 78, 90)
        self._load = Gauge(tr("Load"), PARAMETERS["load_w"].meaning, 78, 90)
        self._faces = {
            face: Gauge("  " + tr("side {face}", face=name), "The power from this face.", 78, 90)
            for face, name in enumerate(FACE_NAMES)
            if f"solar_face_{name}" in self.live.units
        }
        self._shed = button(
            tr("Save power"),
            self._toggle,
            "Switch the camera, its downlink and the star tracker off, or on again.",
            checkable=True,
        )
        self._stage = label("")
        self._stage.setWordWrap(True)
        self.setLayout(
            column(
                self._battery,
                self._load,
                self._solar,
                *self._faces.values(),
                *self._panels,
                self._deploy,
                self._shed,
                self._stage,
                None,
                margin=4,
            )
        )

    def _toggle(self) -> None:
        self.cockpit.order("shed_load", shed=not self.live.latest.sample.shedding_load)

    def refresh(self, now: Snapshot) -> None:
        sample, low = now.sample, PARAMETERS["battery_percent"].limits_in(self.scene)[0] or 0.0
        is_low, trend = sample.battery_percent < low, "↑" if sample.solar_w > sample.load_w else "↓"
        text = f"{'▲ ' * is_low}{sample.battery_percent:.1f} % {trend}"
        self._battery.set(
            text, palette.WARNING if is_low else palette.GOOD, sample.battery_percent / 100, mark=low / 100
        )
        self._solar.set(f"{sample.solar_w:.1f} W", palette.YELLOW, sample.solar_w / self._scale_w)
        self._load.set(f"{sample.load_w:.1f} W", palette.ORANGE, sample.load_w / self._scale_w)
        for face, gauge in self._faces.items():
            watts = sample.face_power_w[face]
            gauge.set(f"{watts:.1f} W", palette.MUTED, watts / self._scale_w)
        for index, gauge in enumerate(self._panels):
            watts, is_open = sample.panel_power_w[index], sample.panel_latched[index]
            gauge.set(f"{watts:.1f} W{'' if is_open else ', shut'}", palette.MUTED, watts / self._scale_w)
        self._deploy.setVisible(not sample.panel_latched[: len(self._panels)].all())
        self._shed.setChecked(bool(sample.shedding_load))
        self._stage.setText(f"To save power, {SHED_STAGES[int(sample.shed_stage)]}.")
        self._stage.setVisible(sample.shed_stage > 0)
