"""One dark theme, and icons drawn to suit it."""

from functools import cache
from pathlib import Path
from string import Template

from PyQt6.QtCore import QByteArray, Qt
from PyQt6.QtGui import QColor, QIcon, QImage, QPainter, QPalette, QPixmap
from PyQt6.QtSvg import QSvgRenderer
from PyQt6.QtWidgets import QApplication

from viewer import palette
from viewer.common.icons import EMBLEM_SVG, outline
from viewer.widgets.painter import ensure_a_font, font_of


def image_of_svg(svg: str, side_px: int) -> QImage:
    image = QImage(side_px, side_px, QImage.Format.Format_ARGB32_Premultiplied)
    image.fill(Qt.GlobalColor.transparent)
    with QPainter(image) as painter:
        QSvgRenderer(QByteArray(svg.encode())).render(painter)
    return image


@cache
def icon(name: str, colour: str = palette.TEXT) -> QIcon:
    return QIcon(QPixmap.fromImage(image_of_svg(f'<svg viewBox="0 0 24 24">{outline(name, colour)}</svg>', 96)))


def apply_theme(application: QApplication) -> None:
    ensure_a_font()
    application.setStyle("Fusion")
    colours, role = QPalette(QColor(palette.RAISED), QColor(palette.PANEL)), QPalette.ColorRole
    for roles, colour in (
        ((role.WindowText, role.Text, role.ButtonText, role.ToolTipText), palette.TEXT),
        ((role.Base, role.HighlightedText, role.ToolTipBase), palette.BACKGROUND),
        ((role.Highlight, role.Link), palette.ACCENT),
        ((role.PlaceholderText,), palette.MUTED),
    ):
        for each in roles:
            colours.setColor(each, QColor(colour))
    application.setPalette(colours)
    application.setFont(font_of(12))
    application.setWindowIcon(QIcon(QPixmap.fromImage(image_of_svg(EMBLEM_SVG, 256))))
    application.setStyleSheet(
        Template((Path(__file__).parent / "theme.qss").read_text("utf-8")).substitute(vars(palette))
    )
