"""Open any file, or make any change, over the scene that is being flown."""

import tempfile
from dataclasses import replace
from datetime import datetime
from pathlib import Path

from scenes.common.errors import BadInput, inside
from scenes.common.explaining import validated
from scenes.flying.flights import Source
from scenes.loading.documents import setting
from scenes.loading.editing import reload
from scenes.loading.loader import DEFAULT_SCENE, Options, load
from scenes.loading.orbit_file import OrbitFile
from scenes.loading.procedures import read_procedure
from scenes.loading.resolving import LoadedScene
from scenes.loading.writing import document_of
from scenes.readers.kinds import kind_of_file
from scenes.recordings.recording import read_recording
from scenes.schema.scene import Scene


def opened(path: Path, current: LoadedScene, satellite: str | None = None) -> Source:
    """An orbit keeps the present cloud, and an advisory the present satellite."""
    with inside(path):
        kind = kind_of_file(path)
    if kind == "recording":
        return read_recording(path)
    if kind == "scene":
        return load(path, Options())
    if kind == "procedure":
        return _with_procedure(current, path)
    base = current if current.scene.kind == "free" else load(DEFAULT_SCENE, Options())
    return changed(base, Options(orbit=path, satellite=satellite) if kind == "orbit" else Options(advisory=path))


def _with_procedure(current: LoadedScene, path: Path) -> LoadedScene:
    """It takes the place of any with the same title, so that an instructor can mend one and try it again."""
    new, scene = read_procedure(path), current.scene
    if scene.kind in ("drill", "tour") and not scene.link.contact_limited:
        raise BadInput(
            f"{path}: a procedure needs a limited link, which this {scene.kind} lacks; open it in a free flight"
        )
    if scene.drill and scene.drill.procedure == new.title:
        raise BadInput(f"{path}: its title is that of the drill's own procedure; give it another")
    procedures = [new, *(each for each in scene.procedures if each.title != new.title)]
    link = scene.link.model_copy(update={"contact_limited": True})
    document = document_of(scene.model_copy(update={"procedures": procedures, "link": link}))
    notes = [f"The flight has started again, with '{new.title}' on the Procedure tab."]
    return replace(current, notes=notes, scene=validated(lambda: Scene.model_validate(document), lambda _: path))


def changed(base: LoadedScene, options: Options) -> LoadedScene:
    """An orbit that came from a file is read again for a new advisory or start, so that it stays the same satellite."""
    tables, sources = {table for each in options.settings for table in setting(each)}, dict(base.sources)
    if options.orbit or "orbit" in tables:
        sources.pop("orbit", None)
    kept = sources["orbit"] if isinstance(sources.get("orbit"), dict) else {}
    if "text" in kept and (options.advisory or ("time" in tables and _is_fresh(kept, base.scene.time.start_utc))):
        with tempfile.TemporaryDirectory() as folder:
            (orbit := Path(folder) / "orbit.txt").write_text(str(kept["text"]), encoding="utf-8")
            loaded = reload(base, replace(options, orbit=orbit, satellite=kept.get("satellite")))
        loaded.sources["orbit"] = kept
    else:
        loaded = reload(base, options)
    if loaded.scene.target.advisory_text is None:
        sources.pop("advisory", None)
    loaded.sources = sources | loaded.sources
    return loaded


def _is_fresh(source: dict[str, str], utc: datetime) -> bool:
    """Stale elements do not place the satellite, so reading them again would only make it jump."""
    return OrbitFile(str(source["text"]), source.get("satellite"), []).is_fresh_at(utc)
