"""The satellite that is chosen from an orbit file, and where it is at a scene's date."""

import math
from datetime import datetime, timedelta

import erfa
import numpy as np

from physics.constants import DAY_S
from physics.geometry.time import terrestrial_time
from physics.geometry.vectors import Vec3
from physics.kernel import Floats
from scenes.common.errors import BadInput
from scenes.readers.dates import iso
from scenes.readers.orbits.ccsds_states import as_opm
from scenes.readers.orbits.elements import ElementSet, States
from scenes.readers.orbits.ephemeris import Ephemeris
from scenes.readers.orbits.identity import SeveralSatellites, choose_satellite, nearest
from scenes.readers.orbits.omm import as_omm
from scenes.readers.orbits.reading import AnyOrbit, read_orbits

FRESH_DAYS = 30
KEPT_CHARACTERS = 200_000  # of a larger file, a recording keeps only the chosen satellite
WAITED_FOR_S = 2 * DAY_S  # by then, any advisory is stale
WORTH_TELLING_S = 3 * 3600.0  # beyond an ephemeris: by then, drag may have moved it by some hundred metres


class OrbitFile:
    def __init__(self, text: str, wanted: str | int | None, notes: list[str]) -> None:
        """It adds to the notes."""
        entries, self._notes, self._is_large = read_orbits(text), notes, len(text) > KEPT_CHARACTERS
        try:
            self._orbits = choose_satellite(entries.good, wanted)
        except BadInput as error:
            if entries.problems and not isinstance(error, SeveralSatellites):
                raise BadInput(f"{error} It may be one that was left out, at {entries.problems[0]}") from None
            raise
        self._is_moved = self._sets_the_date = False
        notes += entries.notes

    @property
    def latest_utc(self) -> datetime:
        return max(each.epoch_utc for each in self._orbits)

    def is_fresh_at(self, utc: datetime) -> bool:
        return abs(nearest(self._orbits, utc).seconds_from(utc)) <= FRESH_DAYS * DAY_S

    def placed(self, from_utc: datetime, seeks_a_pass: bool, is_advised: bool) -> tuple[AnyOrbit, datetime, States]:
        """The orbit, the date from which to fly it, and its states from then.

        States are flown at their own date where nothing else sets one, and a launch that is near is waited for.
        """
        orbit = nearest(self._orbits, from_utc)
        ahead_s, is_mean = orbit.seconds_from(from_utc), isinstance(orbit, ElementSet)
        self._notes.append(f"Orbit: {orbit.label}, from {source_of(orbit)} of {orbit.epoch_utc:%Y-%m-%d %H:%M} UTC.")
        what = "elements" if is_mean else "states"
        apart = f"Warning: the {what} are {abs(ahead_s) / DAY_S:.0f} days from the scene's start"
        if seeks_a_pass and is_mean and not is_advised and ahead_s > FRESH_DAYS * DAY_S:
            self._notes.append(f"{apart}, and newer, so the scene moves on to their date.")
            from_utc = orbit.epoch_utc.replace(microsecond=0)
        elif seeks_a_pass and not is_mean and (0 < ahead_s < WAITED_FOR_S if is_advised else ahead_s):
            from_utc, self._sets_the_date = _first_second(orbit), not is_advised
        age_s = (from_utc - orbit.epoch_utc).total_seconds()
        _refuse_if_decayed(orbit, min(max(age_s, 0), FRESH_DAYS * DAY_S))
        if self.is_fresh_at(from_utc):
            return orbit, from_utc, lambda t_s: orbit.states(t_s + age_s)
        self._is_moved = True
        self._notes.append(
            f"{apart}, and were moved to it: the orbit's shape is right, and the position along it is not."
            + ("" if is_mean or is_advised else f" {_how_to_start_at(orbit)}")
        )
        return orbit, from_utc, keeping_local_time(orbit.states, orbit.epoch_utc, from_utc)

    def notes_on(self, orbit: AnyOrbit, start_utc: datetime) -> list[str]:
        ahead_s = orbit.seconds_from(start_utc)
        if isinstance(orbit, ElementSet) or self._is_moved or -WORTH_TELLING_S < ahead_s < 1:
            return []
        if ahead_s > 0:
            return [
                f"Warning: the scene starts {ahead_s / 3600:.1f} hours before the first state, which is run backwards."
            ]
        return [f"The last state is carried {-ahead_s / 3600:.1f} hours on to the start, with no drag."]

    def advice_on(self, orbit: AnyOrbit, start_utc: datetime) -> list[str]:
        """One state is usually a release, which the search for a pass has skipped."""
        is_one_state = isinstance(orbit, Ephemeris) and orbit.count == 1
        is_skipped = self._sets_the_date and is_one_state and start_utc > _first_second(orbit)
        return [_how_to_start_at(orbit)] if is_skipped else []

    def to_keep(self, orbit: AnyOrbit, start_utc: datetime, state: tuple[Vec3, Vec3]) -> dict[str, str]:
        """What a recording needs to find the same satellite again."""
        kept = {"satellite": orbit.full_label} if orbit.full_label else {}
        if not self._is_large:
            return kept
        text = as_opm(orbit, start_utc, *map(np.array, state)) if isinstance(orbit, Ephemeris) else as_omm(orbit)
        return kept | {"text": text}


def _first_second(orbit: AnyOrbit) -> datetime:
    return (orbit.epoch_utc + timedelta(microseconds=999_999)).replace(microsecond=0)


def _how_to_start_at(orbit: AnyOrbit) -> str:
    return f"To fly from the file's own time, set time.start_utc = {iso(_first_second(orbit))}."


def source_of(orbit: AnyOrbit) -> str:
    return "elements" if isinstance(orbit, ElementSet) else "an ephemeris" if orbit.count > 1 else "a state vector"


def _refuse_if_decayed(orbit: AnyOrbit, until_s: float) -> None:
    t_s = np.linspace(0, until_s, 2000)
    if (down := np.isnan(orbit.states(t_s)[0][:, 0])).any():
        when = orbit.epoch_utc + timedelta(seconds=t_s[down][0])
        raise BadInput(
            f"{orbit.label} has decayed: by this file it came down about {when:%Y-%m-%d}; choose another satellite"
        )


def keeping_local_time(states: States, epoch_utc: datetime, moved_utc: datetime) -> States:
    """Turn the orbit with the Sun, so that it crosses the equator at the same hour of the day."""
    before, after = (erfa.ufunc.epv00(*terrestrial_time(each))[0]["p"] for each in (epoch_utc, moved_utc))
    turn = erfa.rz(math.atan2(after[1], after[0]) - math.atan2(before[1], before[0]), np.eye(3))

    def turned(t_s: Floats) -> tuple[Floats, Floats]:
        position_m, velocity_m_s = states(t_s)
        return position_m @ turn, velocity_m_s @ turn

    return turned
