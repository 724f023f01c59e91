"""Advisories in IWXXM, of any version."""

import math
from datetime import datetime
from xml.etree.ElementTree import Element

from scenes.common.errors import BadInput, inside, quoted
from scenes.readers.advisory import (
    FLIGHT_LEVEL_M,
    Advisory,
    CloudForecast,
    Layer,
    Movement,
    Place,
    checked_place,
    name_and_number,
)
from scenes.readers.dates import as_utc
from scenes.readers.markup import parse_xml, texts_in

SPEED_UNITS = {"[kn_i]": "KT", "km/h": "KMH", "m/s": "MPS"}
HEIGHT_UNITS_M = {"fl": FLIGHT_LEVEL_M, "m": 1.0, "ft": 0.3048, "[ft_i]": 0.3048}


def read_iwxxm(text: str) -> Advisory:
    found = list(parse_xml(text).iter("volcanicashadvisory"))
    if len(found) != 1:
        raise BadInput(f"it holds {len(found)} ash advisories; give a file with one")
    root = found[0]
    issued, volcano = _time(root.find("issuetime")), root.find("volcano")
    if issued is None or volcano is None:
        raise BadInput("the advisory has no issueTime or no volcano; download it again")
    observation = root.find("observation")
    name, number = name_and_number(next(texts_in(volcano, "name"), "UNKNOWN"))
    vent = _places(next(texts_in(volcano, "pos"), ""))
    summit = next((each for each in root if each.tag in ("summitelevation", "sourceelevationamsl") and each.text), None)
    forecasts = ((_time(each), _layers(each)) for each in root.findall("forecast"))
    centre = root.find("issuingvolcanicashadvisorycentre")
    is_real = root.get("permissibleusage", "").upper() != "NON-OPERATIONAL"
    return Advisory(
        vaac=None if centre is None else next(texts_in(centre, "name"), None),
        status=None if is_real else root.get("permissibleusagereason", "TEST").upper(),
        volcano=name,
        volcano_number=number,
        vent=vent[0] if vent else None,
        summit_m=None if summit is None else min(9000.0, max(0.0, _height_m(summit))),
        issue_time=issued,
        observation_time=_time(observation),
        estimated=any(each.get("isestimated", "").lower() == "true" for each in root.iter()),
        layers=() if observation is None else _layers(observation),
        forecasts=tuple(CloudForecast(time, layers) for time, layers in forecasts if time and layers),
    )


def _time(element: Element | None) -> datetime | None:
    text = None if element is None else next(texts_in(element, "timeposition"), None)
    return as_utc(text) if text else None


def _number(text: str | None) -> float:
    try:
        if math.isfinite(value := float(text or "")) and abs(value) < 1e6:
            return value
    except ValueError:
        pass
    raise BadInput(f"{quoted(text)} is not a number that belongs here; download the file again")


def _places(text: str) -> tuple[Place, ...]:
    values = [_number(word) for word in text.split()]
    if len(values) % 2:
        raise BadInput("a list of positions has a latitude with no longitude; download the file again")
    return tuple(map(checked_place, values[::2], values[1::2]))


def _height_m(element: Element) -> float:
    if (element.text or "").strip().upper() in ("GND", "SFC"):
        return 0.0
    unit = element.get("uom", "fl").lower()
    if unit not in HEIGHT_UNITS_M:
        raise BadInput(f"the unit of height {quoted(unit)} is unknown; it should be FL, m or ft")
    return _number(element.text) * HEIGHT_UNITS_M[unit]


def _flight_level(cloud: Element, tag: str) -> int | None:
    limit = next((each for each in cloud.iter(tag) if (each.text or "").strip()), None)
    return None if limit is None else round(_height_m(limit) / FLIGHT_LEVEL_M)


def _movement(cloud: Element) -> Movement | None:
    direction, speed = next(texts_in(cloud, "directionofmotion"), None), next(cloud.iter("speedofmotion"), None)
    if direction is None or speed is None or not speed.text:
        return None
    unit = speed.get("uom", "").lower()
    if unit not in SPEED_UNITS or not 0 <= _number(speed.text) < 1000:
        raise BadInput(
            f"the speed {quoted(speed.text)} {quoted(unit)} is not understood; it should be in [kn_i] or km/h"
        )
    return Movement(_number(direction), _number(speed.text), SPEED_UNITS[unit])


def _layers(conditions: Element) -> tuple[Layer, ...]:
    layers = []
    for count, cloud in enumerate(conditions.iter("ashcloud"), start=1):
        with inside(f"{conditions.tag}, ashCloud {count}"):
            outline = " ".join(texts_in(cloud, "pos")) or next(texts_in(cloud, "poslist"), "")
            top = _flight_level(cloud, "upperlimit")
            if outline and top is not None:
                layers.append(Layer(_flight_level(cloud, "lowerlimit"), top, _places(outline), _movement(cloud)))
            elif outline or top is not None:
                raise BadInput("it lacks its upperLimit or its posList; download the file again")
    return tuple(layers)
