"""Ash in one frame, by the split window (Prata 1989): it dims 10.8 µm more than 12 µm, unlike water and ice."""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray
from scipy import ndimage

from physics.constants import TINY
from physics.flight.seeker.frames import LEAST_COSINE
from physics.imaging.maps import radii_m
from physics.imaging.pinhole import Pinhole
from physics.imaging.radiance import LONG, SHORT, Band, Image
from physics.imaging.troposphere import usual_temperature_k

Mask = NDArray[np.bool_]
WORKING_PX = 128  # pixels are binned down to about so many across, which halves the noise of the usual imager
SMOOTHING_PX, SMOOTHED_NOISE = 0.9, 0.32  # the second is what the first leaves of the noise
ASH_K, ASH_SIGMAS, FRINGE_SIGMAS = 0.5, 6.5, 2.5  # ash starts past both of the first, and is followed out to the last
ICE_K, WET_SIGMAS = 1.5, 3.0  # a positive difference that hides ash; and one that only spoils its measure
VEIL_PX, VEIL_SHARE = 9, 0.06  # a square of this side, with this share of ice in it
QUIETEST_K, MEDIAN_STEP = 0.03, 0.954  # a floor on the noise; and the median size of a difference of two unit normals
COLDEST_K = 170.0  # anything colder is space
SHORT_M2_KG, LONG_M2_KG = 195.0, 150.0  # the absorption that is assumed: andesite, of effective radius 2.5 µm
USUAL_BELOW_K, WARMEST_BELOW_K, LEAST_CONTRAST_K = -4.0, 12.0, 20.0  # against the sea's usual temperature
THIN, THICK, OPAQUE = 0.55, 0.4, 0.13  # transmissions: the split window fails between the first two
RIM_OF_ASH, FEWEST_CORE_PX = 0.45, 6  # a thick cloud is ash if this share of its rim is
BULGE, MOST_BULGE = 0.45, 3.0  # of a Gaussian's logarithm inside its opaque core, against the slope outside
RIM_PX = 16  # no wider rim is looked for
FRINGE_KG_M2 = 1e-4  # along the line of sight, at the outer edge of what is detected


class Detection(NamedTuple):
    camera: Pinhole  # of the binned pixels
    load_kg_m2: Image  # in a vertical column. Where there is no ash it is noise, of either sign
    is_ash: Mask
    is_thick: Mask  # ash that is too thick for the split window
    is_opaque: Mask  # ash whose load is only extrapolated
    is_earth: Mask
    is_clear: Mask  # of weather that would spoil the load
    is_hidden: Mask  # by weather that would hide ash altogether
    is_veiled: Mask  # so near to ice that some may lie over it
    noise_k: float

    @property
    def sensitivity(self) -> float:
        """1, unless the noise has raised the threshold."""
        return min(1.0, ASH_K / (ASH_SIGMAS * SMOOTHED_NOISE * self.noise_k))


def _binned(temperatures_k: Image, camera: Pinhole) -> tuple[Image, Pinhole]:
    factors = (each for each in range(max(1, camera.pixels // WORKING_PX), 0, -1) if camera.pixels % each == 0)
    factor = next(factors)
    parts = (temperatures_k[:, row::factor, column::factor] for row in range(factor) for column in range(factor))
    return np.asarray(sum(parts) / factor**2, np.float32), camera._replace(pixels=camera.pixels // factor)


def _zenith_cosines(camera: Pinhole, height_m: float) -> Image:
    """On a sphere, which is near enough for the length of a path."""
    slopes = ((np.arange(camera.pixels) - camera.middle_px) / camera.focal_px).astype(np.float32)
    eye = camera.position_m / radii_m(height_m)
    down, right, ahead = (-camera.axes @ eye).tolist()
    nearest = (down * slopes[:, None] + right * slopes + ahead).clip(0) / np.sqrt(1 + slopes[:, None] ** 2 + slopes**2)
    return np.asarray(np.sqrt(np.maximum(0, nearest**2 + 1 - float(eye @ eye))), np.float32)


def _noise_k(difference_k: Image, gain: Image, is_earth: Mask) -> float:
    """From neighbouring pixels, so that a noisy imager raises its own thresholds."""
    steps = (np.abs(difference_k[::2, 1:] - difference_k[::2, :-1]) / gain[::2, 1:])[is_earth[::2, 1:]]
    return max(QUIETEST_K, float(np.median(steps)) / MEDIAN_STEP) if len(steps) else QUIETEST_K


def grown_from(seeds: Mask, within: Mask) -> Mask:
    """Those patches of `within` that hold a seed."""
    labels, count = ndimage.label(within)
    return np.asarray((np.bincount(labels[seeds & within], minlength=count + 1) > 0)[labels])


def _ringed_by_ash(is_thick: Mask, is_ash: Mask, is_earth: Mask) -> Mask:
    """An opaque cloud shows no difference whatever it is made of, so its thin rim must tell."""
    labels, count = ndimage.label(is_thick)
    grown = ndimage.maximum_filter(labels, 3)
    is_rim = (grown > 0) & ~is_thick & is_earth
    rim, of_ash = (np.bincount(grown[each], minlength=count + 1) for each in (is_rim, is_rim & is_ash))
    return np.asarray((of_ash > RIM_OF_ASH * rim)[labels])


def _transmission(short_k: Image, cloud_k: float, sea_k: float) -> Image:
    """From one band, over the usual ground."""
    cloud, below = (float(SHORT.radiance(each)) for each in (cloud_k, sea_k + USUAL_BELOW_K))
    return np.asarray((SHORT.radiance(short_k) - cloud) / (below - cloud))


def _split_window_kg_m2(short_k: Image, long_k: Image, cloud_k: float, warmest_k: float) -> Image:
    """In each band L - B(T) = t (L_below - B(T)), so the ratio of the bands hardly depends on what is below."""

    def contrast(band: Band, temperature_k: Image) -> Image:
        cloud = float(band.radiance(cloud_k))
        return np.asarray(np.maximum(band.radiance(temperature_k) - cloud, OPAQUE**2 * cloud))

    short, long, below_k = contrast(SHORT, short_k), contrast(LONG, long_k), short_k
    for _ in range(3):
        slant = np.log(long * contrast(SHORT, below_k) / (short * contrast(LONG, below_k))) / (SHORT_M2_KG - LONG_M2_KG)
        behind = float(SHORT.radiance(cloud_k)) + short * np.exp(np.clip(SHORT_M2_KG * slant, 0, 2))
        below_k = np.minimum(SHORT.brightness_temperature_k(behind), np.maximum(warmest_k, short_k))
    return np.asarray(slant)


def _core_factor(is_opaque: Mask, is_ash: Mask) -> Image:
    """The load's logarithm goes on rising inward, at a share of the slope that it has across the rim."""
    box = tuple(
        slice(max(0, each.start - RIM_PX), each.stop + RIM_PX)
        for each in ndimage.find_objects(is_opaque.astype(int))[0]
    )
    into_core_px, into_ash_px = (ndimage.distance_transform_edt(each[box]) for each in (is_opaque, is_ash))
    rise = np.log(-np.log(OPAQUE) / SHORT_M2_KG / FRINGE_KG_M2)
    factor = np.ones(is_ash.shape, np.float32)
    bulge = BULGE * rise * (into_core_px - 0.5).clip(0) / np.maximum(1, into_ash_px - into_core_px)
    factor[box] = np.exp(np.minimum(bulge, MOST_BULGE))
    return factor


def detect(temperatures_k: Image, camera: Pinhole, latitude_sine: float, height_m: float) -> Detection:
    """The latitude and the height are the cloud's, as expected. They give its temperature."""
    (short_k, long_k), camera = _binned(temperatures_k, camera)
    cosine, sea_k = _zenith_cosines(camera, height_m), float(usual_temperature_k(latitude_sine, 0.0))
    is_earth = (cosine > LEAST_COSINE) & (ndimage.minimum_filter(short_k, 3) > COLDEST_K)
    gain = float(SHORT.slope(sea_k)) / SHORT.slope(short_k)  # of the noise, in a colder pixel
    difference_k = (short_k - long_k) * is_earth
    noise_k = _noise_k(difference_k, gain, is_earth)
    smooth_k = ndimage.gaussian_filter(difference_k, SMOOTHING_PX, mode="constant")
    sigmas = smooth_k / (SMOOTHED_NOISE * noise_k * ndimage.maximum_filter(gain * is_earth, 3) + TINY)
    is_ash = grown_from((smooth_k < -ASH_K) & (sigmas < -ASH_SIGMAS), within=(sigmas < -FRINGE_SIGMAS) & is_earth)

    cloud_k = min(float(usual_temperature_k(latitude_sine, height_m)), sea_k - LEAST_CONTRAST_K)
    is_high = is_earth & (short_k < sea_k - LEAST_CONTRAST_K)  # or it may be only low cloud, under thin ash
    is_thick = is_high & (_transmission(short_k, cloud_k, sea_k) < THICK)
    if is_ash.any():
        is_ash |= _ringed_by_ash(is_thick & ~is_ash & (smooth_k < ICE_K), is_ash, is_earth)
        core_k = short_k[is_ash & is_thick & (smooth_k > -ASH_K)]
        if len(core_k) >= FEWEST_CORE_PX:  # it is opaque, so it shows the cloud's own temperature
            cloud_k = min(max(cloud_k, float(np.median(core_k))), sea_k - LEAST_CONTRAST_K)
    transmission = np.where(is_high, _transmission(short_k, cloud_k, sea_k), 1)
    slant = _split_window_kg_m2(short_k, long_k, cloud_k, sea_k + WARMEST_BELOW_K)
    one_band = -np.log(transmission.clip(OPAQUE, 1)) / SHORT_M2_KG
    slant += is_ash * ((THIN - transmission) / (THIN - THICK)).clip(0, 1) * (one_band - slant)
    is_hidden = is_earth & ~is_ash & (is_thick | (smooth_k > ICE_K))
    is_veiled = ndimage.uniform_filter((is_hidden & (smooth_k > ICE_K)).astype(np.float32), VEIL_PX) > VEIL_SHARE
    if (is_opaque := is_ash & (transmission < OPAQUE)).any():
        is_rim = is_ash & ~is_opaque
        unveiled = 1 - is_veiled[is_rim].sum() / max(1, is_rim.sum())  # ice may be what is opaque
        slant *= _core_factor(is_opaque, is_ash | is_hidden) ** float(unveiled)
    is_clear = is_earth & ~is_hidden & (is_ash | (sigmas < WET_SIGMAS))
    masks = is_ash, is_ash & (transmission < THICK / 2), is_opaque, is_earth, is_clear, is_hidden, is_veiled & is_earth
    return Detection(camera, slant * cosine * is_clear, *masks, noise_k)
