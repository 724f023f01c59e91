"""`shortcut`: a launcher with an icon, among the desktop's applications."""

import io
import os
import plistlib
import re
import shlex
import sys
from argparse import Namespace
from contextlib import suppress
from pathlib import Path

from scenes.common.errors import Failure
from scenes.common.files import write_whole
from viewer.common import preparing
from viewer.common.icons import EMBLEM_SVG
from viewer.terminal.console import say

PURPOSE = "Fly a CubeSat as its camera tracks a volcanic ash cloud"
ON_WINDOWS = "on Windows, right-click Ashwatch.exe in the unzipped folder, and choose Pin to Start"
ICON_PX = 1024
Files = dict[Path, str | bytes]


def _exec_line(words: list[str]) -> str:
    """A desktop entry escapes twice: within its quotes, and then as any value."""
    quoted = ('"' + re.sub(r'["`$\\]', r"\\\g<0>", each).replace("%", "%%") + '"' for each in words)
    return " ".join(quoted).replace("\\", "\\\\").replace("\n", "\\n")


def _for_linux(words: list[str]) -> Files:
    share = Path(os.environ.get("XDG_DATA_HOME") or Path.home() / ".local" / "share")
    entry = {
        "Type": "Application",
        "Name": "Ashwatch",
        "Comment": PURPOSE,
        "Exec": _exec_line(words),
        "Icon": "ashwatch",
        "Terminal": "false",
        "Categories": "Education;Science;",
        "StartupWMClass": "ashwatch",
    }
    lines = "".join(f"{key}={value}\n" for key, value in entry.items())
    return {
        share / "applications" / "ashwatch.desktop": f"[Desktop Entry]\n{lines}",
        share / "icons" / "hicolor" / "scalable" / "apps" / "ashwatch.svg": EMBLEM_SVG,
    }


def _for_macos(words: list[str]) -> Files:
    from PIL import Image

    from viewer.widgets.theme import image_of_svg

    contents, icon = Path.home() / "Applications" / "Ashwatch.app" / "Contents", io.BytesIO()
    Image.fromqimage(image_of_svg(EMBLEM_SVG, ICON_PX)).save(icon, "ICNS")
    properties = {
        "CFBundleName": "Ashwatch",
        "CFBundleIdentifier": "local.ashwatch",
        "CFBundlePackageType": "APPL",
        "CFBundleExecutable": "ashwatch",
        "CFBundleIconFile": "ashwatch.icns",
        "NSHighResolutionCapable": True,
    }
    return {
        contents / "MacOS" / "ashwatch": f"#!/bin/sh\nexec {shlex.join(words)}\n",
        contents / "Info.plist": plistlib.dumps(properties),
        contents / "Resources" / "ashwatch.icns": icon.getvalue(),
    }


def shortcut(arguments: Namespace, system: str = sys.platform) -> None:
    if system == "win32":
        raise Failure(ON_WINDOWS)
    files = (_for_macos if system == "darwin" else _for_linux)([*preparing.ASHWATCH, "--no-terminal"])
    launcher = next(iter(files))
    shown = launcher.parents[2] if system == "darwin" else launcher
    if arguments.remove:
        outcome = f"Removed {shown}" if shown.exists() else f"There is no {shown} to remove"
        for path in files:
            path.unlink(missing_ok=True)
        for folder in sorted({each for path in files for each in path.parents if each.is_relative_to(shown)})[::-1]:
            with suppress(OSError):  # it holds something that is not ours
                folder.rmdir()
        say(outcome)
        return
    for path, data in files.items():
        path.parent.mkdir(parents=True, exist_ok=True)
        write_whole(path, data)
    launcher.chmod(0o755)
    say(f"Ashwatch is now among your applications, as {shown}")
