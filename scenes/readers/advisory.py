"""What a Volcanic Ash Advisory says, whichever form it came in."""

import re
from dataclasses import dataclass
from datetime import datetime

from scenes.common.errors import BadInput
from scenes.common.limits import LAYERS, VERTICES

Place = tuple[float, float]  # latitude and longitude, in degrees
FLIGHT_LEVEL_M = 30.48
SPEED_UNITS_M_S = {"KT": 1852 / 3600, "KMH": 1 / 3.6, "MPS": 1.0}


def checked_place(latitude_deg: float, longitude_deg: float) -> Place:
    if not (abs(latitude_deg) <= 90 and abs(longitude_deg) <= 180):
        raise BadInput(f"latitude {latitude_deg:g}, longitude {longitude_deg:g} is not on Earth; correct it")
    return latitude_deg, longitude_deg


@dataclass(frozen=True)
class Movement:
    toward_deg: float
    speed: float
    unit: str
    speed_max: float | None = None
    text: str | None = None

    @property
    def speed_m_s(self) -> float:
        return (self.speed + (self.speed_max or self.speed)) / 2 * SPEED_UNITS_M_S[self.unit]


@dataclass(frozen=True)
class Layer:
    base_fl: int | None  # 0 is the surface
    top_fl: int
    vertices: tuple[Place, ...]
    movement: Movement | None = None
    line_width_km: float | None = None  # if given, the vertices are the centre line of a corridor

    def __post_init__(self) -> None:
        fewest = 2 if self.line_width_km else 3
        if not fewest <= len(self.vertices) <= VERTICES:
            raise BadInput(f"a layer has {len(self.vertices)} vertices, and needs from {fewest} to {VERTICES}")
        if not 0 <= (self.base_fl or 0) <= self.top_fl <= 999:
            raise BadInput(f"a layer from FL{self.base_fl} to FL{self.top_fl} is impossible; correct the levels")


@dataclass(frozen=True)
class CloudForecast:
    """The cloud at one forecast time."""

    time: datetime
    layers: tuple[Layer, ...]


@dataclass(frozen=True)
class Advisory:
    vaac: str | None
    status: str | None
    volcano: str
    volcano_number: str | None
    vent: Place | None
    summit_m: float | None
    issue_time: datetime
    observation_time: datetime | None
    estimated: bool
    layers: tuple[Layer, ...]
    forecasts: tuple[CloudForecast, ...]

    def __post_init__(self) -> None:
        if len(self.forecasts) > 6 or max(map(len, (self.layers, *(each.layers for each in self.forecasts)))) > LAYERS:
            raise BadInput(f"it has more than {LAYERS} layers or 6 forecasts, which no real advisory has")

    @property
    def seen_utc(self) -> datetime:
        return self.observation_time or self.issue_time

    @property
    def label(self) -> str | None:
        """Says so if this is not a real eruption."""
        if (self.status or "").startswith("EXER"):
            return "EXERCISE"
        return "TEST" if self.status == "TEST" or self.volcano == "TEST" or self.volcano_number == "999999" else None


def name_and_number(volcano: str) -> tuple[str, str | None]:
    name, _, number = " ".join(volcano.upper().split()).rpartition(" ")
    if name and re.fullmatch(r"\d[\d-]{3,8}[A-Z=-]?", number):
        return name[:80], number
    return f"{name} {number}".strip()[:80], None
