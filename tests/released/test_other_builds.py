"""Replays on a kernel that rounds differently. Each build takes a minute or two to compile."""

import json
import os
import subprocess
import sys

import numpy as np
import pytest

from physics.kernel.linking import PLAIN_NUMBA
from tests.depth import only_thorough
from tests.helpers import RELEASE, ROOT, call, numbers, read_table
from tests.released.holding import assert_holds

pytestmark = [pytest.mark.long, only_thorough]

# A replay shows the results that were stored, so only flying it again tells whether it still comes to them.
FLOWN_AGAIN = """
import sys
from pathlib import Path
from main import main
from scenes.common.files import write_json
from scenes.flying.flights import flown_again
from scenes.recordings.recording import read_recording
from scenes.results.summary import results_of

for path in map(Path, sys.argv[2:]):
    assert main(["replay", str(path), "--out", str(folder := Path(sys.argv[1], path.stem))]) == 0
    flight = flown_again(recording := read_recording(path))
    flight.advance_ticks(recording.end_tick)
    write_json(folder / "today.json", results_of(flight))
"""
REPLAYS = """
import sys
from pathlib import Path
from main import main
_, folder, *paths = sys.argv
sys.exit(max(main(["replay", each, "--out", str(Path(folder, str(count)))]) for count, each in enumerate(paths)))
"""


def test_with_plain_numba_the_first_releases_recordings_replay_as_they_were_flown(tmp_path):
    paths = [RELEASE / "hand-flown.ashrun", RELEASE / "drill.ashrun"]
    environment = os.environ | {PLAIN_NUMBA: "1"}
    subprocess.run([sys.executable, "-c", FLOWN_AGAIN, tmp_path, *paths], cwd=ROOT, env=environment, check=True)
    for path in paths:
        folder, stored = tmp_path / path.stem, json.loads(path.read_text().splitlines()[-1])["results"]
        assert_holds(json.loads((folder / "today.json").read_text()), stored)
        expected, rows = read_table(path.with_suffix(".csv")), read_table(folder / "telemetry.csv")[::60]
        assert [row["mode"] for row in rows] == [row["mode"] for row in expected]
        columns = [name for name in expected[0] if name not in ("utc", "mode")]
        np.testing.assert_allclose(numbers(rows, *columns), numbers(expected, *columns), rtol=1e-6, atol=1e-7)


@pytest.mark.parametrize("build", ["plain Numba", "another processor"])
def test_a_replay_on_another_build_raises_no_warning(build, tmp_path):
    flights = {"pass": ["etna-pass"], "drill": ["drill-full-wheels", "--solution"], "tour": ["tour-wheels"]}
    for name, words in flights.items():
        assert call("run", *words, "--out", tmp_path / name) == 0
    paths = [*(tmp_path / name / "run.ashrun" for name in flights), *RELEASE.glob("*.ashrun")]
    variables = {
        "plain Numba": {PLAIN_NUMBA: "1"},
        "another processor": {"NUMBA_CPU_NAME": "generic", "ASHWATCH_CACHE": str(tmp_path / "cache")},
    }
    command = [sys.executable, "-c", REPLAYS, tmp_path, *paths]
    done = subprocess.run(command, capture_output=True, text=True, cwd=ROOT, env=os.environ | variables[build])
    assert done.returncode == 0 and "Warning" not in done.stderr, done.stderr
    summaries = [json.loads((tmp_path / str(count) / "summary.json").read_text()) for count in range(len(paths))]
    assert [each["departed_s"] for each in summaries] == [None] * len(paths)
    assert summaries[: len(flights)] == [json.loads((tmp_path / name / "summary.json").read_text()) for name in flights]
