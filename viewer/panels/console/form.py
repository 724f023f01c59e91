"""A form for any telecommand, made from the command's own schema."""

import re
from collections.abc import Callable, Collection
from typing import Any

from PyQt6.QtWidgets import QComboBox, QFormLayout, QLineEdit, QWidget

from physics.commands import COMMANDS, Command, make_command
from physics.commands.base import Telecommand
from scenes.common.errors import BadInput, quoted
from scenes.common.explaining import validated
from viewer.common.words import titled
from viewer.widgets import chooser, label, tip

SENT_OTHERWISE = ("schedule", "unschedule", "arm", "actuate", "stick")
FOR_MODES = {  # the arguments of `set_mode` that only some modes take
    "quaternion_wxyz": ("hold", "slew", "scan"),
    "roll_pitch_yaw_deg": ("hold", "slew", "scan"),
    "scan_rate_deg_s": ("scan",),
    "spin_angle_deg": ("spin_axis",),
}
USUAL_CHOICES = {"mode": "nadir", "estimator": "mekf"}
CLOCK = re.compile(r"(?:(\d{1,4}):)?(\d{1,4}):([0-5]\d)")


def seconds_of(text: str) -> float:
    if not (match := CLOCK.fullmatch(text)) or (match[1] and int(match[2]) >= 60):
        raise BadInput(f"{quoted(text)} is not a time on the mission's clock: write it like 1:30:00")
    return 3600.0 * int(match[1] or 0) + 60 * int(match[2]) + int(match[3])


def _parsed(text: str, schema: dict[str, Any]) -> Any:
    """What is no number is left as text, for the command to refuse in its own words."""
    if schema.get("type") == "array":
        words = [] if text.lower() == "nothing" else text.replace(",", " ").split()
        return [_parsed(each, schema["items"]) for each in words]
    try:
        return int(text) if schema.get("type") == "integer" else float(text)
    except ValueError:
        return text


class CommandForm(QWidget):
    def __init__(self, units: Collection[str], on_change: Callable[[], object]) -> None:
        super().__init__()
        self._units, self._on_change = units, on_change
        names = [
            name for name, kind in COMMANDS.items() if issubclass(kind, Telecommand) and name not in SENT_OTHERWISE
        ]
        self.name, self.at = chooser(names, lambda _: None), QLineEdit()
        self.name.setMaxVisibleItems(len(names))
        self.at.setPlaceholderText("now; or 1:30:00 of the mission")
        self.at.setToolTip(tip("A time on the mission's clock. The spacecraft keeps the command until then."))
        self.at.textChanged.connect(lambda: on_change())
        self.fields: dict[str, QComboBox | QLineEdit] = {}
        self._schemas: dict[str, dict[str, Any]] = {}
        self._rows = QFormLayout(self)
        self._rows.setContentsMargins(0, 0, 0, 0)
        self._rows.setSpacing(4)
        self._rows.addRow(label("Command"), self.name)
        self._rows.addRow(label("At"), self.at)
        self.name.currentIndexChanged.connect(self._lay_out)
        self._lay_out()

    def _lay_out(self) -> None:
        for field in self.fields.values():
            self._rows.removeRow(field)
        schema = COMMANDS[self.name.currentData()].model_json_schema()
        self.name.setToolTip(tip(schema["description"]))
        keys = sorted(
            set(schema["properties"]) - {"command"},
            key=lambda key: (key in FOR_MODES, list(schema["properties"]).index(key)),
        )
        self._schemas = {key: (each := schema["properties"][key]) | each.get("anyOf", [{}])[0] for key in keys}
        self.fields = {key: self._field(key, each) for key, each in self._schemas.items()}
        for place, (key, field) in enumerate(self.fields.items(), start=1):
            field.setToolTip(tip(self._schemas[key].get("description", "")))
            self._rows.insertRow(place, label(titled(key)), field)
        self._changed()

    def _field(self, key: str, schema: dict[str, Any]) -> QComboBox | QLineEdit:
        default = schema.get("default")
        if "enum" not in schema and schema.get("type") != "boolean":
            line = QLineEdit(", ".join(map(str, default)) if isinstance(default, list) else "")
            line.setPlaceholderText("" if default is None or isinstance(default, list) else str(default))
            line.textChanged.connect(self._changed)
            return line
        choice = chooser(
            [each for each in schema.get("enum", ()) if key != "unit" or each in self._units], lambda _: None
        )
        for text, value in (("On", True), ("Off", False), ("As it is", None))[
            : 0 if "enum" in schema else 2 + (default is None)
        ]:
            choice.addItem(text, value)
        first = USUAL_CHOICES.get(key, default)
        choice.setCurrentIndex(next((place for place in range(choice.count()) if choice.itemData(place) == first), 0))
        choice.setMaxVisibleItems(20)
        choice.currentIndexChanged.connect(self._changed)
        return choice

    def _applies(self, key: str) -> bool:
        mode = self.fields.get("mode")
        return key not in FOR_MODES or (isinstance(mode, QComboBox) and mode.currentData() in FOR_MODES[key])

    def _changed(self) -> None:
        for key, field in self.fields.items():
            self._rows.setRowVisible(field, self._applies(key))
        self._on_change()

    def command(self) -> Command:
        """Raises BadInput."""
        keys: dict[str, Any] = {"command": self.name.currentData()}
        for key in filter(self._applies, self.fields):
            if isinstance(field := self.fields[key], QComboBox):
                keys[key] = field.currentData()
            elif text := field.text().strip():
                keys[key] = _parsed(text, self._schemas[key])
        command = validated(lambda: make_command(**keys))
        if at := self.at.text().strip():
            return validated(lambda: make_command("schedule", execute_at_s=seconds_of(at), order=command.keys))
        return command
