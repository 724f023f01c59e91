import os
import subprocess
import sys
import zipfile

from tests.helpers import ROOT


def test_installed_from_a_wheel_it_runs_with_all_its_data(tmp_path):
    names = subprocess.check_output(["git", "ls-files"], cwd=ROOT, text=True).splitlines()
    subprocess.run(["git", "checkout-index", "--all", f"--prefix={tmp_path}/source/"], cwd=ROOT, check=True)
    subprocess.run(
        [sys.executable, "-m", "build", "--wheel", "--no-isolation", "-o", tmp_path, tmp_path / "source"],
        check=True,
        capture_output=True,
    )
    with zipfile.ZipFile(next(tmp_path.glob("*.whl"))) as wheel:
        assert {each for each in names if each.split("/")[0] in ("assets", "physics", "scenes", "viewer")} <= set(
            wheel.namelist()
        )
        wheel.extractall(tmp_path / "site")
    listing = subprocess.run(
        [sys.executable, tmp_path / "site" / "main.py", "check", "silva-nadir"],
        cwd=tmp_path,
        env=os.environ | {"PYTHONPATH": ""},
        capture_output=True,
        text=True,
    )
    assert "SILVA 3U" in listing.stdout
