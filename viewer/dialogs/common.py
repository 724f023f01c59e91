"""Dialogs never block: the flight goes on behind them."""

import traceback
from collections.abc import Callable
from pathlib import Path

from PyQt6.QtCore import Qt
from PyQt6.QtGui import QShowEvent
from PyQt6.QtWidgets import QDialog, QFileDialog, QMessageBox, QWidget

from scenes.common.errors import BadInput, Failure
from scenes.languages.catalogues import read_language
from scenes.languages.translating import speak
from viewer.common.settings import Settings

TITLE_BAR_PX = 32


class Dialog(QDialog):
    def __init__(self, parent: QWidget, title: str) -> None:
        super().__init__(parent)
        self.setWindowTitle(title)
        self.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)

    def showEvent(self, event: QShowEvent | None) -> None:
        if event and not event.spontaneous() and (screen := self.screen()):
            room = screen.availableGeometry().adjusted(0, TITLE_BAR_PX, 0, 0)
            if self.width() > room.width() or self.height() > room.height():
                self.resize(self.size().boundedTo(room.size()))
                self.move(room.center().x() - self.width() // 2, room.top() - TITLE_BAR_PX)
        super().showEvent(event)


def reason_for(error: Exception) -> str:
    """An error that nobody foresaw also leaves its traceback, for a bug report."""
    if isinstance(error, BadInput | Failure | OSError):
        return str(error)
    traceback.print_exception(error)
    return f"Ashwatch met an error of its own, and the present flight goes on: {error!r}"


def complain(parent: QWidget, text: str, title: str = "That did not work") -> None:
    box = QMessageBox(QMessageBox.Icon.Warning, title, "", parent=parent)
    box.setTextFormat(Qt.TextFormat.PlainText)
    box.setText(text)
    box.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
    box.open()


def change_language(parent: QWidget, settings: Settings, code: str) -> bool:
    """Whether it could be done. What is on the screen must then be made again."""
    try:
        speak(read_language(code))
    except BadInput as error:
        complain(parent, str(error))
        return False
    settings.language = code
    return True


def ask_for_file(parent: QWidget, title: str, on_choice: Callable[[Path], object], save_as: str = "") -> None:
    """With a name to suggest, it asks where to save."""

    def chosen(name: str) -> None:
        try:
            on_choice(Path(name))
        except OSError as error:
            complain(parent, f"{error.filename or name}: {error.strerror}")

    dialog = QFileDialog(parent, title)
    dialog.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
    if save_as:
        dialog.setAcceptMode(QFileDialog.AcceptMode.AcceptSave)
        dialog.setDefaultSuffix(Path(save_as).suffix[1:])
        dialog.selectFile(save_as)
    else:
        dialog.setFileMode(QFileDialog.FileMode.ExistingFile)
    dialog.fileSelected.connect(chosen)
    dialog.open()
