"""Write a scene, a tour or a spacecraft out as TOML."""

import re
import tomllib
from functools import reduce

import tomli_w

from scenes.loading.defaults import suited_defaults
from scenes.loading.documents import Document
from scenes.schema.scene import Scene

NUMBER_LIST = re.compile(r"\[\n((?: +[-+.\de]+,\n)+) *\]")


def without_suited_defaults(scene: Scene) -> Document:
    document = document_of(scene)
    for (*tables, key), value in suited_defaults(scene).items():
        table = reduce(lambda outer, name: outer[name], tables, document)
        if table.get(key) == value:
            del table[key]
    return document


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
    document = without_suited_defaults(scene)
    del document["spacecraft"]["extends"]
    return _text_of(document["spacecraft"] | {"flight": scene.flight.model_dump(include={"cruise", "rolls_for_stars"})})


def _text_of(document: Document) -> str:
    """tomli-w gives each number of a list its own line; they are joined again, unless that would alter some text."""
    text = tomli_w.dumps(document, multiline_strings=True)
    compact = NUMBER_LIST.sub(lambda match: f"[{' '.join(match[1].split()).rstrip(',')}]", text)
    return compact if tomllib.loads(compact) == tomllib.loads(text) else text
