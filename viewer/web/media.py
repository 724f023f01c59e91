"""The files that pages are made of, and the pictures that they show."""

import io
import tempfile
from functools import cache
from pathlib import Path

import segno
from PIL import Image

from assets.earth import small_map
from scenes.classroom.crew_flight import CrewFlight
from scenes.flying.seat import Seat
from scenes.payload.pictures import encoded, infrared_picture, visible_pictures
from viewer import palette
from viewer.common.icons import EMBLEM_SVG

STATIC = Path(__file__).parent / "static"
TYPES = {
    ".html": "text/html",
    ".css": "text/css",
    ".js": "text/javascript",
    ".svg": "image/svg+xml",
    ".jpg": "image/jpeg",
}  # Windows' own list can be wrong


def _palette_css() -> str:
    colours = {
        name.lower(): value for name, value in vars(palette).items() if name.isupper() and isinstance(value, str)
    }
    colours |= {f"series-{place}": each for place, each in enumerate(palette.SERIES)}
    return f":root {{ {' '.join(f'--{name}: {value};' for name, value in colours.items())} }}"


@cache
def public_files() -> dict[str, bytes]:
    """By name. They are the same for every class, so anyone may have them."""
    files = {each.name: each.read_bytes() for each in STATIC.iterdir() if each.suffix in TYPES}
    made = {"palette.css": _palette_css().encode(), "emblem.svg": EMBLEM_SVG.encode()}
    return files | made | {"map.jpg": encoded(Image.fromarray(small_map()), "JPEG")}


def code_picture(address: str) -> bytes:
    """A QR code, as a PNG."""
    segno.make(address, error="m", micro=False).save(data := io.BytesIO(), "png", scale=8, border=3)
    return data.getvalue()


def picture_of(seat: Seat, number: int, channel: str) -> bytes | None:
    """A JPEG, if that picture has reached the ground."""
    if channel != "visible" and (frame := seat.infrared(number)):
        return encoded(infrared_picture(frame, channel), "JPEG")
    exposure = seat.exposure(number)
    return encoded(next(visible_pictures(seat.scene, seat.eruption, [exposure])), "JPEG") if exposure else None


def recording_of(flight: CrewFlight) -> bytes:
    """With its result so far."""
    with tempfile.TemporaryDirectory() as folder:
        flight.room.save_recording(path := Path(folder) / flight.recording.name)
        return path.read_bytes()
