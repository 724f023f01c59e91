"""A copy of one moment of a flight, which any thread may read."""

from dataclasses import dataclass

from physics.model import State
from physics.sample import Sample
from scenes.runtime.flight import Flight
from scenes.training.examiner import Marks


@dataclass(frozen=True, eq=False)
class Snapshot:
    state: State
    sample: Sample
    t_s: float
    furthest_s: float
    event_count: int
    marks: Marks | None
    is_holding: bool
    halt_message: str | None

    @classmethod
    def of(cls, flight: Flight) -> "Snapshot":
        state, sample = flight.simulation.state.copy(), flight.simulation.sample.copy()
        furthest_s, halt_message = round(flight.furthest_tick * flight.step_s, 9), flight.halt_message
        return cls(
            state, sample, flight.t_s, furthest_s, flight.event_count, flight.marks, flight.is_holding, halt_message
        )
