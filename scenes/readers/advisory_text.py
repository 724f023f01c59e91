"""Advisories in ICAO's text form. Lines wrap anywhere, so the text is read as one line, split at its labels."""

import re
from datetime import UTC, datetime, timedelta

from scenes.common.errors import BadInput, inside, quoted
from scenes.readers.advisory import Advisory, CloudForecast, name_and_number
from scenes.readers.ash_layers import PLACE, place_of, read_layers
from scenes.readers.dates import as_utc

LABEL = re.compile(
    r"\b((?:OBS|EST) (?:VA|ASH) (?:DTG|CLD|CLOUD)|FCST (?:VA|ASH) (?:CLD|CLOUD) ?\+ ?\d\d? ?HRS?"
    r"|STATUS|DTG|VAAC|VOLCANO|PSN"
    r"|AREA|(?:SUMMIT|SOURCE) ELEV|ADVISORY NR|INFO SOURCE|AVIATION COLOU?R CODE|ERUPTION DETAILS|RMK|NXT ADVISORY) ?:"
)
DAY_AND_TIME = re.compile(r"(\d\d) ?/ ?(\d\d)(\d\d) ?Z? ?")


def read_advisory_text(text: str) -> Advisory:
    """Of several advisories for one volcano, the latest is taken."""
    advisories = [_advisory(fields) for fields in _messages(" ".join(text.upper().split()))]
    if not advisories:
        raise BadInput("no ash advisory was found in it; copy one whole, from VA ADVISORY to NXT ADVISORY")
    volcanoes = sorted({each.volcano for each in advisories})
    if len(volcanoes) > 1:
        raise BadInput(f"it holds advisories for {', '.join(volcanoes[:10])}; keep only one volcano's")
    return max(advisories, key=lambda each: each.issue_time)


def _messages(line: str) -> list[dict[str, str]]:
    parts = LABEL.split(line)
    messages: list[dict[str, str]] = [{}]
    for label, value in zip(parts[1::2], parts[2::2], strict=True):
        label = label.replace("ASH", "VA").replace("CLOUD", "CLD")
        if label in ("STATUS", "DTG") and "VOLCANO" in messages[-1]:
            messages.append({})
        if "RMK" in messages[-1]:  # a remark may quote anything
            continue
        if label in messages[-1]:
            raise BadInput(f"{label} appears twice; copy the advisory again")
        messages[-1][label] = value.partition("=")[0].strip()
    if len(parts) > 1 and "CLD" in parts[-2] and "=" not in parts[-1] and PLACE.search(parts[-1]):
        raise BadInput(f"it ends in the middle of {parts[-2]}; copy it whole, down to NXT ADVISORY")
    return [fields for fields in messages if len(fields) > 1]


def _advisory(fields: dict[str, str]) -> Advisory:
    kind = "EST" if "EST VA CLD" in fields else "OBS"
    for label in ("DTG", "VOLCANO", "PSN", f"{kind} VA CLD"):
        if label not in fields:
            raise BadInput(f"the advisory has no {label} line; copy it whole, from VA ADVISORY to NXT ADVISORY")
    with inside("DTG"):
        issued = _issue_time(fields["DTG"])
    with inside(f"{kind} VA DTG"):
        observed = _observation_time(fields.get("OBS VA DTG") or fields.get("EST VA DTG", ""), issued)
    with inside("PSN"):
        position = PLACE.fullmatch(fields["PSN"])
        if not position and re.search(r"\d", fields["PSN"]):
            raise BadInput(f"{quoted(fields['PSN'])} is not a position; write it like N3745 E01459")
        vent = place_of(position) if position else None
    with inside(f"{kind} VA CLD"):
        layers = read_layers(fields[f"{kind} VA CLD"])
    forecasts = (
        _forecast(label, value, observed or issued) for label, value in fields.items() if label.startswith("FCST")
    )
    volcano, number = name_and_number(fields["VOLCANO"])
    return Advisory(
        vaac=fields.get("VAAC"),
        status=fields.get("STATUS") or None,
        volcano=volcano,
        volcano_number=number,
        vent=vent,
        summit_m=_summit_m(fields.get("SUMMIT ELEV") or fields.get("SOURCE ELEV", "")),
        issue_time=issued,
        observation_time=observed,
        estimated=kind == "EST",
        layers=layers,
        forecasts=tuple(each for each in forecasts if each.layers),
    )


def _issue_time(field: str) -> datetime:
    try:
        if re.fullmatch(r"\d{8}/\d{4}Z?", compact := field.replace(" ", "")):
            return as_utc(datetime.strptime(compact.removesuffix("Z"), "%Y%m%d/%H%M"))
    except ValueError:
        pass
    raise BadInput(f"{quoted(field)} is not a date and time; write it like 20260621/0930Z")


def _observation_time(field: str, issued: datetime) -> datetime | None:
    if match := DAY_AND_TIME.fullmatch(field):
        return _nearest(match, issued)
    if re.search(r"\d", field):
        raise BadInput(f"{quoted(field)} is not a day and time; write it like 21/0930Z")
    return None


def _nearest(match: re.Match[str], near: datetime) -> datetime:
    """Only the day of the month is written, so the month and the year may roll over."""
    day, hour, minute = map(int, match.groups())
    for offset in sorted(range(-7, 8), key=abs):
        date = near + timedelta(offset)
        if date.day == day and minute < 60 and 60 * hour + minute <= 1440:
            return datetime(date.year, date.month, day, tzinfo=UTC) + timedelta(hours=hour, minutes=minute)
    raise BadInput(f"{quoted(match[0].strip())} is not a time within a week of {near:%Y-%m-%d}; correct it")


def _forecast(label: str, field: str, seen: datetime) -> CloudForecast:
    due = seen + timedelta(hours=int(re.findall(r"\d+", label)[0]))
    with inside(label):
        match = DAY_AND_TIME.match(field)
        layers = read_layers(field[match.end() :] if match else field)
        return CloudForecast(_nearest(match, due) if match and layers else due, layers)


def _summit_m(field: str) -> float | None:
    if metres := re.search(r"(?<!\d)(\d{1,4}) ?M\b", field):
        return 0.0 if "BLW" in field else float(metres[1])
    feet = re.search(r"(?<!\d)(\d{1,5}) ?FT", field)
    return 0.3048 * int(feet[1]) if feet and "BLW" not in field else None
