"""A recording shows the flight as it was flown, whatever today's physics would make of its commands."""

import json
import shutil

import numpy as np
import pytest
import shapely
from PIL import Image

from physics.commands import make_command
from scenes import Simulator, load_scene
from scenes.assembly import simulation
from scenes.common.files import plain
from scenes.flying.checking import understood
from scenes.flying.flights import flight_from, flown_again, new_flight, replay_of
from scenes.flying.live import CATCHING_UP, ENDED
from scenes.flying.manager import FlightManager
from scenes.loading.loader import Options, load
from scenes.loading.resolving import LoadedScene
from scenes.recordings.departure import DepartureCheck, departure_of
from scenes.recordings.playback import playing
from scenes.recordings.recorder import Recorder
from scenes.recordings.recording import read_recording
from scenes.results.summary import summary_of
from scenes.snapshot import Snapshot
from scenes.training.debrief import debrief_of
from tests.depth import some
from tests.helpers import RELEASE, ROOT, ashwatch, call, events, numbers, read_table, table, until, wing

LAW = ROOT / "examples" / "my_law.py"
ATTITUDE = ("qw", "qx", "qy", "qz")


@pytest.fixture
def change_the_physics(monkeypatch):
    """From then on, the wheels give next to none of their torque."""

    def build_model(*arguments, usual=simulation.build_model):
        model = usual(*arguments)
        for wheel in model.wheels.each:
            wheel.max_torque_nm /= 200
        return model

    return lambda: monkeypatch.setattr(simulation, "build_model", build_model)


@pytest.fixture
def flights(data_folder):
    yield (manager := FlightManager(None))
    manager.land()


def summary_in(folder):
    return json.loads((folder / "summary.json").read_text())


def recorded(loaded, path, model_answer=False):
    flight, guide = flight_from(loaded, None, model_answer=model_answer)
    recorder = Recorder(path, loaded, flight)
    (guide or flight).advance_ticks(loaded.scene.time.last_tick)
    recorder.close()
    return flight


@pytest.mark.parametrize("drill", some(["drill-full-wheels", "drill-seized-wheel"], 1))
def test_a_drill_has_the_same_playback_and_score_after_the_physics_has_changed(
    drill, change_the_physics, tmp_path, capsys
):
    then, now = tmp_path / "then", tmp_path / "now"
    assert call("run", drill, "--solution", "--out", then) == 0
    before = replay_of(recording := read_recording(then / "run.ashrun"))
    before.jump_to(recording.end_tick)
    change_the_physics()
    (today := flown_again(recording)).jump_to(recording.end_tick)
    assert debrief_of(today) != debrief_of(before) and departure_of(today)

    assert call("replay", then / "run.ashrun", "--report", "--out", now) == 0
    assert summary_in(now) == summary_in(then)
    assert summary_in(now)["drill"]["passed"] and "Warning" not in capsys.readouterr().err
    assert f"Passed: {summary_in(then)['drill']['score']:g} of 100" in (now / "report.html").read_text()
    for name in (each.name for each in then.glob("*.csv")):
        flown, played = read_table(then / name), read_table(now / name)
        assert [(each["t_s"], each["mode"]) for each in played] == [(each["t_s"], each["mode"]) for each in flown]
        columns = [f"est_{each}" for each in ATTITUDE]
        np.testing.assert_allclose(numbers(played, *columns), numbers(flown, *columns), atol=2e-5)
    (after := replay_of(read_recording(now / "run.ashrun"))).jump_to(recording.end_tick)
    assert debrief_of(after) == debrief_of(before)


def test_on_the_same_machine_the_results_on_disk_match_to_the_bit(tmp_path):
    at_the_end = events((900, "set_mode", {"mode": "sun"}))
    assert call("run", "etna-pass", "--set", at_the_end, "--out", tmp_path / "a") == 0
    assert call("replay", tmp_path / "a" / "run.ashrun", "--out", tmp_path / "b") == 0
    for name in ("telemetry.csv", "summary.json"):
        assert (tmp_path / "a" / name).read_text() == (tmp_path / "b" / name).read_text()


@pytest.mark.parametrize(("moved_km", "departed_s"), [(0.01, None), (3, 10)])
def test_flown_again_it_departs_only_by_an_amount_that_matters(moved_km, departed_s, tmp_path):
    recorded(load("etna-pass", Options()), path := tmp_path / "a.ashrun")
    header, rest = path.read_text().split("\n", 1)
    (header := json.loads(header))["scene"]["orbit"]["altitude_km"] += moved_km
    path.write_text(f"{json.dumps(header)}\n{rest}")
    (flight := flown_again(recording := read_recording(path))).advance_ticks(recording.end_tick)
    assert flight.extension(DepartureCheck).inexact_s is not None and departure_of(flight) == departed_s


def test_it_plays_and_films_without_the_users_law_and_flies_another_if_given_one(tmp_path, capsys):
    simulator = Simulator(controller=LAW)
    simulator.advance(200)
    simulator.save(path := tmp_path / "own.ashrun")
    assert call("replay", path, "--report", "--out", tmp_path / "a") == 0
    played = numbers(read_table(tmp_path / "a" / "telemetry.csv"), "qx")[:, 0]
    np.testing.assert_allclose(played, simulator.telemetry()["qx"], atol=2e-6)
    assert read_recording(tmp_path / "a" / "run.ashrun").controller == "my_law.py"
    film = ("--out", tmp_path / "film.gif", "--warp", 100, "--fps", 2, "--size", "160x90")
    assert ashwatch("render", path, *film).returncode == 0 and Image.open(tmp_path / "film.gif").n_frames == 4
    assert "--controller" in replay_of(read_recording(path)).order("set_mode", mode="sun")

    (other := tmp_path / "other.py").write_text(
        "def control(estimate, reference, memory):\n    return 1e-5, 0.0, 0.0\n"
    )
    assert call("replay", path, "--controller", other, "--out", tmp_path / "b") == 0
    assert summary_in(tmp_path / "b")["departed_s"] <= 20 and "is not the my_law.py" in capsys.readouterr().err


def test_every_moment_shows_the_faults_the_panels_and_the_pushes_as_they_were(tmp_path):
    orders = events((5, "deploy_panels", {}), (20, "fail_wheel", {"wheel": 2}), (31, "restore_wheel", {"wheel": 2}))
    settings = [table("spacecraft", panels=[wing(stowed=True)], inertia_from_shape=True), orders]
    flight = recorded(load("etna-pass", Options(settings=[*settings, "time.duration_s=40"])), tmp_path / "a.ashrun")
    replay, folds = replay_of(read_recording(tmp_path / "a.ashrun")), set()
    for tick in np.random.default_rng(0).permutation(np.arange(0, 2000, 25)).tolist():
        truly, shown = (each.jump_to(tick) or Snapshot.of(each) for each in (flight, replay))
        assert shown.events == truly.events and shown.state.body.wheels[1].fault == truly.state.body.wheels[1].fault
        assert shown.state.structure.folded == pytest.approx(truly.state.structure.folded, abs=0.08)
        folds.add(round(shown.state.structure.folded[0], 2))
    assert len(folds) > 3


def test_the_console_shows_what_the_ground_knew_at_each_moment(tmp_path):
    flight = recorded(load("drill-first-pass", Options()), tmp_path / "a.ashrun", model_answer=True)
    replay, end_tick = replay_of(read_recording(tmp_path / "a.ashrun")), flight.tick
    for tick in (end_tick, 5000, 9000, 290_000, 20_000, 0):
        truly, shown = (each.jump_to(tick) or Snapshot.of(each).for_trainee.operations for each in (flight, replay))
        assert shown.walks == truly.walks and shown.ground.history == truly.ground.history
        for name in ("events", "frames", "stations", "pictures", "raised"):
            assert getattr(shown.ground, name) == getattr(truly.ground, name)
        assert shown.ground.age_s(flight.t_s) == pytest.approx(truly.ground.age_s(flight.t_s))


def test_the_seekers_product_is_as_it_was_measured(change_the_physics, tmp_path):
    then, now = tmp_path / "then", tmp_path / "now"
    assert call("run", "ash-search", "--out", then) == 0
    change_the_physics()
    assert call("replay", then / "run.ashrun", "--report", "--out", now) == 0
    assert summary_in(now) == summary_in(then) and summary_in(now)["ash"]["found"]
    one, other = (understood(str(each / "advisory.txt")).facts["target"] for each in (then, now))
    assert one == pytest.approx(other, abs=0.01)
    shapes = (json.loads((each / "ash.geojson").read_text())["features"] for each in (then, now))
    for one, other in zip(*shapes, strict=True):
        assert shapely.hausdorff_distance(*(shapely.geometry.shape(each["geometry"]) for each in (one, other))) < 5e-4
    for path in (then / "pictures").iterdir():
        one, other = (np.asarray(Image.open(each), float) for each in (path, now / "pictures" / path.name))
        assert np.abs(one - other).mean() < 0.1


def test_a_flight_that_halted_ends_with_its_message(tmp_path):
    orders = events((2, "torque", {"torque_nm": [5, 0, 0], "for_s": 50}))
    flight = recorded(load("etna-pass", Options(settings=[orders])), tmp_path / "a.ashrun")
    (replay := replay_of(read_recording(tmp_path / "a.ashrun"))).advance_ticks(10**6)
    assert flight.is_over and plain(summary_of(replay, [])) == plain(summary_of(flight, []))
    replay.jump_to(50)
    assert not replay.is_over and replay.halt_message is None


def test_going_back_to_look_does_not_change_the_result_that_is_kept(tmp_path):
    flight = new_flight(scene := load_scene("drill-full-wheels"), model_answer=True)
    recorder = Recorder(tmp_path / "a.ashrun", LoadedScene(scene), flight)
    flight.advance_ticks(scene.time.last_tick)
    score = debrief_of(flight).result.score
    flight.jump_to(100)
    recorder.close()
    assert read_recording(recorder.path).results.drill.score == score > 50


@pytest.mark.parametrize("has_changed", [False, True])
def test_taking_the_controls_flies_it_again_and_says_so_only_if_it_departs(
    has_changed, change_the_physics, flights, tmp_path
):
    flight = recorded(load("etna-pass", Options()), tmp_path / "a.ashrun")
    if has_changed:
        change_the_physics()
    flights.fly(read_recording(tmp_path / "a.ashrun"))
    (seat := flights.room.seat).pause(True)
    seat.jump_to(500).result()
    assert seat.latest.departed_s is None
    seat.send(make_command("set_mode", mode="sun"))
    flights.room.skip_to(520)
    flights.room.save_recording(tmp_path / "b.ashrun")
    assert (seat.latest.departed_s is not None) == has_changed

    flight.jump_to(25_000)
    flight.order("set_mode", mode="sun")
    flight.advance_ticks(1000)
    assert (seat.latest.sample.attitude != flight.simulation.sample.attitude) == has_changed
    (branch := replay_of(read_recording(tmp_path / "b.ashrun"))).jump_to(26_000)
    assert playing(branch) and branch.rewound and branch.events == list(seat.latest.events)
    assert branch.simulation.sample.attitude == pytest.approx(seat.latest.sample.attitude, abs=1e-5)


def test_a_playback_waits_at_its_end_and_flies_on_when_it_is_resumed(flights, tmp_path, monkeypatch):
    monkeypatch.setattr("scenes.flying.live.LONG_TICKS", 1000)
    flight = recorded(load("etna-pass", Options(settings=["time.duration_s=30"])), tmp_path / "a.ashrun")
    flights.fly(read_recording(tmp_path / "a.ashrun"), warp=500)
    seat = flights.room.seat
    assert seat.messages.get(timeout=60) == ENDED and seat.is_paused and until(lambda: seat.latest.t_s == 30)
    seat.pause(False)
    later = until(lambda: seat.latest.t_s > 40 and seat.latest)
    assert seat.messages.get_nowait() == CATCHING_UP
    flight.jump_to(later.state.tick)
    assert later.sample.attitude == flight.simulation.sample.attitude


def test_format_1_shows_its_stored_result_whatever_it_comes_to_today(change_the_physics, flights, tmp_path, capsys):
    shutil.copy(RELEASE / "drill.ashrun", path := tmp_path / "old.ashrun")
    stored = json.loads(path.read_text().splitlines()[-1])["results"]["drill"]
    change_the_physics()
    (today := flown_again(recording := read_recording(path))).jump_to(recording.end_tick)
    assert debrief_of(today).result.score != stored["score"]
    assert call("replay", path, "--report", "--out", tmp_path) == call("check", path) == 0
    assert summary_in(tmp_path)["drill"] == stored and summary_in(tmp_path)["departed_s"] < 30
    assert f"passed, with {stored['score']:g} points" in capsys.readouterr().out
    assert f"Passed: {stored['score']:g} of 100" in (tmp_path / "report.html").read_text()


def test_only_a_command_that_is_sent_takes_a_playback_over(flights, tmp_path):
    recorded(load("etna-pass", Options()), tmp_path / "a.ashrun")
    flights.fly(read_recording(tmp_path / "a.ashrun"))
    room, seat = flights.room, flights.room.seat
    seat.send(make_command("fail_wheel", wheel=6))
    room.instructor.schedule(5000, make_command("fail_wheel", wheel=1))
    room.instructor.cancel_scheduled()
    seat.jump_to(900)
    assert "wheel" in seat.messages.get(timeout=60) and seat.messages.get(timeout=60) == ENDED
    assert room.as_recording().track.end_tick == 45_000
    seat.jump_to(100).result()
    room.instructor.schedule(2, make_command("fail_wheel", wheel=1))
    seat.set_warp(20)
    seat.pause(False)
    assert until(lambda: [each["t_s"] for each in seat.latest.events if each["name"] == "fail_wheel"]) == [102]


def test_format_1_is_saved_whole_with_its_result_and_a_branch_of_it_is_not(flights, tmp_path):
    flights.fly(original := read_recording(RELEASE / "drill.ashrun"))
    flights.room.save_recording(tmp_path / "copy.ashrun")
    copy = read_recording(tmp_path / "copy.ashrun")
    assert copy.track.end_tick == original.end_tick and copy.results.drill == original.results.drill
    flights.room.seat.send(make_command("set_mode", mode="sun"))
    flights.room.save_recording(tmp_path / "branch.ashrun")
    branch = read_recording(tmp_path / "branch.ashrun")
    assert not branch.results.drill.passed and not branch.loaded.to_tell
