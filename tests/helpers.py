import csv
import json
import os
import subprocess
import sys
import time
from pathlib import Path

import numpy as np
from scipy.spatial.transform import Rotation

from main import main
from scenes import Simulator, load_scene
from scenes.flying.running import fly_through

ROOT = Path(__file__).parents[1]
REFERENCE = ROOT / "tests" / "reference"
RELEASE = ROOT / "tests" / "released" / "68a1319"
ASHWATCH = [sys.executable, str(ROOT / "main.py")]
NO_OPENGL = {"GALLIUM_DRIVER": "none"}
FREE = ("environment.forces=[]", "environment.torques=[]", "environment.gravity_degree=0", "flight.estimator=ideal")

TLE = """OUR CUBE
1 40001U 24001A   26170.50000000  .00002000  00000-0  10000-3 0  999
2 40001  97.4500 240.1000 0012000  80.0000 280.2000 15.20000000 1234"""
ADVISORY = """VA ADVISORY
DTG: 20260620/0100Z
VAAC: WELLINGTON
VOLCANO: EXAMPLE PEAK 240001
PSN: S1700 E17930
AREA: PACIFIC
SUMMIT ELEV: 1200M
OBS VA DTG: 20/0030Z
OBS VA CLD: SFC/FL250 S1630 E17930 - S1630 W17900 - S1730
W17900 - S1730 E17930 MOV E 20KT
FCST VA CLD +6 HR: 20/0630Z SFC/FL250 S1630 W17900 - S1630 W17730 - S1730 W17730 - S1730 W17900
FCST VA CLD +12 HR: 20/1230Z NO VA EXP
RMK: WRITTEN FOR THESE TESTS.
NXT ADVISORY: NO FURTHER ADVISORIES=
"""


def with_checksums(text):
    def signed(line):
        return line + str(sum(int(char) if char.isdigit() else char == "-" for char in line) % 10)

    return "\n".join(signed(line[:68]) if line[:2] in ("1 ", "2 ") else line for line in text.splitlines()) + "\n"


TLE = with_checksums(TLE)


def fly(*settings, scene="etna-pass"):
    return fly_through(load_scene(scene, *settings))


def events(*orders):
    """Each is a time, a command, and its arguments."""
    tables = ({"at_s": at_s, "command": name, **arguments} for at_s, name, arguments in orders)
    return (
        "events=["
        + ",".join("{" + ",".join(f"{k}={json.dumps(v)}" for k, v in each.items()) + "}" for each in tables)
        + "]"
    )


def reports(flight, *names):
    return [each for each in flight.events if each["source"] == "flight" and each["name"] in names]


def rotations(quaternions):
    return Rotation.from_quat(quaternions, scalar_first=True)


def during_pass(rows, after_s=0):
    return rows[(rows["target_elevation_deg"] >= 20) & (rows["t_s"] >= after_s)]


def read_table(path):
    with path.open(encoding="utf-8-sig", newline="") as file:
        return list(csv.DictReader(file))


def numbers(rows, *names):
    return np.array([[float(row[name]) for name in names] for row in rows])


def dotted_keys(value, before=""):
    if isinstance(value, dict):
        return {key for name, each in value.items() for key in {before + name} | dotted_keys(each, f"{before}{name}.")}
    return {key for each in value for key in dotted_keys(each, before)} if isinstance(value, list) else set()


def ashwatch(*words, **options):
    environment = os.environ | options.pop("env", {})
    return subprocess.run(
        [*ASHWATCH, *map(str, words)], capture_output=True, text=True, env=environment, timeout=300, **options
    )


def call(*words):
    """The command line, in this process."""
    return main(list(map(str, words)))


def until(condition):
    """For what another thread or process does."""
    deadline = time.monotonic() + 60
    while not (found := condition()):
        assert time.monotonic() < deadline
        time.sleep(0.01)
    return found


def flown(seconds, *settings):
    """The columns of the Etna pass."""
    simulator = Simulator(load_scene("etna-pass", *settings))
    simulator.advance(seconds)
    return simulator.telemetry()


def pixels(image):
    """Red, green and blue, of a QImage."""
    data = np.frombuffer(image.constBits().asstring(image.sizeInBytes()), np.uint8)
    return data.reshape(image.height(), image.width(), 4)[..., 2::-1].astype(float)


def table(name, **keys):
    """A setting of one table, from Python's values."""

    def inline(value):
        if isinstance(value, dict):
            return "{" + ",".join(f"{key}={inline(each)}" for key, each in value.items()) + "}"
        if isinstance(value, list | tuple | np.ndarray):
            return "[" + ",".join(map(inline, value)) + "]"
        return json.dumps(value.item() if isinstance(value, np.generic) else value)

    return f"{name}={inline(keys)}"


def wing(side=1, **keys):
    """Beside the +x face of a 3U."""
    return {"size_m": [0.3, 0.2], "centre_m": [0.05, 0.2 * side, 0], "normal": [1, 0, 0], "along": [0, 1, 0]} | keys


def anywhere(seed, altitude_km=550, inclination_deg=97.6):
    """A seed with its own date and node."""
    draw = np.random.default_rng(seed)
    return (
        f"seed={seed}",
        f"time.start_utc=2026-{draw.integers(1, 13):02}-15T{draw.integers(24):02}:00:00Z",
        table("orbit", altitude_km=altitude_km, inclination_deg=inclination_deg, raan_deg=draw.uniform(0, 360)),
    )
