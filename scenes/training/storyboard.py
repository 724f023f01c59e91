"""A tour in the making: captions, each pinned to the moment at which it begins."""

import math
from bisect import insort
from collections.abc import Iterable
from dataclasses import dataclass, field
from typing import Any, NamedTuple

from physics.commands.base import goes_by_radio
from physics.realtime import MIN_WARP, fastest_warp
from scenes.common.explaining import validated
from scenes.loading.writing import document_of
from scenes.runtime.log import Sent
from scenes.schema.scene import Scene
from scenes.schema.training import MOST_WARP, TourStep

LETTERS_A_SECOND, GLANCE_S, LONGEST_READ_S = 16, 3, 25
SKIP_READ_S = 4.0


def reading_s(caption: str) -> float:
    return float(min(LONGEST_READ_S, round(GLANCE_S + len(caption) / LETTERS_A_SECOND)))


class Shot(NamedTuple):
    begin_s: float
    step: TourStep
    span_s: float | None = None  # for which its warp was chosen, if it has been


@dataclass
class Storyboard:
    """Each step waits at the moment when the next begins, so the flight is the same however fast it is read."""

    scene: Scene
    shots: list[Shot] = field(default_factory=list)

    @property
    def second_s(self) -> float:
        """A tour looks at its conditions this often."""
        return self.scene.time.seconds_of(self.scene.time.second_ticks)

    def on_the_second(self, t_s: float) -> float:
        return round(math.ceil(t_s / self.second_s - 1e-6) * self.second_s, 9)

    def add(self, t_s: float, step: TourStep) -> int:
        """Returns its place. It comes after any other at the same moment."""
        insort(self.shots, shot := Shot(self.on_the_second(t_s), step), key=lambda each: each.begin_s)
        return next(place for place, each in enumerate(self.shots) if each is shot)

    def change(self, place: int, **keys: Any) -> None:
        shot = self.shots[place]
        self.shots[place] = shot._replace(step=validated(lambda: TourStep.model_validate(dict(shot.step) | keys)))

    def _paced(self, shot: Shot, end_s: float) -> dict[str, Any]:
        step, span_s = shot.step, end_s - shot.begin_s
        fastest = min(MOST_WARP, fastest_warp(self.scene.time.step_s))
        warp = float(f"{min(fastest, max(MIN_WARP, span_s / step.read_s)):.3g}")
        until = f"t_s >= {math.floor(end_s * 1e3 + 1e-6) / 1e3:.12g}"
        keys = step.model_dump(mode="json", exclude_none=True)
        return keys | {"until": until, "warp": step.warp if shot.span_s == span_s else warp}

    def _as_event(self, sent: Sent) -> dict[str, Any]:
        is_uplinked = sent.source == "user" and self.scene.link.contact_limited and goes_by_radio(sent.command)
        return {"at_s": self.scene.time.seconds_of(sent.tick), **sent.keys} | ({"via": "link"} if is_uplinked else {})

    def as_scene(self, title: str, flown: Iterable[Sent] = (), end_s: float | None = None) -> Scene:
        """What was `flown` by hand becomes the scene's own events. A late first step is led up to by the title."""
        shots = self.shots
        if shots[0].begin_s > 0:
            framing = shots[0].step.model_dump(include={"view", "channel", "turn_deg", "tilt_deg", "zoom"})
            shots = [Shot(0.0, TourStep(caption=title, read_s=SKIP_READ_S, **framing)), *shots]
        last = shots[-1]
        end_s = self.on_the_second(end_s or last.begin_s + (last.span_s or last.step.read_s * last.step.warp))
        ends_s = [*(each.begin_s for each in shots[1:]), end_s]
        document = document_of(self.scene)
        document.pop("drill", None)
        document["events"] += [self._as_event(each) for each in flown]
        document["time"]["duration_s"] = end_s
        tour = {"steps": [self._paced(*each) for each in zip(shots, ends_s, strict=True)]}
        return validated(lambda: Scene.model_validate(document | {"title": title[:200], "kind": "tour", "tour": tour}))
