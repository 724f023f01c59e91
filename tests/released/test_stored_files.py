"""What users stored with the first release still opens, whole."""

import json
import shutil
import tomllib

import numpy as np
import pytest

from main import main
from scenes import Simulator, load_scene
from scenes.flying.flights import flown_again
from scenes.recordings.recording import read_recording
from scenes.results.summary import results_of
from scenes.training.attempts import read_attempts
from tests.helpers import RELEASE, dotted_keys, numbers, read_table, rotations
from tests.released.holding import assert_holds
from viewer.common.settings import Settings

EVERY_KEY = sorted(RELEASE.glob("every-key-*.toml"))


def replayed(path, folder):
    assert main(["replay", str(path), "--out", str(folder)]) == 0
    return json.loads((folder / "summary.json").read_text()), json.loads(path.read_text().splitlines()[-1])["results"]


def todays_results(path):
    """A replay shows the results that were stored, so only this tells whether it still comes to them."""
    flight = flown_again(recording := read_recording(path))
    flight.advance_ticks(recording.end_tick)
    return results_of(flight)


@pytest.mark.parametrize("name", ["hand-flown", "drill"])
def test_a_recording_replays_with_its_results_and_close_to_how_it_was_flown(name, tmp_path):
    """Both leave a wheel near zero speed, where other rounding grows until it shows. See `test_other_builds.py` too."""
    summary, stored = replayed(RELEASE / f"{name}.ashrun", tmp_path)
    assert_holds(summary, stored)
    assert summary["departed_s"] is None
    expected, rows = read_table(RELEASE / f"{name}.csv"), read_table(tmp_path / "telemetry.csv")[::60]
    assert [row["mode"] for row in rows] == [row["mode"] for row in expected]
    ours, theirs = (rotations(numbers(each, "qw", "qx", "qy", "qz")) for each in (rows, expected))
    assert np.degrees((ours.inv() * theirs).magnitude()).max() < 0.2


def test_the_four_scenes_hold_every_key_between_them():
    held = set().union(*(dotted_keys(tomllib.loads(path.read_text())) for path in EVERY_KEY))
    assert set(json.loads((RELEASE / "offered.json").read_text())["scene_keys"]) <= held


@pytest.mark.parametrize("path", EVERY_KEY, ids=lambda path: path.stem)
def test_a_scene_with_every_key_flies(path):
    simulator = Simulator(path)
    simulator.advance(60)
    assert [each["name"] for each in simulator.events if each["source"] == "script" and "refused" not in each] == [
        each["command"] for each in tomllib.loads(path.read_text()).get("events", [])
    ]


def test_a_scene_keeps_every_value():
    path = RELEASE / "every-key-drill.toml"
    assert_holds(load_scene(path).model_dump(mode="json"), tomllib.loads(path.read_text()))


def test_settings_keep_every_value(data_folder):
    shutil.copy(RELEASE / "settings.json", data_folder)
    Settings.load().save()
    assert_holds(*(json.loads((folder / "settings.json").read_text()) for folder in (data_folder, RELEASE)))


def test_attempts_keep_every_value():
    (attempt,) = read_attempts(RELEASE / "attempts.jsonl")
    assert_holds(attempt.model_dump(), json.loads((RELEASE / "attempts.jsonl").read_text()))


def test_an_interrupted_campaign_resumes(tmp_path, capsys):
    shutil.copy(RELEASE / "unfinished.jsonl", tmp_path)
    words = ["campaign", "etna-pass", "--set", "time.duration_s=300", "--seed", "9", "--runs", "5", "--workers", "1"]
    assert main([*words, "--out", str(tmp_path)]) == 0
    assert "Resuming: 3 runs" in capsys.readouterr().err
    stored = [json.loads(line)["row"] for line in (RELEASE / "unfinished.jsonl").read_text().splitlines()[1:]]
    rows = read_table(tmp_path / "runs.csv")
    assert [row["run"] for row in rows] == list("12345")
    assert [float(row["ape_deg"]) for row in rows[:3]] == [each["ape_deg"] for each in stored]


def test_files_from_before_the_first_release_still_open(tmp_path):
    scene = load_scene(RELEASE.parent / "format-1.toml")
    assert (scene.kind, scene.flight.controller, len(scene.drill.answer)) == ("drill", "tracking", 5)
    summary, stored = replayed(RELEASE.parent / "format-1.ashrun", tmp_path)
    assert summary["drill"]["score"] == stored["drill"]["score"] == 95 and summary["drill"]["rewound"]
    assert todays_results(RELEASE.parent / "format-1.ashrun")["drill"]["score"] == 95
    attempts = read_attempts(RELEASE.parent / "attempts-1.jsonl")
    assert [(each.trainee, each.score) for each in attempts] == [("Trainee 1", 95)]
