"""An STK ephemeris, which is a .e file."""

import re
from array import array
from datetime import datetime, timedelta
from typing import Any

import numpy as np

from scenes.common.errors import BadInput, inside, quoted
from scenes.readers.dates import as_utc
from scenes.readers.entries import Entries
from scenes.readers.orbits.ephemeris import Ephemeris, arcs_of
from scenes.readers.orbits.fields import require_the_earth
from scenes.readers.orbits.frames import ReferenceFrame, in_utc

BEGIN = re.compile(r"^[ \t]*BEGIN[ \t]+Ephemeris\b", re.IGNORECASE | re.MULTILINE)
TABLE = re.compile(r"^[ \t]*(Ephemeris\w*Time\w*)[ \t]*$", re.IGNORECASE | re.MULTILINE)
KEY = re.compile(r"^[ \t]*([A-Za-z]\w*)[ \t=:]+(\S.*)$", re.MULTILINE)
CARTESIAN = re.compile(r"EPHEMERIS(ECF|J2000|)TIMEPOS(VEL(?:ACC)?|)")
NEXT_KEYWORD = re.compile(r"^[ \t]*[A-Za-z]{3}", re.MULTILINE)
UNITS_M = {"METERS": 1.0, "M": 1.0, "KILOMETERS": 1e3, "KM": 1e3, "FEET": 0.3048, "FT": 0.3048, "NAUTICALMILES": 1852.0}
CALENDARS = {"UTCG": "UTC", "ISO-YMD": "UTC", "ISO-YD": "UTC", "TAIG": "TAI", "TDTG": "TT", "GPSG": "GPS"}
SECONDS = {"EPSEC": 1.0, "EPMIN": 60.0, "EPHR": 3600.0, "EPDAY": 86400.0}


def _frame(keys: dict[str, str], in_table_name: str) -> ReferenceFrame:
    """With none named, STK takes it to be Earth-fixed."""
    name = in_table_name or keys.get("COORDINATESYSTEM", "FIXED")
    if not name.upper().endswith("OFEPOCH"):
        return ReferenceFrame.named("ICRF" if name.upper() == "INERTIAL" else name)
    if "COORDINATESYSTEMEPOCH" not in keys:
        raise BadInput(f"{quoted(name)} needs a CoordinateSystemEpoch; export it again")
    return ReferenceFrame.named(name, as_utc(keys["COORDINATESYSTEMEPOCH"]))


def _chosen(keys: dict[str, str], key: str, usual: str, choices: Any) -> str:
    if (value := keys.get(key.upper(), usual).upper()) not in choices:
        raise BadInput(f"{key} is {quoted(keys[key.upper()])}, which is not read; export it as {usual}")
    return value


def _rows(table: str, width: int) -> tuple[list[str], Any]:
    """The time as it is written, which may be several words, and the numbers."""
    times, numbers = [], array("d")
    for words in (line.split() for line in table.split("\n")):
        if words and not words[0].startswith("#"):
            try:
                row = [float(each) for each in words[1:][-width:]]
            except ValueError:
                row = []
            if len(row) < width:
                raise BadInput(f"{quoted(' '.join(words))} is not a time and {width} numbers; export it again")
            numbers.extend(row)
            times.append(" ".join(words[:-width]))
    if not times:
        raise BadInput("it holds no state; export it again")
    return times, np.reshape(numbers, (-1, width))[:, :6]


def _times(keys: dict[str, str], texts: list[str]) -> tuple[datetime, Any]:
    form = _chosen(keys, "TimeFormat", "EpSec", {*SECONDS, *CALENDARS})
    _chosen(keys, "TimeScale", "TAI", ("TAI", "TDT", "TT", "UTC"))  # whose seconds are all of one length
    if form in CALENDARS:
        readings = [as_utc(each.strip('"')) for each in texts]
        return in_utc(readings[0], CALENDARS[form]), np.array(
            [(each - readings[0]).total_seconds() for each in readings]
        )
    if "SCENARIOEPOCH" not in keys:
        raise BadInput("it has no ScenarioEpoch, so its times have no date; export it again")
    try:
        t_s = SECONDS[form] * np.array([float(each) for each in texts])
        with inside("ScenarioEpoch"):
            return as_utc(as_utc(keys["SCENARIOEPOCH"]) + timedelta(seconds=t_s[0])), t_s - t_s[0]
    except BadInput:
        raise
    except (ValueError, OverflowError):
        raise BadInput("a row does not begin with its seconds from ScenarioEpoch; export it again") from None


def read_stk(text: str, entries: Entries[Any]) -> None:
    if not (heading := TABLE.search(text)):
        raise BadInput("it has no table, such as EphemerisTimePosVel; export it again")
    keys = {
        key.upper(): re.sub(r"(?i)(?<=\d) UTCG", "", value).strip(' \t"')
        for key, value in KEY.findall(text[: heading.start()])
    }
    if not (table := CARTESIAN.fullmatch(heading[1].upper())):
        raise BadInput(f"its table is {quoted(heading[1])}, which is not read; export it as EphemerisTimePosVel")
    require_the_earth(keys.get("CENTRALBODY", ""))
    if not (end := NEXT_KEYWORD.search(text, heading.end())):
        raise BadInput("it is cut off before END Ephemeris; copy it whole")
    times, rows = _rows(text[heading.end() : end.start()], 3 + len(table[2]))
    if not re.match(r"\s*(END|COVARIANCE|STATEERROR|BEGIN|NUMBEROF)", text[end.start() : end.start() + 99].upper()):
        raise BadInput(f"{quoted(text[end.start() : end.start() + 40].strip())} is among its rows; export it again")
    if not table[1] and "COORDINATESYSTEM" not in keys:
        entries.remark("Warning: it names no CoordinateSystem, so it is taken to be Earth-fixed, as STK would take it.")
    unit_m = UNITS_M[_chosen(keys, "DistanceUnit", "Meters", UNITS_M)]
    with np.errstate(over="ignore", invalid="ignore"):  # `arcs_of` refuses what is not finite
        arcs = arcs_of(_frame(keys, table[1]), *_times(keys, times), unit_m * rows, entries)
    entries.good.append(Ephemeris.of("", "", arcs))
