"""Tell an orbit file's format from its content, and choose a satellite from it."""

import re
from collections.abc import Sequence
from datetime import datetime
from difflib import get_close_matches

from scenes.common.errors import BadInput, quoted
from scenes.readers import omm
from scenes.readers.elements import ElementSet
from scenes.readers.markup import without_html
from scenes.readers.text import plain_dashes
from scenes.readers.tle import ALPHA_5, read_tle

HEAD = 20_000  # characters that are enough to tell the format
MOST_LISTED = 40


class SeveralSatellites(BadInput):
    def __init__(self, message: str, satellites: Sequence[ElementSet]) -> None:
        super().__init__(message)
        self.choices = {each.label: str(each.number or each.name) for each in satellites}  # and what picks each


def read_orbits(text: str) -> list[ElementSet]:
    text = plain_dashes(text)
    head = text[:HEAD].upper()
    if re.search(r"<(\w+:)?(NDM|OMM)\b", head):
        sets = omm.read_omm(omm.xml_messages(text))
    elif start := re.search(r'(\[\s*)?\{\s*"', text[:HEAD]):
        sets = omm.read_omm(omm.json_messages(text[start.start() :]))
    elif other := re.search(r"CCSDS_([OA]EM|OPM)_VERS", head):
        raise BadInput(f"this is a CCSDS {other[1]}, which holds no mean elements; give a TLE or an OMM")
    elif re.search(r"^[ \t]*(MEAN_MOTION|CCSDS_OMM_VERS)[ \t]*=", head, re.MULTILINE):
        sets = omm.read_omm(omm.kvn_messages(text))
    elif header := omm.CSV_HEADER.search(text[:HEAD]):
        sets = omm.read_omm(omm.csv_messages(text, header))
    else:
        sets = read_tle(without_html(text))
    if not sets:
        raise BadInput("no orbit was found in it; give two-line elements, or an OMM as KVN, XML, JSON or CSV")
    return sets


def choose_satellite(sets: list[ElementSet], wanted: str | int | None, near_utc: datetime) -> ElementSet:
    """By name, catalogue number or designator; of its epochs, the nearest."""
    matching = sets if wanted is None else _matching(sets, " ".join(str(wanted).upper().split()))
    satellites = list({each.number or each.name: each for each in matching}.values())
    if len(satellites) > 1:
        listed = ", ".join(each.label for each in satellites[:MOST_LISTED])
        more = f", and {len(satellites) - MOST_LISTED} more" if len(satellites) > MOST_LISTED else ""
        found = f"it holds {len(satellites)} satellites" + ("" if wanted is None else f" that match {quoted(wanted)}")
        raise SeveralSatellites(f"{found}; choose one with --satellite NAME_OR_ID: {listed}{more}", satellites)
    return min(matching, key=lambda each: abs(each.epoch_utc - near_utc))


def _matching(sets: list[ElementSet], wanted: str) -> list[ElementSet]:
    number = int(wanted) if re.fullmatch(r"[0-9]{1,9}", wanted) else -1
    if re.fullmatch(r"[A-HJ-NP-Z][0-9]{4}", wanted):
        number = ALPHA_5.index(wanted[0]) * 10_000 + int(wanted[1:])
    exact = [each for each in sets if each.number == number or wanted in (each.name.upper(), each.designator.upper())]
    whole_words = re.compile(rf"(?<![\w-]){re.escape(wanted)}(?![\w-])")
    found = exact or [each for each in sets if whole_words.search(each.name.upper())]
    if not found:
        labels = {each.name.upper() or str(each.number): each.label for each in sets}
        nearest = get_close_matches(wanted[:80], labels, n=3, cutoff=0.5)
        names = ", ".join(labels[name] for name in nearest or list(labels)[:MOST_LISTED])
        remedy = f"did you mean {names}?" if nearest else f"it has {names}"
        raise BadInput(f"it has no satellite {quoted(wanted)}; {remedy}")
    return found
