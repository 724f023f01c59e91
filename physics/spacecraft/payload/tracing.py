"""The loops over pixels. Numba notices an edit only in this file, so all that they call is here."""

import math

import numpy as np
from numpy.typing import NDArray

from physics.imaging.radiance import Image
from physics.kernel import Floats, entry_point, kernel

Bytes = NDArray[np.uint8]
REACH = 3.8  # standard deviations, beyond which a puff adds nothing that shows
COSINE, LATITUDE_SINE, LONGITUDE_TURNS, SUN_SINE, LAND, MOTTLE = range(6)  # the planes that `trace_ground` fills
COAST_ROUGHNESS, COAST_SHARPNESS = 0.1, 3.0
MOTTLES_A_TURN, MOTTLE_LEVELS = 200, 32.0


@entry_point
def add_puffs(shapes: Floats, weights: Floats, image: Image) -> None:
    """A shape is a Gaussian's row and column, then its covariance. Each plane gains it, scaled to sum to a weight."""
    size = image.shape[1]
    for puff in range(len(shapes)):
        row, column, down, both, across = (
            shapes[puff, 0],
            shapes[puff, 1],
            shapes[puff, 2],
            shapes[puff, 3],
            shapes[puff, 4],
        )
        slant, within = both / down, across - both * both / down  # of the Gaussian along one row
        peak, tall = 1 / (2 * math.pi * math.sqrt(down * within)), REACH * math.sqrt(down)
        shrink = math.exp(-1 / within)
        for i in range(max(0, math.ceil(row - tall)), min(size, math.floor(row + tall) + 1)):
            used, middle = (i - row) ** 2 / down, column + slant * (i - row)
            wide = math.sqrt(max(0.0, REACH**2 - used) * within)
            first = max(0, math.ceil(middle - wide))
            value = peak * math.exp(-0.5 * (used + (first - middle) ** 2 / within))
            ratio = math.exp((middle - first - 0.5) / within)  # from one pixel to the next, with no more exponentials
            for j in range(first, min(size, math.floor(middle + wide) + 1)):
                image[0, i, j] += value * weights[puff, 0]
                image[1, i, j] += value * weights[puff, 1]
                image[2, i, j] += value * weights[puff, 2]
                value, ratio = value * ratio, ratio * shrink


@kernel
def _hit(eye: Floats, steps: Floats, row: int, column: int) -> tuple[float, float, float, float]:
    """Where a pixel's ray meets the unit sphere, and its cosine there, which is 0 if it misses."""
    x = steps[0, 0] + row * steps[1, 0] + column * steps[2, 0]
    y = steps[0, 1] + row * steps[1, 1] + column * steps[2, 1]
    z = steps[0, 2] + row * steps[1, 2] + column * steps[2, 2]
    squared, ahead = x * x + y * y + z * z, -(x * eye[0] + y * eye[1] + z * eye[2])
    gap = ahead * ahead - squared * (eye[0] ** 2 + eye[1] ** 2 + eye[2] ** 2 - 1)
    if gap <= 0 or ahead <= 0:
        return 0.0, 0.0, 0.0, 0.0
    root = math.sqrt(gap)
    reach = (ahead - root) / squared
    return eye[0] + reach * x, eye[1] + reach * y, eye[2] + reach * z, root / math.sqrt(squared)


@kernel
def _sample(tile: Bytes, east: float, north: float) -> float:
    """As OpenGL reads a texture that repeats. Its side is a power of two."""
    last = np.uint64(len(tile) - 1)
    x, y = (east - np.floor(east) + 1) * len(tile) - 0.5, (north - np.floor(north) + 1) * len(tile) - 0.5
    column, row, one = np.uint64(x), np.uint64(y), np.uint64(1)
    x, y = x - column, y - row
    below = (1 - x) * tile[row & last, column & last] + x * tile[row & last, (column + one) & last]
    above = (1 - x) * tile[(row + one) & last, column & last] + x * tile[(row + one) & last, (column + one) & last]
    return float((1 - y) * below + y * above - 128)


@kernel
def _land_share(land: Bytes, latitude_turns: float, longitude_turns: float) -> float:
    rows = len(land)
    x, y = (
        (longitude_turns + 1.5) * 2 * rows - 0.5,
        min(max((2 * latitude_turns + 0.5) * rows - 0.5, 0.0), rows - 1.001),
    )
    column, row, share = int(x), int(y), 0.0
    for step in range(2):
        place, weight = column + step, 1 - abs(x - column - step)
        place -= 2 * rows * (1 + (place >= 4 * rows)) if place >= 2 * rows else 0
        south, north = (land[row, place >> 3] >> (place & 7)) & 1, (land[row + 1, place >> 3] >> (place & 7)) & 1
        share += weight * (south + (y - row) * (int(north) - int(south)))
    return share


@entry_point
def trace_ground(
    eye: Floats, steps: Floats, sun: Floats, land: Bytes, tile: Bytes, flattening: float, out: Image
) -> None:
    """`steps` are the first pixel's ray, then its change by a row and by a column, where the Earth is a unit sphere."""
    for row in range(out.shape[1]):
        for column in range(out.shape[2]):
            x, y, z, cosine = _hit(eye, steps, row, column)
            if cosine > 0:
                latitude = math.atan(z / ((1 - flattening) * math.sqrt(x * x + y * y) + 1e-30)) / (2 * math.pi)
                longitude = math.atan2(y, x) / (2 * math.pi)
                share = _land_share(land, latitude, longitude)
                if share > 0:
                    mottle = _sample(tile, MOTTLES_A_TURN * longitude, MOTTLES_A_TURN * latitude) / MOTTLE_LEVELS
                    share = 0.5 + COAST_SHARPNESS * (share - 0.5 + COAST_ROUGHNESS * mottle)
                    out[LAND, row, column], out[MOTTLE, row, column] = min(1.0, max(0.0, share)), mottle
                out[COSINE, row, column], out[SUN_SINE, row, column] = cosine, x * sun[0] + y * sun[1] + z * sun[2]
                out[LATITUDE_SINE, row, column], out[LONGITUDE_TURNS, row, column] = z, longitude


@entry_point
def trace_deck(eye: Floats, steps: Floats, layers: Floats, tile: Bytes, threshold: float, out: Image) -> None:
    """How far a deck's field is past its threshold, over the cosine. A layer is two rows for a tile, with a weight."""
    for row in range(out.shape[0]):
        for column in range(out.shape[1]):
            x, y, z, cosine = _hit(eye, steps, row, column)
            if cosine > 0:
                field = -threshold
                for each in range(2):
                    east = x * layers[each, 0] + y * layers[each, 1] + z * layers[each, 2] + layers[each, 3]
                    north = x * layers[each, 4] + y * layers[each, 5] + z * layers[each, 6] + layers[each, 7]
                    field += layers[each, 8] * _sample(tile, east, north)
                out[row, column] = max(0.0, field) / cosine
