"""What is kept in the user's data folder: settings, recordings and attempts."""

import json
import os
import tempfile
from contextlib import suppress
from datetime import UTC, datetime
from functools import cache
from pathlib import Path
from typing import Annotated

from platformdirs import user_data_path
from pydantic import BaseModel, ConfigDict, Field, ValidationError
from PyQt6.QtCore import QLockFile

from scenes.common.files import write_whole
from scenes.results.recording import SUFFIX

RECORDINGS_KEPT, SCENES_KEPT = 50, 6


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


class StickLayout(BaseModel):
    axes: dict[str, tuple[Annotated[int, Field(ge=0)], Annotated[int, Field(ge=-1, le=1)]]] = {}  # number and sign
    buttons: dict[str, str] = {}


class Settings(BaseModel):
    model_config = ConfigDict(extra="allow")  # keys from a later release are kept

    format: int = 1
    keys: dict[str, str] = {}  # only those that differ from the defaults
    sticks: dict[str, StickLayout] = {}  # by device
    hidden_overlays: list[str] = []
    geometry: str = ""
    layout: str = ""
    tab: int = 0
    trainee: str = ""
    recent_scenes: list[str] = []  # paths, the latest first
    best_scores: list[tuple[int, str]] = []

    @classmethod
    def load(cls) -> "Settings":
        """A damaged file is set aside, and whatever is sound in it is used."""
        path, sound = data_folder() / "settings.json", {}
        try:
            return cls.model_validate_json(path.read_bytes())
        except OSError:
            return cls()
        except ValidationError as error:
            with suppress(ValueError, AttributeError, RecursionError):
                damaged = {each["loc"][0] for each in error.errors() if each["loc"]}
                sound = {key: value for key, value in json.loads(path.read_bytes()).items() if key not in damaged}
        with suppress(OSError):
            path.replace(path.with_suffix(".damaged"))
        with suppress(ValidationError):
            return cls.model_validate(sound)
        return cls()

    def remember_scene(self, path: Path) -> None:
        self.recent_scenes = list(dict.fromkeys([str(path), *self.recent_scenes]))[:SCENES_KEPT]

    def save(self) -> None:
        with suppress(OSError):
            write_whole(data_folder() / "settings.json", self.model_dump_json(indent=1))


def _lock_of(recording: Path) -> QLockFile:
    lock = QLockFile(f"{recording}.lock")
    lock.setStaleLockTime(0)  # stale only once its process is gone
    return lock


class AutomaticRecording:
    """Locked while it is written. A lock that outlives its process marks a crash."""

    def __init__(self) -> None:
        folder = data_folder() / "recordings"
        for old in sorted(folder.glob(f"flight-*{SUFFIX}"))[: 1 - RECORDINGS_KEPT]:
            if (lock := _lock_of(old)).tryLock():
                old.unlink(missing_ok=True)
                lock.unlock()
        self.path = folder / f"flight-{datetime.now(UTC):%Y%m%d-%H%M%S-%f}{SUFFIX}"
        self._lock = _lock_of(self.path)
        self._lock.tryLock()

    def release(self) -> None:
        self._lock.unlock()


def take_crashed_recording() -> Path | None:
    """The latest whose flight was cut off. It is offered only once."""
    found = None
    for lock_path in sorted((data_folder() / "recordings").glob(f"*{SUFFIX}.lock")):
        if (lock := _lock_of(recording := lock_path.with_suffix(""))).tryLock():
            lock.unlock()
            found = recording if recording.exists() else found
    return found
