import gc
import os
import random
import time

import numpy as np
import psutil
from PyQt6.QtWidgets import QAbstractButton, QComboBox, QDialog, QLineEdit, QTabWidget

from physics.commands import make_command
from physics.flight.controllers.choice import LAW_NAMES
from physics.flight.estimators.choice import Estimator
from physics.keys import names_of
from scenes.loading.listing import list_scenes
from scenes.loading.loader import FIRST_FLIGHT
from scenes.runtime.flight import Flight
from scenes.schema.scene import KINDS
from tests.viewer.stick import plugged

KEYS = [*"wsadqe1234560vnhcktpmo", *"F5 F6 F7 F8 space comma period period period slash BackSpace Right Left".split()]  # noqa: SIM905
SCENES = {kind: [each.name for each in list_scenes() if each.kind == kind] for kind in KINDS}
SCENES["console"] = ["operations", "drill-first-pass", "drill-plan-a-pass", "drill-went-safe", "drill-shift"]
SCENES["seeker"] = [each.name for each in list_scenes() if each.name.startswith("ash-")]
TYPED = ("", "0", "1", "-3", "45", "900", "1e9", "nan", "00:20:00", "+60", "<b>ü")


def use_any_control(page, generator):
    """On the page: a button, a list, a field or a tab."""
    kind = generator.choice([QAbstractButton, QAbstractButton, QComboBox, QLineEdit, QTabWidget])
    if not (usable := [each for each in page.findChildren(kind) if each.isVisible() and each.isEnabled()]):
        return
    control = generator.choice(usable)
    if kind is QLineEdit:
        control.setText(generator.choice(TYPED))
    elif kind is QAbstractButton:
        control.click()
    elif control.count():
        control.setCurrentIndex(generator.randrange(control.count()))


def flights_alive():
    gc.collect()
    return sum(issubclass(type(each), Flight) for each in gc.get_objects())


def accept_dialogs(driver):
    """Apart from the test, whose own variables would keep the last dialog and its flight alive."""
    for dialog in [each for each in driver.window.findChildren(QDialog) if each.isVisible()]:
        dialog.accept()
        driver.focus()


def do_anything(driver, stick, generator):
    window, live, draw = driver.window, driver.live, generator.random()
    if draw < (0.4 if live.scene.link.contact_limited else 0.1):
        use_any_control(window.page, generator)
    elif draw < 0.55:
        key = generator.choice(KEYS)
        driver.xdotool(generator.choice(["key", "keydown", "keyup"]) if key in "wsadqe" else "key", key)
    elif draw < 0.7:
        stick.set("Axis", generator.randrange(3), generator.choice([0, generator.randint(-32768, 32767)]))
    elif draw < 0.8:
        faults = window.menuBar().actions()[2].menu()
        entry = generator.choice(faults.actions())
        (generator.choice(entry.menu().actions()) if entry.menu() else entry).trigger()
    elif draw < 0.83:
        live.send(make_command("set_controller", controller=generator.choice(LAW_NAMES)))
        live.send(make_command("set_estimator", estimator=generator.choice(names_of(Estimator))))
    elif draw < 0.89:
        live.jump_to(generator.random() * live.latest.furthest_s)
    elif draw < 0.97:
        live.set_warp(generator.choice([1, 50, 5000]))
        for tabs in window.page.findChildren(QTabWidget):  # the simple layout has none
            tabs.setCurrentIndex(generator.randrange(4))
    else:
        window.choose(generator.choice(SCENES[generator.choice(list(SCENES))]))


def test_the_first_flight_is_let_go_once_another_is_chosen(open_window):
    before = flights_alive()
    driver = open_window(FIRST_FLIGHT)
    driver.pass_time(0.5)
    driver.window.choose("etna-pass")
    driver.wait(lambda: flights_alive() <= before + 1, 20)


def test_a_soak_of_random_input(open_window, record_property):
    """ASHWATCH_SOAK_S makes it longer. The fixture fails it on any exception, or a thread left behind."""
    before = flights_alive()
    driver, generator = open_window("operations"), random.Random(int(os.environ.get("ASHWATCH_SOAK_SEED", "1")))
    window, stick, memory_mb, titles = driver.window, plugged(driver), [], set()
    end_s = time.monotonic() + float(os.environ.get("ASHWATCH_SOAK_S", "15"))
    while time.monotonic() < end_s:
        do_anything(driver, stick, generator)
        driver.pass_time(0.06)
        accept_dialogs(driver)
        assert window.room.failure is None
        assert np.isfinite(window.room.instructors_seat.latest.sample.memory.view(float)).all()
        titles.add(driver.live.scene.title)
        memory_mb.append(psutil.Process().memory_info().rss / 1e6)
    driver.xdotool("keyup", *"wsadqe")
    stick.unplug()
    window.choose("etna-pass")
    record_property("actions", len(memory_mb))
    record_property("scenes", len(titles))
    record_property("memory_mb", " ".join(f"{each:.0f}" for each in memory_mb))  # which `make soaks` judges
    driver.wait(lambda: flights_alive() <= before + 1, 10)  # none that was left is still held
