"""A form for the orbit, the spacecraft and the target. Only what was changed is applied."""

import json
from collections.abc import Callable
from functools import reduce
from pathlib import Path
from typing import Any

import numpy as np
from PyQt6.QtCore import QRectF
from PyQt6.QtGui import QMouseEvent
from PyQt6.QtWidgets import QCheckBox, QComboBox, QDoubleSpinBox, QFormLayout, QLineEdit, QWidget

from assets.tables import volcanoes
from physics.constants import DEGREE, WGS84_RADIUS_M
from physics.design.kepler import Elements
from physics.geometry.frames import latitude_longitude
from scenes.cloud import eruption_of
from scenes.errors import BadInput
from scenes.loading import Options, reload, scene_text
from scenes.readers.dates import iso
from scenes.resolving import LoadedScene
from scenes.results.files import write_whole
from scenes.schema.scene import Scene
from viewer import palette
from viewer.dialogs.common import Dialog, ask_for_file
from viewer.widgets import Drawing, button, column, label, row
from viewer.world.ink import Ink
from viewer.world.instruments import map_image

FIELDS: dict[str, dict[str, tuple[str, float, float, int]]] = {  # label, lowest, highest, decimals
    "ORBIT": {
        "orbit.altitude_km": ("Altitude (km)", -1000, 190000, 1),
        "orbit.eccentricity": ("Eccentricity", 0, 0.99, 5),
        "orbit.inclination_deg": ("Inclination (°)", 0, 180, 3),
        "orbit.raan_deg": ("Ascending node (°)", -360, 360, 3),
        "orbit.arg_perigee_deg": ("Perigee from node (°)", -360, 360, 3),
        "orbit.true_anomaly_deg": ("True anomaly (°)", -360, 360, 3),
    },
    "SPACECRAFT": {
        "spacecraft.mass_kg": ("Mass (kg)", 0.01, 1e5, 2),
        **{f"size.{index}": (f"Size, {axis} (m)", 0.001, 1000, 3) for index, axis in enumerate("xyz")},
        **{f"inertia.{index}": (f"Inertia, {axis} (kg m²)", 0, 1e7, 5) for index, axis in enumerate("xyz")},
        "spacecraft.wheels.max_torque_nm": ("Wheel torque (N m)", 0, 100, 6),
        "spacecraft.camera.field_of_view_deg": ("Camera's view (°)", 0.1, 120, 1),
    },
    "TARGET": {
        "target.latitude_deg": ("Latitude (°)", -90, 90, 3),
        "target.longitude_deg": ("Longitude (°)", -180, 180, 3),
        "target.height_km": ("Cloud height (km)", 0, 60, 1),
        "target.wind_m_s": ("Wind (m/s)", 0, 200, 1),
        "target.wind_from_deg": ("Wind from (°)", -360, 360, 0),
    },
}


def _values_of(scene: Scene) -> dict[str, Any]:
    orbit, eruption = Elements.of(*scene.orbit.state()), eruption_of(scene.target, scene.time.start_utc)
    angles = (orbit.inclination_rad, orbit.raan_rad, orbit.arg_perigee_rad, orbit.true_anomaly_rad)
    place = latitude_longitude(eruption.vent or eruption.track.waypoints[0].vertical)
    values = [(orbit.semi_major_axis_m - WGS84_RADIUS_M) / 1e3, orbit.eccentricity, *(each / DEGREE for each in angles)]
    return {
        **dict(zip(FIELDS["ORBIT"], values, strict=True)),
        **{f"size.{index}": each for index, each in enumerate(scene.spacecraft.size_m)},
        **{f"inertia.{index}": each[index] for index, each in enumerate(scene.spacecraft.inertia_kg_m2)},
        "target.latitude_deg": place[0] / DEGREE,
        "target.longitude_deg": place[1] / DEGREE,
    }


class _Map(Drawing):
    def __init__(self, on_click: Callable[[float, float], None]) -> None:
        super().__init__(170, "Click to place the vent.")
        self.setFixedWidth(340)
        self._on_click, self.place_deg = on_click, (0.0, 0.0)

    def draw(self, ink: Ink) -> None:
        ink.painter.drawImage(QRectF(0, 0, *ink.size), map_image(2 * self.width()))
        ink.pen(palette.VERMILION, 1.0, 2.0)
        ink.circle(((0.5 + self.place_deg[1] / 360) * ink.size[0], (0.5 - self.place_deg[0] / 180) * ink.size[1]), 4)

    def mousePressEvent(self, event: QMouseEvent | None) -> None:
        if event:
            self._on_click(
                90 - 180 * event.position().y() / self.height(), 360 * event.position().x() / self.width() - 180
            )


class SceneEditor(Dialog):
    def __init__(self, parent: QWidget, loaded: LoadedScene, on_fly: Callable[[LoadedScene], object]) -> None:
        super().__init__(parent, "Edit the scene")
        scene = loaded.scene
        self._loaded, self._scene, self._on_fly, values = loaded, scene, on_fly, _values_of(scene)
        self.title, self._start = QLineEdit(scene.title), QLineEdit(iso(scene.time.start_utc))
        self._at_pass, self.problem = QCheckBox("Move it to the next daylight pass"), label(wraps=True)
        self._at_pass.setChecked(True)
        self.volcano, self._map, self.numbers = QComboBox(), _Map(self.place_vent), dict[str, QDoubleSpinBox]()
        self.volcano.addItems(["Choose a volcano…", *sorted(each.name for each in volcanoes().values())])
        self.volcano.currentTextChanged.connect(self._choose_volcano)
        forms = []
        for heading, fields in FIELDS.items():
            form = QFormLayout()
            for key, (text, low, high, decimals) in fields.items():
                form.addRow(text, box := QDoubleSpinBox())
                box.setDecimals(decimals)
                box.setRange(low, high)
                box.setValue(values[key] if key in values else reduce(getattr, key.split("."), scene))  # type: ignore[arg-type]
                box.valueChanged.connect(self._show_vent)
                self.numbers[key] = box
            forms.append(
                column(
                    label(heading, "heading"),
                    *([self.volcano, self._map] if heading == "TARGET" else []),
                    form,
                    None,
                    margin=6,
                )
            )
        self._first = {key: box.value() for key, box in self.numbers.items()}
        self.fly = button("Fly it", self._fly, primary=True)
        buttons = row(button("Save as a scene…", self._save), None, button("Cancel", self.reject), self.fly)
        self.setLayout(
            column(
                row(label("Title"), self.title, label("Start"), self._start, self._at_pass),
                row(*forms),
                self.problem,
                buttons,
                margin=14,
            )
        )
        self._show_vent()

    def place_vent(self, latitude_deg: float, longitude_deg: float) -> None:
        self.numbers["target.latitude_deg"].setValue(latitude_deg)
        self.numbers["target.longitude_deg"].setValue(longitude_deg)

    def _choose_volcano(self, name: str) -> None:
        if volcano := volcanoes().get(name.lower()):
            self.place_vent(volcano.latitude_deg, volcano.longitude_deg)
            self.numbers["target.height_km"].setValue(
                max(self.numbers["target.height_km"].value(), volcano.summit_km + 4)
            )

    def _show_vent(self) -> None:
        self._map.place_deg = self.numbers["target.latitude_deg"].value(), self.numbers["target.longitude_deg"].value()
        self._map.update()

    def _settings(self) -> list[str]:
        now = {key: box.value() for key, box in self.numbers.items()}
        changed = {key.partition(".")[0] for key in now if now[key] != self._first[key]}
        edits: dict[str, Any] = {
            key: value for key, value in now.items() if key.partition(".")[0] in changed - {"size", "inertia"}
        }
        if "size" in changed:
            edits["spacecraft.size_m"] = [now[f"size.{index}"] for index in range(3)]
        if "inertia" in changed:
            inertia = np.array(self._scene.spacecraft.inertia_kg_m2, float)
            np.fill_diagonal(inertia, [now[f"inertia.{index}"] for index in range(3)])
            edits["spacecraft.inertia_kg_m2"] = inertia.tolist()
        if self.title.text() != self._scene.title:
            edits["title"] = self.title.text()
        edits |= {"time.start_utc": self._start.text(), "time.start_at_pass": self._at_pass.isChecked()}
        return [f"{key}={json.dumps(value, ensure_ascii=False)}" for key, value in edits.items()]

    def _edited(self) -> LoadedScene | None:
        try:
            return reload(self._loaded, Options(settings=self._settings()))
        except BadInput as error:
            self.problem.setText(f"▲ {str(error).removeprefix('--set: ')}")
            return None

    def _fly(self) -> None:
        if loaded := self._edited():
            self.accept()
            self._on_fly(loaded)

    def _save(self) -> None:
        def write(path: Path) -> None:
            if loaded:
                write_whole(path, scene_text(loaded.scene))
                self.problem.setText(" ".join([f"Saved as {path}.", *loaded.notes]))

        if loaded := self._edited():
            ask_for_file(self, "Save the scene", write, "my-scene.toml")
