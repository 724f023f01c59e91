"""Menus of what can be done to a unit."""

from functools import partial

from PyQt6.QtWidgets import QMenu, QPushButton

from viewer.common.instructing import MEND, fault_choices
from viewer.common.words import titled
from viewer.panels.base import Cockpit
from viewer.widgets import button


def fill_fault_menu(menu: QMenu, cockpit: Cockpit) -> None:
    menu.setEnabled(cockpit.may_break_things)
    for name, unit in cockpit.live.units.items():
        menu.addMenu(inner := QMenu(titled(name), menu))
        for title, command in fault_choices(unit).items():
            inner.addAction(title, partial(cockpit.send, command))
    menu.addAction("Upset the computer", partial(cockpit.order, "upset"))
    menu.addAction("Geomagnetic storm", partial(cockpit.order, "storm"))


def unit_button(cockpit: Cockpit, unit: str) -> QPushButton:
    widget = button("⋯", explains=f"{titled(unit)}: isolate it, reset it, or choose a fault.", small=True)
    menu = QMenu(widget)
    menu.addAction("Isolate: stop using it", partial(cockpit.order, "isolate_unit", unit=unit))
    menu.addAction("Reset: off, on, and use it again", partial(cockpit.order, "reset_unit", unit=unit))
    if cockpit.may_break_things:
        menu.addSeparator()
        for title, command in fault_choices(cockpit.live.units[unit]).items():
            menu.addAction(title if title == MEND else f"Fault: {title.lower()}", partial(cockpit.send, command))
    widget.setMenu(menu)
    widget.setFixedWidth(24)
    return widget
