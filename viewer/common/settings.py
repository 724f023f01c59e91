"""The user's settings, kept in the data folder."""

import json
from contextlib import suppress
from pathlib import Path
from typing import Annotated

from pydantic import BaseModel, ConfigDict, Field, ValidationError

from scenes.common.files import write_whole
from scenes.common.folders import data_folder
from scenes.schema.training import MOST

SCENES_KEPT = 6


class StickLayout(BaseModel):
    axes: dict[str, tuple[Annotated[int, Field(ge=0)], Annotated[int, Field(ge=-1, le=1)]]] = {}  # number and sign
    buttons: dict[str, str] = {}


class LeftOff(BaseModel):
    """What was on the screen when the window last closed."""

    recording: str = ""  # a path
    built_in: str = ""  # the scene's name, or else
    own_file: str = ""
    view: str = ""
    tour_step: Annotated[int, Field(ge=0, le=MOST)] = 0
    at_start_screen: bool = False


class Settings(BaseModel):
    model_config = ConfigDict(extra="allow")  # keys from a later release are kept

    format: int = 1
    keys: dict[str, str] = {}  # only those that differ from the defaults, by what they type
    key_places: dict[str, str] = {}  # the same, by where they are
    sticks: dict[str, StickLayout] = {}  # by device, in its own numbers
    pads: dict[str, StickLayout] = {}  # by device, in SDL's numbers and names for every gamepad
    hidden_overlays: list[str] = []
    geometry: str = ""
    layout: str = ""
    tab: int = 0
    trainee: str = ""
    recent_scenes: list[str] = []  # paths, the latest first
    best_scores: list[tuple[int, str]] = []
    first_flight_task: Annotated[int, Field(ge=0)] = 1  # that is still to do; 0 once it is over
    left_off: LeftOff = LeftOff()
    is_simple: bool | None = None  # until the user has had either layout
    is_muted: bool = False
    language: str = ""  # as chosen in the window; if none was, the system's is used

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
