"""The three parts of the scene editor. Each gives back only what was changed, as dotted scene keys."""

import math
from collections.abc import Callable, Iterable
from contextlib import suppress
from typing import Any

import numpy as np
from PyQt6.QtCore import QRectF, Qt
from PyQt6.QtGui import QImage, QMouseEvent
from PyQt6.QtWidgets import QCheckBox, QComboBox, QFormLayout, QGridLayout, QLineEdit, QWidget

from assets.tables import volcanoes
from physics.constants import DEGREE, WGS84_RADIUS_M
from physics.design.kepler import Elements
from physics.design.sizing import solid_box_inertia
from physics.geometry.frames import latitude_longitude
from scenes.assembly.cloud import eruption_of
from scenes.common.errors import BadInput, quoted
from scenes.schema.actuators import PYRAMID
from scenes.schema.scene import Scene
from viewer import palette
from viewer.common.words import titled
from viewer.widgets import Drawing, button, label, row
from viewer.widgets.painter import Painter
from viewer.world.maps import baked

Edits = dict[str, Any]
WHEEL_LAYOUTS = {
    "Four, in a pyramid": PYRAMID,
    "Three, on the axes": np.eye(3).tolist(),
    "Three, and a skewed spare": [*np.eye(3).tolist(), [1.0, 1.0, 1.0]],
    "None": [],
}


class NumberField(QLineEdit):
    """Not a spin box, which drops the letters of 2e-4 and keeps 24."""

    def __init__(self, title: str, value: float) -> None:
        super().__init__()
        self.title = title
        self.setMinimumWidth(self.fontMetrics().horizontalAdvance("0.0001234") + 14)
        self.set(value)
        self._first = self.text()

    def set(self, value: float, digits: int = 7) -> None:
        self.setText(f"{round(value, 12) + 0.0:.{digits}g}")
        self.setCursorPosition(0)

    def reset(self) -> None:
        self.setText(self._first)

    @property
    def is_changed(self) -> bool:
        return self.text() != self._first

    @property
    def value(self) -> float:
        try:
            if math.isfinite(number := float(self.text().replace("−", "-"))):
                return number
        except ValueError:
            pass
        raise BadInput(f"{self.title}: {quoted(self.text())} is not a number; write it like 0.25 or 2e-4")


class Form(QWidget):
    def __init__(self) -> None:
        super().__init__()
        self.rows, self.numbers = QFormLayout(self), dict[str, NumberField]()
        self.rows.setContentsMargins(0, 0, 0, 0)

    def add_number(self, key: str, title: str, value: float) -> None:
        self.numbers[key] = NumberField(title, value)
        self.rows.addRow(title, self.numbers[key])

    @property
    def is_changed(self) -> bool:
        return any(each.is_changed for each in self.numbers.values())

    def edits(self) -> Edits:
        """All its numbers if any has changed, since they describe one thing together."""
        return {key: each.value for key, each in self.numbers.items()} if self.is_changed else {}


class OrbitForm(Form):
    def __init__(self, scene: Scene) -> None:
        super().__init__()
        orbit = Elements.of(*scene.orbit.state())
        self.add_number("orbit.altitude_km", "Altitude (km)", (orbit.semi_major_axis_m - WGS84_RADIUS_M) / 1e3)
        self.add_number("orbit.eccentricity", "Eccentricity", orbit.eccentricity)
        self.add_number("orbit.inclination_deg", "Inclination (°)", orbit.inclination_rad / DEGREE)
        self.add_number("orbit.raan_deg", "Ascending node (°)", orbit.raan_rad / DEGREE % 360)
        self.add_number("orbit.arg_perigee_deg", "Perigee from node (°)", orbit.arg_perigee_rad / DEGREE % 360)
        self.add_number("orbit.true_anomaly_deg", "True anomaly (°)", orbit.true_anomaly_rad / DEGREE % 360)


class SpacecraftForm(Form):
    def __init__(self, scene: Scene, on_problem: Callable[[BadInput], None]) -> None:
        super().__init__()
        craft = scene.spacecraft
        self._inertia_kg_m2, self._is_a_box = craft.inertia_kg_m2, False
        self._on_problem, self.name, self.wheels = on_problem, QLineEdit(craft.name), QComboBox()
        self.rows.addRow("Name", self.name)
        self.add_number("spacecraft.mass_kg", "Mass (kg)", craft.mass_kg)
        self.sizes = self._add_three("Size (m)", craft.size_m)
        self.moments = self._add_three("Inertia (kg m²)", np.diag(craft.inertia_kg_m2))
        self.as_a_box = button("Take a solid box's inertia", self._fill_inertia, "From the mass and the size.")
        self.rows.addRow("", self.as_a_box)
        self.wheels.addItems([f"As they are: {len(craft.wheels.axes)}", *WHEEL_LAYOUTS])
        self.rows.addRow("Wheels", self.wheels)
        wheels, camera = craft.wheels, craft.camera
        self.add_number("spacecraft.wheels.max_torque_nm", "Wheel torque (N m)", wheels.max_torque_nm)
        self.add_number("spacecraft.wheels.spin_inertia_kg_m2", "Wheel inertia (kg m²)", wheels.spin_inertia_kg_m2)
        self.add_number("spacecraft.wheels.max_rpm", "Top speed (rpm)", wheels.max_rpm)
        self.add_number("spacecraft.camera.field_of_view_deg", "Camera's view (°)", camera.field_of_view_deg)
        self.sensors, grid = {name: QCheckBox(titled(name)) for name in craft.sensors}, QGridLayout()
        for place, (name, box) in enumerate(self.sensors.items()):
            box.setChecked(name in craft.fitted_sensors)
            grid.addWidget(box, *divmod(place, 2))
        self.rows.addRow("Sensors", grid)

    def _add_three(self, title: str, values: Iterable[float]) -> list[NumberField]:
        fields = [NumberField(f"{title}, {axis}", each) for axis, each in zip("xyz", values, strict=True)]
        self.rows.addRow(f"{title}: x, y, z", row(*fields))
        return fields

    def _fill_inertia(self) -> None:
        try:
            box_kg_m2 = solid_box_inertia(self.numbers["spacecraft.mass_kg"].value, [each.value for each in self.sizes])
        except BadInput as error:
            self._on_problem(error)
            return
        for field, moment in zip(self.moments, box_kg_m2.tolist(), strict=True):
            field.set(moment, digits=3)
        self._is_a_box = True

    def edits(self) -> Edits:
        edits: Edits = {key: each.value for key, each in self.numbers.items() if each.is_changed}
        edits["spacecraft.name"] = self.name.text()
        edits |= {f"spacecraft.{name}.fitted": box.isChecked() for name, box in self.sensors.items()}
        if any(each.is_changed for each in self.sizes):
            edits["spacecraft.size_m"] = [each.value for each in self.sizes]
        if self._is_a_box or any(each.is_changed for each in self.moments):
            inertia = np.zeros((3, 3)) if self._is_a_box else np.array(self._inertia_kg_m2, float)
            np.fill_diagonal(inertia, [each.value for each in self.moments])
            edits["spacecraft.inertia_kg_m2"] = inertia.tolist()
        if self.wheels.currentText() in WHEEL_LAYOUTS:
            edits["spacecraft.wheels.axes"] = WHEEL_LAYOUTS[self.wheels.currentText()]
            edits["spacecraft.wheels.each"] = []
        return edits


class _Map(Drawing):
    def __init__(self, on_click: Callable[[float, float], None]) -> None:
        super().__init__(140, "Click to place the vent.")
        self.setFixedWidth(280)
        self._on_click, self.place_deg, pixels = on_click, (0.0, 0.0), baked("flat")
        image = QImage(pixels.tobytes(), pixels.shape[1], pixels.shape[0], QImage.Format.Format_RGB888)
        self._image = image.scaledToWidth(2 * self.width(), Qt.TransformationMode.SmoothTransformation)

    def draw(self, painter: Painter) -> None:
        painter.qt.drawImage(QRectF(0, 0, *painter.size), self._image)
        painter.pen(palette.VERMILION, 1.0, 2.0)
        painter.circle(
            ((0.5 + self.place_deg[1] / 360) * painter.size[0], (0.5 - self.place_deg[0] / 180) * painter.size[1]), 4
        )

    def mousePressEvent(self, event: QMouseEvent | None) -> None:
        if event:
            self._on_click(
                90 - 180 * event.position().y() / self.height(), 360 * event.position().x() / self.width() - 180
            )


class TargetForm(Form):
    def __init__(self, scene: Scene) -> None:
        super().__init__()
        target, eruption = scene.target, eruption_of(scene.target, scene.time.start_utc)
        latitude_rad, longitude_rad = latitude_longitude(eruption.vent or eruption.track.waypoints[0].vertical)
        self.volcano, self._map = QComboBox(), _Map(self.place_vent)
        self.volcano.addItems(["Choose a volcano…", *sorted(each.name for each in volcanoes().values())])
        self.volcano.currentTextChanged.connect(self._choose_volcano)
        self.rows.addRow(self.volcano)
        self.rows.addRow(self._map)
        self.add_number("target.latitude_deg", "Latitude (°)", latitude_rad / DEGREE)
        self.add_number("target.longitude_deg", "Longitude (°)", longitude_rad / DEGREE)
        self.add_number("target.height_km", "Cloud height (km)", target.height_km)
        self.add_number("target.wind_m_s", "Wind (m/s)", target.wind_m_s)
        self.add_number("target.wind_from_deg", "Wind from (°)", target.wind_from_deg)
        self._latitude, self._longitude, self._height, *self._wind = self.numbers.values()
        self.seeker, self._had_seeker = QCheckBox("Find it with an infrared imager"), scene.flight.seeker
        self.seeker.setChecked(scene.flight.seeker)
        self.rows.addRow(self.seeker)
        if scene.eruption:
            self.rows.addRow(label("These are the forecast. The true eruption is in the scene's file.", wraps=True))
        self._is_advised, self._is_elsewhere = eruption.advisory is not None, False
        if self._is_advised:
            self.rows.addRow(label("Moving the vent replaces the advisory's cloud.", wraps=True))
        for each in (self._latitude, self._longitude):
            each.textChanged.connect(self._show_vent)
        self._show_vent()

    def edits(self) -> Edits:
        """A vent that was picked afresh loses the old one's name."""
        seeker = {"flight.seeker": self.seeker.isChecked()} if self.seeker.isChecked() != self._had_seeker else {}
        if self.keeps_advisory:
            return seeker
        return super().edits() | seeker | ({"target.name": ""} if self._is_elsewhere else {})

    @property
    def keeps_advisory(self) -> bool:
        return self._is_advised and not self._latitude.is_changed and not self._longitude.is_changed

    def place_vent(self, latitude_deg: float, longitude_deg: float) -> None:
        self._is_elsewhere = True
        self._latitude.set(round(latitude_deg, 3))
        self._longitude.set(round(longitude_deg, 3))

    def _choose_volcano(self, name: str) -> None:
        if volcano := volcanoes().get(name.lower()):
            self.place_vent(volcano.latitude_deg, volcano.longitude_deg)
            with suppress(BadInput):
                self._height.set(max(self._height.value, volcano.summit_km + 4))

    def _show_vent(self) -> None:
        for each in (self._height, *self._wind):
            self.rows.setRowVisible(each, not self.keeps_advisory)
        with suppress(BadInput):  # half typed
            self._map.place_deg = self._latitude.value, (self._longitude.value + 180) % 360 - 180
            self._map.update()
