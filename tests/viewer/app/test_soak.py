import os
import random
import time

import numpy as np
import psutil
from PyQt6.QtWidgets import QDialog

from physics.commands import make_command
from physics.flight.controllers.choice import LAW_NAMES
from physics.flight.estimators.choice import Estimator
from physics.keys import names_of
from scenes.loading.loader import list_scenes
from scenes.schema.scene import KINDS
from tests.viewer.stick import plugged

KEYS = [*"wsadqe1234560vnhcktpmo", *"F5 F6 F7 F8 space comma period period period slash BackSpace Right Left".split()]  # noqa: SIM905
SCENES = {kind: [each.name for each in list_scenes() if each.kind == kind] for kind in KINDS}


def do_anything(driver, stick, generator):
    window, live, draw = driver.window, driver.live, generator.random()
    if draw < 0.55:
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
    elif draw < 0.95:
        live.set_warp(generator.choice([1, 50, 5000]))
        window.page.tabs.setCurrentIndex(generator.randrange(4))
    else:
        window.choose(generator.choice(SCENES[generator.choice(KINDS)]))


def test_a_soak_of_random_input(open_window):
    """ASHWATCH_SOAK_S makes it longer. The fixture fails it on any exception, or a thread left behind."""
    driver, generator = open_window(), random.Random(int(os.environ.get("ASHWATCH_SOAK_SEED", "1")))
    window, stick, memory_mb = driver.window, plugged(driver), []
    end_s = time.monotonic() + float(os.environ.get("ASHWATCH_SOAK_S", "25"))
    while time.monotonic() < end_s:
        do_anything(driver, stick, generator)
        driver.pass_time(0.06)
        for dialog in [each for each in window.findChildren(QDialog) if each.isVisible()]:
            dialog.accept()
            driver.focus()
        assert window.room.failure is None
        assert np.isfinite(window.room.instructors_seat.latest.sample.memory.view(float)).all()
        memory_mb.append(psutil.Process().memory_info().rss / 1e6)
    driver.xdotool("keyup", *"wsadqe")
    stick.unplug()
    print("Memory by quarters, MB:", [round(max(each)) for each in np.array_split(memory_mb, 4)])
