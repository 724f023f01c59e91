"""A report's pictures, and their grades."""

import base64
from collections.abc import Iterable, Sequence
from typing import Any

import numpy as np
from PIL.Image import Image

from scenes.common.events import Event
from scenes.payload.fitting import payload_of
from scenes.payload.pictures import encoded, infrared_picture, visible_pictures
from scenes.runtime.flight import Flight
from viewer.common.words import clock, figure
from viewer.reports.page import Gallery, Page, Table

MOST_GRADED, MOST_SHOWN = 200, 12
GRADED = {
    "off_axis_deg": "Off the cloud (°)",
    "smear_px": "Smear (pixels)",
    "sun_elevation_deg": "Sun's height (°)",
    "range_km": "Range (km)",
}
INFRARED = {
    "ash": "Ash-enhanced pictures: ash is orange and ice is blue, with the detection drawn in green",
    "thermal": "Thermal pictures, at 10.8 µm: cold, high cloud is white, and warm ground is orange",
}


def _spread(items: Sequence[Any]) -> list[Any]:
    return [items[round(each)] for each in np.linspace(0, len(items) - 1, min(len(items), MOST_SHOWN))]


def _add_gallery(page: Page, title: str, taken: Sequence[Event], images: Iterable[Image], count: int) -> None:
    captions = (f"Picture {each['picture']}, at {clock(each['t_s'])}: grade {each['grade']}" for each in taken)
    encodings = (base64.b64encode(encoded(each, "JPEG")).decode() for each in images)
    title += f" ({len(taken)} of {count})" * (count > len(taken))
    page.parts.append(Gallery(title, list(zip(captions, encodings, strict=True))))


def add_pictures(page: Page, flight: Flight, taken: Sequence[Event]) -> None:
    if (payload := payload_of(flight)) and (kept := _spread(payload.memory.kept)):
        by_number, frames = {each["picture"]: each for each in taken}, [payload.develop(shot) for _, shot in kept]
        for channel, title in INFRARED.items():
            images = (infrared_picture(each, channel) for each in frames)
            _add_gallery(page, title, [by_number[number] for number, _ in kept], images, len(payload.memory.kept))
    if lit := [each for each in taken if not payload or each["sun_elevation_deg"] > 0]:
        visible = visible_pictures(flight.scene, flight.eruption, _spread(lit))
        _add_gallery(page, "Pictures in visible light", _spread(lit), visible, len(lit))
    if rows := [
        (clock(each["t_s"]), str(each["grade"]), *(figure(each[key]) for key in GRADED)) for each in taken[:MOST_GRADED]
    ]:
        light = "" if payload else "lit by a Sun at least 30° high, "
        title = f"Pictures: a good one is centred, sharp, {light}and taken from close by"
        page.parts.append(Table(title, ("Time", "Grade, of 100", *GRADED.values()), rows))
