"""Draws the picture on each card of the start screen, from a moment of that very scene."""

import math
import sys
import zlib

from PIL import Image

from scenes.flying.flights import new_flight
from scenes.ground.pass_predictor import PassPredictor
from scenes.loading.listing import list_scenes
from scenes.loading.loader import FIRST_FLIGHT, load_scene
from scenes.runtime.flight import Flight
from scenes.snapshot import Snapshot
from viewer.common.cards import BUILT_IN, CARD_PX, GAME
from viewer.world.look import ON_CARDS, Look
from viewer.world.picture import World
from viewer.world.studio import Tripod, studio

QUALITY, OVERSAMPLED, STRIDE_S, LONGEST_S = 80, 2, 60.0, 6000.0
CHOSEN = {  # the moment, view, turn and zoom of those that show something particular
    FIRST_FLIGHT: (20, "chase", 0, 1.25),
    GAME: (45, "cutaway", 50, 1.0),
    "etna-pass": (470, "target", 0, 1.0),
    "ash-search": (470, "payload", 0, 1.0),
    "ash-day": (480, "target", 30, 1.0),
    "ash-cirrus": (470, "payload", 0, 1.0),
    "cloud-game": (29, "payload", 0, 1.0),
    "tour-mission": (6180, "orbit", 10, 1.25),
    "tour-wheels": (5, "cutaway", 15, 1.0),
    "tour-ash": (440, "chase", 10, 1.0),
    "operations": (2800, "orbit", 0, 1.2),
}
ABOUT_THE_WHEELS = ("wheel", "detumble", "dump")


def _fly_to_daylight(flight: Flight, strides: int) -> None:
    """To the pass, if there is one; or else some way over ground that is well lit."""
    predictor = PassPredictor(flight.scene, flight.eruption.track, "")
    predictor.keep_up(flight.simulation.sample)
    coming = predictor.next_pass(0.0)
    if coming and coming.end_s < LONGEST_S and flight.scene.kind != "study":
        flight.jump_to(flight.scene.time.tick_at((coming.start_s + coming.end_s) / 2 - 10 * strides))
        return
    while flight.t_s < LONGEST_S and not flight.is_over:
        sample = flight.simulation.sample
        is_lit = sum(map(math.prod, zip(sample.position_m, sample.sun_direction, strict=True))) > 0.35 * math.hypot(
            *sample.position_m
        )
        if is_lit and (strides := strides - 1) < 0:
            return
        flight.advance_ticks(flight.scene.time.tick_at(STRIDE_S))


def draw_card(world: World, name: str) -> None:
    """Scenes that are much alike are told apart by a view that follows from the name."""
    flight, draw = new_flight(load_scene(FIRST_FLIGHT if name == GAME else name)), zlib.crc32(name.encode())
    view = "cutaway" if any(each in name for each in ABOUT_THE_WHEELS) else "chase"
    at_s, view, turn_deg, zoom = CHOSEN.get(name, (None, view, draw % 70 - 25, 1.0 if view == "cutaway" else 1.35))
    _fly_to_daylight(flight, draw // 70 % 14) if at_s is None else flight.jump_to(flight.scene.time.tick_at(at_s))
    look = Look(view, set(ON_CARDS), channel="visible" if name == "ash-cirrus" else "ash")
    tripod = Tripod(world, flight.scene, flight.eruption, look, (OVERSAMPLED * CARD_PX[0], OVERSAMPLED * CARD_PX[1]))
    tripod.show(view, turn_deg, zoom)
    image = tripod.frame(Snapshot.of(flight), math.inf)
    tripod.close()
    Image.fromqimage(image).convert("RGB").resize(CARD_PX, Image.Resampling.LANCZOS).save(
        BUILT_IN / f"{name}.jpg", quality=QUALITY, optimize=True
    )


def main() -> None:
    BUILT_IN.mkdir(exist_ok=True)
    with studio(None) as world:
        for name in sys.argv[1:] or (GAME, *(each.name for each in list_scenes())):
            draw_card(world, name)


if __name__ == "__main__":
    main()
