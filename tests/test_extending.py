"""A sensor, a control law, a fault or a panel takes one new file, and one place that lists it."""

import os
import re
import shutil
import subprocess
import sys
from pathlib import Path

import pytest

from tests.helpers import ROOT, ashwatch

pytestmark = pytest.mark.long

SENSORS, LAWS, FAULTS = "physics/spacecraft/sensors", "physics/flight/controllers", "physics/commands/faults"
PARTS = [  # the new file, its folder, the file that lists it, the list, and the new entries
    ("examples/parts/horizon_sensor.py", SENSORS, f"{SENSORS}/suite.py", "SENSOR_KINDS", "HORIZON_SENSOR"),
    ("tests/extended/spares.py", SENSORS, f"{SENSORS}/suite.py", "SENSOR_KINDS", "SPARE_GYRO, FINE_SUN"),
    ("examples/parts/sliding_mode.py", LAWS, f"{LAWS}/choice.py", "LAWS", "SLIDING_MODE"),
    ("examples/parts/batteries.py", FAULTS, f"{FAULTS}/__init__.py", "FAMILIES", "BATTERIES"),
    ("examples/parts/height.py", "viewer/panels", "viewer/app/flight_page.py", "TABBED", "HeightPanel"),
]


def test_new_parts_need_only_their_file_and_their_listing(tmp_path):
    copy = tmp_path / "copy"
    subprocess.run(["git", "checkout-index", "--all", f"--prefix={copy}/"], cwd=ROOT, check=True)
    assert ashwatch("run", "etna-pass", "--out", copy / "before").returncode == 0
    for source, folder, listing, name, parts in PARTS:
        module = f"{folder.replace('/', '.')}.{Path(source).stem}"
        shutil.copy(ROOT / source, copy / folder)
        entry = f'"height": {parts}' if name == "TABBED" else parts
        text, count = re.subn(
            rf"^({name}:.*?\n)([)}}])$",
            rf"from {module} import {parts}\n\1    {entry},\n\2",
            (copy / listing).read_text(),
            count=1,
            flags=re.DOTALL | re.MULTILINE,
        )
        assert count == 1
        (copy / listing).write_text(text)
    environment = os.environ | {"PYTHONPATH": str(copy), "ASHWATCH_CACHE": str(tmp_path / "cache")}
    command = [sys.executable, "-m", "pytest", "--quiet", "tests/extended/checks.py"]
    result = subprocess.run(command, cwd=copy, env=environment, capture_output=True, text=True)
    assert result.returncode == 0, result.stdout[-5000:]
