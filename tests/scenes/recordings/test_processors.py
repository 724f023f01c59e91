"""It compiles the kernel once more, so it has a file to itself."""

import json
import subprocess
import sys

import pytest

from tests.helpers import RELEASE, ROOT, call

pytestmark = pytest.mark.long

REPLAYS = """
import sys
from pathlib import Path
from main import main
_, folder, *paths = sys.argv
sys.exit(max(main(["replay", each, "--out", str(Path(folder, str(count)))]) for count, each in enumerate(paths)))
"""


def test_a_replay_compiled_for_another_processor_raises_no_warning(monkeypatch, tmp_path):
    flights = {"pass": ["etna-pass"], "drill": ["drill-full-wheels", "--solution"], "tour": ["tour-wheels"]}
    for name, words in flights.items():
        assert call("run", *words, "--out", tmp_path / name) == 0
    paths = [*(tmp_path / name / "run.ashrun" for name in flights), *RELEASE.glob("*.ashrun")]
    monkeypatch.setenv("NUMBA_CPU_NAME", "generic")
    monkeypatch.setenv("ASHWATCH_CACHE", str(tmp_path / "cache"))
    done = subprocess.run([sys.executable, "-c", REPLAYS, tmp_path, *paths], capture_output=True, text=True, cwd=ROOT)
    assert done.returncode == 0 and "Warning" not in done.stderr, done.stderr
    summaries = [json.loads((tmp_path / str(count) / "summary.json").read_text()) for count in range(len(paths))]
    assert [each["departed_s"] for each in summaries] == [None] * len(paths)
    assert summaries[: len(flights)] == [json.loads((tmp_path / name / "summary.json").read_text()) for name in flights]
