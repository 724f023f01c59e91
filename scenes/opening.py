"""Open any file over the scene that is being flown."""

import tempfile
from pathlib import Path

from scenes import limits
from scenes.errors import inside
from scenes.loading import Options, load, reload
from scenes.readers.kinds import kind_of_file
from scenes.readers.orbits import read_orbits, satellites_in
from scenes.readers.text import read_text
from scenes.resolving import LoadedScene
from scenes.results.recording import Recording, read_recording


def satellites_to_choose(path: Path) -> dict[str, str]:
    """Labels, and the name or number that picks each. Empty unless it is an orbit file."""
    with inside(path):
        if kind_of_file(path) != "orbit":
            return {}
        return {
            each.label: str(each.number or each.name)
            for each in satellites_in(read_orbits(read_text(path, limits.ORBIT_BYTES)))
        }


def opened(path: Path, current: LoadedScene, satellite: str | None = None) -> LoadedScene | Recording:
    """An orbit keeps the present cloud, and an advisory the present satellite."""
    with inside(path):
        kind = kind_of_file(path)
    if kind == "recording":
        return read_recording(path)
    if kind == "scene":
        return load(path, Options())
    base = current if current.scene.kind == "free" else load("etna-pass", Options())
    scene = (
        base.scene.model_copy(update={"title": "The Etna pass"})
        if base.scene.title.startswith("A pass of")
        else base.scene
    )
    if kind == "orbit":
        loaded = reload(scene, Options(orbit=path, satellite=satellite))
    elif isinstance(kept := base.sources.get("orbit"), dict) and "text" in kept:
        with tempfile.TemporaryDirectory() as folder:
            (orbit := Path(folder) / "orbit.txt").write_text(str(kept["text"]), encoding="utf-8")
            loaded = reload(scene, Options(orbit=orbit, satellite=kept.get("satellite"), advisory=path))
        loaded.sources["orbit"] = kept
    else:
        loaded = reload(scene, Options(advisory=path))
    loaded.sources = base.sources | loaded.sources
    return loaded
