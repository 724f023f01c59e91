"""Load a scene from its layers of files and options."""

from collections.abc import Sequence
from dataclasses import dataclass, field
from functools import reduce
from pathlib import Path

from scenes.common.errors import inside
from scenes.common.explaining import Key, validated
from scenes.loading.adapting import adapt
from scenes.loading.catalogue import with_parts
from scenes.loading.documents import LIBRARY, Document, locate, merged, read_document, read_layers, setting
from scenes.loading.procedures import with_procedures
from scenes.loading.resolving import LoadedScene, resolve
from scenes.schema.scene import Scene
from scenes.schema.spacecraft import Spacecraft

DEFAULT_SCENE, FIRST_FLIGHT = "etna-pass", "first-flight"
NOT_INHERITED = ("title", "description", "kind")
SPACECRAFT_DEFAULTS = ("flight", "requirements")  # tables that a spacecraft file may carry for its scenes
Layers = list[tuple[object, Document]]


@dataclass(frozen=True)
class Options:
    orbit: Path | None = None
    satellite: str | None = None
    advisory: Path | None = None
    settings: Sequence[str] = field(default_factory=tuple)
    seed: int | None = None


def kind_of(document: Document) -> str:
    kind = document.get("kind", "free")
    return next((each for each in ("tour", "drill") if each in document), "free" if kind in ("tour", "drill") else kind)


def load_scene(name: str | Path = DEFAULT_SCENE, *settings: str) -> Scene:
    """Read a scene and all that it extends or names, so that it needs no other file.

    Args:
        name: a built-in name, or the path of a scene. A spacecraft's file is flown in the default scene.
        *settings: changes, each a dotted key and a TOML value such as `time.duration_s=600`. Later ones win.

    Returns:
        The scene, frozen, with each table of the file as an attribute and every default filled in.

    Raises:
        BadInput: a file cannot be read, or a key is wrong. The message gives the file, the key and the remedy.
    """
    return load(name, Options(settings=settings)).scene


def _is_spacecraft_file(path: Path) -> bool:
    """Such a file is flown in the default scene."""
    own_keys = set(read_document(path)) - {"extends", "format", *SPACECRAFT_DEFAULTS}
    return bool(own_keys & set(Spacecraft.model_fields)) and not own_keys & set(Scene.model_fields)


def load(name: str | Path, options: Options) -> LoadedScene:
    path = locate(str(name), "scenes")
    if _is_spacecraft_file(path):
        base: Layers = [*read_layers(locate(DEFAULT_SCENE, "scenes"), "scenes")]
        return in_a_mode_it_can_fly([*base, (path, {"spacecraft": {"extends": str(path.resolve())}})], options, True)
    files = read_layers(path, "scenes")
    layers: Layers = [
        (source, {key: value for key, value in document.items() if source == path or key not in NOT_INHERITED})
        for source, document in files
    ]
    loaded = combined([(path, {"title": path.stem[:200]}), *layers], options, path == locate(DEFAULT_SCENE, "scenes"))
    loaded.own_file = None if path.is_relative_to(LIBRARY) else path.resolve()
    loaded.built_in = None if loaded.own_file else path.stem
    return loaded


def load_document(document: Document) -> LoadedScene:
    """A scene whose keys were never in a file. It extends nothing."""
    return combined([(document.get("title"), document)], Options(), False)


def in_a_mode_it_can_fly(layers: Layers, options: Options, is_named_for_target: bool) -> LoadedScene:
    """For a spacecraft that is put into a scene which was written for another."""
    loaded = combined([*layers], options, is_named_for_target)
    if loaded.scene.starts_beyond_its_actuators:
        return combined([*layers, ("", {"initial": {"mode": "nadir"}})], options, is_named_for_target)
    return loaded


def combined(layers: Layers, options: Options, is_named_for_target: bool) -> LoadedScene:
    if options.orbit:
        layers.append(("--orbit", {"orbit": {"file": str(options.orbit)}}))
    if options.advisory:
        layers.append(("--advisory", {"target": {"advisory": str(options.advisory)}}))
    document = reduce(merged, (_prepared(*each) for each in layers))
    edits: Layers = [("--set", setting(each)) for each in options.settings]
    if options.satellite is not None:
        edits.append(("--satellite", {"orbit": {"satellite": options.satellite}}))
    if options.seed is not None:
        edits.append(("--seed", {"seed": options.seed}))
    for edit in edits:
        document = merged(document, _prepared(*edit), whole=())
    layers += edits
    with inside(_origin(layers, ("spacecraft", "extends"))):
        beneath = _spacecraft_layers(document)
    document = reduce(merged, (*(_prepared(*each) for each in beneath), document))
    document["kind"] = kind_of(document)
    adapt(document, lambda key: isinstance(path := _origin(layers, key), Path) and path.is_relative_to(LIBRARY))
    scene = validated(lambda: Scene.model_validate(document), lambda key: _origin(beneath + layers, key))
    return resolve(scene, is_named_for_target and not any("title" in edit for _, edit in edits))


def _prepared(origin: object, document: Document) -> Document:
    with inside(origin):
        return with_procedures(with_parts(_with_start_rule(document)))


def _with_start_rule(document: Document) -> Document:
    """A file's orbit or cloud moves the start to a pass, unless the same layer, or a later one, gives the start."""
    tables = {key: value for key, value in document.items() if isinstance(value, dict)}
    time, orbit, target = (tables.get(key, {}) for key in ("time", "orbit", "target"))
    if "start_utc" in time or "file" in orbit or "advisory" in target:
        return merged({"time": {"start_at_pass": "start_utc" not in time}}, document)
    return document


def _spacecraft_layers(document: Document) -> Layers:
    table = document.get("spacecraft")
    name = table.get("extends") if isinstance(table, dict) else None
    with inside("spacecraft.extends"):
        files = read_layers(locate(name if isinstance(name, str) else "ashwatch-3u", "spacecraft"), "spacecraft")
    if isinstance(table, dict) and isinstance(name, str):
        del table["extends"]  # all that it gave is now in the scene itself
    return [
        (path, {key: each.pop(key) for key in (*SPACECRAFT_DEFAULTS, "format") if key in each} | {"spacecraft": each})
        for path, each in files
    ]


def _origin(layers: Layers, key: Key) -> object:
    """The last layer that reaches furthest along the key."""

    def depth(value: object, parts: Key) -> int:
        return 1 + depth(value[parts[0]], parts[1:]) if parts and isinstance(value, dict) and parts[0] in value else 0

    return max(reversed(layers), key=lambda layer: (depth(layer[1], key), bool(key) or isinstance(layer[0], Path)))[0]
