"""What the window notes as it closes, and how the next one takes up from there."""

from contextlib import suppress

from scenes.flying.manager import FlightManager
from scenes.languages import tr
from scenes.loading.resolving import LoadedScene
from scenes.schema.training import VIEWS
from viewer.common.cards import CARD_PX, own_card
from viewer.common.settings import LeftOff
from viewer.controls.keyboard import Keyboard
from viewer.panels.banners import NoticeBanner
from viewer.world.view import View


def left_off(flights: FlightManager, view: str, at_start_screen: bool) -> LeftOff:
    loaded, tour = flights.room.loaded, flights.room.tour
    return LeftOff(
        recording=str(flights.recording_path),
        built_in=loaded.built_in or "",
        own_file=str(loaded.own_file or ""),
        view=view,
        tour_step=tour.index if tour and not (tour.is_finished and tour.index + 1 == len(tour.steps)) else 0,
        at_start_screen=at_start_screen,
    )


def take_up(left: LeftOff, flights: FlightManager, view: View, notice: NoticeBanner, keys: Keyboard) -> None:
    room = flights.room
    if room.is_replay:
        flights.go_to_the_end()
    elif room.tour:
        for _ in range(left.tour_step):
            room.tour.next()
    if left.view in VIEWS:
        view.show_view(left.view)
    if not (flights.crashed or room.examination):
        names = {"restart": keys.text("restart"), "scenes": keys.text("start_screen")}
        notice.tell(
            tr("This is where you left off. {restart} starts it again, and {scenes} shows all the scenes.", **names)
        )


def keep_card(loaded: LoadedScene, view: View) -> None:
    """The picture for the card of a user's own scene."""
    if loaded.own_file and view.has_shown:
        with suppress(OSError):
            (path := own_card(loaded.own_file)).parent.mkdir(exist_ok=True)
            view.for_a_card(CARD_PX).save(str(path), "JPG", 85)
