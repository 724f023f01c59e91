"""Finds and reads the catalogues: ours, and over them any that a teacher has put in the data folder."""

import gettext
import io
import re
from collections.abc import Callable, Iterable
from contextlib import suppress
from dataclasses import dataclass, field
from pathlib import Path
from string import Formatter
from typing import TYPE_CHECKING, NamedTuple

from scenes.common import limits
from scenes.common.errors import BadInput, inside, quoted
from scenes.common.folders import data_folder
from scenes.readers.text import LINE_ENDS, decode, read_bytes

if TYPE_CHECKING:
    from babel import Locale
    from babel.messages import Catalog, Message

ENGLISH = "en"
BUILT_IN = Path(__file__).parent
TEMPLATE = BUILT_IN / "ashwatch.pot"
CODE = re.compile(r"([a-z]{2,3})(?:[_-]([a-z0-9]{2,4}))?(?:[_.@-].*)?", re.IGNORECASE)
CHARSET = re.compile(r"(?<=charset=)[\w-]+")


class Translation(NamedTuple):
    forms: tuple[str, ...]  # several, where it depends on a count
    form_for: Callable[[int], int]


@dataclass(frozen=True)
class Language:
    code: str = ENGLISH
    decimal_sign: str = "."
    translations: dict[str, Translation] = field(default_factory=dict)
    problems: tuple[str, ...] = ()  # with entries that were left out


def own_folder() -> Path:
    return data_folder() / "languages"


def as_code(text: str) -> str | None:
    """As gettext writes it: `pt-br` and `pt_BR.UTF-8` are both `pt_BR`."""
    if not (match := CODE.fullmatch(text.strip())):
        return None
    variant = match[2] and (match[2].title() if len(match[2]) == 4 else match[2].upper())
    return "_".join(filter(None, (match[1].lower(), variant)))


def _files() -> list[tuple[str, Path]]:
    """Ours come first, so that the teacher's win."""
    paths = (*sorted(BUILT_IN.glob("*.po")), *sorted(own_folder().glob("*.[pP][oO]")))
    return [(code, path) for path in paths if (code := as_code(path.stem))]


def codes() -> list[str]:
    return list(dict.fromkeys([ENGLISH, *sorted(code for code, _ in _files())]))


def nearest(wanted: Iterable[str]) -> str | None:
    """The first that has a catalogue. `de` serves for `de_AT`, and `pt_BR` for `pt`."""
    known = codes()
    for code in filter(None, map(as_code, wanted)):
        base = code.partition("_")[0]
        for each in (code, base, *(other for other in known if other.startswith(f"{base}_"))):
            if each in known:
                return each
    return None


def locale_of(code: str) -> "Locale | None":
    from babel import Locale, UnknownLocaleError

    with suppress(UnknownLocaleError, ValueError):
        return Locale.parse(code)
    return None


def own_name(code: str) -> str:
    """As its speakers call it."""
    name = (locale := locale_of(code)) and locale.get_display_name()
    return name[:1].upper() + name[1:] if name else code


def read_catalogue(path: Path) -> "Catalog":
    from babel.messages.pofile import PoFileError, read_po

    with inside(path):
        text = LINE_ENDS.sub("\n", decode(read_bytes(path, limits.CATALOGUE_BYTES))).lstrip("\ufeff").rstrip("\0\x1a")
        text = CHARSET.sub("utf-8", text, count=1)  # whatever the header says, it has been decoded
        _check_quotes(text)
        try:
            return read_po(io.StringIO(text), abort_invalid=True)
        except PoFileError as error:
            raise BadInput(f"line {error.lineno + 1}: {quoted(error.line)} is not part of a .po file") from None
        except (ValueError, LookupError, TypeError) as error:
            raise BadInput(f"it is not a .po file that can be read ({error}); open it in Poedit") from None


def _check_quotes(text: str) -> None:
    """Babel drops the first and last character of a text without looking at them."""
    for number, line in enumerate(map(str.strip, text.split("\n")), start=1):
        if line and line[0] != "#" and not re.fullmatch(r'(msg\w+(\[\d+\])? +)?".*"', line):
            raise BadInput(f'line {number}: {quoted(line)} must be like msgstr "text", in straight quotes')


def source_of(entry: "Message") -> str:
    """Its English; in the singular, if it has a plural."""
    return entry.id if isinstance(entry.id, str) else entry.id[0]


def fields_in(text: str) -> set[tuple[str, str | None, str | None]] | None:
    """Its {fields}; or None if its braces do not pair."""
    try:
        return {(name, form, conversion) for _, name, form, conversion in Formatter().parse(text) if name is not None}
    except ValueError:
        return None


def _read_into(translations: dict[str, Translation], problems: list[str], path: Path) -> None:
    catalogue = read_catalogue(path)
    try:
        form_for = gettext.c2py(catalogue.plural_expr)
    except (ValueError, SyntaxError):
        raise BadInput(f"{path}: its Plural-Forms is not understood; take it from the gettext manual") from None
    for entry in catalogue:
        sources, forms = ((each,) if isinstance(each, str) else tuple(each or ()) for each in (entry.id, entry.string))
        if not (entry.id and any(forms)) or entry.fuzzy:
            continue
        allowed = fields_in(" ".join(sources))
        if not all(forms):
            problems.append(
                f"{path}: line {entry.lineno}: each of its {len(forms)} forms is needed, so it is left out."
            )
        elif allowed and not all((used := fields_in(each)) is not None and used <= allowed for each in forms):
            problems.append(f"{path}: line {entry.lineno}: its {{fields}} must be copied exactly, so it is left out.")
        else:
            translations[source_of(entry)] = Translation(forms, form_for)


def read_language(code: str) -> Language:
    """What a regional catalogue lacks comes from that of its language."""
    translations, problems = dict[str, Translation](), list[str]()
    for wanted in dict.fromkeys((code.partition("_")[0], code)):
        for path in (path for each, path in _files() if each == wanted):
            _read_into(translations, problems, path)
    locale = None if code == ENGLISH else locale_of(code)
    decimal_sign = locale.number_symbols["latn"]["decimal"] if locale else "."
    return Language(code, decimal_sign, translations, tuple(problems))


def starter(code: str) -> bytes:
    """A catalogue with every English text, and such translations as there are."""
    from babel.messages import Catalog
    from babel.messages.pofile import write_po

    known, written = read_language(code).translations, io.BytesIO()
    catalogue = Catalog(locale_of(code), project="Ashwatch", header_comment=f"# Ashwatch in {own_name(code)}.")
    catalogue.fuzzy = False
    for entry in filter(lambda each: each.id, read_catalogue(TEMPLATE)):
        forms = known[source_of(entry)].forms if source_of(entry) in known else ("",) * catalogue.num_plurals
        catalogue.add(entry.id, forms if entry.pluralizable else forms[0], entry.locations).flags.discard(
            "python-format"
        )
    write_po(written, catalogue, width=0, include_lineno=False)
    return written.getvalue()
