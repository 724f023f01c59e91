"""CCSDS Orbit Mean-Elements Messages, as KVN, XML, JSON or CSV."""

import csv
import re
from collections.abc import Iterable, Iterator, Mapping

import orjson

from scenes.common.errors import BadInput, quoted
from scenes.readers.dates import as_utc
from scenes.readers.elements import ElementSet
from scenes.readers.markup import parse_xml

Fields = Mapping[str, object]
ELEMENTS = (
    "MEAN_MOTION",
    "ECCENTRICITY",
    "INCLINATION",
    "RA_OF_ASC_NODE",
    "ARG_OF_PERICENTER",
    "MEAN_ANOMALY",
    "BSTAR",
)
ASSUMED = {
    "CENTER_NAME": ("EARTH",),
    "REF_FRAME": ("TEME",),
    "TIME_SYSTEM": ("UTC",),
    "MEAN_ELEMENT_THEORY": ("SGP4", "SGP/SGP4", "SDP4", "TLE"),
}
KVN_LINE = re.compile(r"^[ \t]*(\w+)[ \t]*=(.*)$", re.MULTILINE)
CSV_HEADER = re.compile(r"""MEAN_MOTION["']? *([,;\t|])|([,;\t|]) *["']?MEAN_MOTION""", re.IGNORECASE)
DECIMAL = re.compile(r"[+-]?(?:\d+\.?\d*|\.\d+)(?:[eE][+-]?\d+)?", re.ASCII)


def read_omm(messages: Iterable[tuple[str, Fields]]) -> list[ElementSet]:
    sets = []
    for place, fields in messages:
        try:
            sets.append(_element_set({key.strip().upper(): value for key, value in fields.items()}))
        except BadInput as error:
            raise BadInput(f"{place}: {error}") from None
    return sets


def kvn_messages(text: str) -> Iterator[tuple[str, Fields]]:
    fields: dict[str, str] = {}
    count = 1
    for key, value in KVN_LINE.findall(text):
        key = key.upper()
        if key in fields and key != "COMMENT":  # the next message has begun
            yield f"message {count}", fields
            fields, count = {}, count + 1
        fields[key] = value.partition("[")[0] if key in ELEMENTS else value
    yield f"message {count}", fields


def xml_messages(text: str) -> Iterator[tuple[str, Fields]]:
    for count, segment in enumerate(parse_xml(text).iter("segment"), start=1):
        yield f"segment {count}", {element.tag: element.text for element in segment.iter()}


def json_messages(text: str) -> Iterator[tuple[str, Fields]]:
    try:
        document = orjson.loads(text)
    except orjson.JSONDecodeError as error:
        raise BadInput(f"the JSON is damaged ({error}); download it again") from None
    for count, fields in enumerate(document if isinstance(document, list) else [document], start=1):
        if not isinstance(fields, dict):
            raise BadInput(f"entry {count} is not an OMM; ask the catalogue for OMM in JSON")
        yield f"entry {count}", fields


def csv_messages(text: str, header: re.Match[str]) -> Iterator[tuple[str, Fields]]:
    skipped = text.count("\n", 0, header.start())
    lines = [line.strip(" ") for line in text.split("\n")[skipped:]]
    rows = csv.reader(lines, delimiter=header[1] or header[2], skipinitialspace=True)
    try:
        names = next(rows)
        for row in rows:
            place = f"line {skipped + rows.line_num}"
            if row == names or not any(cell.strip() for cell in row):
                continue
            if len(row) != len(names):
                raise BadInput(f"{place}: it has {len(row)} values under {len(names)} headings; download it again")
            yield place, dict(zip(names, row, strict=True))
    except csv.Error as error:
        raise BadInput(f"line {skipped + rows.line_num}: the CSV is damaged ({error}); download it again") from None


def _text(fields: Fields, key: str, needed: bool = False) -> str:
    value = fields.get(key)
    text = "" if value is None else str(value).strip()
    if needed and not text:
        raise BadInput(f"{key} is missing or empty; download the message again")
    return text


def _number(fields: Fields, key: str) -> float:
    text = _text(fields, key, needed=True)
    plain = text.replace(",", ".")
    if len(plain) > 40 or not DECIMAL.fullmatch(plain):
        raise BadInput(f"{key} is {quoted(text)}, which is not a number; download the file again")
    return float(plain)


def _element_set(fields: Fields) -> ElementSet:
    for key, allowed in ASSUMED.items():
        if (value := _text(fields, key).upper()) and value not in allowed:
            raise BadInput(f"{key} is {quoted(value)}, and only {allowed[0]} can be read")
    epoch, number = _text(fields, "EPOCH", needed=True), _text(fields, "NORAD_CAT_ID").removesuffix(".0")
    if not re.search(r"\d:\d\d:\d\d", epoch):
        raise BadInput(
            f"EPOCH is {quoted(epoch)}, with no seconds: a spreadsheet may have cut it; use the original file"
        )
    if number and not re.fullmatch(r"[0-9]{1,9}", number):
        raise BadInput(f"NORAD_CAT_ID is {quoted(number)}, not a whole number of up to nine digits")
    name, designator = _text(fields, "OBJECT_NAME")[:80], _text(fields, "OBJECT_ID")[:20]
    elements = (_number(fields, key) for key in ELEMENTS)
    return ElementSet(name, int(number) if number else None, designator, as_utc(epoch), *elements)


def as_omm(elements: ElementSet) -> str:
    keys = {
        "OBJECT_NAME": elements.name,
        "OBJECT_ID": elements.designator,
        "NORAD_CAT_ID": elements.number,
        "EPOCH": elements.epoch_utc.isoformat(),
        "MEAN_MOTION": elements.revolutions_a_day,
        "ECCENTRICITY": elements.eccentricity,
        "INCLINATION": elements.inclination_deg,
        "RA_OF_ASC_NODE": elements.raan_deg,
        "ARG_OF_PERICENTER": elements.arg_perigee_deg,
        "MEAN_ANOMALY": elements.mean_anomaly_deg,
        "BSTAR": elements.drag_term,
    }
    return orjson.dumps([keys]).decode()
