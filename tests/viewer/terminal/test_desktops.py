"""`doctor`, `shortcut`, and what differs between systems."""

import configparser
import os
import plistlib
import shlex
import subprocess
import sys
import tempfile
from argparse import Namespace
from itertools import pairwise

import pytest
from PIL import Image

from scenes.analysis.campaigns import workers
from scenes.common.folders import data_folder as find_data_folder
from tests.depth import some
from tests.helpers import ASHWATCH, NO_OPENGL, ashwatch
from viewer.common import preparing
from viewer.terminal.shortcuts import shortcut

pytestmark = pytest.mark.long


@pytest.mark.parametrize("code_page", some(["cp1252", "cp437", "cp1251", "ascii"], 1))
def test_a_legacy_code_page_gets_readable_text(code_page, tmp_path):
    def printed(*words):
        environment = os.environ | {"PYTHONIOENCODING": code_page, "PYTHONUTF8": "0", "LC_ALL": "C"}
        done = subprocess.run([*ASHWATCH, *map(str, words)], env=environment, capture_output=True, check=True)
        return done.stdout.decode(code_page)

    assert "\n  -" in printed("run", "drill-seized-wheel", "--out", tmp_path)
    (tmp_path / "a.toml").write_text('title = "3σ 桜"', encoding="utf-8")
    assert f"3{'σ' if code_page == 'cp437' else 'sigma'} \\u685c" in printed("check", tmp_path / "a.toml")


def test_no_file_is_read_or_written_in_the_systems_own_encoding(tmp_path):
    strict = [sys.executable, "-X", "warn_default_encoding", "-W", "always::EncodingWarning", ASHWATCH[1]]
    short = ("etna-pass", "--set", "time.duration_s=30", "--set", "title=桜島")
    commands = (
        ("run", *short, "--report", "--ccsds", "--out", "run"),
        ("campaign", *short, "--runs", "2", "--workers", "1", "--out", "campaign"),
        ("design", *short, "--out", "design"),
        ("render", *short, "--size", "64x64", "--out", "a.png"),
    )
    for words in some(commands, 2):
        said = subprocess.run([*strict, *words], cwd=tmp_path, capture_output=True, text=True, check=True).stderr
        assert [each for each in said.splitlines() if "EncodingWarning" in each and "site-packages" not in each] == []


def test_an_unwritable_folder_is_found_out_without_tempfile(monkeypatch, data_folder):
    """On Windows, `tempfile` would try it two thousand million times."""
    monkeypatch.setattr(tempfile, "TemporaryFile", lambda **_: pytest.fail("it would hang"))
    monkeypatch.setenv("ASHWATCH_DATA", "/proc/unwritable")
    find_data_folder.cache_clear()
    (find_data_folder() / "recordings" / "a").touch()
    find_data_folder.cache_clear()


def test_windows_is_never_asked_for_more_workers_than_it_can_wait_on(monkeypatch):
    def pool(count, *_):
        raise KeyError(count)

    monkeypatch.setattr(workers, "sys", Namespace(platform="win32"))
    monkeypatch.setattr(workers, "ProcessPoolExecutor", pool)
    with pytest.raises(KeyError, match="61"):
        next(workers.on_this_machine(None, range(100), 64))


def test_the_doctor_reports_a_desktop_and_each_problem_with_its_remedy(application):
    done = ashwatch("doctor", env={"QT_SCALE_FACTOR": "3", "ASHWATCH_DATA": "/proc/unwritable"})
    lines = done.stdout.splitlines()
    after = {line.partition(":")[0]: (line, following) for line, following in pairwise(lines)}
    assert done.returncode == 0 and "numba 0." in after["Versions"][0] and "frames a second" in after["Frame time"][0]
    assert "llvmpipe" in after["Renderer"][0] and "install its driver" in after["Renderer"][1]
    assert "640x360 at a scale of 300 %" in after["Screen"][0] and "Lower the scale" in after["Screen"][1]
    assert "ASHWATCH_DATA" in after["Data folder"][1] and "What to do" not in after["Cache folder"][1]
    assert lines[-1] == f"{done.stdout.count('What to do')} problems found."


@pytest.mark.parametrize(
    ("broken", "said"),
    [
        ({"QT_QPA_PLATFORM": ""} | NO_OPENGL, "libgl1-mesa-dri"),
        ({"QT_QPA_PLATFORM": "xcb"}, "could not connect to display"),
    ],
)
def test_the_doctor_outlives_what_would_crash_the_window(broken, said):
    done = ashwatch("doctor", env={"DISPLAY": ""} | broken)
    assert done.returncode == 0 and said in done.stdout and "not measured" in done.stdout


def test_with_no_terminal_a_failure_is_shown_in_a_dialog(application, data_folder):
    with subprocess.Popen([*ASHWATCH, "fly", "no-such-scene", "--no-terminal"], stderr=subprocess.PIPE) as process:
        try:
            find = ["xdotool", "search", "--sync", "--onlyvisible", "--name", "has stopped"]
            subprocess.run([*find, "windowfocus", "--sync", "sleep", "0.5"], check=True, timeout=100)
            subprocess.run(["xdotool", "key", "Return"], check=True)
            assert process.wait(30) == 2
        finally:
            process.kill()
    assert "no-such-scene" in (data_folder / "last-launch.log").read_text()


@pytest.fixture
def home(monkeypatch, tmp_path):
    monkeypatch.setenv("HOME", str(tmp_path))
    monkeypatch.delenv("XDG_DATA_HOME", raising=False)
    monkeypatch.setattr(preparing, "ASHWATCH", ("/usr/bin/printf", "[%s]", 'a teacher\'s "files"'))
    return tmp_path


def test_the_linux_launcher_keeps_an_awkward_path_whole(home):
    shortcut(Namespace(remove=False), "linux")
    (entry := configparser.ConfigParser(interpolation=None)).read(home / ".local/share/applications/ashwatch.desktop")
    words = shlex.split(entry["Desktop Entry"]["Exec"].replace("\\\\", "\\").replace("%%", "%"))
    assert words == [*preparing.ASHWATCH, "--no-terminal"]
    assert next(home.rglob(f"{entry['Desktop Entry']['Icon']}.svg")).read_text().startswith("<svg")
    shortcut(Namespace(remove=True), "linux")
    assert not [each for each in home.rglob("*") if each.is_file()]


def test_the_macos_launcher_runs_and_has_its_icon(home):
    shortcut(Namespace(remove=False), "darwin")
    contents = home / "Applications" / "Ashwatch.app" / "Contents"
    facts = plistlib.loads((contents / "Info.plist").read_bytes())
    printed = subprocess.check_output([contents / "MacOS" / facts["CFBundleExecutable"]], text=True)
    assert printed == '[a teacher\'s "files"][--no-terminal]'
    with Image.open(contents / "Resources" / facts["CFBundleIconFile"]) as icon:
        assert icon.width == 1024 and icon.getextrema()[0][1] > 200
    shortcut(Namespace(remove=True), "darwin")
    assert list((home / "Applications").iterdir()) == []
