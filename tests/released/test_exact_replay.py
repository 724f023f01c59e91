"""It compiles the kernel once more, in Numba's own way, so it has a file to itself."""

import json
import os
import subprocess
import sys

import numpy as np
import pytest

from physics.kernel.linking import PLAIN_NUMBA
from tests.helpers import RELEASE, ROOT, numbers, read_table
from tests.released.holding import assert_holds

pytestmark = pytest.mark.long

# A replay shows the results that were stored, so only flying it again tells whether it still comes to them.
REPLAYS = """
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


def test_with_plain_numba_the_first_releases_recordings_replay_as_they_were_flown(tmp_path):
    paths = [RELEASE / "hand-flown.ashrun", RELEASE / "drill.ashrun"]
    environment = os.environ | {PLAIN_NUMBA: "1"}
    subprocess.run([sys.executable, "-c", REPLAYS, tmp_path, *paths], cwd=ROOT, env=environment, check=True)
    for path in paths:
        folder, stored = tmp_path / path.stem, json.loads(path.read_text().splitlines()[-1])["results"]
        assert_holds(json.loads((folder / "today.json").read_text()), stored)
        expected, rows = read_table(path.with_suffix(".csv")), read_table(folder / "telemetry.csv")[::60]
        assert [row["mode"] for row in rows] == [row["mode"] for row in expected]
        columns = [name for name in expected[0] if name not in ("utc", "mode")]
        np.testing.assert_allclose(numbers(rows, *columns), numbers(expected, *columns), rtol=1e-6, atol=1e-7)
