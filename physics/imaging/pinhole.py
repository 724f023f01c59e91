"""A square pinhole camera over the Earth."""

import math
from typing import NamedTuple, Self

import numpy as np

from physics.geometry.quaternions import Quat, rotate
from physics.geometry.vectors import AXES, Mat3, Vec3
from physics.imaging.maps import units
from physics.kernel import Floats

NEAREST_M = 1.0


class Pinhole(NamedTuple):
    """Earth-fixed. A pixel is a row and a column, and whole numbers are the centres of pixels."""

    position_m: Floats
    axes: Floats  # rows: down the picture, across it to the right, and the boresight
    pixels: int
    field_of_view_rad: float

    @classmethod
    def of(cls, to_fixed: Mat3, position_m: Vec3, attitude: Quat, pixels: int, field_of_view_rad: float) -> Self:
        """From GCRF. The camera's x is up in the picture, and its y to the right."""
        turn = np.array(to_fixed)
        up, right, boresight = np.array([rotate(attitude, axis) for axis in AXES]) @ turn.T
        return cls(turn @ position_m, np.array([-up, right, boresight]), pixels, field_of_view_rad)

    @property
    def focal_px(self) -> float:
        return self.pixels / 2 / math.tan(self.field_of_view_rad / 2)

    @property
    def middle_px(self) -> float:
        return (self.pixels - 1) / 2

    def local_m(self, places_m: Floats) -> Floats:
        return np.asarray((places_m - self.position_m) @ self.axes.T)

    def pixels_of(self, places_m: Floats) -> Floats:
        """A place behind the camera falls far outside the picture."""
        local_m = self.local_m(places_m)
        pixels = self.middle_px + self.focal_px * local_m[..., :2] / np.maximum(local_m[..., 2:], NEAREST_M)
        return np.where(local_m[..., 2:] > NEAREST_M, pixels, -self.pixels)

    def rays(self, pixels: Floats) -> Floats:
        return units((pixels - self.middle_px) / self.focal_px @ self.axes[:2] + self.axes[2])
