"""The path between the spacecraft and the stations. It alone, of the link's parts, sees the truth."""

import math
from typing import NamedTuple

import numpy as np

from physics.environment.ephemeris import gcrf_to_fixed
from physics.geometry.quaternions import into_body
from physics.geometry.vectors import apply_transposed, subtract
from physics.simulation import Simulation
from physics.spacecraft.comms import frame_chance
from scenes.assembly.comms import link_budget
from scenes.schema.scene import Scene

LOSS_STREAM = 17  # sets these draws apart from others of the same seed; recordings rely on it


class Margins(NamedTuple):
    up_db: float = -math.inf
    down_db: float = -math.inf


class Channel:
    def __init__(self, scene: Scene, simulation: Simulation) -> None:
        self._scene, self._simulation, self._budget = scene, simulation, link_budget(scene)
        self._radio = simulation.state.radio

    def stations(self) -> tuple[int, ...]:
        """The places of those that are working and have the spacecraft above their masks."""
        in_sight, is_down = self._radio.in_contact, self._radio.station_is_down
        return tuple(place for place in range(len(self._scene.stations)) if in_sight[place] and not is_down[place])

    def stations_down(self) -> tuple[int, ...]:
        return tuple(place for place in range(len(self._scene.stations)) if self._radio.station_is_down[place])

    def margins(self) -> Margins:
        """With the best of them."""
        model, state = self._simulation.model, self._simulation.state
        to_fixed, best = gcrf_to_fixed(state.ephemeris, state.tick * model.step_s), Margins()
        for place in () if state.power.is_out else self.stations():
            to_station_m = subtract(
                apply_transposed(to_fixed, model.network.stations[place].fixed_m), state.here.position_m
            )
            margins_db = self._budget.margins_db(into_body(state.body.attitude, to_station_m), self._radio.fault)
            best = max(best, Margins(*margins_db))
        return best

    def dice(self, number: int = 0) -> np.random.Generator:
        """The same for the same tick and command, however the flight came to be there."""
        return np.random.default_rng([self._scene.seed, LOSS_STREAM, self._simulation.tick, number])

    def chance(self, margin_db: float, bits: int) -> float:
        return (1 - self._scene.link.loss) * frame_chance(margin_db, bits)
