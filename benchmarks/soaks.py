"""Long runs, in which memory must stay level."""

import os
import secrets
import subprocess
import sys
from argparse import Namespace
from collections.abc import Iterator, Sequence
from pathlib import Path

import numpy as np
from defusedxml import ElementTree

from benchmarks.measuring import ROOT, Result, memory_mb

WINDOW_S, MONTH_S = 1200, 30 * 86400


def _levelness(what: str, used_mb: Sequence[float]) -> Iterator[Result]:
    """Caches and bounded stores fill in the first half."""
    _, second, _, last = (float(each.max()) for each in np.array_split(np.array(used_mb), 4))
    yield Result(f"{what}: most memory in the last quarter, MB", last)
    yield Result(f"{what}: that over the most in the second quarter", last / second, most=1.1)


def random_input(_: Namespace, folder: Path) -> Iterator[Result]:
    print("Seed", seed := os.environ.get("ASHWATCH_SOAK_SEED") or str(secrets.randbelow(10**6)), flush=True)
    environment = os.environ | {"ASHWATCH_SOAK_S": str(WINDOW_S), "ASHWATCH_SOAK_SEED": seed}
    words = [
        "--quiet",
        "-o",
        "junit_family=legacy",
        f"--junitxml={folder / 'soak.xml'}",
        "tests/viewer/app/test_soak.py",
    ]
    subprocess.run([sys.executable, "-m", "pytest", *words], cwd=ROOT, env=environment, check=True)
    noted = {
        each.get("name"): each.get("value", "") for each in ElementTree.parse(folder / "soak.xml").iter("property")
    }
    yield Result("Random input: things done", int(noted["actions"]))
    yield Result("Random input: different scenes opened", int(noted["scenes"]))
    yield from _levelness("Random input", [float(each) for each in noted["memory_mb"].split()])


def month(_: Namespace, folder: Path) -> Iterator[Result]:
    settings = (
        f"time.duration_s={MONTH_S}",
        f"eruption.duration_s={MONTH_S}",  # so that there is ash to find on every pass
        "link.contact_limited=true",
        f"seed={secrets.randbelow(10**6)}",
    )
    print(*settings, flush=True)
    words = [word for each in settings for word in ("--set", each)]
    yield from _levelness("30 days with the link and the seeker", memory_mb("run", "ash-day", "--out", folder, *words))
