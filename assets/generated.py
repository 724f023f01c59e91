"""Textures that are made up, and only illustrative: weather, fine detail, and the glow of real cities."""

import numpy as np
from numpy.typing import NDArray
from PIL import Image

from assets.earth import Pixels
from assets.tables import numbers

Field = NDArray[np.float32]


def _bytes(values: NDArray[np.floating]) -> Pixels:
    return np.asarray(255 * np.clip(values, 0, 1) + 0.5).astype(np.uint8)


def _tiling_fractal(seed: int, size: int, slope: float) -> Field:
    """Mean 0 and deviation 1."""
    waves = np.hypot(*np.meshgrid(np.fft.rfftfreq(size), np.fft.fftfreq(size))) * size
    spectrum = np.fft.rfft2(np.random.default_rng(seed).normal(size=(size, size)))
    values = np.fft.irfft2(spectrum * (waves > 2) * np.exp(-((waves / size * 3) ** 2)) / (waves + 2) ** slope)
    return np.asarray(values / values.std(), np.float32)


def detail_tile(size: int = 512) -> Pixels:
    """A mottle, the east and north slopes of ridged hills, and billows."""
    hills = sum(
        -np.abs(_tiling_fractal(seed, size, slope)) * weight for seed, slope, weight in ((2, 2.6, 1), (5, 1.9, 0.4))
    )
    east, north = (np.roll(hills, -1, axis) - np.roll(hills, 1, axis) for axis in (1, 0))
    bands = (_tiling_fractal(1, size, 1.15), east / east.std(), north / north.std(), _tiling_fractal(3, size, 1.45))
    return _bytes(0.5 + np.dstack(bands) / 6)


def _cloud_cover(width: int) -> Field:
    from scipy.ndimage import map_coordinates, zoom

    longitude, latitude = np.meshgrid(
        np.linspace(-np.pi, np.pi, width, False), np.linspace(-np.pi / 2, np.pi / 2, width // 2)
    )
    place = np.array(
        [np.cos(latitude) * np.cos(longitude), np.cos(latitude) * np.sin(longitude), 1.5 * np.sin(latitude)], np.float32
    )
    lattice = zoom(np.random.default_rng(8).normal(size=(24, 24, 24)), 4, order=3, mode="grid-wrap", grid_mode=True)

    def noise(points: Field, cells: float, shift: float) -> Field:
        return np.asarray(map_coordinates(lattice, 4 * cells * points + shift, np.float32, order=1, mode="grid-wrap"))

    for cells, reach in ((3, 0.09), (9, 0.025)):  # stirred, so that it curls into fronts
        place += reach * np.array([noise(place, cells, 17.0 * axis) for axis in range(3)])
    cover = sum(0.68**octave * noise(place, 3.5 * 2.1**octave, 9.0 * octave) for octave in range(6))
    return np.asarray(0.42 + 0.17 * cover + 0.07 * np.cos(6 * latitude), np.float32)  # clear over the desert belts


def _city_lights(width: int) -> Field:
    from scipy.ndimage import gaussian_filter

    latitude, longitude, thousands = numbers("cities").T
    lights = np.zeros((width // 2, width), np.float32)
    cell = ((latitude + 90) / 360 * width).astype(int), ((longitude + 180) / 360 * width).astype(int) % width
    np.add.at(lights, cell, (thousands / 60) ** 0.7)
    glow = 1.3 * gaussian_filter(lights, 0.6) + 1.6 * gaussian_filter(lights, 2.5)
    return np.asarray(1 - np.exp(-glow))


def weather_map(width: int = 4096) -> Pixels:
    """Cloud cover, then city lights."""
    cover = Image.fromarray(_bytes(_cloud_cover(width // 2))).resize((width, width // 2), Image.Resampling.BICUBIC)
    lights = _bytes(_city_lights(width))
    return np.dstack([np.asarray(cover), lights, lights])
