"""What a pass has measured. Each sigma is one standard deviation."""

import math
from dataclasses import dataclass
from functools import cached_property

import contourpy
import numpy as np
from scipy import ndimage

from physics.constants import TINY
from physics.environment.ash import CloudTrack, drift, track_through
from physics.flight.seeker.mosaic import OPAQUE, SMOOTHING_CELLS, VEILED, Mosaic
from physics.flight.seeker.parallax import DRIFT, HEIGHT, PLACE, Fit
from physics.geometry.vectors import Vec3, as_vector
from physics.imaging.maps import LocalMap
from physics.kernel import Floats

FOLLOWED_S = 36 * 3600.0
# What the filter cannot know: infrared does not weigh ash by its mass, least of all where it is opaque or hidden.
LEAST_PLACE_M, PLACE_OF_RADIUS, PLACE_IF_UNSEEN = 1000.0, 0.08, 0.12
LEAST_HEIGHT_M, HEIGHT_IF_UNSEEN_M = 120.0, 200.0
HEIGHT_OF_RADIUS = 0.004  # a wide cloud may be several layers, of which the highest shows best
HEIGHT_IF_HIDDEN_M = 1500.0  # the gaps in cirrus have its parallax, and not the ash's
LEAST_DRIFT_M_S = 0.5
MASS_IF_SEEN, MASS_IF_UNSEEN, MASS_A_METRE = 0.25, 0.55, 1.5e-4  # in its logarithm; the last for the height's error
MASS_IF_COARSE = 1.5
DENSE_KG_M2, MASS_IF_DENSE = 0.04, 0.6  # of the mean load: past the first, the core holds ever more than it shows
BEYOND_MEASURE_KG_M2 = 0.1
AT_THE_VENT_M = 15e3
SLENDER, BODY = 2.5, 1.4  # its centre is so many widths from the vent; and it is even out to so many times that far
SLICE_CELLS, MOST_EVENING, MOSTLY_OPAQUE = 3, 8.0, 0.3
SETTLING_M_S, OLDEST_S = 0.012, 6 * 3600.0  # of all the ash, as assumed, against the fine part that shows
CLASSES_KG_M2 = (2e-4, 2e-3, 5e-3, 1e-2)  # over a layer 1 km deep, where aviation's classes start
OUTLINE_KG_M2 = CLASSES_KG_M2[0]


@dataclass(frozen=True, eq=False)
class Measurement:
    chart: LocalMap
    mosaic: Mosaic
    fit: Fit
    t_s: float  # of the best frame; places are given for then
    pixel_m2: float  # likewise
    frames: int
    vent: Vec3 | None

    @cached_property
    def _vent_m(self) -> Floats | None:
        """On the mosaic."""
        return None if self.vent is None else self.chart.points_m(self.vent) - self.fit.state[PLACE]

    def _evened(self, load: Floats, points_m: Floats) -> Floats:
        """An opaque plume that is still being fed is taken to hold as much in each kilometre as in any other."""
        if self._vent_m is None or not self.is_at_the_vent:
            return load
        from_vent_m = points_m - self._vent_m
        east_m, north_m = np.average(from_vent_m, axis=0, weights=load)
        reach_m = math.hypot(east_m, north_m) + TINY
        along_m, across_m = np.array([[east_m, north_m], [-north_m, east_m]]) @ from_vent_m.T / reach_m
        if reach_m < SLENDER * math.sqrt(np.average(across_m**2, weights=load)):
            return load
        slices = (along_m.clip(0) / (SLICE_CELLS * self.mosaic.cell_m)).astype(int)
        held = np.bincount(slices, load)
        body = held[: 1 + int(BODY * reach_m / (SLICE_CELLS * self.mosaic.cell_m))]
        factors = np.ones(len(held))
        factors[: len(body)] = (np.median(body[len(body) // 2 :]) / (body + TINY)).clip(1 / MOST_EVENING, MOST_EVENING)
        return np.asarray(load * factors[slices] ** min(1.0, self.opaque_share / MOSTLY_OPAQUE))

    @cached_property
    def _moments(self) -> tuple[float, Floats, float]:
        """The mass, its centre on the mosaic, and its root-mean-square distance from there along one axis."""
        is_ash = self.mosaic.load_kg_m2 > 0
        points_m = self.mosaic.points_m[is_ash]
        load = self._evened(self.mosaic.load_kg_m2[is_ash].astype(float), points_m)
        shares = load / (load.sum() + TINY)
        centre_m = shares @ points_m
        return load.sum() * self.mosaic.cell_m**2, centre_m, math.sqrt((shares @ (points_m - centre_m) ** 2).mean())

    @property
    def mass_kg(self) -> float:
        return self._moments[0]

    @property
    def area_m2(self) -> float:
        return float((self.mosaic.load_kg_m2 > OUTLINE_KG_M2).sum() * self.mosaic.cell_m**2)

    @property
    def centre_m(self) -> Floats:
        return self._moments[1]

    @property
    def seen_height_m(self) -> float:
        """Of the fine ash, which the infrared sees best."""
        return max(0.0, float(self.fit.state[HEIGHT]))

    @property
    def _sunk_m(self) -> float:
        """How far the coarser grains have drawn the centre of mass below that, since they left the vent."""
        come_m = 0.0 if self._vent_m is None else math.hypot(*self.centre_m - self._vent_m)
        return SETTLING_M_S * min(OLDEST_S, come_m / math.hypot(*self.drift_m_s, *self.drift_sigma_m_s))

    @property
    def height_m(self) -> float:
        return max(0.0, self.seen_height_m - self._sunk_m)

    @property
    def drift_m_s(self) -> Floats:
        return self.fit.state[DRIFT]

    def verticals(self, points_m: Floats, t_s: float) -> Floats:
        """Of points on the mosaic, at any time."""
        return self.chart.verticals(points_m + self.fit.state[PLACE] + (t_s - self.fit.t_s) * self.drift_m_s)

    def centre(self, t_s: float) -> Vec3:
        return as_vector(self.verticals(self.centre_m, t_s))

    @cached_property
    def is_whole(self) -> bool:
        return not self.mosaic.frontier.any()

    @cached_property
    def is_at_the_vent(self) -> bool:
        """The eruption is then taken to go on."""
        if self._vent_m is None:
            return False
        apart_m = self.mosaic.points_m[self.mosaic.load_kg_m2 > 0] - self._vent_m
        return bool((np.hypot(*apart_m.T) < AT_THE_VENT_M + self.mosaic.cell_m).any())

    @cached_property
    def opaque_share(self) -> float:
        return self.mosaic.share_of(OPAQUE)

    @cached_property
    def hidden_share(self) -> float:
        return self.mosaic.share_of(VEILED)

    @property
    def _unseen(self) -> float:
        return min(1.0, self.opaque_share + 2 * self.hidden_share) + (not self.is_whole)

    @property
    def fitted_sigma_m(self) -> float:
        """Of the whole mosaic's place, on each axis."""
        return math.sqrt(np.trace(self.fit.covariance[PLACE, PLACE]) / 2)

    @property
    def place_sigma_m(self) -> float:
        """Of the centre's."""
        weighing_m = (PLACE_OF_RADIUS + PLACE_IF_UNSEEN * self._unseen) * self._moments[2]
        return math.hypot(self.fitted_sigma_m, LEAST_PLACE_M, weighing_m)

    @property
    def height_sigma_m(self) -> float:
        return math.hypot(
            math.sqrt(self.fit.covariance[HEIGHT, HEIGHT]),
            LEAST_HEIGHT_M,
            self._sunk_m / 2,
            HEIGHT_OF_RADIUS * self._moments[2],
            HEIGHT_IF_UNSEEN_M * self._unseen,
            HEIGHT_IF_HIDDEN_M * self.hidden_share,
        )

    @property
    def drift_sigma_m_s(self) -> Floats:
        return np.hypot(np.sqrt(np.diag(self.fit.covariance)[DRIFT]), LEAST_DRIFT_M_S)

    @property
    def _mean_load_kg_m2(self) -> float:
        """Weighted by mass."""
        load = self.mosaic.load_kg_m2
        return float((load**2).sum() / (load.sum() + TINY))

    @property
    def is_lower_bound(self) -> bool:
        """Of the mass: any more ash in so thick a core, or out of sight, would look the same."""
        return self._mean_load_kg_m2 > BEYOND_MEASURE_KG_M2 or not self.is_whole

    @property
    def mass_factor(self) -> float:
        """The mass is good to this factor either way. Pixels as large as the cloud hide its peak."""
        dense = MASS_IF_DENSE * math.log(max(1.0, self._mean_load_kg_m2 / DENSE_KG_M2))
        coarse = min(1.0, MASS_IF_COARSE * math.sqrt(self.pixel_m2) / (self._moments[2] + TINY))
        return math.exp(
            math.hypot(MASS_IF_SEEN, MASS_IF_UNSEEN * self._unseen, MASS_A_METRE * self.height_sigma_m, coarse, dense)
        )

    def outlines_m(self, load_kg_m2: float = OUTLINE_KG_M2) -> list[Floats]:
        """Closed lines on the mosaic, at this load. That of a very thin cloud is at half of its peak."""
        mosaic = self.mosaic
        smooth = ndimage.gaussian_filter(np.pad(mosaic.load_kg_m2, 2), SMOOTHING_CELLS / 2, mode="constant").T
        level = min(load_kg_m2, smooth.max() / 2) if load_kg_m2 <= OUTLINE_KG_M2 else load_kg_m2
        lines = contourpy.contour_generator(z=smooth).lines(level)
        return [mosaic.corner_m + mosaic.cell_m * (np.asarray(each) - 2) for each in lines if len(each) > 3]

    def track(self) -> CloudTrack:
        """The centre of a plume that is still being fed moves at half the speed of its ash."""
        east_m_s, north_m_s = self.drift_m_s / (1 + self.is_at_the_vent)
        bearing_rad, speed_m_s = math.atan2(east_m_s, north_m_s), math.hypot(east_m_s, north_m_s)
        return track_through(drift(self.centre(self.t_s), self.height_m, bearing_rad, speed_m_s, self.t_s, FOLLOWED_S))
