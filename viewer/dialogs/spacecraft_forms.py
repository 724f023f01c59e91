"""The pages of the spacecraft builder. Each gives back only what was changed, as keys of `[spacecraft]`."""

from collections.abc import Callable, Sequence
from functools import partial
from operator import attrgetter
from typing import Any

import numpy as np
from PyQt6.QtWidgets import QCheckBox, QComboBox, QFormLayout, QLineEdit, QWidget

from physics.bus import FACE_NAMES
from scenes.loading.catalogue import catalogue, figures_of
from scenes.schema.spacecraft import Spacecraft
from scenes.schema.structure import Rods
from viewer.common.words import titled
from viewer.dialogs.forms import WHEEL_LAYOUTS, Edits, NumberField
from viewer.widgets import row

DIRECTIONS = dict(zip(FACE_NAMES, (side * axis for axis in np.eye(3) for side in (1, -1)), strict=True))
LAYOUTS = WHEEL_LAYOUTS | {f"One, on {name[1]}": [DIRECTIONS[name].tolist()] for name in FACE_NAMES[::2]}
SENSOR_FIGURES = {
    "gyro": {"noise_deg_s": "Noise (°/s)", "bias_deg_s": "Bias (°/s)"},
    "magnetometer": {"noise_nt": "Noise (nT)", "bias_nt": "Bias (nT)"},
    "star_tracker": {"noise_arcsec": "Noise (″)"},
}


class Page(QWidget):
    """Its rows are fields for dotted keys of one table. `on_change` is called at each keystroke."""

    def __init__(self, table: object, on_change: Callable[[], None]) -> None:
        super().__init__()
        self._table, self._on_change, self.rows = table, on_change, QFormLayout(self)
        self.fields: dict[str, list[NumberField]] = {}
        self.boxes: dict[str, QCheckBox] = {}
        self.menus: dict[str, QComboBox] = {}
        self._choices: dict[str, list[Any]] = {}

    def numbers(self, key: str, title: str, values: Sequence[float] | float | None = None) -> None:
        values = attrgetter(key)(self._table) if values is None else values
        self.fields[key] = [NumberField(title, each) for each in np.atleast_1d(values).tolist()]
        for field in self.fields[key]:
            field.textChanged.connect(lambda: self._on_change())
        self.rows.addRow(title, row(*self.fields[key]))

    def tick(self, key: str, title: str) -> None:
        self.boxes[key] = box = QCheckBox(title)
        box.setChecked(attrgetter(key)(self._table))
        box.toggled.connect(lambda: self._on_change())
        self.rows.addRow(box)

    def menu(self, key: str, title: str, present: str, choices: dict[str, Any]) -> None:
        self.menus[key], self._choices[key] = QComboBox(), [None, *choices.values()]
        self.menus[key].addItems([present, *choices])
        self.menus[key].currentIndexChanged.connect(lambda: self._on_change())
        self.rows.addRow(title, self.menus[key])

    def part(self, kind: str, title: str = "Part") -> None:
        """Choosing one writes its figures into the fields, where they can then be changed."""
        present = attrgetter(f"{kind}.part")(self._table) or "As entered"
        self.menu(f"{kind}.part", title, present, {name: name for name in catalogue()[kind]})
        self.menus[f"{kind}.part"].currentIndexChanged.connect(partial(self._fill, kind))

    def _fill(self, kind: str, index: int) -> None:
        figures = figures_of(kind, self._choices[f"{kind}.part"][index]) if index else {}
        for key, fields in self.fields.items():
            if key.startswith(f"{kind}.") and (name := key.partition(".")[2]) in figures:
                for field, value in zip(fields, np.atleast_1d(figures[name]).tolist(), strict=True):
                    field.set(value)
            elif key.startswith(f"{kind}.") and not index:
                for field in fields:
                    field.reset()

    def value(self, key: str) -> Any:
        values = [each.value for each in self.fields[key]]
        return values if len(values) > 1 else values[0]

    def edits(self) -> Edits:
        edits = {
            key: self._choices[key][menu.currentIndex()] for key, menu in self.menus.items() if menu.currentIndex()
        }
        for key, fields in self.fields.items():
            if any(each.is_changed for each in fields) or f"{key.partition('.')[0]}.part" in edits:
                edits[key] = self.value(key)
        return edits | {
            key: box.isChecked() for key, box in self.boxes.items() if box.isChecked() != attrgetter(key)(self._table)
        }


class BodyPage(Page):
    def __init__(self, craft: Spacecraft, on_change: Callable[[], None]) -> None:
        super().__init__(craft, on_change)
        self._craft, self.name = craft, QLineEdit(craft.name)
        self.name.textChanged.connect(lambda: on_change())
        self.rows.addRow("Name", self.name)
        self.numbers("mass_kg", "Mass (kg)")
        self.numbers("size_m", "Size: x, y, z (m)")
        self.tick("inertia_from_shape", "Work out the inertia from the box and the panels")
        self.numbers("inertia_kg_m2", "Inertia (kg m²)", np.diag(craft.inertia_kg_m2).tolist())
        self.numbers("centre_of_mass_m", "Centre of mass (m)")
        self.numbers("residual_dipole_a_m2", "Residual dipole (A m²)")
        present = next(
            (name for name, each in DIRECTIONS.items() if tuple(each) == craft.camera.boresight_body), "As entered"
        )
        self.menu(
            "camera.boresight",
            "The camera looks along",
            present,
            {name: each.tolist() for name, each in DIRECTIONS.items()},
        )
        self.numbers("camera.field_of_view_deg", "Its view (°)")
        self.boxes["inertia_from_shape"].toggled.connect(self._offer_inertia)
        self._offer_inertia()

    def _offer_inertia(self) -> None:
        for field in self.fields["inertia_kg_m2"]:
            field.setEnabled(not self.boxes["inertia_from_shape"].isChecked())

    def show_worked_out(self, craft: Spacecraft) -> None:
        for field, moment in zip(self.fields["inertia_kg_m2"], np.diag(craft.inertia_kg_m2).tolist(), strict=True):
            if craft.inertia_from_shape:
                field.blockSignals(True)
                field.set(moment, digits=4)
                field.blockSignals(False)

    def edits(self) -> Edits:
        edits = super().edits() | {"name": self.name.text()}
        if (moments := edits.pop("inertia_kg_m2", None)) and not self.boxes["inertia_from_shape"].isChecked():
            inertia = np.array(self._craft.inertia_kg_m2, float)
            np.fill_diagonal(inertia, moments)
            edits["inertia_kg_m2"] = inertia.tolist()
        return edits


class ActuatorsPage(Page):
    def __init__(self, craft: Spacecraft, on_change: Callable[[], None]) -> None:
        super().__init__(craft, on_change)
        self.menu("wheels.axes", "Wheels", f"As they are: {len(craft.wheels.axes)}", LAYOUTS)
        self.part("wheels", "Their part")
        self.numbers("wheels.momentum_nms", "Momentum (N m s)", float(f"{craft.wheels.capacity_nms:.4g}"))
        self.numbers("wheels.max_torque_nm", "Torque (N m)")
        self.numbers("wheels.max_rpm", "Top speed (rpm)")
        self.part("torquers", "Torquers")
        self.numbers("torquers.max_dipole_a_m2", "Their dipoles (A m²)")
        self.numbers("magnet_a_m2", "A magnet (A m²)")
        rods: dict[str, list[Edits]] = {"None": []}
        rods |= {
            f"Three on {one} and three on {other}": [
                Rods(axis=DIRECTIONS[f"+{each}"].tolist()).model_dump() for each in (one, other)
            ]
            for one, other in ("xy", "xz", "yz")
        }
        self.menu("rods", "Hysteresis rods", f"As they are: {sum(each.count for each in craft.rods)}", rods)
        self._had_wheels = bool(craft.wheels.axes)
        self.menus["wheels.axes"].currentIndexChanged.connect(self._offer_wheels)
        self._offer_wheels()

    def _offer_wheels(self) -> None:
        has_wheels = bool(LAYOUTS.get(self.menus["wheels.axes"].currentText(), self._had_wheels))
        fields = (each for key, fields in self.fields.items() if key.startswith("wheels.") for each in fields)
        for widget in (self.menus["wheels.part"], *fields):
            widget.setEnabled(has_wheels)

    def edits(self) -> Edits:
        edits = super().edits()
        if "wheels.max_rpm" in edits:
            edits["wheels.momentum_nms"] = self.value("wheels.momentum_nms")
        return edits | ({"wheels.each": []} if "wheels.axes" in edits else {})


def sensors_page(craft: Spacecraft, on_change: Callable[[], None]) -> Page:
    page = Page(craft, on_change)
    for name in craft.sensors:
        page.tick(f"{name}.fitted", titled(name))
        if name in catalogue():
            page.part(name)
        for key, title in SENSOR_FIGURES.get(name, {}).items():
            page.numbers(f"{name}.{key}", title)
    return page


class PowerPage(Page):
    def __init__(self, craft: Spacecraft, on_change: Callable[[], None]) -> None:
        super().__init__(craft, on_change)
        self.numbers("power.battery_wh", "Battery (Wh)")
        self.numbers("power.bus_w", "Steady load (W)")
        for index, axis in enumerate("xyz"):
            self.numbers(axis, f"Cells on +{axis}, -{axis} (W)", craft.power.face_peak_w[2 * index : 2 * index + 2])

    def edits(self) -> Edits:
        edits = {key: value for key, value in super().edits().items() if key not in "xyz"}
        return edits | {"power.face_peak_w": [each for axis in "xyz" for each in self.value(axis)]}
