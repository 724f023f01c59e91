"""The infrared imager: a microbolometer with a filter for each band of the split window."""

import math
from typing import NamedTuple

import numpy as np

from physics.geometry.vectors import Vec3
from physics.imaging.maps import places_at, verticals_hit
from physics.imaging.pinhole import Pinhole
from physics.imaging.radiance import BANDS, Image
from physics.imaging.troposphere import usual_temperature_k
from physics.kernel import Floats
from physics.spacecraft.payload import tracing
from physics.spacecraft.payload.sightlines import Sightlines, Surroundings, from_the_ground_up, sightlines_of
from physics.spacecraft.sensors.unit import SensorFault

NIGHT_LAND_K, NOON_LAND_K, MOTTLE_K = -3.0, 12.0, 1.5  # how land differs from the sea, and from itself
NOISE_AT_K, COLDEST_K = 300.0, 150.0  # empty space reads as the coldest
NOISY_FACTOR, BIAS_K = 10.0, -1.0  # of those faults. The bias is in the 12 µm band, where it hides thin ash
LEAST_SMEAR_PX, MOST_TAPS = 0.5, 24


class Exposure(NamedTuple):
    """All that fixes an image, so that it can be made again and need not be kept."""

    t_s: float
    camera: Pinhole  # as it truly lies
    later: Pinhole  # at the end of the exposure
    sun: Vec3  # Earth-fixed
    noise_k: float
    fault: SensorFault
    seed: tuple[int, ...]


def radiances(lines: Sightlines, warmth_k: float) -> Image:
    """Through each veil in turn, L = t L_below + (1 - t) B(T), with t = exp(-k m / cos θ)."""
    ground, latitude_sine = lines.ground, lines.ground[tracing.LATITUDE_SINE]
    land_k = NIGHT_LAND_K + (NOON_LAND_K - NIGHT_LAND_K) * ground[tracing.SUN_SINE].clip(0)
    land_k += MOTTLE_K * ground[tracing.MOTTLE]
    surface_k = usual_temperature_k(latitude_sine, 0.0) + warmth_k + ground[tracing.LAND] * land_k
    light = np.array([band.radiance(surface_k) * (ground[tracing.COSINE] > 0) for band in BANDS], np.float32)
    for veil, _ in from_the_ground_up(lines):
        veil_k = usual_temperature_k(latitude_sine, veil.height_m) + warmth_k
        for band, below, depth in zip(BANDS, light, veil.depth, strict=True):
            below += (1 - np.exp(-depth)) * (band.radiance(veil_k) - below)
    return light


def smear_px(exposure: Exposure) -> Floats:
    """How far the ground on the boresight moves across the picture."""
    camera = exposure.camera
    place_m = places_at(verticals_hit(camera.position_m, camera.axes[2:], 0.0), 0.0)
    return (exposure.later.pixels_of(place_m) - camera.pixels_of(place_m)).ravel()


def smeared(planes: Image, by_px: Floats) -> Image:
    """The mean of the picture as it slides."""
    size, length_px = planes.shape[-1], math.hypot(*by_px)
    if length_px < LEAST_SMEAR_PX:
        return planes
    taps = min(MOST_TAPS, 2 * math.ceil(length_px) + 1)
    shifts = np.rint(np.outer((np.arange(taps) + 0.5) / taps - 0.5, by_px)).astype(int)
    total = np.zeros_like(planes)
    for rows, columns in np.clip(np.arange(size) + shifts[..., None], 0, size - 1):
        total += planes.take(rows, axis=1).take(columns, axis=2)
    return np.asarray(total / taps, np.float32)


def expose(world: Surroundings, exposure: Exposure) -> Image:
    """The brightness temperature of each pixel, in each band."""
    lines = sightlines_of(world, exposure.camera, exposure.sun, exposure.t_s)
    light = smeared(radiances(lines, world.weather.warmth_k), smear_px(exposure))
    noise_k = exposure.noise_k * (NOISY_FACTOR if exposure.fault == SensorFault.NOISY else 1.0)
    noise = np.random.default_rng(exposure.seed).standard_normal(light.shape, np.float32)
    for band, each, draws in zip(BANDS, light, noise, strict=True):
        measured = each + float(noise_k * band.slope(NOISE_AT_K)) * draws
        each[:] = band.brightness_temperature_k(np.maximum(measured, float(band.radiance(COLDEST_K))))
    if exposure.fault == SensorFault.BIASED:
        light[1] += BIAS_K
    return light
