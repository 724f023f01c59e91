"""The files of a flight with the seeker: its pictures, the GeoJSON and the advisory."""

from pathlib import Path

from scenes.common.files import write_json, write_whole
from scenes.payload.fitting import payload_of
from scenes.runtime.flight import Flight

GEOJSON, ADVISORY, PICTURES = "ash.geojson", "advisory.txt", "pictures"


def earlier_pictures(folder: Path) -> list[Path]:
    """Only those that are named as ours are."""
    pictures = folder / PICTURES
    return [
        each
        for kind in ("ash", "thermal")
        for each in pictures.glob(f"*-{kind}.png")
        if each.stem.removesuffix(f"-{kind}").isdigit()
    ]


def ash_paths(folder: Path) -> list[Path]:
    """All that may be overwritten."""
    return [folder / GEOJSON, folder / ADVISORY, folder / PICTURES / "001-ash.png", *earlier_pictures(folder)]


def write_ash_files(folder: Path, flight: Flight) -> None:
    if (payload := payload_of(flight)) is None:
        return
    from scenes.payload.advisory import advisory_text
    from scenes.payload.false_colour import CHANNELS
    from scenes.payload.geojson import ash_geojson
    from scenes.payload.pictures import encoded, infrared_picture
    from scenes.payload.product import reported_pass

    seeker, start_utc = payload.memory.seeker, flight.scene.time.start_utc
    write_json(folder / GEOJSON, ash_geojson(seeker, start_utc))
    write_whole(folder / ADVISORY, advisory_text(reported_pass(seeker), flight.eruption, start_utc, flight.t_s))
    (folder / PICTURES).mkdir(exist_ok=True)
    for each in earlier_pictures(folder):
        each.unlink()
    for number, shot in payload.memory.kept:
        frame = payload.develop(shot)
        for channel in CHANNELS:
            write_whole(
                folder / PICTURES / f"{number:03}-{channel}.png", encoded(infrared_picture(frame, channel), "PNG")
            )
