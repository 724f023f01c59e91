"""Where a window first stands, and how large it is."""

from PyQt6.QtCore import QByteArray, QSize
from PyQt6.QtWidgets import QWidget

from viewer.common.settings import Settings
from viewer.dialogs.common import TITLE_BAR_PX

USUAL_SIZE, SMALLEST_SIZE = QSize(1600, 940), QSize(640, 400)


def take_place(window: QWidget, settings: Settings) -> None:
    window.setMinimumSize(SMALLEST_SIZE)
    if not window.restoreGeometry(QByteArray.fromHex(settings.geometry.encode())) and (screen := window.screen()):
        window.resize(screen.availableSize().boundedTo(USUAL_SIZE) - QSize(0, TITLE_BAR_PX))


def remember_place(window: QWidget, settings: Settings) -> None:
    settings.geometry = window.saveGeometry().toHex().data().decode()
