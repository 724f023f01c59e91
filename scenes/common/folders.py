"""Where the user's settings, recordings and attempts are kept."""

import os
import tempfile
from functools import cache
from pathlib import Path

from platformdirs import user_data_path


@cache
def data_folder() -> Path:
    folder = Path(os.environ.get("ASHWATCH_DATA") or user_data_path("ashwatch"))
    try:
        (folder / "recordings").mkdir(parents=True, exist_ok=True)
        tempfile.TemporaryFile(dir=folder / "recordings").close()
    except OSError:
        folder = Path(tempfile.mkdtemp(prefix="ashwatch-"))
        (folder / "recordings").mkdir()
    return folder


def attempts_path() -> Path:
    return data_folder() / "attempts.jsonl"
