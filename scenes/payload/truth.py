"""Keeps the tick told of where the ash truly is."""

from collections.abc import Sequence

from physics.environment.plume.puffs import TRACK_S
from physics.simulation import Report, Simulation
from scenes.assembly.cloud import Eruption
from scenes.assembly.plume import plume_of
from scenes.runtime.extension import Extension
from scenes.schema.scene import Scene


class TrueAsh(Extension):
    def __init__(self, scene: Scene) -> None:
        self._scene, self._ticks = scene, max(1, int(TRACK_S / scene.time.step_s))

    def join(self, simulation: Simulation, forecast: Eruption) -> None:
        self._simulation, self._plume = simulation, plume_of(self._scene, forecast)

    def next_stop(self, tick: int) -> int:
        return (tick // self._ticks + 1) * self._ticks

    def simulate(self, tick: int) -> Sequence[Report]:
        if tick and tick % self._ticks == 0:
            self._simulation.state.ash = self._plume.track(tick * self._simulation.step_s)
            self._simulation.renew_sample()
        return ()
