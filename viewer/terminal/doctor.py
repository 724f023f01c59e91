"""`doctor`: what this machine offers Ashwatch, and what to do about each problem. It is written for a bug report."""

import json
import os
import platform
import re
import shutil
import subprocess
import sys
import tempfile
from argparse import Namespace
from collections.abc import Iterator
from importlib import metadata
from pathlib import Path
from typing import Any, NamedTuple

from physics.kernel.compiler import cache_folder, is_compiled, wanted_cache_folder
from scenes.common.errors import counted
from scenes.common.folders import data_folder, wanted_data_folder
from viewer.common import preparing
from viewer.terminal.console import printable, ready_kernel, say

PATIENCE_S, TRIAL_S, TRIAL_PATIENCE_S = 60.0, 4, 240.0
SLOW_FRAME_MS, LATE_TICK_MS, LEAST_FREE_MB, SMALLEST_SCREEN = 40.0, 20.0, 500, (960, 540)
LIBRARIES = "On Debian or Ubuntu, `tools/system-libraries` in the source installs what is missing."


class Finding(NamedTuple):
    topic: str
    text: str
    remedy: str = ""  # only for a problem


def _version_of(package: str) -> str | None:
    try:
        return metadata.version(package)
    except metadata.PackageNotFoundError:
        return None


def _versions(version: str) -> Iterator[Finding]:
    yield Finding("Ashwatch", f"{version}, in {preparing.ROOT}")
    yield Finding("System", f"{platform.platform()}, {os.cpu_count()} cores, output in {sys.stdout.encoding}")
    yield Finding("Python", f"{platform.python_version()}, {sys.executable}")
    needs = (metadata.requires("ashwatch") if _version_of("ashwatch") else None) or []
    names = {re.split(r"[^\w.-]", each)[0] for each in needs if "extra ==" not in each} | {"pyqt6-qt6", "llvmlite"}
    found = {name: each for name in sorted(names) if (each := _version_of(name))}
    yield Finding("Versions", ", ".join(f"{name} {each}" for name, each in found.items()))
    if missing := sorted(name for name in names - set(found) if not name.startswith("pygame")):
        yield Finding("Versions", f"missing: {', '.join(missing)}", "Install Ashwatch again.")
    if "pygame" in found and "pygame-ce" in found:
        yield Finding("Versions", "pygame and pygame-ce overwrite each other", "Remove both, and install again.")


def _folders() -> Iterator[Finding]:
    for topic, variable, wanted, used in (
        ("Data folder", "ASHWATCH_DATA", wanted_data_folder(), data_folder()),
        ("Cache folder", "ASHWATCH_CACHE", wanted_cache_folder(), cache_folder()),
    ):
        free_mb = shutil.disk_usage(used).free / 1e6
        if used != wanted:
            remedy = f"Nothing there will be kept. Set {variable} to a folder that you can write to."
            yield Finding(topic, f"{wanted} cannot be written, so a temporary one is used", remedy)
        else:
            remedy = f"Free {LEAST_FREE_MB} MB, or set {variable} to another disk." * (free_mb < LEAST_FREE_MB)
            yield Finding(topic, f"{used}, with {free_mb / 1e3:.1f} GB free", remedy)
    yield Finding("Physics", "compiled" if is_compiled() else "not compiled yet, which takes a minute, once")


def _probed(name: str) -> tuple[Any, str]:
    return preparing.answer_of(f"from viewer.app.probes import {name}; {name}()", PATIENCE_S)


def _renderer(facts: dict[str, Any]) -> Iterator[Finding]:
    advice = (
        "The processor draws the picture. If there is a graphics card, install its driver; else use a small window."
    )
    yield Finding("Renderer", f"{facts['renderer']}, OpenGL {facts['version']}", advice * facts["is_software"])


def _desktop(facts: dict[str, Any]) -> Iterator[Finding]:
    advice = "Each picture is copied, slowly. Unset QT_QPA_PLATFORM and ASHWATCH_PICTURE, or update the driver."
    if facts["platform"] == "wayland":
        advice += " Qt also needs libwayland-egl."
    yield Finding("Desktop", f"{facts['platform']}, with type in {facts['font']}", "" if facts["is_direct"] else advice)
    for width, height, scale in facts["screens"]:
        is_small = width < SMALLEST_SCREEN[0] or height < SMALLEST_SCREEN[1]
        advice = "Some panels will be folded away. Lower the scale in the desktop's display settings."
        yield Finding("Screen", f"{width}x{height} at a scale of {100 * scale:g} %", advice * is_small)


def _controls() -> Iterator[Finding]:
    facts, chatter = _probed("controls")
    if facts is None:
        yield Finding("Sticks", f"pygame failed: {chatter}", "Install Ashwatch again.")
        return
    yield Finding("Keys", f"{facts['pushes']} push")
    if not facts["devices"]:
        yield Finding("Sticks", "none is plugged in")
    for each in facts["devices"]:
        axes = " ".join(f"{value:+.2f}" for value in each["axes"])
        advice = "" if each["is_known"] else "Set it up in the window, under Help > Keys and sticks."
        yield Finding("Sticks", f"{each['identity']}: {each['kind']}, with its axes at {axes}", advice)


def _trial_flight() -> Iterator[Finding]:
    ready_kernel()
    say(f"The window opens for {TRIAL_S} seconds, to be timed.")
    with tempfile.TemporaryDirectory(ignore_cleanup_errors=True) as folder:
        path, environment = Path(folder, "stats.json"), os.environ | {"ASHWATCH_DATA": folder}
        words = [*preparing.ASHWATCH, "fly", "--quit-after", str(TRIAL_S), "--stats", str(path)]
        try:
            flown = subprocess.run(words, input=b"", capture_output=True, env=environment, timeout=TRIAL_PATIENCE_S)
            trouble = preparing.last_words(flown.stderr) if flown.returncode or not path.exists() else None
        except subprocess.TimeoutExpired:
            trouble = "it hung"
        if trouble is not None:
            yield Finding("Frame time", f"the window failed: {trouble}", "Update the graphics driver, or report this.")
            return
        stats = json.loads(path.read_bytes())
    usual_ms, late_ms = stats["frame_ms_median"], stats["tick_late_ms_p99"]
    text = f"{usual_ms:.1f} ms, or {stats['frames'] / stats['wall_s']:.0f} frames a second"
    text += f"; one in twenty takes {stats['frame_ms_p95']:.1f} ms"
    advice = "Make the window smaller, or switch off the camera inset in the View menu."
    yield Finding("Frame time", text, advice * (usual_ms > SLOW_FRAME_MS))
    advice = "Close other programs, and plug in the laptop."
    yield Finding("Ticks", f"one in a hundred is {late_ms:.1f} ms late", advice * (late_ms > LATE_TICK_MS))


def _graphics() -> Iterator[Finding]:
    facts, chatter = _probed("window") if preparing.has_display() else (None, "")
    if facts:
        yield from (*_renderer(facts), *_desktop(facts))
        yield from _trial_flight()
        return
    if preparing.has_display():
        yield Finding("Desktop", f"no window can open: {chatter}", f"Update the graphics driver. {LIBRARIES}")
    else:
        yield Finding("Desktop", "there is no display", "Run it on a desktop. `run` and `render` need none.")
    facts, _ = _probed("headless")
    yield from _renderer(facts) if facts else [Finding("Renderer", "none", f"Note that {preparing.NO_OPENGL}.")]
    yield Finding("Frame time", "not measured, since there is no window")


def doctor(arguments: Namespace) -> None:
    problems = 0
    for findings in (_versions(arguments.version), _folders(), _controls(), _graphics()):
        for topic, text, remedy in findings:
            is_private = Path.home() != Path.home().parent
            print(
                printable(f"{topic + ':':14}{text.replace(str(Path.home()), '~') if is_private else text}"), flush=True
            )
            if remedy:
                problems += 1
                print(f"{'  What to do:':14}{remedy}", flush=True)
    print(f"{counted(problems, 'problem')} found." if problems else "No problem found.")
