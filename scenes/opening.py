"""Open any file over the scene that is being flown."""

import tempfile
from pathlib import Path

from scenes.errors import inside
from scenes.loading import DEFAULT_SCENE, Options, load, reload
from scenes.readers.kinds import kind_of_file
from scenes.resolving import LoadedScene
from scenes.results.recording import Recording, read_recording


def opened(path: Path, current: LoadedScene, satellite: str | None = None) -> LoadedScene | Recording:
    """An orbit keeps the present cloud, and an advisory the present satellite."""
    with inside(path):
        kind = kind_of_file(path)
    if kind == "recording":
        return read_recording(path)
    if kind == "scene":
        return load(path, Options())
    base = current if current.scene.kind == "free" else load(DEFAULT_SCENE, Options())
    if kind == "orbit":
        loaded = reload(base, Options(orbit=path, satellite=satellite))
    elif isinstance(kept := base.sources.get("orbit"), dict) and "text" in kept:
        with tempfile.TemporaryDirectory() as folder:
            (orbit := Path(folder) / "orbit.txt").write_text(str(kept["text"]), encoding="utf-8")
            loaded = reload(base, Options(orbit=orbit, satellite=kept.get("satellite"), advisory=path))
        loaded.sources["orbit"] = kept
    else:
        loaded = reload(base, Options(advisory=path))
    loaded.sources = base.sources | loaded.sources
    return loaded
