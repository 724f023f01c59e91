"""A loaded scene with other options, or with another spacecraft."""

import json
import tempfile
from functools import reduce
from pathlib import Path

from scenes.loading.catalogue import with_parts
from scenes.loading.documents import Document, merged
from scenes.loading.loader import Options, combined, in_a_mode_it_can_fly, load
from scenes.loading.resolving import LoadedScene
from scenes.loading.writing import spacecraft_text, without_suited_defaults
from scenes.schema.scene import Scene


def reload(loaded: LoadedScene, options: Options) -> LoadedScene:
    """A key that has its suited default goes on following the hardware."""
    return combined([(loaded.scene.title, without_suited_defaults(loaded.scene))], options, loaded.is_named_for_target)


def with_spacecraft(loaded: LoadedScene, edits: Document) -> LoadedScene:
    """The edits are dotted keys of `[spacecraft]`, and None removes one.

    Events for units that have gone go too, and panels that are now stowed get one that opens them.
    """
    document, craft = without_suited_defaults(loaded.scene), Document()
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
    edited = in_a_mode_it_can_fly([("", merged(document, with_parts({"spacecraft": craft})))], Options(), False)
    events = [each for each in (*events, *edited.scene.events) if not edited.scene.problem_with(each)]
    edited.scene = edited.scene.model_copy(update={"events": sorted(events, key=lambda each: each.at_s)})
    edited.sources = dict(loaded.sources)
    return edited


def on_spacecraft(name: str, own: Scene) -> LoadedScene:
    """A built-in scene, flown by another scene's spacecraft."""
    with tempfile.TemporaryDirectory() as folder:
        (path := Path(folder) / "spacecraft.toml").write_text(spacecraft_text(own), encoding="utf-8")
        return load(name, Options(settings=[f"spacecraft.extends={json.dumps(str(path))}"]))
