"""The fields of a telecommand, as widgets."""

from collections.abc import Callable, Collection

from PyQt6.QtWidgets import QComboBox, QFormLayout, QLineEdit, QWidget

from physics.commands import Command
from viewer.common.command_forms import FOR_MODES, FORMS, FormField, command_from, fields_for, purpose_of
from viewer.widgets import chooser, label, tip


class CommandForm(QWidget):
    def __init__(self, units: Collection[str], on_change: Callable[[], object]) -> None:
        super().__init__()
        self._units, self._on_change = units, on_change
        self.name, self.at = chooser(FORMS, lambda _: None), QLineEdit()
        self.name.setMaxVisibleItems(len(FORMS))
        self.at.setPlaceholderText("now; or 1:30:00 of the mission")
        self.at.setToolTip(tip("A time on the mission's clock. The spacecraft keeps the command until then."))
        self.at.textChanged.connect(lambda: on_change())
        self.fields: dict[str, QComboBox | QLineEdit] = {}
        self._rows = QFormLayout(self)
        self._rows.setContentsMargins(0, 0, 0, 0)
        self._rows.setSpacing(4)
        self._rows.addRow(label("Command"), self.name)
        self._rows.addRow(label("At"), self.at)
        self.name.currentIndexChanged.connect(self._lay_out)
        self._lay_out()

    def _lay_out(self) -> None:
        for widget in self.fields.values():
            self._rows.removeRow(widget)
        self.name.setToolTip(tip(purpose_of(self.name.currentData())))
        self.fields = {}
        for place, field in enumerate(fields_for(self.name.currentData(), self._units), start=1):
            self.fields[field.key] = widget = self._choice(field) if field.choices else self._line(field)
            widget.setToolTip(tip(field.meaning))
            self._rows.insertRow(place, label(field.title), widget)
        self._changed()

    def _line(self, field: FormField) -> QLineEdit:
        line = QLineEdit(field.first)
        line.setPlaceholderText(field.hint)
        line.textChanged.connect(self._changed)
        return line

    def _choice(self, field: FormField) -> QComboBox:
        choice, values = chooser((), lambda _: None), [value for _, value in field.choices]
        for text, value in field.choices:
            choice.addItem(text, value)
        choice.setCurrentIndex(values.index(field.first) if field.first in values else 0)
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
        filled = {
            key: field.currentData() if isinstance(field, QComboBox) else field.text()
            for key, field in self.fields.items()
            if self._applies(key)
        }
        return command_from(filled | {"command": self.name.currentData()}, self.at.text())
