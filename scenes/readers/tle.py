"""Two- and three-line element sets. Fields are found by their shape, so that collapsed spaces do no harm."""

import re
from datetime import UTC, datetime, timedelta

from scenes.common.errors import BadInput, quoted
from scenes.readers.elements import ElementSet

NUMBER, ANGLE, POWER = r"([A-HJ-NP-Z]\d{4}|\d{1,5})", r"(\d{1,3}\.\d{4})", r"([+-]?\d{5})([ +-]\d)"
FIRST = re.compile(
    rf"1 {NUMBER}[UCS]? (?:(\d{{2}} ?\d{{1,3}} ?[A-Z]{{0,3}}) )?(\d\d) ?(\d{{1,3}}\.\d{{8}}) "
    rf"[+-]?\d?\.\d{{8}} {POWER} {POWER} (?:\d )?\d{{1,5}}"
)
SECOND = re.compile(rf"2 {NUMBER} {ANGLE} {ANGLE} (\d{{7}}) {ANGLE} {ANGLE} (\d\d?\.\d{{8}}) ?\d{{1,6}}")
LOOKS_LIKE = re.compile(r"[12] [A-Z\d]\d{0,4}[UCS]? [^.]{0,20}\d\.\d")
ALPHA_5 = "0123456789ABCDEFGHJKLMNPQRSTUVWXYZ"
CHECKSUM_VALUES = bytes(int(chr(code)) if 48 <= code <= 57 else code == 45 for code in range(256))


def read_tle(text: str) -> list[ElementSet]:
    sets, name, first = [], "", None
    for number, written in enumerate(text.split("\n"), start=1):
        line = " ".join(written.split())
        upper = line.upper()
        try:
            if first is not None and line:
                sets.append(_element_set(name, first, _fields(SECOND, upper, "second")))
                name, first = "", None
            elif LOOKS_LIKE.match(upper):
                first = _fields(FIRST, upper, "first")
            elif line and not line.startswith("#"):
                name = line.removeprefix("0 ")[:80]
        except BadInput as error:
            raise BadInput(f"line {number}: {error}") from None
    if first is not None:
        raise BadInput("the last element set has no second line; copy both lines")
    return sets


def _fields(pattern: re.Pattern[str], line: str, which: str) -> tuple[str, ...]:
    match = pattern.fullmatch(line) if line.isascii() else None
    if not match:
        raise BadInput(f"{quoted(line, 70)} is not the {which} line of an element set; copy both lines whole")
    expected = sum(line[:-1].encode().translate(CHECKSUM_VALUES)) % 10
    if expected != int(line[-1]):
        raise BadInput(
            f"the checksum is {line[-1]} but the line adds up to {expected}: it was changed or cut; copy it again"
        )
    return match.groups("")


def _catalogue_number(field: str) -> int:
    return int(field) if field.isdigit() else ALPHA_5.index(field[0]) * 10_000 + int(field[1:])


def _year(two_digits: str) -> int:
    return int(two_digits) + (1900 if int(two_digits) >= 57 else 2000)


def _element_set(name: str, first: tuple[str, ...], second: tuple[str, ...]) -> ElementSet:
    number, launch, year, day, _, _, drag, drag_power = first
    other_number, inclination, raan, eccentricity, perigee, anomaly, motion = second
    if _catalogue_number(number) != _catalogue_number(other_number):
        raise BadInput(f"its two lines are of different satellites, {number} and {other_number}; copy them again")
    if not 0 <= float(day) < 367:
        raise BadInput(f"the epoch is on day {day} of the year; copy the lines again")
    return ElementSet(
        name=name,
        number=_catalogue_number(number),
        designator=f"{_year(launch[:2])}-{launch[2:].replace(' ', '')}" if launch else "",
        epoch_utc=datetime(_year(year), 1, 1, tzinfo=UTC) + timedelta(float(day) - 1),
        revolutions_a_day=float(motion),
        eccentricity=float(f".{eccentricity}"),
        inclination_deg=float(inclination),
        raan_deg=float(raan),
        arg_perigee_deg=float(perigee),
        mean_anomaly_deg=float(anomaly),
        drag_term=int(drag) * 10.0 ** (int(drag_power) - 5),
    )
