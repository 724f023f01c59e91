"""What the seeker is given."""

from typing import NamedTuple

import numpy as np

from physics.geometry.vectors import Vec3
from physics.imaging.maps import places_at, units
from physics.imaging.pinhole import Pinhole
from physics.imaging.radiance import Image
from physics.kernel import Floats

LEAST_COSINE = 0.15  # of the angle from the zenith: nearer the limb, a pixel is too long to be of use


class Frame(NamedTuple):
    """What the software knows of a frame, beside its pixels."""

    t_s: float
    camera: Pinhole  # by the on-board attitude and orbit
    pointing_sigma_rad: float
    position_sigma_m: float


class Briefing(NamedTuple):
    """What the ground has told it, beside the forecast."""

    vent: Vec3 | None
    interval_s: float
    latency_s: float  # from a frame until its result is used
    noise_k: float  # by the imager's datasheet
    slew_rad_s: float
    misalignment_sigma_rad: float


class Sight(NamedTuple):
    """How a camera sees some places."""

    pixels: Floats
    cosine: Floats  # of the angle from each place's zenith
    pixel_m2: Floats  # the area that a pixel covers there
    lines: Floats  # unit vectors from the camera


def sight_of(camera: Pinhole, verticals: Floats, height_m: float) -> Sight:
    places_m = places_at(verticals, height_m)
    lines_m = places_m - camera.position_m
    lines = units(lines_m)
    cosine = -np.einsum("...i,...i", lines, verticals)
    pixel_m2 = np.einsum("...i,...i", lines_m, lines_m) / camera.focal_px**2 / np.maximum(cosine, LEAST_COSINE)
    return Sight(camera.pixels_of(places_m), cosine, pixel_m2, lines)


def sampled(planes: Image, places: Floats) -> Image:
    """Bilinear, at each row and column. The planes are along the last axis, and are zero outside."""
    rows, columns, count = planes.shape
    row, column = places[..., 0], places[..., 1]
    is_inside = (row >= 0) & (row < rows - 1) & (column >= 0) & (column < columns - 1)
    row, column, flat = row[is_inside], column[is_inside], planes.reshape(-1, count)
    first = row.astype(int) * columns + column.astype(int)
    down, across = ((each - np.floor(each)).astype(np.float32)[:, None] for each in (row, column))
    upper, lower = (
        (1 - across) * flat.take(each, axis=0) + across * flat.take(each + 1, axis=0)
        for each in (first, first + columns)
    )
    values = np.zeros((*is_inside.shape, count), np.float32)
    values[is_inside] = upper + down * (lower - upper)
    return values
