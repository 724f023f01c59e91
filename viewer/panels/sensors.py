"""The health of each sensor and torquer, as the flight software judges it."""

from PyQt6.QtCore import QRectF

from physics.bus import Quantity
from physics.commands.units import TORQUER_NAMES, monitor_of
from physics.constants import DEGREE
from physics.flight.fdir.status import is_in_use
from physics.geometry.vectors import norm
from physics.model import State
from physics.spacecraft.sensors.suite import SENSOR_KINDS, SENSOR_NAMES
from scenes.snapshot import Snapshot
from viewer import palette
from viewer.common.words import titled
from viewer.panels.base import STATUS_LOOKS, Cockpit, Panel
from viewer.panels.units import unit_button
from viewer.widgets import Drawing, column, row
from viewer.widgets.painter import RIGHT, Painter

MEANINGS = {
    **dict.fromkeys(TORQUER_NAMES, "A coil that pushes against the Earth's magnetic field."),
    **{kind.name: kind.explains for kind in SENSOR_KINDS},
}


def _sensor_reading(state: State, sensor: int) -> str:
    reading, monitors, quantity = state.measured.sensors[sensor], state.software.sensors, SENSOR_KINDS[sensor].quantity
    if not state.demands.sensor_powered[sensor]:
        return "asleep"
    if quantity != Quantity.OTHER and monitors.sources[quantity] != sensor and is_in_use(monitors.each[sensor].status):
        return "spare"
    return {
        Quantity.RATE: f"bias {norm(state.software.estimate.gyro_bias_rad_s) / DEGREE:.2f}°/s",
        Quantity.FIELD: f"{1e6 * norm(reading.vector):.1f} µT",
        Quantity.FACE_LIGHT: "sees the Sun" if max(reading.faces) > 0.3 else "dark",
        Quantity.ATTITUDE: "sees stars" if monitors.trends[sensor].in_a_row else "blind",
        Quantity.POSITION: "no fix" if monitors.each[sensor].silences else "has a fix",
    }.get(quantity, " ".join(f"{each:.2g}" for each in reading.vector))


def _reading(state: State, unit: str) -> str:
    if unit in TORQUER_NAMES:
        return f"{state.software.magnetic.dipole_a_m2[TORQUER_NAMES.index(unit)]:+.2f} A m²"
    return _sensor_reading(state, SENSOR_NAMES.index(unit))


class _Line(Drawing):
    def __init__(self, unit: str) -> None:
        super().__init__(20, MEANINGS.get(unit, ""))
        self.unit, self._reading, self._look = unit, "", ("", palette.MUTED)

    def set(self, state: State) -> None:
        self._reading, self._look = _reading(state, self.unit), STATUS_LOOKS[monitor_of(state, self.unit).status]
        self.show_if_new((self._reading, self._look))

    def draw(self, painter: Painter) -> None:
        area = QRectF(0, 0, *painter.size)
        painter.text(area, titled(self.unit))
        painter.text(area.adjusted(104, 0, 0, 0), self._reading, 12, palette.MUTED)
        painter.text(area, self._look[0], 12, self._look[1], align=RIGHT)


class SensorsPanel(Panel):
    def __init__(self, cockpit: Cockpit) -> None:
        super().__init__(cockpit)
        self._lines = [_Line(unit) for unit in self.live.breakables if unit in MEANINGS]
        self.setLayout(column(*(row(line, unit_button(cockpit, line.unit)) for line in self._lines), None, margin=4))

    def refresh(self, now: Snapshot) -> None:
        for line in self._lines:
            line.set(now.state)
