"""The fleet and the catalogue."""

import re

import pytest

from physics.flight.actuation import Actuation
from scenes import Simulator, load_scene
from scenes.analysis.endurance import power_budget
from scenes.assembly.capability import Capability
from scenes.common.errors import BadInput
from scenes.loading.catalogue import ABOUT, catalogue
from scenes.loading.documents import LIBRARY
from scenes.loading.listing import fleet
from scenes.loading.loader import Options, load
from scenes.results.summary import results_of
from tests.depth import some
from tests.helpers import call, fly, reports, table, wing


def test_the_fleet_has_every_kind():
    scenes = [load_scene(name) for name in fleet()]
    kinds = {Actuation.WHEELS, Actuation.PITCH_WHEEL, Actuation.COILS, Actuation.MAGNET}
    assert len(scenes) >= 6 and {each.actuation for each in scenes} == kinds
    assert all(each.initial.mode == "dormant" and each.spacecraft.sun_sensor.albedo for each in scenes)


@pytest.mark.parametrize("name", fleet())
def test_each_figure_is_marked_as_published_or_estimated(name):
    is_marked = False
    for line in (LIBRARY / "spacecraft" / "fleet" / f"{name}.toml").read_text(encoding="utf-8").splitlines():
        has_mark = bool(re.search("# (published|estimated)", line))
        if line.startswith("["):
            is_marked = has_mark
        elif re.match(r"[\w.]+ = .*[1-9]", line) and not line.startswith(("name", "axes")):
            assert has_mark or is_marked, line


@pytest.mark.parametrize("name", some((each for each in fleet() if each != "csswe"), 3))
def test_each_flies_from_its_release_to_its_mission(name):
    assert not load(name, Options()).notes
    flight, _ = fly(scene=name)
    results = results_of(flight)
    assert results["mission"]["outcome"] == "flown"
    assert results["requirements"]["ape_deg"]["met"] and results["requirements"]["ake_deg"]["met"]
    assert not reports(flight, "sensor_isolated", "wheel_isolated", "torquer_isolated", "solar_face_lost")


@pytest.mark.parametrize("name", ["minxss-1", "estcube-1"])
def test_the_power_budget_is_what_a_flight_draws_and_collects(name):
    flight, rows = fly("time.duration_s=42000", "flight.min_elevation_deg=90", scene=name)
    budget, rows = power_budget(flight.scene), rows[rows["t_s"] > 42000 - 4 * Capability(flight.scene).orbit.period_s]
    attitude = "facing the Sun" if flight.scene.flight.cruise == "sun" else "at nadir"
    assert budget.collected_w[attitude] == pytest.approx(rows["solar_w"].mean(), rel=0.07)
    assert budget.load_w == pytest.approx(min(rows["load_w"]), rel=0.05)


def test_design_prints_the_budget_and_the_lifetime(capsys):
    for name in fleet():
        assert call("design", name) == 0
        printed = capsys.readouterr().out
        assert "Power budget" in printed and re.search(r"An active Sun.*\d (days|years)", printed)


@pytest.mark.parametrize("kind", catalogue())
def test_parts_of_a_kind_give_the_same_keys_each_with_a_source(kind):
    parts = catalogue()[kind]
    assert len({frozenset(each) for each in parts.values()}) == 1
    for name, entry in parts.items():
        assert entry["source"] and set(entry["estimated"]) <= set(entry)
        unit = getattr(load_scene("etna-pass", table(f"spacecraft.{kind}", part=name.lower())).spacecraft, kind)
        for key in set(entry) - set(ABOUT):
            assert getattr(unit, "capacity_nms" if key == "momentum_nms" else key) == pytest.approx(entry[key])


def test_a_figure_that_is_given_beats_the_part_and_an_unknown_part_is_named():
    wheels = load_scene("minxss-1", "spacecraft.wheels={part='RW-0.06', max_torque_nm=5e-3}").spacecraft.wheels
    assert (wheels.capacity_nms, wheels.max_torque_nm) == (pytest.approx(0.06), 5e-3)
    with pytest.raises(BadInput, match=r"spacecraft\.wheels\.part.*RWP015"):
        load_scene("etna-pass", "spacecraft.wheels.part='RWP15'")


@pytest.mark.parametrize("name", ["move-ii", "asteria", "snap-1", "csswe"])
def test_a_recording_of_each_kind_replays_exactly(name, tmp_path):
    simulator = Simulator(name)
    simulator.advance(400)
    simulator.save(tmp_path / "flight.ashrun")
    assert call("run", name, "--set", "time.duration_s=400", "--out", tmp_path / "run") == 0
    assert call("replay", tmp_path / "flight.ashrun", "--out", tmp_path / "replay") == 0
    assert (tmp_path / "run" / "telemetry.csv").read_bytes() == (tmp_path / "replay" / "telemetry.csv").read_bytes()


@pytest.mark.parametrize("name", ["drill-seized-wheel", "drill-unknown-fault", "drill-full-wheels", "tour-mission"])
def test_a_built_in_scene_is_fitted_to_another_spacecraft(name):
    scene = load_scene(name, "spacecraft.extends=brite-austria")
    assert len(scene.initial.wheel_rpm or "xyz") == 3
    if scene.drill:
        assert {getattr(each.order, "wheel", 1) for each in scene.drill.faults} <= {1, 2, 3}
        assert bool(scene.drill.faults) == bool(load_scene(name).drill.faults)
    with pytest.raises(BadInput, match="one speed for each of the 3 wheels"):
        load_scene(name, "spacecraft.extends=brite-austria", "initial.wheel_rpm=[0, 0, 0, 0]")


@pytest.mark.parametrize(
    ("setting", "words"),
    [
        ("spacecraft.extends=asteria", "no event opens the stowed panels 1, 2"),
        (table("spacecraft", panels=[wing()]), "less than that of the panels"),
        (
            table("spacecraft", panels=[wing(centre_m=[0.1, 0, 0.2], normal=[0, 0, 1], along=[1, 0, 0])]),
            "across the camera",
        ),
        ("environment.f107=250", "mean nothing to the 1976 atmosphere"),
    ],
)
def test_a_likely_slip_is_warned_of(setting, words):
    assert words in " ".join(load("etna-pass", Options(settings=[setting])).notes)


@pytest.mark.parametrize("name", ["csswe", "estcube-1"])
def test_a_linear_law_starts_no_slew_where_there_are_no_wheels(name):
    flight, _ = fly("flight.controller=pid", "time.duration_s=9000", scene=name)
    assert "slew" not in results_of(flight)["time_in_mode_s"]
