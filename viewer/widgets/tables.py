"""Tables of plain text."""

from collections.abc import Iterable, Sequence

from PyQt6.QtCore import Qt
from PyQt6.QtGui import QColor
from PyQt6.QtWidgets import QTableWidget, QTableWidgetItem

from viewer.widgets.parts import tip


def _dress(widget: QTableWidget, heads: Sequence[str]) -> None:
    widget.setColumnCount(len(heads))
    widget.setHorizontalHeaderLabels(heads)
    widget.setEditTriggers(QTableWidget.EditTrigger.NoEditTriggers)
    widget.setSelectionBehavior(QTableWidget.SelectionBehavior.SelectRows)
    top, side = widget.horizontalHeader(), widget.verticalHeader()
    if top is not None and side is not None:
        top.setStretchLastSection(True)
        top.setDefaultAlignment(Qt.AlignmentFlag.AlignLeft)
        side.setDefaultSectionSize(22)
        side.hide()


def table(heads: Sequence[str], rows: Iterable[Sequence[str]] = ()) -> QTableWidget:
    _dress(widget := QTableWidget(), heads)
    fill_table(widget, rows)
    return widget


def fill_table(widget: QTableWidget, rows: Iterable[Sequence[str]]) -> None:
    rows = list(rows)
    widget.setRowCount(len(rows))
    for down, cells in enumerate(rows):
        for across, text in enumerate(cells):
            widget.setItem(down, across, item := QTableWidgetItem(text))
            item.setToolTip(tip(text) if len(text) > 40 else "")
    for across in range(widget.columnCount() - 1):
        widget.resizeColumnToContents(across)


class LiveTable(QTableWidget):
    """For a panel: it leaves the keys to the flight, wraps its last column, and is filled only when it has changed."""

    def __init__(self, heads: Sequence[str]) -> None:
        super().__init__()
        _dress(self, heads)
        self.setFocusPolicy(Qt.FocusPolicy.NoFocus)
        self.setSelectionMode(QTableWidget.SelectionMode.SingleSelection)
        self.setHorizontalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)
        self.setShowGrid(False)
        self.setMinimumHeight(60)
        self._shown: object = None

    @property
    def chosen(self) -> int | None:
        return next((each.row() for each in self.selectedIndexes()), None)

    def show_rows(self, rows: Sequence[Sequence[str]], colours: Sequence[str] = ()) -> None:
        if (rows, colours, self.width()) == self._shown:
            return
        self._shown = rows, colours, self.width()
        fill_table(self, rows)
        for down, colour in enumerate(colours):
            for item in filter(None, (self.item(down, across) for across in range(self.columnCount()))):
                item.setForeground(QColor(colour))
        self.resizeRowsToContents()
