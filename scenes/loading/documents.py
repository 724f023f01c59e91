"""Scene files as plain tables: finding them, `extends`, merging and `--set`."""

import re
import tomllib
from functools import cache
from pathlib import Path
from typing import Any

from physics.keys import suggest
from scenes.common import limits
from scenes.common.errors import BadInput, inside, quoted
from scenes.readers.kinds import kind_of
from scenes.readers.text import read_text
from scenes.schema.scene import FORMAT
from scenes.schema.world import ORBIT_FORMS

Document = dict[str, Any]
LIBRARY = Path(__file__).parents[1] / "library"
REPLACED_WHOLE = ("orbit", "target")
FILE_KEYS = (
    ("orbit", "file"),
    ("target", "advisory"),
    ("spacecraft", "extends"),
    ("spacecraft", "model", "file"),
    ("model", "file"),
)
WRONG_KIND = {
    "orbit": "an orbit file: use --orbit",
    "advisory": "an advisory: use --advisory",
    "recording": "a recording: use `replay`",
    "procedure": "a procedure: list it in a scene's `procedures`",
}
# Setting a key of one group drops those of the other groups beside it.
RIVALS: dict[str, tuple[tuple[set[str], ...], ...]] = {
    "initial": (({"quaternion_wxyz"}, {"roll_pitch_yaw_deg"}),),
    "spacecraft": (({"inertia_kg_m2"}, {"inertia_from_shape"}),),
    "wheels": (({"momentum_nms"}, {"spin_inertia_kg_m2"}),),
    "orbit": (ORBIT_FORMS, ({"altitude_km"}, {"semi_major_axis_km"})),
    "target": (({"latitude_deg", "longitude_deg"}, {"volcano"}, {"advisory"}, {"advisory_text"}),),
}


def built_in(shelf: str) -> dict[str, Path]:
    return {path.stem: path for path in _files_on(shelf)}


@cache
def _files_on(shelf: str) -> tuple[Path, ...]:
    return tuple(sorted((LIBRARY / shelf).rglob("*.toml")))


def locate(name: str, shelf: str, folder: Path = Path()) -> Path:
    if path := built_in(shelf).get(name.strip().lower()):
        return path
    remedy = suggest(name[:80].lower(), built_in(shelf))
    try:
        path = folder / Path(name).expanduser()
        if path.exists() or path.suffix or "/" in name:
            return path
        if path.with_suffix(".toml").is_file():
            remedy = f"did you mean {quoted(f'{name}.toml')}?"
    except (OSError, ValueError, RuntimeError):
        pass
    raise BadInput(f"{quoted(name)} is neither a file nor built in: {remedy}")


def parse(text: str) -> Document:
    """A title above the first key is skipped, and keys and booleans are read in any letter case."""
    lines = text.split("\n")
    for index, line in enumerate(lines):
        if "=" in line or line.lstrip().startswith("["):
            break
        if not re.match(r"\s*(format|extends|title|seed|kind)\b\s*(:|\"|\d+\s*$)", line, re.IGNORECASE):
            lines[index] = ""
    text = re.sub(
        r"(?im)^([ \t]*[\w.]+ *= *)(true|false)\b", lambda match: match[1] + match[2].lower(), "\n".join(lines)
    )
    text = re.sub(r"(?im)^([ \t]*(?:time\.)?start_utc *= *)(\w[^#\"\n]*?) *(#.*)?$", r'\1"\2"', text)
    try:
        document: Document = _lowered(tomllib.loads(text), 0)
    except RecursionError:
        raise _too_deep() from None
    except BadInput:
        raise
    except ValueError as error:
        raise BadInput(
            f'it is not valid TOML ({error}); each line is key = value, with text in "straight quotes"'
        ) from None
    if not document:
        raise BadInput("it has no keys; a scene starts with format = 1")
    return document


def _too_deep() -> BadInput:
    return BadInput(f"it is nested more than {limits.NESTING} deep, which no scene needs")


def _lowered(value: Any, depth: int) -> Any:
    if depth > limits.NESTING:
        raise _too_deep()
    if isinstance(value, list):
        return [_lowered(each, depth + 1) for each in value]
    if not isinstance(value, dict):
        return value
    lowered = {key.lower(): _lowered(each, depth + 1) for key, each in value.items()}
    if len(lowered) < len(value):
        raise BadInput("a key appears twice, in different letter case; remove one")
    return lowered


def read_document(path: Path, kind_wanted: str = "scene") -> Document:
    with inside(path):
        text = read_text(path, limits.SCENE_BYTES)
        if (kind := kind_of(text)) in WRONG_KIND and kind != kind_wanted:
            raise BadInput(f"this is not a {kind_wanted} but {WRONG_KIND[str(kind)]}")
        document = parse(text)
        if isinstance(number := document.get("format"), int) and number > FORMAT:
            raise BadInput(
                f"format: {number} is newer than this Ashwatch, which reads up to {FORMAT}; upgrade Ashwatch"
            )
    return document


def read_layers(path: Path, shelf: str, seen: tuple[Path, ...] = ()) -> list[tuple[Path, Document]]:
    """A file and all that it extends, the most basic first."""
    document = read_document(path)
    with inside(path):
        if path.resolve() in seen or len(seen) >= limits.EXTENDS:
            raise BadInput(
                f"extends: it goes round in a loop, or more than {limits.EXTENDS} deep; remove one `extends`"
            )
        _anchor_files(document, path.parent)
        parent = document.pop("extends", None)
        if parent is None:
            return [(path, document)]
        with inside("extends"):
            if not isinstance(parent, str):
                raise BadInput('it must be a name or a path, such as "etna-pass"')
            return [*read_layers(locate(parent, shelf, path.parent), shelf, (*seen, path.resolve())), (path, document)]


def _anchor_files(document: Document, folder: Path) -> None:
    """A path counts from the file that holds it."""
    if isinstance(names := document.get("procedures"), list):
        document["procedures"] = [_anchored(each, folder) if _is_a_path(each) else each for each in names]
    for *tables, key in FILE_KEYS:
        table: Any = document
        for name in tables:
            table = table.get(name) if isinstance(table, dict) else None
        value = table.get(key) if isinstance(table, dict) else None
        if isinstance(value, str) and (key != "extends" or _is_a_path(value)):
            table[key] = _anchored(value, folder)


def _is_a_path(name: object) -> bool:
    return isinstance(name, str) and bool(Path(name).suffix or "/" in name)


def _anchored(path: str, folder: Path) -> str:
    return str(folder / (Path.home() / path[2:] if path.startswith("~/") else path))


def merged(base: Document, over: Document, whole: tuple[str, ...] = REPLACED_WHOLE, table: str = "") -> Document:
    result = dict(base)
    for groups in RIVALS.get(table, ()):
        rivals = [group for group in groups if not any(over.get(key, False) is not False for key in group)]
        if len(rivals) < len(groups):
            result = {key: value for key, value in result.items() if not any(key in group for group in rivals)}
    for key, value in over.items():
        both_tables = isinstance(value, dict) and isinstance(result.get(key), dict)
        result[key] = merged(result[key], value, (), key) if both_tables and key not in whole else value
    return result


def setting(assignment: str) -> Document:
    """From `a.b=1` to a table. A bare word is taken as text."""
    key, equals, text = assignment.partition("=")
    names = key.strip().lower().split(".")
    if equals and "[" in key:
        raise BadInput(
            f"--set {quoted(assignment)}: one item of a list cannot be set; give the whole list, or edit the file"
        )
    if not equals or not all(re.fullmatch(r"\w+", name) for name in names) or len(names) > limits.NESTING:
        raise BadInput(f"--set {quoted(assignment)}: write it as KEY=VALUE, such as time.duration_s=600")
    try:
        value = parse(f"value = {text}")["value"]
    except BadInput:
        value = text.strip()
    for name in reversed(names):
        value = {name: value}
    return dict(value)
