"""Gathers every text that visitors read into the template, and brings each of our catalogues into line with it."""

import ast
import io
import tomllib
from collections.abc import Iterator
from pathlib import Path

from babel.messages import Catalog
from babel.messages.pofile import write_po

from physics.flight.modes import Mode
from physics.keys import names_of
from scenes.languages.catalogues import BUILT_IN, TEMPLATE, read_catalogue, source_of
from scenes.loading.documents import built_in
from scenes.schema.training import VIEWS
from viewer.app.flight_page import TABBED
from viewer.common.words import short_mode, titled
from viewer.controls.actions import ACTIONS, FAULT_BUTTONS, OTHER_UNITS

ROOT = Path(__file__).parents[1]
MARKS = {"tr": 1, "phrase": 1, "tr_count": 2}  # and how many forms each takes
Text = str | tuple[str, ...] | list[str]


def _marked(path: Path) -> Iterator[Text]:
    """Babel's own extractor overlooks a call that stands inside an f-string, or inside another such call."""
    calls = (each for each in ast.walk(ast.parse(path.read_bytes())) if isinstance(each, ast.Call))
    for call in sorted(calls, key=lambda each: (each.lineno, each.col_offset)):
        given = call.args[: MARKS.get(ast.unparse(call.func), 0)]
        if forms := tuple(str(each.value) for each in given if isinstance(each, ast.Constant)):
            yield forms if len(forms) > 1 else forms[0]


def texts() -> Iterator[tuple[Text, str]]:
    """Each with the file that it comes from, which tells a translator where it is seen."""
    for path in (each for package in ("viewer", "scenes") for each in sorted((ROOT / package).rglob("*.py"))):
        for text in _marked(path):
            yield text, path.relative_to(ROOT).as_posix()
    unseen = {f"fault_{unit}" for unit in OTHER_UNITS if unit not in FAULT_BUTTONS}  # in neither the menus nor the help
    yield from ((action.title, "viewer/controls/actions.py") for name, action in ACTIONS.items() if name not in unseen)
    yield from ((short_mode(each), "viewer/panels/modes.py") for each in names_of(Mode))
    yield from ((titled(each), "viewer/panels/clock.py") for each in VIEWS)
    yield from ((each.title(), "viewer/app/flight_page.py") for each in TABBED)
    for path in built_in("scenes").values():
        scene = tomllib.loads(path.read_text(encoding="utf-8"))
        captions = (each["caption"] for each in scene.get("tour", {}).get("steps", ()))
        for text in filter(None, (scene["title"], scene.get("description"), *captions)):
            yield text, path.relative_to(ROOT).as_posix()


def _write(path: Path, catalogue: Catalog) -> None:
    write_po(written := io.BytesIO(), catalogue, width=0, include_lineno=False, ignore_obsolete=True)
    lines = written.getvalue().decode().splitlines(keepends=True)
    unwanted = ('"POT-Creation', '"PO-Revision', '"Last-Translator', '"Language-Team', '"Report-Msgid', '"Generated-By')
    path.write_text("".join(each for each in lines if not each.startswith(unwanted)), encoding="utf-8", newline="\n")


def _catalogue(code: str | None, comment: str, known: dict[str, Text]) -> Catalog:
    catalogue = Catalog(code, project="Ashwatch", version="1", header_comment=f"# {comment}", fuzzy=False)
    for text, place in texts():
        entry = catalogue.add(text, locations=[(place, 0)])
        entry.string = known.get(source_of(entry), "" if isinstance(text, str) else ("",) * catalogue.num_plurals)
        entry.flags.discard("python-format")  # a per cent sign is only that
    return catalogue


def main() -> None:
    _write(
        TEMPLATE, _catalogue(None, "Every text that Ashwatch's visitors read. `make languages` writes this file.", {})
    )
    for path in sorted(BUILT_IN.glob("*.po")):
        known = {source_of(each): each.string for each in read_catalogue(path) if each.id and each.string}
        catalogue = _catalogue(path.stem, "Translated by a language model, and not checked by a native speaker.", known)
        _write(path, catalogue)
        print(f"{path.name}: {sum(not all(each.string or ['']) for each in catalogue if each.id)} texts to translate")


if __name__ == "__main__":
    main()
