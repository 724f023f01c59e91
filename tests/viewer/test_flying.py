import ctypes
import os
import random
import re
import subprocess
import time
from pathlib import Path

import numpy as np
import psutil
import pytest
from PyQt6.QtCore import QMimeData, QUrl
from PyQt6.QtTest import QTest
from PyQt6.QtWidgets import QDialog, QMessageBox, QPushButton

from physics.flight.modes import Mode
from scenes.loading import list_scenes
from scenes.results.recording import read_recording
from scenes.training.attempts import read_attempts
from tests.helpers import ADVISORY, ASHWATCH, TLE
from viewer import kiosk, storage
from viewer.controls.actions import ACTIONS, OTHER_UNITS
from viewer.dialogs.controls import ControlsDialog
from viewer.dialogs.editor import SceneEditor
from viewer.dialogs.instructor import InstructorWindow
from viewer.dialogs.training import BriefingDialog, DebriefDialog


class VirtualStick:
    """SDL's own, through the library that pygame loaded."""

    def __init__(self):
        self.sdl = ctypes.CDLL(re.search(r"/\S*libSDL2-2\S*", Path("/proc/self/maps").read_text())[0])
        self.sdl.SDL_JoystickOpen.restype = ctypes.c_void_p
        self.index = self.sdl.SDL_JoystickAttachVirtual(0, 6, 12, 1)
        self.handle = ctypes.c_void_p(self.sdl.SDL_JoystickOpen(self.index))

    def set(self, what, number, value):
        getattr(self.sdl, f"SDL_JoystickSetVirtual{what}")(self.handle, number, value)

    def unplug(self):
        self.sdl.SDL_JoystickDetachVirtual(self.index)


def plugged(driver):
    stick = VirtualStick()
    driver.wait(lambda: driver.window.inputs.devices)
    return stick


def test_real_keys_and_a_stick_move_the_physics_and_the_replay_matches(open_window, tmp_path):
    driver = open_window("etna-pass", "initial.mode=idle", record=tmp_path / "flight.ashrun")
    live = driver.live
    for key, axis, sign in (("w", 1, 1), ("e", 0, -1), ("d", 2, 1)):
        before = live.latest.sample.rate_deg_s[axis]
        driver.xdotool("keydown", key)
        driver.wait(lambda: sign * (live.latest.sample.rate_deg_s[axis] - before) > 1.8)  # noqa: B023
        driver.xdotool("keyup", key)
        driver.wait(lambda: not any(live.latest.state.pushes.stick_nm))
    assert len(driver.logged("stick")) == 6  # though X repeated each held key
    driver.xdotool("key", "2", "F6")
    assert driver.wait(lambda: driver.logged("wheel_isolated"))[0]["wheel"] == 2
    assert "Wheel 2 isolated" in driver.wait(driver.window.deck.panels["alarms"].text.text)

    stick = plugged(driver)
    stick.set("Axis", 2, -32768)  # a trigger, first touched
    stick.set("Axis", 1, 2000)  # inside the dead zone
    stick.set("Axis", 0, -18350)
    driver.wait(lambda: len(driver.logged("stick")) == 7)
    assert [driver.logged("stick")[-1][each] for each in ("roll", "pitch", "yaw")] == [0.5, 0, 0]
    stick.set("Button", 3, 1)
    driver.wait(lambda: live.latest.sample.mode == Mode.SUN)
    stick.set("Hat", 0, 1)
    driver.wait(lambda: len(driver.logged("fail_wheel")) == 2)
    stick.unplug()
    driver.wait(lambda: not any(live.latest.state.pushes.stick_nm))
    driver.window.close()

    recording = read_recording(tmp_path / "flight.ashrun")
    replay = recording.flight()
    replay.advance_ticks(recording.end_tick)
    assert np.array_equal(replay.simulation.state.memory, live.flight.simulation.state.memory)


def test_paused_it_draws_nothing_and_the_timeline_goes_back(open_window):
    driver = open_window(size=None)
    window, live = driver.window, driver.live
    assert window.minimumSizeHint().width() <= 1366 and window.minimumSizeHint().height() <= 700
    driver.xdotool("key", "n")
    driver.wait(lambda: live.latest.t_s > 100 and live.pacer.warp == 1)
    driver.xdotool("key", "period", "space")
    driver.wait(lambda: live.pacer.paused and live.pacer.warp == 2)
    driver.pass_time(0.7)
    frames = window.frames
    driver.pass_time(0.7)
    assert window.frames == frames
    driver.xdotool("key", "BackSpace")
    driver.wait(lambda: live.latest.furthest_s - live.latest.t_s == pytest.approx(10))
    driver.click(window.deck.panels["timeline"].track)
    driver.wait(lambda: live.latest.furthest_s == live.latest.t_s)


def test_a_key_press_shows_within_two_frames(open_window):
    driver = open_window()
    window, drawn = driver.window, []
    draw = window.view.picture.image
    window.view.picture.image = lambda camera, pose, look, *rest: (
        drawn.append(look.view) or draw(camera, pose, look, *rest)
    )
    QTest.keyClick(window, "v")
    driver.wait(lambda: len(drawn) >= 2)
    assert drawn[1] == "orbit"


def test_every_unit_can_be_failed_and_restored_by_an_action(open_window):
    driver = open_window()
    for unit in [*OTHER_UNITS] * 2:
        driver.window.act(f"fault_{unit}")
    driver.wait(lambda: len(driver.logged("restore_solar_face")) == 6)
    assert [len(driver.logged(name)) for name in ("fail_sensor", "restore_sensor", "restore_torquer")] == [5, 5, 3]


def test_a_drill_from_the_start_screen_to_the_debrief(open_window, tmp_path):
    driver = open_window(menu=True)
    driver.click(driver.window.findChild(QPushButton, "drill-seized-wheel"))
    driver.focus(driver.shown(BriefingDialog))
    driver.xdotool("type", "Trainee 1")
    driver.xdotool("key", "Return")
    live, panels = driver.live, driver.window.deck.panels
    driver.wait(lambda: not live.pacer.paused)
    live.set_warp(20)
    wheel = re.search(r"WARNING: Wheel (\d)", driver.wait(panels["alarms"].text.text))[1]
    live.set_warp(1)
    driver.pass_time(0.5)
    assert not any("Fault" in panels["events"].list.item(row).text() for row in range(panels["events"].list.count()))
    assert not driver.window.view.pose().truth
    [each for each in panels["wheels"].findChildren(QPushButton) if each.menu()][int(wheel) - 1].menu().actions()[
        0
    ].trigger()
    driver.focus()
    driver.xdotool("key", "k", "3")
    driver.wait(lambda: driver.logged("set_mode") and not panels["alarms"].isVisible())
    live.set_warp(500)
    debrief = driver.shown(DebriefDialog)
    assert debrief.headline.text() == "Passed: 100 of 100."
    assert [(each.trainee, each.passed) for each in read_attempts(storage.attempts_path())] == [("Trainee 1", True)]
    driver.window.examination.save(tmp_path / "debrief.html")
    assert f"Fault: wheel {wheel}" in (tmp_path / "debrief.html").read_text()
    debrief.moments.cellClicked.emit(0, 0)
    driver.wait(lambda: live.latest.t_s < 75)


def test_the_instructor_schedules_a_fault_that_the_trainee_does_not_see(open_window):
    driver = open_window("drill-detumble")
    driver.shown(BriefingDialog).accept()
    driver.window.act("instructor")
    instructor = driver.shown(InstructorWindow)
    instructor.unit.setCurrentText("GNSS")
    instructor.delay.setValue(1)
    driver.click(instructor.inject)
    driver.wait(lambda: "Faults now: GNSS: stuck" in instructor.truth.text())
    driver.click(instructor.freeze)
    driver.pass_time(0.4)
    log = driver.window.deck.panels["events"].list
    assert driver.live.pacer.paused and not any("Fault" in log.item(row).text() for row in range(log.count()))


def test_killed_in_flight_it_resumes_with_every_command(open_window, application):
    with subprocess.Popen([*ASHWATCH, "fly", "--size", "320x240", "--quality", "low", "--warp", "5"]) as process:
        try:
            identity = subprocess.check_output(
                ["xdotool", "search", "--sync", "--onlyvisible", "--name", "Ashwatch"], text=True, timeout=200
            ).split()[0]
            (path,) = (storage.data_folder() / "recordings").glob("*.ashrun")
            for key, recorded in (("4", '"sun"}'), ("F7", '"wheel":3')):
                for _ in range(20):
                    subprocess.run(
                        ["xdotool", "windowfocus", "--sync", identity, "key", key, "sleep", "1.5"], check=True
                    )
                    if recorded in path.read_text():
                        break
        finally:
            process.kill()
    driver = open_window()
    assert driver.window.offer.isVisible()
    driver.click(driver.window.offer.accept)
    assert driver.wait(lambda: driver.logged("fail_wheel"))[0]["wheel"] == 3
    assert driver.live.latest.state.software.modes.mode == Mode.SUN and driver.live.flight.departed_s is None


def test_files_are_dropped_and_pasted_and_a_bad_one_leaves_the_flight_alone(open_window, tmp_path):
    driver = open_window()
    window, first, data = driver.window, driver.live, QMimeData()
    data.setText(TLE.replace("97.45", "97.46"))
    window.files.take(data)
    assert "checksum" in driver.shown(QMessageBox).text()
    driver.shown(QMessageBox).accept()
    driver.fly_for(0.2)
    assert driver.live is first
    data.setText(TLE)
    window.files.take(data)
    (tmp_path / "ash.txt").write_text(ADVISORY)
    data.setUrls([QUrl.fromLocalFile(str(tmp_path / "ash.txt"))])
    window.files.take(data)
    assert "Example Peak" in window.windowTitle() and "OUR CUBE" in window.notice.text.text()

    window.act("edit_scene")
    editor = driver.shown(SceneEditor)
    editor.volcano.setCurrentText("Fuego")
    editor.numbers["inertia.2"].setValue(5)
    driver.click(editor.fly)
    assert "no body has" in editor.problem.text()
    editor.numbers["inertia.2"].setValue(0.01)
    driver.click(editor.fly)
    assert driver.live.flight.eruption.name == "Fuego" and driver.live.outlook.next_pass(0).start_s < 200
    window.files.save_recording(tmp_path / "saved.ashrun")
    window.files.open(tmp_path / "saved.ashrun")
    assert driver.live.is_replay and driver.live.scene.spacecraft.inertia_kg_m2[2][2] == 0.01


def test_keys_and_axes_are_rebound_by_pressing_them_and_remembered(open_window):
    driver = open_window()
    stick = plugged(driver)
    driver.window.act("controls")
    driver.focus(dialog := driver.shown(ControlsDialog))
    dialog.table.cellClicked.emit(list(ACTIONS).index("mode_sun"), 0)
    driver.xdotool("key", "u")
    driver.wait(lambda: storage.Settings.load().keys == {"mode_sun": "U"})
    dialog.table.cellClicked.emit(list(ACTIONS).index("yaw_left"), 0)
    stick.set("Axis", 4, 30000)
    assert next(iter(driver.wait(lambda: storage.Settings.load().sticks).values())).axes["yaw"] == (4, -1)
    dialog.accept()
    driver.focus()
    driver.xdotool("key", "u")
    driver.wait(lambda: driver.live.latest.sample.mode == Mode.SUN and driver.logged("stick")[-1]["yaw"] < -0.8)
    stick.unplug()


@pytest.mark.parametrize(
    ("text", "trainee"), [("{broken", ""), ('{"trainee": "Trainee 1", "tab": "x"}', "Trainee 1"), ("[1]", "")]
)
def test_damaged_settings_heal(text, trainee, open_window):
    (storage.data_folder() / "settings.json").write_text(text)
    assert storage.Settings.load().trainee == trainee
    assert (storage.data_folder() / "settings.damaged").read_text() == text


def test_only_the_last_fifty_recordings_are_kept(open_window):
    for _ in range(55):
        (recording := storage.AutomaticRecording()).path.touch()
        recording.release()
    assert len(list(recording.path.parent.iterdir())) == 50 and recording.path.exists()


def test_the_kiosk_hands_over_scores_and_resets(open_window, monkeypatch):
    monkeypatch.setattr(kiosk, "READY_S", 0.5)
    driver = open_window("tour-mission", kind=kiosk.Kiosk)
    window = driver.window
    driver.xdotool("key", "ctrl+o", "Escape", "ctrl+q")
    driver.wait(lambda: window.stage == "game")
    assert not window.findChildren(QDialog) and window.isVisible()
    driver.live.set_warp(40)
    driver.wait(lambda: window.stage == "result")
    assert 0 < window.score.points < 500 and storage.Settings.load().best_scores[0][0] == window.score.points
    monkeypatch.setattr(kiosk, "IDLE_S", 1)
    driver.wait(lambda: window.stage == "tour")
    driver.xdotool("key", "ctrl+shift+q")
    driver.wait(lambda: not window.isVisible())
    driver.pass_time(0.2)


def test_a_soak_of_random_input(open_window):
    """ASHWATCH_SOAK_S makes it longer."""

    driver, generator = open_window(), random.Random(int(os.environ.get("ASHWATCH_SOAK_SEED", "1")))
    window, stick, memory_mb = driver.window, plugged(driver), []
    keys = [
        *"wsadqe1234560vnhckt",
        "F5",
        "F6",
        "F7",
        "F8",
        "space",
        "comma",
        "period",
        "period",
        "period",
        "slash",
        "BackSpace",
        "Right",
        "Left",
    ]
    end_s = time.monotonic() + float(os.environ.get("ASHWATCH_SOAK_S", "25"))
    while time.monotonic() < end_s:
        draw, faults = generator.random(), window.menuBar().actions()[2].menu()
        if draw < 0.55:
            driver.xdotool(generator.choice(["key", "key", "keydown", "keyup"]), key := generator.choice(keys))
            driver.xdotool("keyup", key) if key not in "wsadqe" else None
        elif draw < 0.7:
            stick.set("Axis", generator.randrange(3), generator.choice([0, generator.randint(-32768, 32767)]))
        elif draw < 0.8:
            generator.choice(generator.choice(faults.actions()).menu().actions()).trigger()
        elif draw < 0.88:
            driver.live.jump_to(generator.random() * driver.live.latest.furthest_s)
        elif draw < 0.95:
            driver.live.set_warp(generator.choice([1, 50, 5000]))
            window.deck.tabs.setCurrentIndex(generator.randrange(4))
        else:
            window._choose(
                generator.choice(
                    [
                        each.name
                        for each in list_scenes()
                        if each.kind == generator.choice(["free", "tour", "drill", "study"])
                    ]
                )
            )
        driver.pass_time(0.06)
        for dialog in [each for each in window.findChildren(QDialog) if each.isVisible()]:
            dialog.accept()
            driver.focus()
        assert driver.live.pacer.failure is None
        assert np.isfinite(driver.live.latest.sample.memory.view(float)).all()
        memory_mb.append(psutil.Process().memory_info().rss / 1e6)
    driver.xdotool("keyup", *"wsadqe")
    stick.unplug()
    print("Memory by quarters, MB:", [round(max(each)) for each in np.array_split(memory_mb, 4)])
