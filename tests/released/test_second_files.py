"""What users stored with the second release still opens, whole."""

import json
import shutil
import tomllib

import numpy as np
import pytest

from physics.model import State
from scenes import Simulator, load_scene
from scenes.classroom.classroom import Classroom
from scenes.classroom.register import read_register
from scenes.flying.flights import replay_of
from scenes.loading.procedures import read_procedure
from scenes.recordings.playback import playing
from scenes.recordings.recording import read_recording
from scenes.recordings.scenery import AT_ONCE, OFTEN, SELDOM, fields_of
from scenes.recordings.stored_results import own_results
from tests.helpers import RELEASE, call, numbers, read_table
from tests.released.holding import assert_holds
from viewer.common.settings import Settings

SECOND = RELEASE.parent / "second"


@pytest.fixture
def played(monkeypatch, tmp_path):
    """As by a version that no longer flies the same."""
    monkeypatch.setattr("scenes.flying.flights.comes_out_the_same", lambda *_: False)

    def play(name):
        assert call("replay", SECOND / f"{name}.ashrun", "--out", tmp_path) == 0
        return tmp_path

    return play


def assert_rows_match(path, stored_name):
    expected, rows = read_table(SECOND / stored_name), read_table(path)[::240]
    assert [(row["t_s"], row["mode"]) for row in rows] == [(row["t_s"], row["mode"]) for row in expected]
    assert expected[0].keys() <= rows[0].keys()
    for name, most in {"est_qw": 1e-3, "est_qx": 1e-3, "battery_percent": 0.2}.items():
        np.testing.assert_allclose(numbers(rows, name), numbers(expected, name), atol=most, rtol=0)


@pytest.mark.parametrize("name", ["drill", "link", "seeker"])
def test_every_name_in_a_recording_is_still_played(name):
    replay = replay_of(recording := read_recording(path := SECOND / f"{name}.ashrun"))
    replay.jump_to(recording.end_tick)
    assert playing(replay) and np.isfinite(replay.simulation.sample.memory.view(float)).all()
    assert_holds(own_results(replay), json.loads(path.read_text().splitlines()[-1])["results"])
    fields = dict(fields_of(State(), AT_ONCE + OFTEN + SELDOM))
    assert {name for _, name, *_ in recording.changes if name.startswith("state.")} <= fields.keys()


def test_a_recording_with_a_link_gives_what_was_flown_and_what_the_ground_received(played):
    folder = played("link")
    assert_rows_match(folder / "telemetry.csv", "link.csv")
    assert_rows_match(folder / "ground.csv", "link-ground.csv")


def test_a_recording_with_the_seeker_gives_its_advisory(played):
    folder = played("seeker")
    assert_rows_match(folder / "telemetry.csv", "seeker.csv")
    assert (folder / "advisory.txt").read_text() == (SECOND / "seeker-advisory.txt").read_text()


@pytest.mark.parametrize("name", ["scene", "tour"])
def test_a_scene_keeps_every_value_and_flies(name):
    scene = load_scene(path := SECOND / f"{name}.toml")
    assert_holds(scene.model_dump(mode="json"), tomllib.loads(path.read_text()))
    Simulator(scene).advance(10)


def test_a_spacecraft_keeps_every_value():
    path = SECOND / "spacecraft.toml"
    scene = load_scene(path).model_dump(mode="json")
    assert_holds(scene["spacecraft"] | {"flight": scene["flight"]}, tomllib.loads(path.read_text()))


def test_a_procedure_keeps_every_value():
    path = SECOND / "procedure.toml"
    assert_holds(read_procedure(path).model_dump(mode="json"), tomllib.loads(path.read_text()))


def test_settings_keep_every_value(data_folder):
    shutil.copy(SECOND / "settings.json", data_folder)
    Settings.load().save()
    assert_holds(*(json.loads((folder / "settings.json").read_text()) for folder in (data_folder, SECOND)))


def test_a_class_resumes(data_folder):
    stored = json.loads((SECOND / "class" / "class.json").read_text())
    assert_holds(read_register(SECOND / "class").model_dump(), stored)
    classroom = Classroom.resume(shutil.copytree(SECOND / "class", data_folder / "class"), lambda *_: None)
    try:
        crew, member = classroom.seat_of(stored["crews"][0]["members"][0]["token"])
        assert (crew.number, member.name, len(crew.entry.stack)) == (1, "Trainee 1", 1)
        assert [round(each.seat.latest.t_s) for each in classroom.crews] == [70, 20]
    finally:
        classroom.close(False)


def test_an_interrupted_proving_run_resumes(tmp_path, capsys):
    shutil.copy(SECOND / "proving.jsonl", tmp_path / "unfinished.jsonl")
    assert call("prove", "--seed", 7, "--missions", 2, "--workers", 1, "--out", tmp_path) == 0
    assert "Resuming: 3" in capsys.readouterr().err
    assert [row["form"] for row in read_table(tmp_path / "missions.csv")] == ["3U", "3U", "6U"]
