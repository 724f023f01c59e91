"""The menu bar. Every key's action is here too."""

from collections.abc import Callable
from functools import partial

from PyQt6.QtGui import QAction, QActionGroup
from PyQt6.QtWidgets import QMenu, QMenuBar

from scenes.languages import phrase, tr
from viewer.controls.actions import ACTIONS
from viewer.panels.base import Cockpit
from viewer.panels.units import fill_fault_menu
from viewer.world.look import OVERLAYS, Look
from viewer.world.quality import Governor

MENUS = {
    phrase("File"): (
        "start_screen",
        "open",
        "paste",
        "edit_scene",
        "build_spacecraft",
        "save_recording",
        "save_report",
        "save_design",
        "save_still",
        "quit",
    ),
    phrase("Flight"): (
        "pause",
        "step",
        "slower",
        "faster",
        "next_pass",
        "next_contact",
        "rewind",
        "restart",
        "take_picture",
        "uplink_orbit",
        "deploy_panels",
        "acknowledge",
    ),
    phrase("Faults"): (),
    phrase("View"): ("console", "next_view", "next_channel", "layout", "full_screen", "picture_only", "mute"),
    phrase("Training"): ("course", "classroom", "instructor", "attempts"),
    phrase("Tours"): ("walkthrough", "make_tour", "tour_back", "tour_next", "take_controls"),
    phrase("Help"): ("help", "controls"),
}
QUALITIES = {"auto": phrase("Quality: auto"), "low": phrase("Quality: low"), "high": phrase("Quality: high")}


def _switch(menu: QMenu, title: str, is_on: bool, on_click: Callable[[], object]) -> QAction:
    action = QAction(title, menu)
    action.setCheckable(True)
    action.setChecked(is_on)
    action.triggered.connect(lambda: on_click())
    menu.addAction(action)
    return action


def menu_bar(cockpit: Cockpit, look: Look, governor: Governor) -> QMenuBar:
    bar = QMenuBar()
    menus = {title: QMenu(tr(title), bar) for title in MENUS}
    for title, names in MENUS.items():
        bar.addMenu(menus[title])
        for name in names:
            keys = cockpit.inputs.keyboard.text(name).replace("&", "&&")
            menus[title].addAction(f"{tr(ACTIONS[name].title)}\t{keys}", partial(cockpit.act, name))
    fill_fault_menu(menus["Faults"], cockpit)
    menus["View"].addSeparator()
    for name, title in OVERLAYS.items():
        _switch(menus["View"], tr(title), name in look.shown, partial(look.shown.symmetric_difference_update, {name}))
    menus["View"].addSeparator()
    group = QActionGroup(bar)
    for choice, title in QUALITIES.items():
        choose = partial(setattr, governor, "choice", choice)
        group.addAction(_switch(menus["View"], tr(title), choice == governor.choice, choose))
    return bar
