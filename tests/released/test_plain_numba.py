"""The kernel is compiled once more, in Numba's own way. It then rounds differently, as another processor would."""

import json
import os
import subprocess
import sys

import numpy as np
import pytest

from physics.kernel.linking import PLAIN_NUMBA
from tests.helpers import RELEASE, ROOT, call, numbers, read_table
from tests.released.holding import assert_holds

# A replay shows the results that were stored, so only flying it again tells whether it still comes to them.
REPLAYS = """
import sys
from pathlib import Path
from main import main
from scenes.common.files import write_json
from scenes.flying.flights import flown_again
from scenes.recordings.recording import read_recording
from scenes.results.summary import results_of

for count, path in enumerate(map(Path, sys.argv[2:])):
    assert main(["replay", str(path), "--out", str(folder := Path(sys.argv[1], str(count)))]) == 0
    flight = flown_again(recording := read_recording(path))
    flight.advance_ticks(recording.end_tick)
    write_json(folder / "today.json", results_of(flight))
"""


def summary_in(folder):
    return json.loads((folder / "summary.json").read_text())


@pytest.fixture(scope="module")
def replayed(tmp_path_factory):
    """It gives each recording's folder of results."""
    environment = os.environ | {PLAIN_NUMBA: "1"}

    def replay(paths):
        words = [sys.executable, "-c", REPLAYS, folder := tmp_path_factory.mktemp("replays"), *paths]
        done = subprocess.run(words, capture_output=True, text=True, cwd=ROOT, env=environment)
        assert done.returncode == 0 and "Warning" not in done.stderr, done.stderr
        return {path: folder / str(count) for count, path in enumerate(paths)}

    return replay


def test_the_first_releases_recordings_replay_as_they_were_flown(replayed):
    for path, folder in replayed([RELEASE / "hand-flown.ashrun", RELEASE / "drill.ashrun"]).items():
        stored = json.loads(path.read_text().splitlines()[-1])["results"]
        assert_holds(json.loads((folder / "today.json").read_text()), stored)
        expected, rows = read_table(path.with_suffix(".csv")), read_table(folder / "telemetry.csv")[::60]
        assert [row["mode"] for row in rows] == [row["mode"] for row in expected]
        columns = [name for name in expected[0] if name not in ("utc", "mode")]
        np.testing.assert_allclose(numbers(rows, *columns), numbers(expected, *columns), rtol=1e-6, atol=1e-7)
        assert summary_in(folder)["departed_s"] is None


def test_todays_recordings_replay_with_no_warning(replayed, tmp_path):
    flights = {"pass": ["etna-pass"], "drill": ["drill-full-wheels", "--solution"], "tour": ["tour-wheels"]}
    for name, words in flights.items():
        assert call("run", *words, "--out", tmp_path / name) == 0
    for path, folder in replayed([tmp_path / name / "run.ashrun" for name in flights]).items():
        assert summary_in(folder)["departed_s"] is None and summary_in(folder) == summary_in(path.parent)
