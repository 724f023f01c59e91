"""Sits drills as the model answer would, and in three ways that should fail: `make drill-figures` and the tests."""

from collections.abc import Sequence
from typing import NamedTuple

from physics.commands import Command
from physics.commands.notes import Diagnose
from physics.commands.units import UNIT_NAMES, IsolateUnit
from physics.outputs.sample import Sample
from scenes.flying.flights import new_flight
from scenes.ground.knowledge import Knowledge
from scenes.link.link import Link
from scenes.runtime.extension import Extension
from scenes.runtime.log import Sent
from scenes.schema.conditions import parse_condition
from scenes.schema.scene import Scene
from scenes.schema.training import Drill
from scenes.training.examiner import Examiner
from scenes.training.marks import Result
from scenes.training.operator import armed


class Sitting(NamedTuple):
    result: Result
    cause: str
    alarms: list[str]  # the ground's own


def _isolating(scene: Scene, ground: Knowledge) -> list[Command]:
    """Each unit that an alarm names, or whose parameter raised one; and the first cause that needs such a unit."""
    assert scene.drill
    named = {f"wheel{each['wheel']}" if "wheel" in each else each.get("sensor") for each in ground.events}
    for alarm in (scene.link.alarms[place] for place in ground.raised):
        for text in filter(ground.shows, alarm.when.split(" or ")):
            named |= {unit for each in parse_condition(text).parameters for unit in each.hardware}
    units = [each for each in UNIT_NAMES if each in named]
    cause = next((each for each in scene.drill.causes if set(each.needs) & set(units)), scene.drill.causes[0])
    return [Diagnose(cause=cause.name), *(each for unit in units for each in armed(IsolateUnit(unit=unit)))]


class _Isolator(Extension):
    """It acts once, when an alarm has been raised and the recorder is down."""

    def __init__(self, scene: Scene, link: Link) -> None:
        self._scene, self._link, self.memory = scene, link, False

    def act(self, tick: int, sample: Sample, is_new: bool) -> Sequence[Sent]:
        ground = self._link.ground
        if self.memory or not (
            ground.raised and ground.has_signal(sample.t_s) and ground.shows("recorder_percent == 0")
        ):
            return ()
        self.memory = True
        return [Sent(tick, "user", each) for each in _isolating(self._scene, ground)]


def _blinkered(scene: Scene, cause: int | None) -> Scene:
    """Its model answer takes every sign for this one cause, or sees none. It does all else as well as ever."""
    assert scene.drill and scene.drill.diagnosis
    any_sign = " or ".join(each.shown_by for each in scene.drill.causes if each.shown_by)
    causes = [
        each.model_copy(update={"shown_by": any_sign if place == cause else None})
        for place, each in enumerate(scene.drill.causes)
    ]
    diagnosis = scene.drill.diagnosis.model_copy(update={"causes": causes})
    return scene.model_copy(update={"drill": scene.drill.model_copy(update={"diagnosis": diagnosis})})


def ways_of(drill: Drill) -> list[str]:
    return ["model", "nothing", *(["same", "isolate"] if drill.diagnosis else [])]


def sit(scene: Scene, way: str, same_cause: int = 0) -> Sitting:
    """In one of `ways_of`. `same` gives the answer and the remedy of one cause, whatever the telemetry shows."""
    if way in ("same", "isolate"):
        scene = _blinkered(scene, same_cause if way == "same" else None)
    flight = new_flight(scene, model_answer=way != "nothing")
    examiner, link = flight.extension(Examiner), flight.extension(Link)
    assert examiner
    if link and way == "isolate":
        flight.extensions.append(_Isolator(scene, link))
    flight.advance_ticks(scene.time.last_tick, examiner.is_finished)
    alarms = [each["text"] for each in link.ground.events if each["name"] == "ground_alarm"] if link else []
    return Sitting(examiner.result(flight.t_s), examiner.cause.name if examiner.cause else "", alarms)
