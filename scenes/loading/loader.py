"""List scenes, load one from its layers of files and options, and write one out again."""

import json
import re
import tempfile
import tomllib
from collections.abc import Iterable, Iterator, Sequence
from contextlib import suppress
from dataclasses import dataclass, field
from functools import reduce
from pathlib import Path
from typing import NamedTuple

import tomli_w

from scenes.common.errors import BadInput, inside
from scenes.common.explaining import Key, validated
from scenes.loading.adapting import adapt
from scenes.loading.catalogue import with_parts
from scenes.loading.course import course
from scenes.loading.defaults import suited_defaults
from scenes.loading.documents import (
    LIBRARY,
    Document,
    built_in,
    locate,
    merged,
    parse,
    read_document,
    read_layers,
    setting,
)
from scenes.loading.procedures import with_procedures
from scenes.loading.resolving import LoadedScene, resolve
from scenes.schema.scene import KINDS, Scene
from scenes.schema.spacecraft import Spacecraft

DEFAULT_SCENE, FIRST_FLIGHT = "etna-pass", "first-flight"
FIRST_OF_THEIR_KIND = (DEFAULT_SCENE, "tour-mission")
NOT_INHERITED = ("title", "description", "kind")
SPACECRAFT_DEFAULTS = ("flight", "requirements")  # tables that a spacecraft file may carry for its scenes
NUMBER_LIST = re.compile(r"\[\n((?: +[-+.\de]+,\n)+) *\]")
Layers = list[tuple[object, Document]]


class Listing(NamedTuple):
    name: str
    kind: str
    title: str
    description: str


@dataclass(frozen=True)
class Options:
    orbit: Path | None = None
    satellite: str | None = None
    advisory: Path | None = None
    settings: Sequence[str] = field(default_factory=tuple)
    seed: int | None = None


def list_scenes() -> list[Listing]:
    documents = {name: parse(path.read_text(encoding="utf-8")) for name, path in built_in("scenes").items()}
    listings = [
        Listing(name, _kind(each), each["title"], each.get("description", "")) for name, each in documents.items()
    ]
    first = [*FIRST_OF_THEIR_KIND, *(name for stage in course() for name in stage.drills)]
    places = {name: place for place, name in enumerate(first)}
    return sorted(listings, key=lambda each: (KINDS.index(each.kind), places.get(each.name, len(first))))


def fleet() -> list[str]:
    """The built-in spacecraft that are modelled on flown ones. Each has a scene of the same name."""
    return [name for name, path in built_in("spacecraft").items() if path.parent.name == "fleet"]


def list_own_scenes(paths: Iterable[Path]) -> Iterator[Listing]:
    """Each is named by its path. One that is gone or damaged is passed over."""
    for path in paths:
        with suppress(BadInput):
            keys = read_document(path)
            kind = _kind(keys) if _kind(keys) in KINDS else "free"
            yield Listing(str(path), kind, str(keys.get("title", path.stem))[:200], path.name)


def _kind(document: Document) -> str:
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
        return _in_a_mode_it_can_fly([*base, (path, {"spacecraft": {"extends": str(path.resolve())}})], options, True)
    files = read_layers(path, "scenes")
    layers: Layers = [
        (source, {key: value for key, value in document.items() if source == path or key not in NOT_INHERITED})
        for source, document in files
    ]
    loaded = _combine([(path, {"title": path.stem[:200]}), *layers], options, path == locate(DEFAULT_SCENE, "scenes"))
    loaded.own_file = None if path.is_relative_to(LIBRARY) else path.resolve()
    loaded.built_in = None if loaded.own_file else path.stem
    return loaded


def load_document(document: Document) -> LoadedScene:
    """A scene whose keys were never in a file. It extends nothing."""
    return _combine([(document.get("title"), document)], Options(), False)


def _following(scene: Scene) -> Document:
    """Without the keys that have their suited defaults."""
    document = document_of(scene)
    for (*tables, key), value in suited_defaults(scene).items():
        table = reduce(lambda outer, name: outer[name], tables, document)
        if table.get(key) == value:
            del table[key]
    return document


def reload(loaded: LoadedScene, options: Options) -> LoadedScene:
    """A key that has its suited default goes on following the hardware."""
    return _combine([(loaded.scene.title, _following(loaded.scene))], options, loaded.is_named_for_target)


def with_spacecraft(loaded: LoadedScene, edits: Document) -> LoadedScene:
    """The edits are dotted keys of `[spacecraft]`, and None removes one.

    Events for units that have gone go too, and panels that are now stowed get one that opens them.
    """
    document, craft = _following(loaded.scene), Document()
    for key, value in edits.items():
        *tables, name = key.split(".")
        reduce(lambda outer, inner: outer.setdefault(inner, {}), tables, craft)[name] = value
    if "model" in edits:
        document["spacecraft"].pop("model", None)
    events = [each for each in loaded.scene.events if each.order.command != "deploy_panels"]
    openings, document["events"] = [each for each in document["events"] if each["command"] == "deploy_panels"], []
    if any(each.get("stowed") for each in craft.get("panels", document["spacecraft"]["panels"])):
        document["events"] = [{"at_s": openings[0]["at_s"] if openings else 10.0, "command": "deploy_panels"}]
    document["initial"].pop("wheel_rpm", None)
    if craft.get("name", loaded.scene.spacecraft.name) != loaded.scene.spacecraft.name:
        document |= {"title": craft["name"], "description": ""}
    edited = _in_a_mode_it_can_fly([("", merged(document, with_parts({"spacecraft": craft})))], Options(), False)
    events = [each for each in (*events, *edited.scene.events) if not edited.scene.problem_with(each)]
    edited.scene = edited.scene.model_copy(update={"events": sorted(events, key=lambda each: each.at_s)})
    edited.sources = dict(loaded.sources)
    return edited


def on_spacecraft(name: str, own: Scene) -> LoadedScene:
    """A built-in scene, flown by another scene's spacecraft."""
    with tempfile.TemporaryDirectory() as folder:
        (path := Path(folder) / "spacecraft.toml").write_text(spacecraft_text(own), encoding="utf-8")
        return load(name, Options(settings=[f"spacecraft.extends={json.dumps(str(path))}"]))


def _in_a_mode_it_can_fly(layers: Layers, options: Options, is_named_for_target: bool) -> LoadedScene:
    """For a spacecraft that is put into a scene which was written for another."""
    loaded = _combine([*layers], options, is_named_for_target)
    if loaded.scene.starts_beyond_its_actuators:
        return _combine([*layers, ("", {"initial": {"mode": "nadir"}})], options, is_named_for_target)
    return loaded


def _combine(layers: Layers, options: Options, is_named_for_target: bool) -> LoadedScene:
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
    document["kind"] = _kind(document)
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


def document_of(scene: Scene) -> Document:
    """With every default written out, so that a later change of default does not change the scene."""
    return scene.model_dump(mode="json", exclude_none=True)


def scene_text(scene: Scene) -> str:
    return _text_of(document_of(scene))


def tour_text(scene: Scene) -> str:
    """The steps come first, each with only the keys that it needs, since they are what people edit."""
    document = document_of(scene)
    head = {key: document.pop(key) for key in ("format", "title", "description", "kind", "seed")}
    steps = [each.model_dump(mode="json", exclude_defaults=True) for each in (scene.tour.steps if scene.tour else ())]
    plain = {key: value for key, value in document.items() if value == []}
    tables = {key: value for key, value in document.items() if key not in ("tour", *plain)}
    lists = {key: value for key, value in tables.items() if isinstance(value, list)}
    parts = [_text_of(head | plain), *(_item_text("tour.steps", each) for each in steps)]
    parts += [_item_text(key, each) for key, items in lists.items() for each in items]
    return "\n".join([*parts, _text_of({key: value for key, value in tables.items() if key not in lists})])


def _item_text(key: str, item: Document) -> str:
    """One table of a list, under a heading of its own, which tomli-w gives only to long ones."""
    return f"[[{key}]]\n" + "".join(f"{name} = {_inline(value)}\n" for name, value in item.items())


def _inline(value: object) -> str:
    if isinstance(value, dict):
        return "{ " + ", ".join(f"{key} = {_inline(each)}" for key, each in value.items()) + " }"
    if isinstance(value, list):
        return f"[{', '.join(map(_inline, value))}]"
    return tomli_w.dumps({"value": value}).removeprefix("value = ").rstrip("\n")


def spacecraft_text(scene: Scene) -> str:
    """A spacecraft's file. What follows the hardware is left out, so that it goes on following it."""
    document = _following(scene)
    del document["spacecraft"]["extends"]
    return _text_of(document["spacecraft"] | {"flight": scene.flight.model_dump(include={"cruise", "rolls_for_stars"})})


def _text_of(document: Document) -> str:
    """tomli-w gives each number of a list its own line; they are joined again, unless that would alter some text."""
    text = tomli_w.dumps(document, multiline_strings=True)
    compact = NUMBER_LIST.sub(lambda match: f"[{' '.join(match[1].split()).rstrip(',')}]", text)
    return compact if tomllib.loads(compact) == tomllib.loads(text) else text
