"""Compares a replay with its recording, by checksums of the state."""

from bisect import bisect_right

from physics.outputs.sample import Sample
from scenes.runtime.extension import Extension
from scenes.runtime.flight import Flight


class ReplayCheck(Extension):
    def __init__(self, flight: Flight, checksums: dict[int, str]) -> None:
        self._flight, self.checksums, self._ticks = flight, dict(checksums), sorted(checksums)
        self.departed_s: float | None = None
        flight.extensions.append(self)

    def next_stop(self, tick: int) -> int | None:
        place = bisect_right(self._ticks, tick)
        return self._ticks[place] if place < len(self._ticks) else None

    def observe(self, tick: int, sample: Sample, has_halted: bool) -> None:
        expected = self.checksums.get(tick)
        if expected is not None and self.departed_s is None and expected != self._flight.simulation.checksum():
            self.departed_s = self._flight.t_s

    def branched(self, tick: int) -> None:
        del self._ticks[bisect_right(self._ticks, tick) :]
        self.checksums = {each: self.checksums[each] for each in self._ticks}


def departure_of(flight: Flight) -> float | None:
    """When it first left its recording, if it is a replay and has."""
    check = flight.extension(ReplayCheck)
    return check.departed_s if check else None
