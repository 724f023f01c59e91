from datetime import timedelta

from PyQt6.QtTest import QTest

from scenes.loading.loader import Options, load
from tests.helpers import ADVISORY, TLE
from viewer.dialogs.editor import SceneEditor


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
    assert driver.live.eruption.name == "Fuego" and driver.live.scene.time.start_utc > first.time.start_utc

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
    driver.window.room.instructor.freeze(True)
    driver.click(editor.fly)
    assert editor.isVisible() and "frozen" in editor.problem.text() and driver.live is live
