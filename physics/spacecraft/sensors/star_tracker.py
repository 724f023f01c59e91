"""A star tracker with one or two heads. The Sun, the Earth or a fast spin blinds a head."""

import math
from typing import Annotated

from pydantic import Field

from physics.bus import Quantity, Reading
from physics.constants import DEGREE, EARTH_RADIUS_M
from physics.geometry.quaternions import rotate, turned, vector_part
from physics.geometry.vectors import Vec3, dot, norm, unit_rows
from physics.kernel import Array, Record, kernel
from physics.keys import Direction, NonNegative, Positive
from physics.spacecraft.sensors.kind import Angle, Figures, Rate, Sensing, SensorKeys, SensorKind
from physics.spacecraft.sensors.unit import errors_of

MAX_HEADS = 2
ARCSECOND = DEGREE / 3600


class StarTracker(Record):
    heads: int
    boresights_body: Annotated[Array[Vec3], MAX_HEADS]
    sun_exclusion_cosine: float
    earth_exclusion_cosine: float
    max_rate_rad_s: float


class StarTrackerKeys(SensorKeys):
    bias_key = "bias_arcsec"
    rate_hz: Rate = 5.0
    noise_arcsec: NonNegative = 20.0
    bias_arcsec: NonNegative = 0.0
    boresights: Annotated[list[Direction], Field(min_length=1, max_length=MAX_HEADS)] = [
        [0, 0.643, -0.766],
        [0, -0.643, -0.766],
    ]
    sun_exclusion_deg: Angle = 35.0
    earth_exclusion_deg: Angle = 20.0
    max_rate_deg_s: Positive = 2.0
    power_w: NonNegative = 0.7

    @property
    def figures(self) -> Figures:
        return Figures(noise=ARCSECOND * self.noise_arcsec, bias=ARCSECOND * self.bias_arcsec, fault_bias=10 * DEGREE)

    def particulars(self, seed: int) -> StarTracker:
        return StarTracker(
            heads=len(self.boresights),
            boresights_body=unit_rows(self.boresights),
            sun_exclusion_cosine=math.cos(self.sun_exclusion_deg * DEGREE),
            earth_exclusion_cosine=math.cos(self.earth_exclusion_deg * DEGREE),
            max_rate_rad_s=self.max_rate_deg_s * DEGREE,
        )


@kernel
def sees_no_stars(tracker: StarTracker, sensing: Sensing) -> bool:
    body, here = sensing.body, sensing.here
    if norm(body.rate_rad_s) > tracker.max_rate_rad_s:
        return True
    radius_m = norm(here.position_m)
    limb_sine, margin_cosine = min(1.0, EARTH_RADIUS_M / radius_m), tracker.earth_exclusion_cosine
    earth_cosine = math.sqrt(1 - limb_sine**2) * margin_cosine - limb_sine * math.sqrt(1 - margin_cosine**2)
    for head in range(tracker.heads):
        boresight = rotate(body.attitude, tracker.boresights_body[head])
        dazzled = here.sunlit > 0 and dot(boresight, here.sun_direction) > tracker.sun_exclusion_cosine
        if not dazzled and -dot(boresight, here.position_m) / radius_m < earth_cosine:
            return False
    return True


@kernel
def read_stars(_: StarTracker, sensing: Sensing, reading: Reading) -> None:
    reading.attitude = turned(sensing.body.attitude, errors_of(sensing.design, sensing.unit))
    reading.vector = vector_part(reading.attitude)


STAR_TRACKER = SensorKind(
    name="star_tracker",
    explains="Finds the attitude from the stars, unless the Sun, the Earth or a fast spin blinds it.",
    quantity=Quantity.ATTITUDE,
    keys=StarTrackerKeys,
    particulars=StarTracker,
    read=read_stars,
    is_blinded=sees_no_stars,
)
