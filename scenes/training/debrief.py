"""The fault, the alarms and the trainee's actions on one timeline."""

import math
from dataclasses import dataclass
from typing import NamedTuple

from physics.commands import COMMANDS
from physics.commands.base import Note
from scenes.runtime.flight import Flight
from scenes.runtime.log import Event
from scenes.training.alarms import level_of
from scenes.training.examiner import Examiner
from scenes.training.marks import Result

LANES = ("fault", "alarm", "action", "objective", "points lost")
ONE_MOVE_S = 10.0  # moves of the stick that follow one another this closely are one line


class Moment(NamedTuple):
    t_s: float
    lane: str
    what: Event | str


@dataclass(frozen=True)
class Debrief:
    result: Result
    rewound: bool
    ended_s: float
    moments: list[Moment]
    reaction_s: float | None  # to the first action that changes something
    reaction_from: str  # "alarm", "fault" or "start"


def _lane(event: Event) -> str | None:
    if event["source"] == "flight":
        return "alarm" if level_of(event) else None
    if event["source"] == "user":
        return "action"
    return "fault" if event["name"].startswith("fail_") or event["name"] == "torque" else None


def _is_a_reaction(moment: Moment) -> bool:
    """A note changes nothing, and nor does a command that was refused."""
    if moment.lane != "action" or isinstance(moment.what, str):
        return False
    return "refused" not in moment.what and not issubclass(COMMANDS[moment.what["name"]], Note)


def debrief_of(flight: Flight) -> Debrief:
    if not (examiner := flight.extension(Examiner)):
        raise ValueError("only a drill has a debrief")
    drill, marks, result = examiner.drill, examiner.memory, examiner.result(flight.t_s)
    ended_s, moments, stick_s = flight.t_s if marks.ended_s is None else marks.ended_s, [], -math.inf
    for event in flight.events:
        repeats = event["name"] == "stick" and event["t_s"] - stick_s < ONE_MOVE_S
        stick_s = event["t_s"] if event["name"] == "stick" else stick_s
        if (lane := _lane(event)) and event["t_s"] <= ended_s and not repeats:
            moments.append(Moment(event["t_s"], lane, event))
    cue = next((each for lane in ("alarm", "fault") for each in moments if each.lane == lane), Moment(0.0, "start", ""))
    answers_s = [each.t_s - cue.t_s for each in moments if each.t_s >= cue.t_s and _is_a_reaction(each)]
    for objective, mark in zip(drill.objectives, marks.objectives, strict=True):
        if mark.reached_s is not None:
            moments.append(Moment(mark.reached_s, "objective", objective.text))
    moments += [Moment(each.t_s, "points lost", f"−{each.points:.3g}: {each.reason}") for each in result.losses]
    return Debrief(
        result,
        flight.rewound,
        ended_s,
        sorted(moments, key=lambda each: each.t_s),
        min(answers_s, default=None),
        cue.lane,
    )
