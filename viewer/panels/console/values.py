"""Every parameter's last value, with its limits. Tick one to plot it."""

from PyQt6.QtCore import Qt
from PyQt6.QtGui import QColor
from PyQt6.QtWidgets import QHeaderView, QLineEdit, QTreeWidget, QTreeWidgetItem

from scenes.dictionary.entry import Parameter
from scenes.dictionary.parameters import PARAMETERS, grouped
from scenes.snapshot import Operations
from viewer import palette
from viewer.common.operating import MOST_PLOTS, freshness, limits_text, reading, shown_parameters
from viewer.panels.base import Cockpit
from viewer.panels.console.base import ConsolePanel
from viewer.widgets import column, label, tip

CHECKED, UNCHECKED = Qt.CheckState.Checked, Qt.CheckState.Unchecked


class ValuesPanel(ConsolePanel):
    def __init__(self, cockpit: Cockpit) -> None:
        super().__init__(cockpit)
        self.heading, self.search, self.tree = label(role="heading"), QLineEdit(), QTreeWidget()
        self.search.setPlaceholderText("Find a parameter, and tick it to plot it")
        self.search.setClearButtonEnabled(True)
        self.search.textChanged.connect(self._narrow)
        self.search.returnPressed.connect(self.leave_text)
        self.items: dict[str, QTreeWidgetItem] = {}
        self._limits: dict[str, tuple[float | None, float | None]] = {}
        self._shown: object = None
        self._fill()
        self.setLayout(column(self.heading, self.search, self.tree, margin=2))

    def _fill(self) -> None:
        tree = self.tree
        tree.setHeaderLabels(["Parameter", "Value", "Limits"])
        tree.setFocusPolicy(Qt.FocusPolicy.NoFocus)
        tree.setSelectionMode(QTreeWidget.SelectionMode.NoSelection)
        tree.setUniformRowHeights(True)
        tree.setIndentation(10)
        tree.setMinimumHeight(60)
        if header := tree.header():
            header.setStretchLastSection(False)
            header.setSectionResizeMode(0, QHeaderView.ResizeMode.Stretch)
            header.resizeSection(1, 92)
            header.resizeSection(2, 54)
        for title, parameters in shown_parameters(self.live.units).items():
            group = QTreeWidgetItem(tree, [title])
            group.setForeground(0, QColor(palette.ACCENT))
            group.setExpanded(True)
            for each in parameters:
                self._add(group, each)
        tree.itemClicked.connect(self._clicked)

    def _add(self, group: QTreeWidgetItem, parameter: Parameter) -> None:
        limits = self._limits[parameter.name] = parameter.limits_in(self.scene)
        item = self.items[parameter.name] = QTreeWidgetItem(group, [parameter.name, "", limits_text(*limits)])
        item.setFlags(Qt.ItemFlag.ItemIsEnabled)  # a click anywhere on the line ticks it
        item.setCheckState(0, CHECKED if parameter.name in self.live.plotted else UNCHECKED)
        item.setToolTip(0, tip(f"{parameter.name}: {parameter.meaning}"))
        item.setToolTip(2, tip(item.text(2)))

    def _clicked(self, item: QTreeWidgetItem) -> None:
        if (name := item.text(0)) not in self.items:
            return
        plotted = self.live.plotted
        if name in plotted:
            plotted.remove(name)
        elif len(grouped(PARAMETERS[each] for each in (*plotted, name))) <= MOST_PLOTS:
            plotted.append(name)
        else:
            self.live.messages.put(f"There is room for {MOST_PLOTS} plots. Untick one, or clear them.")
        self.live.publish_again()

    def _narrow(self, text: str) -> None:
        words = text.lower().split()
        for name, item in self.items.items():
            item.setHidden(not all(word in f"{name} {PARAMETERS[name].meaning.lower()}" for word in words))
        for group in {id(each): each for item in self.items.values() if (each := item.parent())}.values():
            group.setHidden(all(child.isHidden() for child in map(group.child, range(group.childCount())) if child))

    def show_ground(self, operations: Operations, t_s: float) -> None:
        ground = operations.ground
        is_fresh, sample = ground.has_signal(t_s), ground.sample
        self.heading.setText(freshness(ground, t_s))
        if (content := (id(ground.frame), ground.frames, is_fresh, tuple(self.live.plotted))) == self._shown:
            return
        self._shown = content
        for name, item in self.items.items():
            text, is_out = reading(PARAMETERS[name], sample, *self._limits[name]) if sample else ("–", False)
            colour = palette.WARNING if is_out else palette.TEXT if is_fresh else palette.MUTED
            item.setCheckState(0, CHECKED if name in self.live.plotted else UNCHECKED)
            item.setText(1, text)
            item.setForeground(1, QColor(colour))
