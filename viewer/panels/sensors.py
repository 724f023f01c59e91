"""What each sensor and torquer is doing, and what FDIR thinks of it."""

import math

from PyQt6.QtCore import QRectF

from physics.bus import Quantity
from physics.commands.units import IMAGER, TORQUER_NAMES
from physics.flight.fdir.status import Status
from physics.outputs.sample import Sample
from physics.outputs.telemetry import Activity
from physics.spacecraft.sensors.suite import SENSOR_KINDS, SENSOR_NAMES
from scenes.dictionary.parameters import PARAMETERS
from scenes.languages import tr
from scenes.languages.terms import SENSORS
from scenes.snapshot import Snapshot
from viewer import palette
from viewer.common.words import capitalised, titled
from viewer.panels.base import STATUS_LOOKS, Cockpit, Panel
from viewer.panels.units import unit_button
from viewer.widgets import Drawing, column, row
from viewer.widgets.painter import RIGHT, Painter

MEANINGS = {
    IMAGER: "The infrared camera that the seeker looks through.",
    **dict.fromkeys(TORQUER_NAMES, "A coil that pushes against the Earth's magnetic field."),
    **{kind.name: kind.explains for kind in SENSOR_KINDS},
}


def _sensor_reading(sample: Sample, sensor: int) -> str:
    activity, reading = Activity(int(sample.sensor_activity[sensor])), sample.readings[sensor]
    if activity in (Activity.ASLEEP, Activity.SPARE):
        return tr("asleep") if activity == Activity.ASLEEP else tr("spare")
    return {
        Quantity.RATE: tr("bias {bias:.2f}°/s", bias=sample.est_gyro_bias_size_deg_s),
        Quantity.FIELD: f"{math.hypot(*reading[:3]) / 1e3:.1f} µT",
        Quantity.FACE_LIGHT: tr("sees the Sun") if max(reading) > 0.3 else tr("dark"),
        Quantity.ATTITUDE: tr("sees stars") if activity == Activity.WORKING else tr("blind"),
        Quantity.POSITION: tr("no fix") if activity == Activity.SILENT else tr("has a fix"),
    }.get(SENSOR_KINDS[sensor].quantity, " ".join(f"{each:.2g}" for each in reading[:3]))


def _reading(sample: Sample, unit: str) -> str:
    if unit == IMAGER:
        return f"{sample.imager_frames:.0f} frames"
    if unit in TORQUER_NAMES:
        return f"{sample.torquer_command_a_m2[TORQUER_NAMES.index(unit)]:+.2f} A m²"
    return _sensor_reading(sample, SENSOR_NAMES.index(unit))


class _Line(Drawing):
    def __init__(self, unit: str) -> None:
        super().__init__(20, MEANINGS.get(unit, ""))
        self.unit, self._reading, self._look = unit, "", ("", palette.MUTED)

    def set(self, sample: Sample) -> None:
        status = Status(int(PARAMETERS[f"{self.unit}_status"].value_in(sample)))
        self._reading, self._look = _reading(sample, self.unit), STATUS_LOOKS[status]
        self.show_if_new((self._reading, self._look))

    def draw(self, painter: Painter) -> None:
        area = QRectF(0, 0, *painter.size)
        name = (
            tr("magnetic coil {axis}", axis=self.unit[-1])
            if self.unit in TORQUER_NAMES
            else tr(SENSORS.get(self.unit, titled(self.unit)))
        )
        painter.text(QRectF(0, 0, 100, painter.size[1]), capitalised(name))
        painter.text(area.adjusted(104, 0, -84, 0), self._reading, 12, palette.MUTED)
        painter.text(area, tr(self._look[0]), 12, self._look[1], align=RIGHT)


class SensorsPanel(Panel):
    def __init__(self, cockpit: Cockpit) -> None:
        super().__init__(cockpit)
        self._lines = [_Line(unit) for unit in self.live.units if unit in MEANINGS]
        self.setLayout(column(*(row(line, unit_button(cockpit, line.unit)) for line in self._lines), None, margin=4))

    def refresh(self, now: Snapshot) -> None:
        for line in self._lines:
            line.set(now.sample)
