"""The scenes that can be opened, by name and title, without loading them."""

from collections.abc import Iterable, Iterator
from contextlib import suppress
from pathlib import Path
from typing import NamedTuple

from scenes.common.errors import BadInput
from scenes.loading.course import course
from scenes.loading.documents import built_in, parse, read_document
from scenes.loading.loader import DEFAULT_SCENE, kind_of
from scenes.schema.scene import KINDS

FIRST_OF_THEIR_KIND = (DEFAULT_SCENE, "tour-mission")


class Listing(NamedTuple):
    name: str
    kind: str
    title: str
    description: str


def list_scenes() -> list[Listing]:
    documents = {name: parse(path.read_text(encoding="utf-8")) for name, path in built_in("scenes").items()}
    listings = [
        Listing(name, kind_of(each), each["title"], each.get("description", "")) for name, each in documents.items()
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
            kind = kind_of(keys) if kind_of(keys) in KINDS else "free"
            yield Listing(str(path), kind, str(keys.get("title", path.stem))[:200], path.name)
