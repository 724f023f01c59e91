"""The whole window against a bare textured Earth."""

import json
import os
import sys
from argparse import Namespace
from collections.abc import Iterator
from pathlib import Path
from typing import Any

from benchmarks.measuring import Result, peak_memory_mb, peer

FRAME_AT_60_MS = 1e3 / 60
NO_OP = {"GALLIUM_NOOP": "true"}  # Mesa then draws nothing, as if the GPU were infinitely fast


def _flown(folder: Path, seconds: int, *words: str, quality: str = "low", **environment: str) -> Any:
    command = (
        "fly",
        "--quality",
        quality,
        "--size",
        "1280x720",
        "--quit-after",
        seconds,
        "--stats",
        folder / "stats.json",
    )
    memory_mb = peak_memory_mb(*command, *words, environment=os.environ | {"ASHWATCH_DATA": str(folder)} | environment)
    return json.loads((folder / "stats.json").read_text()) | {"memory_mb": memory_mb}


def _on_a_gpu(folder: Path, cache: str, bare_ms: float) -> Iterator[Result]:
    """Frames are paced, so the time that the window's thread is busy is given too."""
    plain, dense = (
        _flown(folder, 20, "--warp", "25", quality="high", ASHWATCH_CACHE=cache, QT_SCALE_FACTOR=scale, **NO_OP)
        for scale in ("1", "2")
    )
    yield Result("No-op driver: ms a frame", plain["frame_ms_median"], most=max(FRAME_AT_60_MS, 0.35 * bare_ms))
    yield Result("No-op driver: frames a second", plain["frames"] / plain["wall_s"])
    yield Result("No-op driver: busy ms a frame", plain["frame_busy_ms_mean"])
    for name, key in (("a frame", "frame_ms_median"), ("the busy time", "frame_busy_ms_mean")):
        yield Result(f"No-op driver: {name} at 200 % over that at 100 %", dense[key] / plain[key], most=1.3)
    yield Result("No-op driver: tick lateness at 200 %, 99th percentile, ms", dense["tick_late_ms_p99"], most=10)


def window(_: Namespace, folder: Path) -> Iterator[Result]:
    cache = str(folder / "cache")
    first = _flown(folder, 1, ASHWATCH_CACHE=cache)
    yield Result("Start screen with an empty cache, s", first["start_screen_s"], most=5)
    yield Result("First frame with an empty cache, s", first["first_frame_s"], most=90)
    yield Result("Bare Earth, ms a frame", bare_ms := peer(sys.executable, "bare_earth.py")["frame_ms_median"])
    usual = _flown(folder, 20, "--warp", "25", ASHWATCH_CACHE=cache)  # through the pass
    yield Result("First frame later, s", usual["first_frame_s"], most=6)
    yield Result("The window's frame over bare Earth's", usual["frame_ms_median"] / bare_ms, most=1.5)
    yield Result("95th-percentile frame over the median", usual["frame_ms_p95"] / usual["frame_ms_median"], most=1.5)
    yield Result("Tick lateness at the 99th percentile, ms", usual["tick_late_ms_p99"], most=10)
    ash = _flown(folder, 20, "ash-cirrus", "--warp", "25", ASHWATCH_CACHE=cache)
    yield Result("With the seeker: the frame over bare Earth's", ash["frame_ms_median"] / bare_ms, most=1.5)
    yield Result(
        "With the seeker: 95th percentile over the median", ash["frame_ms_p95"] / ash["frame_ms_median"], most=1.5
    )
    yield Result("With the seeker: tick lateness at the 99th percentile, ms", ash["tick_late_ms_p99"], most=10)
    console = _flown(folder, 20, "operations", "--warp", "25", ASHWATCH_CACHE=cache)  # through a contact
    yield Result("At the console: the frame over bare Earth's", console["frame_ms_median"] / bare_ms, most=1.5)
    yield Result("At the console: tick lateness at the 99th percentile, ms", console["tick_late_ms_p99"], most=10)
    yield from _on_a_gpu(folder, cache, bare_ms)
    fast = _flown(folder, 20, "--warp", "5000", ASHWATCH_CACHE=cache)
    yield Result("Warp reached, of 5000", fast["sim_s"] / fast["wall_s"], least=4900)
    yield Result("Frame at warp 5000 over the usual one", fast["frame_ms_median"] / usual["frame_ms_median"], most=2)
    yield Result(
        "Peak memory, with child processes, MB", max(each["memory_mb"] for each in (first, usual, fast)), most=900
    )
