"""The fault, the alarms and the trainee's actions on one timeline."""

import math
from collections.abc import Collection
from dataclasses import dataclass
from typing import NamedTuple

from physics.commands import COMMANDS
from physics.commands.base import Note
from physics.commands.faults import fitted_units
from scenes.common.events import Event
from scenes.link.link import Link
from scenes.link.walking import Walker
from scenes.runtime.flight import Flight
from scenes.training.alarms import level_of
from scenes.training.evidence import Evidence, evidence_of, left_out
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
    reaction_from: str  # "alarm", "fault", "first contact" or "start"
    evidence: Evidence | None = None
    left_out: tuple[str, ...] = ()  # of procedures


def _lane(event: Event, causes: Collection[str]) -> str | None:
    if event["source"] in ("flight", "ground"):
        return "alarm" if level_of(event) else None
    if event["source"] == "user":
        return None if event["name"] in ("step", "arm") else "action"
    return "fault" if event["name"].startswith("fail_") or event["name"] in ("torque", "upset", *causes) else None


def _as_the_trainee_met_them(flight: Flight) -> list[tuple[float, Event]]:
    """Behind a limited link, an alarm counts from when it reached the ground."""
    if (link := flight.extension(Link)) is None:
        return [(each["t_s"], each) for each in flight.events]
    events = [*(each for each in flight.events if each["source"] == "script"), *link.ground.events]
    return sorted(((each.get("received_s", each["t_s"]), each) for each in events), key=lambda each: each[0])


def _first_chance(flight: Flight) -> Moment:
    contacts_s = [each["t_s"] for each in flight.events if each["name"] == "contact_started"]
    return (
        Moment(contacts_s[0], "first contact", "")
        if flight.extension(Link) and contacts_s
        else Moment(0.0, "start", "")
    )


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
    causes = {each.order.command for each in examiner.cause_events}
    for t_s, event in _as_the_trainee_met_them(flight):
        repeats = event["name"] == "stick" and t_s - stick_s < ONE_MOVE_S
        stick_s = t_s if event["name"] == "stick" else stick_s
        if (lane := _lane(event, causes)) and t_s <= ended_s and not repeats:
            moments.append(Moment(t_s, lane, event))
    cue = next((each for lane in ("alarm", "fault") for each in moments if each.lane == lane), _first_chance(flight))
    answers_s = [each.t_s - cue.t_s for each in moments if each.t_s >= cue.t_s and _is_a_reaction(each)]
    for objective, mark in zip(drill.objectives, marks.objectives, strict=True):
        if mark.reached_s is not None:
            moments.append(Moment(mark.reached_s, "objective", objective.text))
    moments += [Moment(each.t_s, "points lost", f"−{each.points:.3g}: {each.reason}") for each in result.losses]
    link, walker = flight.extension(Link), flight.extension(Walker)
    return Debrief(
        result,
        flight.rewound,
        ended_s,
        sorted(moments, key=lambda each: each.t_s),
        min(answers_s, default=None),
        cue.lane,
        evidence_of(examiner, link, fitted_units(flight.simulation.model), ended_s) if link else None,
        tuple(left_out(drill.procedure, walker.memory, ended_s)) if walker else (),
    )
