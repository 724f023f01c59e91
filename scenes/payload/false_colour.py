"""An infrared frame, as people can read it."""

from typing import TYPE_CHECKING

import contourpy
import numpy as np
from numpy.typing import NDArray

from assets.earth import Pixels
from physics.imaging.radiance import Image
from physics.kernel import Floats

if TYPE_CHECKING:
    from scenes.payload.processing import Developed

COLDEST_K, WARMEST_K, SPACE_K = 205.0, 310.0, 170.0
HEAT_STOPS = np.array([[255, 255, 255], [225, 235, 250], [120, 140, 205], [70, 35, 90], [150, 55, 60], [235, 150, 60]])
DIFFERENCES_K = (-5.0, -2.0, -0.3, 0.3, 4.0)  # and at each, a colour and how much of it shows
TINTS = np.array([[255, 70, 30, 1.0], [255, 150, 20, 0.9], [255, 220, 60, 0], [90, 170, 240, 0], [90, 170, 240, 0.6]])
OPAQUE_ASH = np.array([150, 30, 60])
ASH_LINE, OPAQUE_LINE = "#2fc79b", "#f0e442"


def _through(values: Image, stops: Floats | tuple[float, ...], colours: NDArray[np.generic]) -> Image:
    """By a table of 256 steps, which is far faster than interpolating each pixel."""
    steps = np.linspace(stops[0], stops[-1], 256)
    table = np.column_stack([np.interp(steps, stops, each) for each in colours.T]).astype(np.float32)
    return np.asarray(
        table.take((255 * ((values - stops[0]) / (stops[-1] - stops[0])).clip(0, 1)).astype(np.intp), axis=0)
    )


def thermal(frame: "Developed") -> Pixels:
    """At 10.8 µm. Cold, high cloud is white, and warm ground is orange."""
    short_k = frame.temperatures_k[0]
    colours = _through(short_k, np.linspace(COLDEST_K, WARMEST_K, len(HEAT_STOPS)), HEAT_STOPS)
    return np.asarray(colours * (short_k > SPACE_K)[..., None]).astype(np.uint8)


def ash_enhanced(frame: "Developed") -> Pixels:
    """Grey by temperature, and tinted by the split window: ash is orange, its thick core dark red, and ice blue."""
    from scipy.ndimage import minimum_filter, uniform_filter

    short_k, long_k = frame.temperatures_k
    grey = 25 + 190 * ((WARMEST_K - short_k) / (WARMEST_K - COLDEST_K)).clip(0, 1)[..., None] ** 1.3
    tint = _through(uniform_filter(short_k - long_k, 3), DIFFERENCES_K, TINTS)
    colours, factor = grey + tint[..., 3:] * (tint[..., :3] - grey), len(short_k) // len(frame.found.is_ash)
    inside = (frame.found.is_thick.astype(np.float32)).repeat(factor, 0).repeat(factor, 1)
    colours += uniform_filter(inside, 5)[..., None] * (OPAQUE_ASH - colours)
    return np.asarray(colours * (minimum_filter(short_k, 3) > SPACE_K)[..., None]).astype(np.uint8)


CHANNELS = {"thermal": thermal, "ash": ash_enhanced}


def detection_lines(frame: "Developed") -> list[tuple[str, Floats]]:
    """Each has a colour, and its points across and down the picture, from 0 to 1."""
    from scipy.ndimage import uniform_filter

    return [
        (colour, (np.asarray(line) + 0.5) / len(mask))
        for colour, mask in ((ASH_LINE, frame.found.is_ash), (OPAQUE_LINE, frame.found.is_opaque))
        if mask.any()
        for line in contourpy.contour_generator(z=uniform_filter(mask.astype(float), 3)).lines(0.5)
    ]
