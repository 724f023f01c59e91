"""Menus of what can be done to a unit."""

from collections.abc import Iterator
from functools import partial
from typing import Any

from PyQt6.QtWidgets import QMenu, QPushButton

from physics.bus import FACE_NAMES
from physics.commands.units import AXIS_NAMES
from physics.keys import names_of
from physics.spacecraft.sensors.unit import SensorFault
from physics.spacecraft.torquers import TORQUER_FAULTS
from physics.spacecraft.wheels import WheelFault
from scenes.schema.spacecraft import Spacecraft
from viewer.panels.base import Cockpit, button
from viewer.words import titled

Order = dict[str, Any]


def breakable_units(craft: Spacecraft) -> Iterator[tuple[str, dict[str, Order]]]:
    """Each unit's name, and the commands that break and mend it."""

    def orders(family: str, kinds: Any, **which: Any) -> dict[str, Order]:
        faults = {titled(kind): {"name": f"fail_{family}", "kind": kind, **which} for kind in kinds}
        return (faults or {"Lost": {"name": f"fail_{family}", **which}}) | {
            "Mend": {"name": f"restore_{family}", **which}
        }

    yield from (
        (f"wheel{each}", orders("wheel", names_of(WheelFault), wheel=each))
        for each in range(1, len(craft.wheels.axes) + 1)
    )
    yield from (
        (name, orders("sensor", names_of(SensorFault), sensor=name))
        for name, each in craft.sensors.items()
        if each.fitted
    )
    for axis, most in zip(AXIS_NAMES, craft.torquers.max_dipole_a_m2, strict=True):
        if most:
            yield f"torquer_{axis}", orders("torquer", TORQUER_FAULTS, axis=axis)
    for face, watts in zip(FACE_NAMES, craft.power.face_peak_w, strict=True):
        if watts:
            yield f"solar_face_{face}", orders("solar_face", (), face=face)


def fill_fault_menu(menu: QMenu, cockpit: Cockpit) -> None:
    menu.clear()
    menu.setEnabled(cockpit.may_break_things)
    for unit, orders in breakable_units(cockpit.live.scene.spacecraft):
        menu.addMenu(inner := QMenu(titled(unit), menu))
        for title, order in orders.items():
            inner.addAction(title, partial(cockpit.order, **order))


def unit_button(cockpit: Cockpit, unit: str) -> QPushButton:
    widget = button("⋯", explains=f"{titled(unit)}: isolate it, reset it, or choose a fault.", small=True)
    menu = QMenu(widget)
    menu.addAction("Isolate: stop using it", partial(cockpit.order, "isolate_unit", unit=unit))
    menu.addAction("Reset: off, on, and use it again", partial(cockpit.order, "reset_unit", unit=unit))
    if cockpit.may_break_things:
        menu.addSeparator()
        for title, order in dict(breakable_units(cockpit.live.scene.spacecraft))[unit].items():
            menu.addAction(title if title == "Mend" else f"Fault: {title.lower()}", partial(cockpit.order, **order))
    widget.setMenu(menu)
    widget.setFixedWidth(24)
    return widget
