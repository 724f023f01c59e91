"""Where the user's settings, recordings and attempts are kept."""

import os
import tempfile
from datetime import datetime
from functools import cache
from itertools import count
from pathlib import Path

from platformdirs import user_data_path

from physics.kernel.compiler import is_writable


def wanted_data_folder() -> Path:
    return Path(os.environ.get("ASHWATCH_DATA") or user_data_path("ashwatch"))


@cache
def data_folder() -> Path:
    folder = wanted_data_folder()
    if not is_writable(folder / "recordings"):
        folder = Path(tempfile.mkdtemp(prefix="ashwatch-"))
        (folder / "recordings").mkdir()
    return folder


def new_tour_path() -> Path:
    (folder := data_folder() / "tours").mkdir(exist_ok=True)
    stem = f"tour-{datetime.now():%Y%m%d-%H%M%S}"
    return next(path for turn in count() if not (path := folder / f"{stem}{f'-{turn}' * bool(turn)}.toml").exists())


def attempts_path() -> Path:
    return data_folder() / "attempts.jsonl"
