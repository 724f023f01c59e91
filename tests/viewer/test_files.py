import subprocess
from datetime import timedelta

import pytest
from PyQt6.QtCore import QMimeData, QUrl
from PyQt6.QtTest import QTest
from PyQt6.QtWidgets import QInputDialog, QMessageBox, QPushButton

from physics.flight.modes import Mode
from scenes.loading.loader import Options, load
from tests.helpers import ADVISORY, ASHWATCH, TLE, with_checksums
from viewer.common import storage
from viewer.dialogs.editor import SceneEditor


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
    editor.target.volcano.setCurrentText("Fuego")
    editor.craft.moments[2].setText("5")
    driver.click(editor.fly)
    assert "no body has" in editor.problem.text()
    editor.craft.moments[2].setText("1e-2")
    driver.click(editor.fly)
    assert driver.live.scene.title == "The Fuego pass" and driver.live.predictor.next_pass(0).start_s < 200
    window.files.save_recording(tmp_path / "saved.ashrun")
    window.files.open(tmp_path / "saved.ashrun")
    assert driver.live.is_replay and driver.live.scene.spacecraft.inertia_kg_m2[2][2] == 0.01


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


def test_a_student_enters_a_cubesat_and_saves_both_reports(open_window, tmp_path):
    driver = open_window()
    window = driver.window
    window.act("edit_scene")
    editor = driver.shown(SceneEditor)
    craft, torque = editor.craft, editor.craft.numbers["spacecraft.wheels.max_torque_nm"]
    craft.name.setText("Our <1U>")
    craft.numbers["spacecraft.mass_kg"].setText("1.2")
    craft.sizes[2].setText("0.1")
    driver.click(craft.as_a_box)
    craft.wheels.setCurrentText("Three, on the axes")
    craft.sensors["star_tracker"].setChecked(False)
    torque.setText("1,000")
    driver.click(editor.fly)
    assert "Wheel torque (N m): '1,000' is not a number" in editor.problem.text()
    torque.clear()
    QTest.keyClicks(torque, "9e-4")
    driver.click(editor.fly)
    flown = driver.live.scene.spacecraft
    assert (flown.wheels.max_torque_nm, len(flown.wheels.axes), flown.inertia_kg_m2[1][1]) == (9e-4, 3, 0.002)
    assert "star_tracker" not in flown.fitted_sensors
    driver.fly_for(1)
    window.files.save_report(tmp_path / "report.html")
    window.files.save_design(tmp_path / "design.html")
    window.close()
    assert all("Our &lt;1U&gt;" in (tmp_path / name).read_text() for name in ("report.html", "design.html"))


def test_a_catalogue_asks_which_satellite_and_an_own_scene_gets_a_card(open_window, tmp_path):
    driver = open_window()
    window = driver.window
    (orbits := tmp_path / "two.txt").write_text(TLE + with_checksums(TLE.replace("40001", "40002").replace("OUR", "A")))
    window.files.open(orbits)
    driver.shown(QInputDialog).accept()
    assert "A CUBE" in driver.live.loaded.notes[0]
    (scene := tmp_path / "mine.toml").write_text('title = "Mine"')
    window.files.open(scene)
    window.files.open(orbits, "40001")
    window.act("start_screen")
    driver.click(window.findChild(QPushButton, str(scene)))
    assert driver.live.scene.title == "Mine" and not driver.live.loaded.notes


def edited(driver, change):
    driver.window.act("edit_scene")
    change(editor := driver.shown(SceneEditor))
    driver.click(editor.fly)
    assert not editor.isVisible(), editor.problem.text()
    return driver.live.scene


def test_the_editor_changes_only_what_was_edited(open_window, tmp_path):
    skewed = "spacecraft.inertia_kg_m2=[[0.04,0.001,0],[0.001,0.04,0],[0,0,0.01]]"
    driver = open_window("etna-pass", skewed, "target.name=Ours", "time.start_utc=2026-03-01T00:00:00Z")
    first = driver.live.scene
    assert edited(driver, lambda _: None) == first
    assert edited(driver, lambda editor: driver.click(editor.craft.as_a_box)).spacecraft.inertia_kg_m2[0][1] == 0
    edited(driver, lambda editor: editor.target.volcano.setCurrentText("Fuego"))
    assert driver.live.flight.eruption.name == "Fuego" and driver.live.scene.time.start_utc > first.time.start_utc

    (orbit := tmp_path / "orbit.txt").write_text(TLE)
    (advisory := tmp_path / "ash.txt").write_text(ADVISORY)
    driver.window.files.open(orbit)
    edited(driver, lambda editor: editor.craft.name.setText("Renamed"))
    driver.window.files.open(advisory)
    assert driver.live.scene.orbit == load("etna-pass", Options(orbit, advisory=advisory)).scene.orbit
    later = driver.live.scene.time.start_utc + timedelta(minutes=1)
    scene = edited(driver, lambda editor: editor.start.setText(later.isoformat()))
    assert scene.time.start_utc == later and scene.target.advisory_text


def test_stale_elements_are_not_read_again_for_a_small_edit(open_window, tmp_path):
    driver = open_window("etna-pass", "time.start_utc=2026-09-01T00:00:00Z")
    (orbit := tmp_path / "orbit.txt").write_text(TLE)
    driver.window.files.open(orbit)
    start_utc = driver.live.scene.time.start_utc
    scene = edited(driver, lambda editor: editor.target.numbers["target.height_km"].setText("10"))
    assert abs(scene.time.start_utc - start_utc) < timedelta(minutes=1)


def test_the_editor_keeps_a_choice_of_start_and_its_edits_when_refused(open_window):
    driver = open_window()
    driver.window.act("edit_scene")
    editor, live = driver.shown(SceneEditor), driver.live
    editor.target.volcano.setCurrentText("Fuego")
    editor.at_pass.click()
    editor.orbit.numbers["orbit.altitude_km"].setText("600")
    assert not editor.at_pass.isChecked()
    live.is_frozen = True
    driver.click(editor.fly)
    assert editor.isVisible() and "frozen" in editor.problem.text() and driver.live is live
