import os
import subprocess
import sys
import threading
import time
from argparse import Namespace

import numpy as np
import pytest
from PIL import ImageGrab

from scenes.loading.loader import Options, load
from tests.depth import at_depth


class Driver:
    """Works the real window: keys come from the X server, through xdotool."""

    def __init__(self, window, errors):
        self.window, self._errors, self._beats = window, errors, 0
        window._timer.timeout.connect(self._count_beat)

    def _count_beat(self):
        self._beats += 1

    @property
    def live(self):
        return self.window.room.seat

    def wait(self, condition, most_s=60):
        from PyQt6.QtTest import QTest

        deadline = time.monotonic() + most_s
        while not (result := condition()):
            assert not self._errors and time.monotonic() < deadline
            QTest.qWait(10)
        return result

    def pass_time(self, seconds):
        """And three frames: on a busy machine one frame can take all that time, and a layout follows a frame late."""
        deadline, beats = time.monotonic() + seconds, self._beats + 3
        self.wait(lambda: time.monotonic() > deadline, seconds + 60)
        self.wait(lambda: self._beats >= beats or not self.window.isVisible())

    def fly_for(self, seconds):
        end_s = self.live.latest.t_s + seconds
        self.wait(lambda: self.live.latest.t_s >= end_s)

    def focus(self, widget=None):
        widget = widget or self.window
        self.xdotool("windowfocus", "--sync", str(int(widget.winId())))
        self.wait(widget.isActiveWindow)

    def xdotool(self, *words):
        subprocess.run(["xdotool", *words], check=True, timeout=30)

    def on_screen(self, widget):
        """What the X server shows there, and not what Qt believes."""
        corner = widget.mapToGlobal(widget.rect().topLeft())
        box = (corner.x(), corner.y(), corner.x() + widget.width(), corner.y() + widget.height())
        return np.asarray(ImageGrab.grab(box, xdisplay=os.environ["DISPLAY"]).convert("RGB"), float)

    def point_at(self, widget, *words):
        centre = widget.mapToGlobal(widget.rect().center())
        self.xdotool("mousemove", str(centre.x()), str(centre.y()), *words)

    def click(self, widget):
        from PyQt6.QtCore import Qt
        from PyQt6.QtTest import QTest

        QTest.mouseClick(widget, Qt.MouseButton.LeftButton)

    def shown(self, kind):
        return self.wait(lambda: next((each for each in self.window.findChildren(kind) if each.isVisible()), None))

    def logged(self, name):
        return [each for each in self.live.latest.events if each["name"] == name]


@pytest.fixture
def keyboard_layout(application):
    def choose(name):
        subprocess.run(["xdotool", "key", "shift"], check=True)  # its first key would put the old layout back
        subprocess.run(["setxkbmap", name], check=True)

    yield choose
    choose("us")


@pytest.fixture
def open_window(world, monkeypatch, data_folder):
    from PyQt6.QtCore import QCoreApplication, QEvent

    from viewer.app import base_window
    from viewer.app.window import Window

    # Drawn in software at full pace, a window that only waits would take both cores.
    monkeypatch.setattr(base_window, "SHORTEST_FRAME_S", at_depth(0.1, base_window.SHORTEST_FRAME_S))
    errors, windows = [], []
    monkeypatch.setattr(sys, "excepthook", lambda *error: errors.append(error) or sys.__excepthook__(*error))

    def opened(scene="etna-pass", *settings, kind=Window, size=(480, 320), **options):
        arguments = Namespace(**{"quality": "low", "size": size, "view": None, "record": None, "warp": None} | options)
        windows.append(window := kind(world, load(scene, Options(settings=settings)), None, arguments))
        window.show()
        driver = Driver(window, errors)
        driver.wait(lambda: window.frames or options.get("menu"))
        driver.focus()
        return driver

    yield opened
    for window in windows:
        assert window.room.failure is None
        window.close()
        window.deleteLater()
    QCoreApplication.sendPostedEvents(None, QEvent.Type.DeferredDelete)
    assert not errors
    assert not [each.name for each in threading.enumerate() if each.name.startswith(("physics", "reports"))]
