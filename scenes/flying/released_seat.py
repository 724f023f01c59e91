"""The names by which a panel written for the first release reaches its flight. Our own panels use only `Seat`'s."""

from types import SimpleNamespace

from physics.commands import Command
from physics.commands.faults import BREAKABLES
from physics.commands.faults.family import Breakable
from scenes.common.events import Event
from scenes.flying.seat import Seat
from scenes.flying.touring import TourPlayer
from scenes.ground.pass_predictor import PassPredictor
from scenes.loading.resolving import LoadedScene


class _Pacing:
    def __init__(self, seat: Seat) -> None:
        self._seat = seat

    paused = property(lambda self: self._seat.is_paused, lambda self, is_on: self._seat.pause(is_on))
    warp = property(lambda self: self._seat.warp, lambda self, warp: self._seat.set_warp(warp))
    reached_warp = property(lambda self: self._seat.reached_warp)


class ReleasedSeat(Seat):
    """Each name goes through the seat, so it shows a trainee no truth and obeys a freeze."""

    def send(self, command: Command, source: str | None = None) -> None:
        """The seat decides the source."""
        super().send(command)

    def events(self, first: int, end: int) -> list[Event]:
        return list(self.latest.events[first:end])

    @property
    def recent(self) -> SimpleNamespace:
        return SimpleNamespace(between=self.samples_between)

    @property
    def pacer(self) -> _Pacing:
        return _Pacing(self)

    @property
    def outlook(self) -> PassPredictor:
        return self.predictor

    @property
    def guide(self) -> TourPlayer | None:
        return self.tour

    @property
    def breakables(self) -> dict[str, Breakable]:
        return {name: BREAKABLES[name] for name in self.units}

    @property
    def loaded(self) -> LoadedScene:
        return self._live.loaded

    @property
    def step_s(self) -> float:
        return self._live.step_s

    @property
    def tick(self) -> int:
        return self._live.tick

    @property
    def is_over(self) -> bool:
        return self._live.is_over
