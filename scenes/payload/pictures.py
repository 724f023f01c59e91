"""The pictures that a flight took, made again from where it took them."""

import io
from collections.abc import Iterator, Sequence
from typing import TYPE_CHECKING

import numpy as np
from PIL import Image, ImageDraw

from assets.earth import colour_map
from physics.constants import DEGREE
from physics.environment.ephemeris import ephemeris_from, gcrf_to_fixed, sun_position
from physics.geometry.quaternions import as_quaternion, multiply
from physics.geometry.vectors import apply, as_vector, unit
from physics.imaging.pinhole import Pinhole
from physics.spacecraft.payload.imager import smeared
from physics.spacecraft.payload.sightlines import sightlines_of
from physics.spacecraft.payload.visible import daylight
from scenes.assembly.cloud import Eruption
from scenes.assembly.mounting import camera_mounting
from scenes.assembly.plume import surroundings_of
from scenes.assembly.simulation import field_table
from scenes.common.events import Event
from scenes.payload.false_colour import CHANNELS, detection_lines
from scenes.schema.scene import Scene

if TYPE_CHECKING:
    from scenes.payload.processing import Developed

VISIBLE_PX = 320


def encoded(image: Image.Image, kind: str) -> bytes:
    data = io.BytesIO()
    image.save(data, kind, compress_level=1, quality=88)
    return data.getvalue()


def infrared_picture(frame: "Developed", channel: str) -> Image.Image:
    """The ash-enhanced one has the detection drawn on it."""
    image = Image.fromarray(CHANNELS[channel](frame))
    for colour, line in detection_lines(frame) if channel == "ash" else ():
        ImageDraw.Draw(image).line((line * image.width).ravel().tolist(), colour)
    return image


def visible_pictures(scene: Scene, forecast: Eruption, taken: Sequence[Event]) -> Iterator[Image.Image]:
    """Of these `picture_taken` events. The smear has its true length, and runs down the picture."""
    camera_keys = scene.spacecraft.camera
    world, colours, mounting = surroundings_of(scene, forecast), colour_map(), camera_mounting(scene, True)
    for each in taken:
        t_s, attitude = each["t_s"], multiply(as_quaternion(each["quaternion_wxyz"]), mounting)
        ephemeris = ephemeris_from(scene.time.start_utc, t_s, field_table())
        to_fixed = gcrf_to_fixed(ephemeris, t_s)
        camera = Pinhole.of(
            to_fixed, as_vector(each["position_m"]), attitude, VISIBLE_PX, camera_keys.field_of_view_deg * DEGREE
        )
        light = daylight(
            sightlines_of(world, camera, apply(to_fixed, unit(sun_position(ephemeris, t_s))), t_s), colours
        )
        light = smeared(np.moveaxis(light, -1, 0), np.array([each["smear_px"] * VISIBLE_PX / camera_keys.pixels, 0.0]))
        yield Image.fromarray((255 * np.moveaxis(light, 0, -1)).astype(np.uint8))
