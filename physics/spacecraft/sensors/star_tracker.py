"""A star tracker with one or two heads. The Sun, the Earth or a fast spin blinds a head."""

import math
from typing import Annotated

from physics.constants import EARTH_RADIUS_M
from physics.environment.orbit import Whereabouts
from physics.geometry.quaternions import rotate
from physics.geometry.vectors import Vec3, dot, norm
from physics.kernel import Array, Record, kernel
from physics.spacecraft.body import Body

MAX_HEADS = 2


class StarTracker(Record):
    heads: int
    boresights_body: Annotated[Array[Vec3], MAX_HEADS]
    sun_exclusion_cosine: float
    earth_exclusion_cosine: float
    max_rate_rad_s: float


@kernel
def sees_stars(tracker: StarTracker, body: Body, here: Whereabouts) -> bool:
    if norm(body.rate_rad_s) > tracker.max_rate_rad_s:
        return False
    radius_m = norm(here.position_m)
    limb_sine, margin_cosine = min(1.0, EARTH_RADIUS_M / radius_m), tracker.earth_exclusion_cosine
    earth_cosine = math.sqrt(1 - limb_sine**2) * margin_cosine - limb_sine * math.sqrt(1 - margin_cosine**2)
    for head in range(tracker.heads):
        boresight = rotate(body.attitude, tracker.boresights_body[head])
        dazzled = here.sunlit > 0 and dot(boresight, here.sun_direction) > tracker.sun_exclusion_cosine
        if not dazzled and -dot(boresight, here.position_m) / radius_m < earth_cosine:
            return True
    return False
