import numpy as np
import pytest
import trimesh
from PyQt6.QtTest import QTest

from scenes import load_scene
from scenes.loading.listing import fleet
from tests.helpers import pixels
from viewer.dialogs import builder as builder_module
from viewer.dialogs.builder import Builder


def covered(builder):
    """The share of the preview that shows the spacecraft, once the typing has been taken in."""
    builder.review()
    picture = pixels(builder.preview.image)
    return (np.abs(picture - picture[0, 0]).max(axis=2) > 8).mean()


def type_into(field, text):
    field.clear()
    QTest.keyClicks(field, text)


def test_a_team_starts_from_the_fleet_picks_parts_adds_panels_saves_and_flies(open_window, tmp_path, monkeypatch):
    driver = open_window()
    driver.xdotool("key", "ctrl+b")
    builder = driver.shown(Builder)
    builder.start_from.setCurrentIndex(builder.start_from.findData("estcube-1"))
    assert "the torquers alone" in builder.verdicts.text()
    type_into(builder.draft.body.name, "Our <b>2U")
    type_into(builder.draft.body.fields["mass_kg"][0], "2.4")
    type_into(builder.draft.body.fields["size_m"][2], "0.227")
    builder.draft.body.boxes["inertia_from_shape"].setChecked(True)
    actuators = builder.draft.pages["Actuators"]
    assert not actuators.menus["wheels.part"].isEnabled()
    actuators.menus["wheels.axes"].setCurrentText("Three, on the axes")
    assert actuators.fields["wheels.max_rpm"][0].isEnabled()
    actuators.menus["wheels.part"].setCurrentText("RWP015")
    driver.wait(lambda: "It points with wheels" in builder.verdicts.text())
    box = covered(builder)
    driver.click(builder.draft.panels.add)
    assert box > 0.05 and abs(covered(builder) - box) > 0.1 * box

    type_into(centre := builder.draft.panels.forms[0].fields["centre_m"][0], "0")
    type_into(builder.draft.panels.forms[0].fields["centre_m"][1], "0")
    driver.wait(lambda: "panels[1] cuts into the box" in builder.problem.text())
    assert not builder.fly.isEnabled() and centre.text() == "0"
    driver.click(builder.draft.panels.forms[0].remove)
    monkeypatch.setattr(builder_module, "ask_for_file", lambda _, title, take, name: take(tmp_path / name))
    builder._save()
    driver.click(builder.fly)
    flown, saved = driver.live.scene.spacecraft, load_scene(tmp_path / "our-spacecraft.toml").spacecraft
    assert (flown.name, len(flown.panels), flown.wheels.capacity_nms) == ("Our <b>2U", 1, pytest.approx(0.015))
    assert saved.model_dump(exclude={"extends"}) == flown.model_dump(exclude={"extends"})
    driver.fly_for(1)


def test_each_of_the_fleet_goes_through_the_builder_unchanged(open_window):
    driver = open_window()
    driver.window.act("build_spacecraft")
    builder = driver.shown(Builder)
    shares = {}
    for name in fleet():
        builder.start_from.setCurrentIndex(builder.start_from.findData(name))
        assert builder.review().scene.model_dump() == load_scene(name).model_dump()
        shares[name] = covered(builder)
        assert "▲" not in builder.verdicts.text() + builder.problem.text()
    builder.verdicts.judge(load_scene("etna-pass", "spacecraft.power.bus_w=20"))
    assert "draws more than it collects" in builder.verdicts.text()
    assert 0.05 < shares["csswe"] < 0.7 * shares["brite-austria"]  # and nothing is left of the one before


def test_a_teams_own_model_is_drawn_and_a_bad_one_is_named(open_window, tmp_path):
    ball = trimesh.creation.icosphere(radius=170)
    ball.visual.vertex_colors = (255, 0, 0, 255)
    ball.export(tmp_path / "ball.glb")
    (tmp_path / "bad.stl").write_text("solid")
    driver = open_window()
    driver.window.act("build_spacecraft")
    builder = driver.shown(Builder)
    builder.take_model(tmp_path / "ball.glb")
    red, green, _ = pixels(builder.preview.image)[150, 150]
    assert red > 60 + green
    builder.take_model(tmp_path / "bad.stl")
    assert "bad.stl" in builder.problem.text() and builder.fly.isEnabled()


def test_the_menu_opens_the_wings(open_window):
    driver = open_window("move-ii", "events=[]", "initial.mode=sun")
    driver.window.act("deploy_panels")
    driver.wait(lambda: len(driver.logged("panel_deployed")) == 4)
    assert driver.logged("actuation_chosen")[0]["actuation"] == "coils"


def test_what_was_typed_outlasts_another_starting_point_and_closing(open_window):
    driver = open_window()
    driver.window.act("build_spacecraft")
    builder = driver.shown(Builder)
    type_into(builder.draft.body.name, "Ours")
    driver.click(builder.draft.panels.add)
    driver.click(builder.draft.panels.add)
    driver.wait(lambda: "less than that of the panels" in builder.problem.text())
    type_into(builder.draft.panels.forms[2].fields["peak_w"][0], "0,5")
    driver.click(builder.draft.panels.add)
    assert "Panel 3" in builder.problem.text() and len(builder.draft.panels.forms) == 4
    builder.draft.panels.forms[2].fields["peak_w"][0].setText("5")
    builder.draft.panels.forms[0].boxes["stowed"].setChecked(True)
    builder.draft.body.boxes["inertia_from_shape"].setChecked(True)
    builder.start_from.setCurrentIndex(3)
    builder.reject()
    driver.pass_time(0.3)
    driver.window.act("build_spacecraft")
    assert driver.shown(Builder) is builder and covered(builder) > 0.05
    builder.start_from.setCurrentIndex(0)
    driver.click(builder.fly)
    assert driver.live.scene.spacecraft.name == "Ours" and not driver.live.scene.never_deployed
