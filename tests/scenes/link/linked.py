"""The Etna pass with a limited link. Svalbard sees it until 123 s, and Turin from 180 to 597 s."""

from scenes import load_scene
from scenes.flying.flights import new_flight
from scenes.link.link import Link

LIMITED = ("link.contact_limited=true", "time.step_s=0.1", "initial.mode=nadir", "flight.autonomy=false")
SUN = {"command": "set_mode", "mode": "sun"}


def linked(*settings, at_s=0):
    flight = new_flight(load_scene("etna-pass", *LIMITED, *settings))
    fly_to(flight, at_s)
    return flight, flight.extension(Link)


def fly_to(flight, t_s):
    flight.advance_ticks(flight.scene.time.tick_at(t_s) - flight.tick)


def states(link):
    return [each.state for each in link.ground.history.commands]
