"""The few fields of the state that the window and the results read beside the sample. Each is stored by its name."""

from collections.abc import Iterator
from functools import reduce
from typing import Any

import numpy as np
from numpy.typing import NDArray

from physics.constants import DEGREE, RPM
from physics.model import State
from scenes.recordings.journal import JournalReader, JournalWriter, Part, Seldom
from scenes.runtime.flight import Flight

PREFIX = "state."
AT_ONCE = """
    halt ash pushes.stick_nm pushes.slots_used pushes.slots structure.folded camera.taken camera.delivered
    software.stick_nm software.deployment.folded software.goal.since_s software.targets.forecast
    software.targets.expected software.modes.mode software.modes.reason software.modes.since_s
    body.wheels.fault sensors.units.fault camera.imager_fault radio.fault radio.station_is_down power.fault
    power.face_lost structure.panels.is_stuck structure.panels.switch_is_broken torquers.response
"""
OFTEN = "service.near_goal_s"
SELDOM = """
    service.mode_s service.counted_until_s service.has_pointed service.first_pointed_s service.down_s service.down_for_s
    indicators.samples indicators.down_samples indicators.calmest_rad_s indicators.within indicators.histogram
"""


def fields_of(state: State, paths: str) -> Iterator[tuple[str, NDArray[Any]]]:
    """Each as a view. A record stands for all of its fields."""
    for path in paths.split():
        field = reduce(lambda outer, name: outer[name], path.split("."), state.memory.view(State.dtype))
        if field.dtype.names:
            yield from fields_of(state, " ".join(f"{path}.{name}" for name in field.dtype.names))
        else:
            yield PREFIX + path, field


class _Watch:
    """Finds the fields that have changed, with one comparison if none has."""

    def __init__(self, state: State, paths: str) -> None:
        self.fields, self._words = dict(fields_of(state, paths)), state.memory.view(np.int64)
        numbered = State.view(np.arange(len(self._words)).view(np.uint8))
        places = [field.view(np.int64).ravel() for _, field in fields_of(numbered, paths)]
        self._places, self._owners = np.concatenate(places), np.repeat(list(self.fields), list(map(len, places)))
        self._noted: NDArray[np.int64] | None = None

    def note(self, journal: JournalWriter) -> None:
        now = self._words[self._places]
        if self._noted is not None and now.tobytes() == self._noted.tobytes():
            return
        names = self._owners if self._noted is None else self._owners[now != self._noted]
        for name in dict.fromkeys(names.tolist()):
            journal.put(name, np.nan_to_num(self.fields[name][0]).tolist())
        self._noted = now


class Scenery(Part):
    def __init__(self, flight: Flight) -> None:
        self._flight, self._state = flight, flight.simulation.state
        self._at_once, *others = (_Watch(self._state, each) for each in (AT_ONCE, OFTEN, SELDOM))
        self._others = list(zip(others, (Seldom(1.0, 1 / 2000), Seldom(5.0, 1 / 20)), strict=True))
        self._fields = {name: field for each in (self._at_once, *others) for name, field in each.fields.items()}

    def note(self, journal: JournalWriter, is_last: bool) -> None:
        self._at_once.note(journal)
        for watch, seldom in self._others:
            if seldom.is_due(self._flight.t_s, is_last):
                watch.note(journal)

    def show(self, journal: JournalReader) -> None:
        for name in journal.changed & self._fields.keys():
            field, stored = self._fields[name], np.array([journal.values[name]])
            shared = tuple(map(slice, np.minimum(field.shape, stored.shape)))  # a later version may have more room
            field[shared] = stored[shared]
        state, sample = self._state, self._flight.simulation.sample
        self._flight.simulation.renew_ephemeris()
        sample.mode = state.software.modes.mode  # which is noted at its very tick
        state.software.targets.aim = state.software.targets.expected
        state.here.position_m, state.here.velocity_m_s = sample.position_m, sample.velocity_m_s
        state.body.attitude, state.software.estimate.attitude = sample.attitude, sample.est_attitude
        state.body.rate_rad_s = tuple(DEGREE * each for each in sample.rate_deg_s)  # type: ignore[assignment]
        for wheel, rpm in zip(state.body.wheels, sample.wheel_rpm, strict=True):
            wheel.speed_rad_s = RPM * rpm
