"""Where the picture of each scene's card is kept."""

import hashlib
from importlib.resources import files
from pathlib import Path

from scenes.common.folders import data_folder
from scenes.loading.loader import DEFAULT_SCENE

CARD_PX = (448, 252)
BUILT_IN = Path(str(files("assets"))) / "cards"
GAME = "game"  # the name of its card, which is no scene


def own_card(scene_file: Path) -> Path:
    """It is taken as the user leaves that scene."""
    return data_folder() / "cards" / f"{hashlib.sha256(bytes(scene_file)).hexdigest()[:16]}.jpg"


def card_of(name: str) -> Path:
    """A scene that has none yet borrows that of the default scene."""
    path = own_card(Path(name)) if Path(name).is_absolute() else BUILT_IN / f"{name}.jpg"
    return path if path.is_file() else BUILT_IN / f"{DEFAULT_SCENE}.jpg"
