"""The `[eruption]` table: what really happens at the vent, and the weather round it."""

from typing import Annotated, Self

from pydantic import Field, model_validator

from physics.commands.forecasts import CloudHeight, WindSpeed
from physics.keys import Fraction, Number, Table
from scenes.common import limits

MOST_WINDS = 100


class Wind(Table):
    height_km: CloudHeight = 0.0
    speed_m_s: WindSpeed
    from_deg: Number


class TrueEruption(Table):
    """The flight software is told none of this. A key that is left out follows `[target]`."""

    top_km: CloudHeight | None = None
    """Of the column, above the sea. At or below the summit, there is no ash."""
    age_s: Annotated[float, Field(ge=-limits.DURATION_S, le=limits.DURATION_S)] | None = None
    """It began this long before the start."""
    duration_s: Annotated[float, Field(ge=0, le=2 * limits.DURATION_S)] | None = None
    """Left out, it goes on."""
    winds: Annotated[list[Wind], Field(max_length=MOST_WINDS)] = []
    """They are interpolated, and held beyond the ends."""
    cloud_cover: Fraction = 0.0
    """The share of the sky near the vent that has low cloud."""
    cirrus_cover: Fraction = 0.0
    """Likewise for high ice cloud, which hides the ash beneath it."""
    cirrus_km: Annotated[float, Field(ge=5, le=20)] = 12.0
    forecast_error_km: Annotated[float, Field(ge=0, le=1000)] = 40.0
    """With an advisory and no top_km, its layers are the truth, moved by this in a direction drawn from the seed."""
    load_g_m2: Annotated[float, Field(ge=0, le=1000)] = 3.0
    """The ash in each of those layers."""

    @model_validator(mode="after")
    def _one_wind_a_height(self) -> Self:
        heights_km = [each.height_km for each in self.winds]
        if twice := [each for each in heights_km if heights_km.count(each) > 1]:
            raise ValueError(f"winds has two entries at {twice[0]:g} km: give each its own height_km")
        return self
