"""What every kind of plume is made of."""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from typing import NamedTuple, Protocol

import numpy as np
from numpy.typing import NDArray

from physics.environment.ash import MAX_WAYPOINTS, CloudTrack, Waypoint, track_through
from physics.geometry.vectors import Vec3, as_vector, unit
from physics.imaging.maps import LocalMap
from physics.kernel import Floats

WAYPOINT_S = 60.0  # the centre's path is so nearly straight in this time that it is good to metres
TRACK_S = WAYPOINT_S * (MAX_WAYPOINTS - 1)


class Puffs(NamedTuple):
    """One row for each. Width and depth are standard deviations."""

    verticals: Floats
    height_m: Floats
    mass_kg: Floats  # that is still in the air
    fallen_kg: Floats
    width_m: Floats
    depth_m: Floats
    age_s: Floats
    grain: NDArray[np.intp]  # its row of `GRAINS`
    mark: Floats  # from 0 to 1, and the same all its life

    def where(self, chosen: NDArray[np.bool_] | NDArray[np.intp]) -> "Puffs":
        return Puffs(*(each[chosen] for each in self))  # type: ignore[arg-type]


_NONE = np.zeros(0)
NO_PUFFS = Puffs(np.zeros((0, 3)), _NONE, _NONE, _NONE, _NONE, _NONE, _NONE, np.zeros(0, np.intp), _NONE)


def joined(parts: Sequence[Puffs]) -> Puffs:
    return parts[0] if len(parts) == 1 else Puffs(*map(np.concatenate, zip(*parts, strict=True)))


class Source(Protocol):
    def puffs(self, t_s: float, as_of_s: float | None = None) -> Puffs:
        """With a second time, they are the very puffs that it had then."""


@dataclass(frozen=True)
class Plume:
    vent: Vec3
    summit_m: float
    source: Source | None
    until_s: float = math.inf  # from then on it stands still

    def puffs(self, t_s: float) -> Puffs:
        return self.source.puffs(min(t_s, self.until_s)) if self.source else NO_PUFFS

    def centre(self, t_s: float) -> Waypoint:
        """Of the airborne mass. With none, it is the summit."""
        puffs = self.puffs(t_s)
        if not (mass_kg := puffs.mass_kg.sum()) > 0:
            return Waypoint(t_s=t_s, vertical=self.vent, height_m=self.summit_m)
        shares = puffs.mass_kg / mass_kg
        return Waypoint(t_s=t_s, vertical=unit(as_vector(shares @ puffs.verticals)), height_m=shares @ puffs.height_m)

    def drift_m_s(self, t_s: float) -> Floats:
        """East and north: the mean of all its ash. While it is being fed, its centre is slower."""
        now = self.puffs(t_s)
        if self.source is None or not now.mass_kg.any():
            return np.zeros(2)
        chart, later = LocalMap(self.centre(t_s).vertical), self.source.puffs(t_s + 1, t_s)
        return np.asarray(np.average(chart.points_m(later.verticals) - chart.points_m(now.verticals), 0, now.mass_kg))

    def track(self, from_s: float) -> CloudTrack:
        """Of that centre, for the next `TRACK_S`."""
        return track_through([self.centre(from_s + WAYPOINT_S * index) for index in range(MAX_WAYPOINTS)])
