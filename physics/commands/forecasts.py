"""Telling the spacecraft where the ash should be."""

from typing import Annotated, Literal

from pydantic import Field

from physics.commands.base import Telecommand
from physics.constants import DEGREE
from physics.environment.ash import DRIFT_S, drift, track_through
from physics.geometry.frames import vertical_at
from physics.keys import Number
from physics.model import Model, State

Latitude = Annotated[float, Field(ge=-90, le=90)]
Longitude = Annotated[float, Field(ge=-180, le=360)]
CloudHeight = Annotated[float, Field(ge=-0.5, le=60)]
WindSpeed = Annotated[float, Field(ge=0, le=200)]
CloudAge = Annotated[float, Field(ge=0, le=86400)]


class UplinkForecast(Telecommand):
    """Send up a new forecast. It replaces the last one, and whatever the seeker has learnt."""

    command: Literal["uplink_forecast"] = "uplink_forecast"
    latitude_deg: Latitude
    longitude_deg: Longitude
    height_km: CloudHeight = 9.0
    wind_m_s: WindSpeed = 0.0
    wind_from_deg: Number = 270.0
    age_s: CloudAge = 0.0
    """The cloud was at that place this long ago, and has drifted since."""

    def apply(self, model: Model, state: State) -> None:
        place = vertical_at(self.latitude_deg * DEGREE, self.longitude_deg * DEGREE)
        bearing_rad, from_s = (self.wind_from_deg + 180) * DEGREE, state.tick * model.step_s - self.age_s
        waypoints = drift(place, 1e3 * self.height_km, bearing_rad, self.wind_m_s, from_s, DRIFT_S + self.age_s)
        state.software.targets.take_forecast(track_through(waypoints))
