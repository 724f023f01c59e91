"""The Earth, its air and the Sun."""

import math
from pathlib import Path
from typing import NamedTuple

import numpy as np
from PIL import Image

from assets.earth import Pixels, with_colours_of
from physics.constants import DEGREE
from physics.environment.weather import Weather
from physics.geometry.frames import latitude_longitude
from physics.geometry.vectors import Vec3
from scenes.common.errors import BadInput
from viewer.common.memory import release_pages
from viewer.graphics.meshes import Shaded, image_of, texture_of, triangles
from viewer.world.maps import baked, coast_patch
from viewer.world.pose import RADIUS_KM, Pose, ground_range_km, vertical_of
from viewer.world.viewpoint import Viewpoint
from viewer.world.weather import tiles_of, weather_uniforms

PATCH_DEG, WIDEST_MAP = 12.0, 16384
MAPS = ("ground", "weather", "detail", "far-ground", "far-weather")
FAR_KM = 5000.0


def _own_ground(path: Path, ground: Pixels) -> Pixels:
    try:
        return with_colours_of(path, ground, WIDEST_MAP)
    except (OSError, ValueError, Image.DecompressionBombError) as error:
        raise BadInput(f"{path}: it cannot be used as a texture: {getattr(error, 'strerror', None) or error}") from None


class Coast(NamedTuple):
    """The sharp shoreline round a target, and the cone of its volcano."""

    pixels: Pixels
    box: tuple[float, float, float, float]  # as `earth.glsl` takes it
    vent: Vec3

    @classmethod
    def around(cls, centre: Vec3, vent: Vec3 | None) -> "Coast":
        latitude_deg, longitude_deg = (each / DEGREE for each in latitude_longitude(centre))
        width_deg = PATCH_DEG / max(0.15, math.cos(latitude_deg * DEGREE))
        patch = coast_patch(latitude_deg - PATCH_DEG / 2, longitude_deg - width_deg / 2, PATCH_DEG, width_deg)
        box = (longitude_deg / 360 + 0.5, latitude_deg / 180 + 0.5, 360 / width_deg, 180 / PATCH_DEG)
        return cls(patch, box, vent or (0.0, 0.0, 0.0))


class Earth:
    def __init__(self, own_map: Path | None) -> None:
        self._baked = {name: baked(name) for name in MAPS}
        maps = self._baked | ({"ground": _own_ground(own_map, self._baked["ground"])} if own_map else {})
        textures = {name: texture_of(pixels) for name, pixels in maps.items()}
        self.detail, self._maps = textures["detail"], {name: textures[name] for name in ("ground", "weather", "detail")}
        self._screen = triangles(np.array([[-1, -1, 0], [3, -1, 0], [-1, 3, 0]]))
        self._far = Shaded(self._screen, "earth", ground=textures["far-ground"], weather=textures["far-weather"])
        self._coast = texture_of(np.zeros((2, 2), np.uint8), tiles=False)
        self.decks = texture_of(np.zeros((2, 2, 3), np.uint8))
        self._near = {
            (fine, weather): Shaded(
                self._screen,
                "earth",
                *["NEAR", *["FINE"] * fine, *["WEATHER"] * weather],
                coast=self._coast,
                **self._maps,
                **({"decks": self.decks} if weather else {}),
            )
            for fine in (False, True)
            for weather in (False, True)
        }
        self._sharpened: Coast | None = None

    def release_maps(self) -> None:
        """Once OpenGL has its own copies."""
        for pixels in self._baked.values():
            release_pages(pixels)

    def mesh(
        self, viewpoint: Viewpoint, pose: Pose, coast: Coast, weather: Weather | None, size: tuple[int, int], fine: bool
    ) -> Shaded:
        """With no weather of the scene's own, the clouds are only illustrative, and keep clear of the ash."""
        if coast is not self._sharpened:
            self._sharpened = coast
            self._coast.SetInputDataObject(image_of(coast.pixels))
            if weather:
                self.decks.SetInputDataObject(image_of(tiles_of(weather)))
            for each in self._near.values():
                each.set(coast_box=coast.box, vent=coast.vent)
        is_far = np.linalg.norm(viewpoint.position_km) > RADIUS_KM + FAR_KM and viewpoint.half_height > 0.1
        return (self._far if is_far else self._near[fine, weather is not None]).set(
            **(weather_uniforms(weather, pose.t_s) if weather and not is_far else {}),
            **viewpoint.uniforms(size),
            sun=pose.sun,
            target=vertical_of(pose.cloud_km),
            sun_seen=float(np.isinf(ground_range_km(viewpoint.position_km, pose.sun))),
            pixel_rad=2 * viewpoint.half_height / size[1],
        )
