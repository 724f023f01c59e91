"""The cloud fields of an advisory in text. Every word must be understood, so that none is misread."""

import re

from scenes.common.errors import BadInput, quoted
from scenes.readers.advisory import Layer, Movement, Place, checked_place

COMPASS = ("N", "NNE", "NE", "ENE", "E", "ESE", "SE", "SSE", "S", "SSW", "SW", "WSW", "W", "WNW", "NW", "NNW")
PLACE = re.compile(r"([NS]) ?(\d\d)(\d\d)? ?([EW]) ?(\d{3})(\d\d)?(?!\d)")
LEVELS = re.compile(r"(?:(SFC|FL ?\d{3}) ?/ ?(?:FL ?)?|TOP (?:ABV )?FL ?)(\d{3})(?!\d) ?")
CORRIDOR = re.compile(r"(\d{1,4}) ?(KM|NM) WID LINE BTN ")
VERTEX = re.compile(rf"(?:- ?)?{PLACE.pattern} ?")
MOVING = re.compile(r"(?:- ?)?(MOV ([NESW]{1,3}) (\d{1,3})(?: ?[-/] ?(\d{1,3}))? ?(KT|KMH|KM/H|MPS)S?)\.? ?")
STILL = re.compile(r"(?:- ?)?(?:MOV )?(?:STNR|STATIONARY|UNKNOWN|VRB)\.? ?|MOV [NESW]{1,3}\b(?! \d) ?|[-.] ?")
NO_CLOUD = re.compile(r"(?:VA |ASH )?(?:IS )?(?:NOT? |NIL\b|UNKNOWN|NONE|WINDS? )")


def place_of(match: re.Match[str]) -> Place:
    north, degrees, minutes, east, long_degrees, long_minutes = match.groups("0")
    if max(int(minutes), int(long_minutes)) > 60:
        raise BadInput(f"{quoted(match[0].strip('- '))} has more than 60 minutes; correct it")
    latitude, longitude = int(degrees) + int(minutes) / 60, int(long_degrees) + int(long_minutes) / 60
    return checked_place(latitude if north == "N" else -latitude, longitude if east == "E" else -longitude)


def read_layers(field: str) -> tuple[Layer, ...]:
    layers, at = [], 0
    while at < len(field):
        if NO_CLOUD.match(field, at) and not PLACE.search(field, at):  # winds may follow, and look like layers
            break
        levels = LEVELS.match(field, at)
        if not levels:
            raise _not_understood(field, at)
        at = levels.end()
        if NO_CLOUD.match(field, at):
            following = LEVELS.search(field, at)
            at = following.start() if following and PLACE.search(field, at) else at
            continue
        layer, at = _read_layer(field, at, levels)
        layers.append(layer)
    return tuple(layers)


def _read_layer(field: str, at: int, levels: re.Match[str]) -> tuple[Layer, int]:
    width_km, movement, vertices = None, None, []
    if corridor := CORRIDOR.match(field, at):
        width_km, at = round(int(corridor[1]) * (1.852 if corridor[2] == "NM" else 1), 3), corridor.end()
    while vertex := VERTEX.match(field, at):
        vertices.append(place_of(vertex))
        at = vertex.end()
    if (moving := MOVING.match(field, at)) and moving[2] in COMPASS:
        fastest = int(moving[4]) if moving[4] else None
        movement = Movement(
            22.5 * COMPASS.index(moving[2]), int(moving[3]), moving[5].replace("/", ""), fastest, moving[1]
        )
        at = moving.end()
    elif still := STILL.match(field, at):
        at = still.end()
    if at < len(field) and not (LEVELS.match(field, at) or NO_CLOUD.match(field, at)):
        raise _not_understood(field, at)
    base = None if levels[1] is None else 0 if levels[1] == "SFC" else int(levels[1][-3:])
    return Layer(base, int(levels[2]), tuple(vertices), movement, width_km), at


def _not_understood(field: str, at: int) -> BadInput:
    return BadInput(
        f"{quoted(field[at:], 30)} is not understood; a layer reads like SFC/FL200 N3745 E01459 - N3750 E01520 - ..."
    )
