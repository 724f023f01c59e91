"""Time scales. A flight counts SI seconds from its start; UT1 is taken to be UTC."""

from datetime import UTC, datetime
from typing import Any

import erfa
import numpy as np

JulianDate = tuple[Any, Any]  # two parts, to keep microseconds

# erfa.ufunc returns ERFA's status instead of warning: a year past the leap-second table is no fault here.


def terrestrial_time(start_utc: datetime, t_s: Any = 0.0) -> JulianDate:
    at = start_utc.astimezone(UTC)
    second = at.second + at.microsecond / 1e6
    utc = erfa.ufunc.dtf2d(b"UTC", at.year, at.month, at.day, at.hour, at.minute, second)[:2]
    day, fraction = erfa.taitt(*erfa.ufunc.utctai(*utc)[:2])
    return day, fraction + np.asarray(t_s) / 86400


def coordinated_time(start_utc: datetime, t_s: Any = 0.0) -> JulianDate:
    day, fraction, _ = erfa.ufunc.taiutc(*erfa.tttai(*terrestrial_time(start_utc, t_s)))
    return day, fraction


def universal_time(start_utc: datetime, t_s: Any = 0.0) -> JulianDate:
    day, fraction, _ = erfa.ufunc.utcut1(*coordinated_time(start_utc, t_s), 0.0)
    return day, fraction


def decimal_year(start_utc: datetime, t_s: float = 0.0) -> float:
    day, fraction = coordinated_time(start_utc, t_s)
    year = int(erfa.jd2cal(day, fraction)[0])
    first, following = (sum(erfa.cal2jd(each, 1, 1)) for each in (year, year + 1))
    return float(year + (day - first + fraction) / (following - first))


def utc_texts(start_utc: datetime, t_s: Any) -> list[str]:
    """ISO 8601 to the microsecond; a leap second reads as second 60."""
    year, month, day, clock, _ = erfa.ufunc.d2dtf(b"UTC", 6, *coordinated_time(start_utc, np.atleast_1d(t_s)))
    text = np.tile(np.frombuffer(b"0000-00-00T00:00:00.000000Z", np.uint8), (len(year), 1))
    fields = (year, month, day, clock["h"], clock["m"], clock["s"], clock["f"])
    for values, end, digits in zip(fields, (3, 6, 9, 12, 15, 18, 25), (4, 2, 2, 2, 2, 2, 6), strict=True):
        for place in range(digits):
            text[:, end - place] += (values // 10**place % 10).astype(np.uint8)
    return list(text.view("S27").ravel().astype(str).tolist())
