"""The health of each sensor and torquer, as the flight software judges it."""

from PyQt6.QtCore import QRectF

from physics.bus import Sensor
from physics.commands.units import AXIS_NAMES, TORQUER_NAMES, watch_of
from physics.constants import DEGREE
from physics.geometry.vectors import norm
from physics.model import State
from scenes.snapshot import Snapshot
from viewer import palette
from viewer.panels.base import STATUS_LOOKS, Cockpit, Drawing, Panel, column, row
from viewer.panels.units import unit_button
from viewer.words import titled
from viewer.world.ink import RIGHT, Ink

MEANINGS = {
    **dict.fromkeys(TORQUER_NAMES, "A coil that pushes against the Earth's magnetic field."),
    "gyro": "Measures how fast the body turns. Its bias is the estimator's guess.",
    "magnetometer": "Measures the Earth's magnetic field, between pulses of the torquers.",
    "sun_sensor": "Six photodiodes, which find the Sun. They are of no use in eclipse.",
    "star_tracker": "Finds the attitude from the stars, unless the Sun, the Earth or a fast spin blinds it.",
    "gnss": "Measures the position. Through an outage the software coasts on its orbit model.",
}


def _reading(state: State, unit: str) -> str:
    measured, software = state.measured, state.software
    if unit in TORQUER_NAMES:
        return f"{software.magnetic.dipole_a_m2[AXIS_NAMES.index(unit[-1])]:+.2f} A m²"
    if not state.demands.sensor_powered[Sensor[unit.upper()]]:
        return "asleep"
    return {
        "gyro": f"bias {norm(software.estimate.gyro_bias_rad_s) / DEGREE:.2f}°/s",
        "magnetometer": f"{1e6 * norm(measured.field_tesla):.1f} µT",
        "sun_sensor": "sees the Sun" if max(measured.photodiodes) > 0.3 else "dark",
        "star_tracker": "sees stars" if software.sensors.star_readings_in_a_row else "blind",
        "gnss": "no fix" if software.sensors.each[Sensor.GNSS].silences else "has a fix",
    }.get(unit, "")


class _Line(Drawing):
    def __init__(self, unit: str) -> None:
        super().__init__(20, MEANINGS.get(unit, ""))
        self.unit, self._reading, self._look = unit, "", ("", palette.MUTED)

    def set(self, state: State) -> None:
        self._reading, self._look = _reading(state, self.unit), STATUS_LOOKS[watch_of(state, self.unit).status]
        self.show_if_new((self._reading, self._look))

    def draw(self, ink: Ink) -> None:
        area = QRectF(0, 0, *ink.size)
        ink.text(area, titled(self.unit))
        ink.text(area.adjusted(104, 0, 0, 0), self._reading, 12, palette.MUTED)
        ink.text(area, self._look[0], 12, self._look[1], align=RIGHT)


class SensorsPanel(Panel):
    def __init__(self, cockpit: Cockpit) -> None:
        super().__init__(cockpit)
        craft = self.scene.spacecraft
        units = [name for name, sensor in craft.sensors.items() if sensor.fitted]
        units += [
            f"torquer_{axis}" for axis, most in zip(AXIS_NAMES, craft.torquers.max_dipole_a_m2, strict=True) if most
        ]
        self._lines = [_Line(unit) for unit in units]
        self.setLayout(column(*(row(line, unit_button(cockpit, line.unit)) for line in self._lines), None, margin=4))

    def refresh(self, now: Snapshot) -> None:
        for line in self._lines:
            line.set(now.state)
