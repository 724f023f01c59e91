"""A map of the ash that moves with it. Each frame is registered against the map, and then added to it."""

import math
from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

import numpy as np
from scipy import ndimage

from physics.constants import TINY
from physics.flight.seeker.detection import Detection, Mask, grown_from
from physics.flight.seeker.frames import sampled, sight_of
from physics.imaging.maps import LocalMap
from physics.imaging.radiance import Image
from physics.kernel import Floats

CELLS, FINEST_M = 7000, 1200.0
MARGIN, MARGIN_M, TOO_COARSE = 0.15, 12e3, 1.6  # round the ash, by its size and beyond that; when to make finer cells
LOAD, CLEAR, OPAQUE, VEILED, DETECTED, SEEN = range(6)  # the planes: sums over frames, weighted by their sharpness
USUAL_PIXEL_M2 = 1e7  # which weighs 1
SMOOTHING_CELLS = 1.0
FILLING_M, FILLED_BELOW = 10e3, 0.05  # a cell that was clear so seldom is filled from those round it
ASH_KG_M2, FRINGE_KG_M2, SOMETIMES = 1e-4, 5e-5, 0.01  # a patch is ash if single frames sometimes detect it too
SOFT_KG_M2 = 3e-3  # loads are compared as m / (m + this), so that a thick core does not outweigh the edges
WELL_SEEN, HARDLY_OPAQUE = 0.5, 0.3  # shares of a cell's neighbourhood
THIN_KG_M2, BLUR_OF_WIDTH, MOST_BLUR_M = 6e-3, 0.6, 12e3  # for the peak load, and the blur of thin ash
VENT_M = 12e3  # ash so near the vent is still rising, and does not drift
FEWEST_CELLS, CELLS_A_SAMPLE, LEAST_MISFIT = 24, 12.0, 1e-3  # neighbouring cells share their errors
ENOUGH_UNVEILED = 0.5  # with less of the cloud away from cirrus, all of it is used: a scrap of edge misleads more
IF_VEILED = 2.0  # so much more error, for edges that may be the cirrus's
ALIKE, IN_SIGHT = 0.3, 0.02  # a frame shows the cloud if it has so much of its load, over so much of it
ROUNDS, SETTLED_CELLS, FURTHEST_CELLS = 4, 0.3, 3.0


class Shift(NamedTuple):
    offset_m: Floats  # where the map's origin appears to be
    information: Floats  # the inverse of its covariance: a streak says nothing of its own length
    centre_m: Floats  # of the features that gave it, on the map


@dataclass(frozen=True, eq=False)
class Mosaic:
    """Its first axis runs east, and its second north."""

    corner_m: Floats
    cell_m: float
    sums: Image

    @classmethod
    def blank(cls, box_m: Floats) -> "Mosaic":
        margin_m = MARGIN * np.ptp(box_m, axis=0).mean() + MARGIN_M
        size_m = np.ptp(box_m, axis=0) + 2 * margin_m
        cell_m = max(FINEST_M, math.sqrt(size_m.prod() / CELLS))
        return cls(box_m[0] - margin_m, cell_m, np.zeros((*(size_m / cell_m + 2).astype(int), SEEN + 1), np.float32))

    @property
    def points_m(self) -> Floats:
        return np.asarray(self.corner_m + self.cell_m * np.moveaxis(np.indices(self.sums.shape[:2]), 0, -1))

    @cached_property
    def load_kg_m2(self) -> Image:
        """Of the ash alone, with the gaps under weather filled."""
        load, clear, _, _, detected, seen = np.moveaxis(self.sums, -1, 0)
        shares = np.array([load, clear]) / (seen + TINY)
        wide = ndimage.gaussian_filter(shares, max(1, FILLING_M / self.cell_m), truncate=2, axes=(1, 2))
        filled = (
            (shares[0] + FILLED_BELOW * wide[0] / (wide[1] + FILLED_BELOW)) / (shares[1] + FILLED_BELOW) * (seen > 0)
        )
        smooth = ndimage.gaussian_filter(filled, SMOOTHING_CELLS, truncate=2)
        is_ash = grown_from((smooth > ASH_KG_M2) & (detected > SOMETIMES * seen), within=smooth > FRINGE_KG_M2)
        return np.asarray(filled.clip(0) * is_ash, np.float32)

    @property
    def frontier(self) -> Mask:
        """Ash that borders on what no frame has shown."""
        return np.asarray((self.load_kg_m2 > 3 * ASH_KG_M2) & ndimage.maximum_filter(self.sums[..., SEEN] == 0, 3))

    @property
    def blur_cells(self) -> float:
        """The edges of low cloud show through thin ash, with their own parallax. A wide blur leaves only the ash."""
        peak = float(self.load_kg_m2.max()) + TINY
        width_cells = math.sqrt(self.load_kg_m2.sum() / (2 * math.pi * peak))
        cells = BLUR_OF_WIDTH * width_cells / (1 + (peak / THIN_KG_M2) ** 2)
        return max(SMOOTHING_CELLS, min(cells, MOST_BLUR_M / self.cell_m))

    def share_of(self, plane: int) -> float:
        """Of the mass."""
        shares = self.sums[..., plane] / (self.sums[..., SEEN] + TINY)
        return float((shares * self.load_kg_m2).sum() / (self.load_kg_m2.sum() + TINY))

    def holding(self, points_m: Floats) -> "Mosaic":
        """Laid out afresh if need be, for these points and its own ash."""
        known_m = np.vstack([points_m, self.points_m[self.load_kg_m2 > 0]])
        box_m = np.array([known_m.min(axis=0), known_m.max(axis=0)])
        fresh, cells = Mosaic.blank(box_m), (box_m - self.corner_m) / self.cell_m
        fits = (cells[0] >= 2).all() and (cells[1] + 3 <= self.sums.shape[:2]).all()
        if fits and self.cell_m < TOO_COARSE * fresh.cell_m:
            return self
        return Mosaic(fresh.corner_m, fresh.cell_m, sampled(self.sums, (fresh.points_m - self.corner_m) / self.cell_m))

    def with_frame(self, planes: Image, pixel_m2: Floats) -> "Mosaic":
        sharpness = ((USUAL_PIXEL_M2 / pixel_m2) ** 2).astype(np.float32)
        return Mosaic(self.corner_m, self.cell_m, self.sums + sharpness[..., None] * planes)


def _softened(planes: Image, cells: float) -> tuple[Image, Mask]:
    """The feature that is compared, and where it can be trusted."""
    load, clear, opaque, _, _, seen = np.moveaxis(planes, -1, 0)
    load, share = load / (clear + TINY), clear / (seen + TINY)
    parts = np.array([share * load / (np.abs(load) + SOFT_KG_M2), share, opaque / (seen + TINY)])
    feature, share, opaque = ndimage.gaussian_filter(parts, cells, truncate=2, axes=(1, 2))
    return feature / (share + TINY), (share > WELL_SEEN) & (opaque < HARDLY_OPAQUE) & ndimage.minimum_filter(
        seen > 0, 3
    )


def _unexplained(image: Image, change: Image, used: Mask) -> tuple[Floats, Floats]:
    """The image's two slopes and its change, less all that a new angle of view could account for.

    From lower down a cloud looks denser, fatter and more blurred, and a tapering plume that fattens seems to slide.
    """
    east, north = np.array(np.gradient(image))
    blurs = *np.array(np.gradient(east)), np.array(np.gradient(north))[1]
    looks = np.column_stack(
        [each[used] for each in (np.ones_like(image), image, np.hypot(east, north), *blurs)]
    ).astype(float)
    wanted = np.column_stack([each[used] for each in (east, north, change)]).astype(float)
    left = wanted - looks @ np.linalg.lstsq(looks.T @ looks, looks.T @ wanted)[0]
    return left[:, :2], left[:, 2]


class Registration:
    """One frame, laid on a mosaic at a given height."""

    def __init__(self, mosaic: Mosaic, chart: LocalMap, found: Detection, height_m: float, offset_m: Floats) -> None:
        self._mosaic, self._points_m, self.offset_m = mosaic, mosaic.points_m, offset_m
        self._planes = np.stack(
            [found.load_kg_m2, found.is_clear, found.is_opaque, found.is_veiled, found.is_ash, found.is_earth],
            -1,
            dtype=np.float32,
        )
        sight = sight_of(found.camera, chart.verticals(self._points_m + offset_m), height_m)
        self._pixels, self.pixel_m2 = np.where(sight.cosine[..., None] > 0, sight.pixels, -1), sight.pixel_m2
        self._per_cell, self._first_m = [np.gradient(sight.pixels, axis=each) for each in (0, 1)], offset_m
        self._laid: tuple[Floats, Image] | None = None

    def planes(self) -> Image:
        if self._laid is None or self._laid[0] is not self.offset_m:
            east, north = (self.offset_m - self._first_m) / self._mosaic.cell_m
            pixels = self._pixels + east * self._per_cell[0] + north * self._per_cell[1]
            self._laid = self.offset_m, sampled(self._planes, pixels)
        return self._laid[1]

    def shows_ash(self) -> bool:
        """Where the mosaic has it. That finds a cloud which is too thin, from overhead, for one frame to be sure of."""
        load, clear = np.moveaxis(self.planes()[..., : CLEAR + 1], -1, 0)
        known = self._mosaic.load_kg_m2
        return bool((load * known).sum() > ALIKE * (clear * known**2).sum() > ALIKE * IN_SIGHT * (known**2).sum())

    def refine(self, vent_m: Floats | None) -> Shift | None:
        """Gauss-Newton on the shift (Lucas and Kanade 1981). None if too little is seen in both."""
        mosaic, shift = self._mosaic, None
        in_both = (mosaic.sums[..., SEEN:] > 0) & (self.planes()[..., SEEN:] > 0)  # or the blur moves a cut edge
        known, is_known = _softened(mosaic.sums * in_both, blur_cells := mosaic.blur_cells)
        is_known &= ndimage.maximum_filter(mosaic.load_kg_m2 > 0, 3)
        if vent_m is not None:
            is_known &= np.linalg.norm(self._points_m + self.offset_m - vent_m, axis=-1) > VENT_M
        for _ in range(ROUNDS):
            seen, is_seen = _softened(self.planes() * in_both, blur_cells)
            used, mean = is_known & is_seen, (known + seen) / 2
            if (unveiled := used & (self.planes()[..., VEILED] == 0)).sum() > ENOUGH_UNVEILED * used.sum():
                used = unveiled
            if used.sum() < FEWEST_CELLS:
                break
            slopes, change = _unexplained(mean, known - seen, used)
            step, *_ = np.linalg.lstsq(slopes, change)
            misfit = np.mean((change - slopes @ step) ** 2) + LEAST_MISFIT**2
            strength = (slopes**2).sum(axis=1) + TINY
            pixel_m2 = float(np.average(self.pixel_m2[used], weights=strength))
            shared = max(CELLS_A_SAMPLE * blur_cells, 2 * pixel_m2 / mosaic.cell_m**2)
            veiled = float(self.planes()[..., VEILED][used].mean())
            information = slopes.T @ slopes / (misfit * shared * (1 + IF_VEILED * veiled) ** 2)  # in cells
            step = np.linalg.solve(information + np.eye(2) / FURTHEST_CELLS**2, information @ step)
            self.offset_m = self.offset_m + mosaic.cell_m * step.clip(-FURTHEST_CELLS, FURTHEST_CELLS)
            centre_m = np.average(self._points_m[used], axis=0, weights=strength)
            shift = Shift(self.offset_m, information / mosaic.cell_m**2, centre_m)
            if np.abs(step).max() < SETTLED_CELLS:
                break
        return shift
