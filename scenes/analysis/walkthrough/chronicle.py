"""A mission that has been flown far enough to be told, and whose every moment can be looked at again."""

from collections.abc import Callable
from typing import Any

import numpy as np
from numpy.typing import NDArray

from physics.constants import DAY_S
from physics.design.kepler import Elements
from physics.kernel import Floats
from physics.outputs.sample import Sample
from scenes.common import limits
from scenes.common.events import Event
from scenes.flying.flights import new_flight
from scenes.ground.pass_predictor import PassPredictor
from scenes.results.mission import mission_of
from scenes.results.rows import fields_of, row_of
from scenes.runtime.extension import Listener
from scenes.runtime.user_law import UserLaw
from scenes.schema.scene import Scene

WATCHED = (
    *("t_s", "mode", "sunlit", "target_elevation_deg", "target_sun_elevation_deg"),
    *("pointing_error_deg", "est_attitude_known"),
)
ROW_S, MOST_ROWS = 10.0, 500_000  # no pass or eclipse fits between two rows
STRIDE_TICKS = 100_000
LONGEST_OVERRUN_S = 2 * DAY_S  # past the scene's own end, in wait for what the story still lacks
AFTERMATH_S = 180.0  # to see what came of the last thing that happened
Test = Callable[[NDArray[Any]], Any]  # of rows, which it indexes by the names in WATCHED


class _Watcher(Listener):
    def __init__(self) -> None:
        self.batches: list[NDArray[Any]] = []
        self.is_on = True

    def rows(self, rows: Floats) -> None:
        if self.is_on:
            self.batches.append(fields_of(rows)[list(WATCHED)].astype([(name, float) for name in WATCHED]))


class Chronicle:
    def __init__(self, scene: Scene, law: UserLaw | None, progress: Callable[[float], None]) -> None:
        self.scene, time = scene, scene.time
        self._flight = flight = new_flight(scene, law, max(ROW_S, time.step_s, time.duration_s / MOST_ROWS))
        self._watcher, self.volcano = _Watcher(), flight.eruption.name
        flight.listen(self._watcher)
        self.period_s = Elements.of(*scene.orbit.state()).period_s
        longest_s = min(limits.DURATION_S, limits.TICKS * time.step_s, limits.ROWS * max(time.telemetry_s, time.step_s))
        goal_s, limit_s = max(time.duration_s, AFTERMATH_S), min(time.duration_s + LONGEST_OVERRUN_S, longest_s)
        while flight.t_s < goal_s and not flight.is_over:
            flight.advance_ticks(min(STRIDE_TICKS, max(1, time.tick_at(goal_s) - flight.tick)))
            progress(flight.t_s / goal_s)
            if flight.t_s >= goal_s:
                self._take_stock()
                goal_s = min((each for each in self._awaited_s() if flight.t_s < each <= limit_s), default=goal_s)
        self._take_stock()
        self._watcher.is_on = False

    def _take_stock(self) -> None:
        flight = self._flight
        self.rows, self.events = np.concatenate(self._watcher.batches), flight.events
        self.end_s, self.halt = flight.t_s, flight.simulation.state.halt
        self.mission = mission_of(flight.simulation.state, flight.t_s)

    def _awaited_s(self) -> list[float]:
        """The times by which each thing that is still to come should be over."""
        sample, now_s = self._flight.simulation.sample, self._flight.t_s
        predictor = PassPredictor(self.scene, self._flight.eruption.track, "")
        predictor.keep_up(sample)
        is_dark, is_good = self.rows["sunlit"] < 0.5, self.is_good_pass(self.rows)
        lacks = {
            "eclipse": not (is_dark[:-1] & ~is_dark[1:]).any(),
            "contact": not self.first("contact_ended") or sample.pictures_delivered < min(1, sample.pictures_taken),
            "pass": not (is_good.any() and self.rows["target_elevation_deg"][is_good.argmax() :].min() < 0),
        }
        spans = (each for each in predictor.spans if lacks[each.kind] and (each.is_good or each.kind != "pass"))
        is_on_its_way = self.mission["outcome"] == "never pointed" and now_s < DAY_S
        return [each.end_s + AFTERMATH_S for each in spans] + [now_s + self.period_s] * is_on_its_way

    def is_good_pass(self, rows: NDArray[Any]) -> Any:
        is_lit = (rows["target_sun_elevation_deg"] > 0) | self.scene.flight.seeker
        return is_lit & (rows["target_elevation_deg"] >= self.scene.flight.min_elevation_deg)

    def at(self, t_s: float) -> Sample:
        self._flight.jump_to(self.scene.time.tick_at(min(t_s, self.end_s)))
        return self._flight.simulation.sample.copy()

    def first(self, name: str, after_s: float = 0.0, **details: object) -> Event | None:
        found = (each for each in self.events if each["name"] == name and each["t_s"] >= after_s)
        return next((each for each in found if "refused" not in each and details.items() <= each.items()), None)

    def _seconds(self, start_s: float, end_s: float) -> NDArray[Any]:
        return fields_of(np.vstack([row_of(self.at(each)) for each in np.arange(round(start_s), end_s + 0.5)]))

    def when(self, test: Test, after_s: float = 0.0, kept_s: float = 0.0) -> float | None:
        """The first second at which it holds, and goes on holding for so long."""
        holds, times_s = test(self.rows), self.rows["t_s"]
        fails_s = np.minimum.accumulate(np.where(holds, np.inf, times_s)[::-1])[::-1]  # the next at which it does not
        places = np.flatnonzero((fails_s > times_s + kept_s) & (times_s >= after_s))
        if not len(places):
            return None
        found_s = float(self.rows["t_s"][places[0]])
        near = self._seconds(min(found_s, max(after_s, self.rows["t_s"][max(0, places[0] - 1)])), found_s)
        return float(next(iter(near["t_s"][test(near)]), found_s))

    def highest_s(self, start_s: float, end_s: float) -> float:
        """When the spacecraft stands highest over the ash."""
        rows = self.rows[(self.rows["t_s"] >= start_s) & (self.rows["t_s"] <= end_s)]
        rough_s = rows["t_s"][rows["target_elevation_deg"].argmax()] if len(rows) else start_s
        near = self._seconds(max(start_s, rough_s - ROW_S), max(start_s, min(end_s, rough_s + ROW_S)))
        return float(near["t_s"][near["target_elevation_deg"].argmax()])
