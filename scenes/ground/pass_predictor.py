"""Passes, ground contacts and eclipses: those gone by, and those forecast from where the spacecraft is now."""

from collections.abc import Collection, Iterator
from typing import NamedTuple

import numpy as np

from physics.constants import DAY_S, DEGREE
from physics.design.kepler import Elements
from physics.design.passes import Forecast
from physics.environment.ash import CloudTrack, aim_point
from physics.geometry.frames import vertical_at
from physics.kernel import Floats
from physics.outputs.sample import Sample
from scenes.schema.scene import Scene

AHEAD_S, RENEW_S, MOST_KEPT = 3 * DAY_S, DAY_S / 2, 1500


class Span(NamedTuple):
    start_s: float
    end_s: float
    kind: str  # "pass", "contact" or "eclipse"
    name: str = ""
    peak_deg: float = 0.0
    is_good: bool = False  # a pass that is high enough, and by day unless there is an imager


class PassPredictor:
    def __init__(self, scene: Scene, track: CloudTrack, target_name: str) -> None:
        self._scene, self._track, self._target_name = scene, track, target_name
        self._made_s = -2 * RENEW_S
        self.spans: list[Span] = []

    def follow(self, track: CloudTrack, sample: Sample) -> None:
        """Between passes, take up what the spacecraft now expects of the cloud."""
        if sample.est_target_elevation_deg < 0 and not np.array_equal(track.memory, self._track.memory):
            self._track, self._made_s = track.copy(), -2 * RENEW_S

    def keep_up(self, sample: Sample) -> None:
        now_s = sample.t_s
        if now_s >= self._made_s + RENEW_S:
            begun = [each for each in self.spans if each.start_s < now_s][-MOST_KEPT:]
            coming = [each for each in self._forecast(sample) if each.start_s > now_s or not begun]
            self.spans, self._made_s = sorted(begun + coming), now_s

    def next_pass(self, t_s: float, not_begun: bool = False) -> Span | None:
        return next(
            (each for each in self.spans if each.is_good and (each.start_s if not_begun else each.end_s) > t_s), None
        )

    def next_contact(self, t_s: float, stations_down: Collection[int] = ()) -> Span | None:
        """The first that has yet to begin."""
        working = {each.name for place, each in enumerate(self._scene.stations) if place not in stations_down}
        return next(
            (each for each in self.spans if each.kind == "contact" and each.name in working and each.start_s > t_s),
            None,
        )

    def _forecast(self, sample: Sample) -> Iterator[Span]:
        elements, scene = Elements.of(sample.position_m, sample.velocity_m_s), self._scene
        if not 0 <= elements.eccentricity < 1:
            return

        def trajectory(t_s: Floats) -> Floats:
            return elements.states(t_s - sample.t_s)[0]

        whole = Forecast.of(trajectory, scene.time.start_utc, sample.t_s, AHEAD_S)
        yield from (Span(*each, "eclipse") for each in whole.eclipses())
        for station in scene.stations:
            vertical = vertical_at(station.latitude_deg * DEGREE, station.longitude_deg * DEGREE)
            for each in whole.passes(vertical, 0.0, station.mask_deg * DEGREE):
                yield Span(each.rise_s, each.set_s, "contact", station.name, each.peak_elevation_rad / DEGREE)
        for rough in whole.passes(*aim_point(self._track, sample.t_s + 3 * 3600)[:2]):
            near = whole.between(rough.rise_s - 300, rough.set_s + 300)
            for each in near.passes(*aim_point(self._track, rough.peak_s)[:2]):  # the cloud as it is by then
                peak_deg = each.peak_elevation_rad / DEGREE
                is_good = (each.by_day or scene.flight.seeker) and peak_deg >= scene.flight.min_elevation_deg
                yield Span(each.rise_s, each.set_s, "pass", self._target_name, peak_deg, is_good)
