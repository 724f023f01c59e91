import subprocess

import pytest
from PyQt6.QtCore import QMimeData, QUrl
from PyQt6.QtWidgets import QInputDialog, QMessageBox, QPushButton

from physics.flight.modes import Mode
from scenes.flying import manager
from scenes.flying.control_room import ControlRoom
from tests.helpers import ADVISORY, ASHWATCH, TLE, with_checksums
from viewer.app.drilling import DrillDialogs
from viewer.dialogs.editor import SceneEditor
from viewer.panels.charts import ChartsPanel
from viewer.world.earth import Coast
from viewer.world.picture import Picture


def test_killed_in_flight_it_resumes_with_every_command(open_window, data_folder):
    with subprocess.Popen([*ASHWATCH, "fly", "--size", "320x240", "--quality", "low", "--warp", "5"]) as process:
        try:
            identity = subprocess.check_output(
                ["xdotool", "search", "--sync", "--onlyvisible", "--name", "Ashwatch"], text=True, timeout=200
            ).split()[0]
            (path,) = (data_folder / "recordings").glob("*.ashrun")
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
    assert driver.live.latest.state.software.modes.mode == Mode.SUN and driver.live.latest.departed_s is None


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
    editor.target.volcano.setCurrentText("Fuego")
    editor.craft.moments[2].setText("5")
    driver.click(editor.fly)
    assert "no body has" in editor.problem.text()
    editor.craft.moments[2].setText("1e-2")
    driver.click(editor.fly)
    assert driver.live.scene.title == "The Fuego pass" and driver.live.predictor.next_pass(0).start_s < 200
    window.files.save_recording(tmp_path / "saved.ashrun")
    window.files.open(tmp_path / "saved.ashrun")
    assert driver.window.room.is_replay and driver.live.scene.spacecraft.inertia_kg_m2[2][2] == 0.01


def test_a_catalogue_asks_which_satellite_and_an_own_scene_gets_a_card(open_window, tmp_path):
    driver = open_window()
    window = driver.window
    (orbits := tmp_path / "two.txt").write_text(TLE + with_checksums(TLE.replace("40001", "40002").replace("OUR", "A")))
    window.files.open(orbits)
    driver.shown(QInputDialog).accept()
    assert "A CUBE" in driver.window.room.loaded.notes[0]
    (scene := tmp_path / "mine.toml").write_text('title = "Mine"')
    window.files.open(scene)
    window.files.open(orbits, "40001")
    window.act("start_screen")
    driver.click(window.findChild(QPushButton, str(scene)))
    assert driver.live.scene.title == "Mine" and not driver.window.room.loaded.notes


@pytest.mark.parametrize(
    ("owner", "name"),
    [
        (manager, "load"),
        (ControlRoom, "__init__"),
        (Coast, "around"),
        (Picture, "draw"),
        (ChartsPanel, "__init__"),
        (DrillDialogs, "brief"),
    ],
)
def test_a_scene_that_fails_to_open_leaves_the_flight_going(owner, name, open_window, monkeypatch, data_folder):
    driver = open_window()
    window, live = driver.window, driver.live
    with monkeypatch.context() as broken:
        broken.setattr(owner, name, lambda *_: 1 / 0)
        window.choose("drill-seized-wheel")
    assert "ZeroDivisionError" in driver.shown(QMessageBox).text()
    driver.shown(QMessageBox).accept()
    frames = window.frames
    window.act("mode_sun")
    driver.wait(lambda: live.latest.sample.mode == Mode.SUN and window.frames > frames + 2)
    assert driver.live is live and window.page.isVisible() and "Etna" in window.windowTitle()
    assert len(list((data_folder / "recordings").glob("*.ashrun"))) == 1
    window.choose("tour-wheels")
    assert driver.live.tour
