"""A crew's console, as it is now. It is made from the crew's remote seat, which has no truth to give."""

from typing import Any

from physics.commands import Command, make_command
from physics.commands.data_handling import Unschedule
from physics.geometry.time import utc_texts
from scenes.classroom.crew import Crew
from scenes.flying.remote_seat import ground_in
from scenes.ground.knowledge import Knowledge
from scenes.ground.pass_predictor import Span
from scenes.snapshot import Snapshot
from viewer.common import operating
from viewer.common.sentences import worth_a_line
from viewer.common.words import clock
from viewer.web.describing import debrief_of, flight_of
from viewer.web.feeds import Feed
from viewer.web.geometry import pose_of, track_of

TRACK_EVERY_S, PICTURES_SHOWN, MOST_CONTACTS = 30.0, 12, 60


def clock_of(crew: Crew) -> dict[str, Any]:
    seat, t_s = crew.seat, crew.seat.heard[1]
    held = "waiting" if t_s == 0 else "frozen"
    return {
        "t_s": t_s,
        "text": clock(t_s),
        "utc": utc_texts(seat.scene.time.start_utc, t_s)[0][:19].replace("T", " "),
        "warp": seat.warp,
        "skip_would_end": seat.skip_would_end_drill,
        "state": "over" if crew.entry.is_over else held if seat.is_frozen else "paused" if seat.is_paused else "flying",
    }


class CrewFeed(Feed):
    def __init__(self, crew: Crew) -> None:
        super().__init__()
        self._crew = crew
        self._history: object = None

    @property
    def has_urgent_news(self) -> bool:
        return self._crew.seat.heard[0].history is not self._history

    def members(self) -> list[dict[str, Any]]:
        here = list(self.watchers.values())
        return [
            {"name": each.name, "roles": each.roles, "is_here": each.token in here} for each in self._crew.entry.members
        ]

    def renew(self) -> None:
        crew, flight = self._crew, self._crew.flight
        seat, scene, now = flight.seat, flight.scene, flight.seat.latest
        ground, t_s, number = ground_in(now), now.t_s, flight.recording.name
        self._history, armed = ground.history, operating.armed_hazard(ground, t_s)
        stacked, spans = [each.number for each in crew.entry.stack], operating.spans_ahead(seat.predictor, t_s)
        look, status = operating.link_status(scene, ground, t_s)
        details = now.halt_message or operating.link_details(scene, seat.predictor, ground, t_s, len(stacked))
        self.put_if_new("flight", number, self._flight)
        self.put("clock", clock_of(crew))
        self.put(
            "link", {"look": look, "status": status, "details": details, "freshness": operating.freshness(ground, t_s)}
        )
        self.put("uplink", {"is_open": ground.can_send and not (seat.is_frozen or crew.entry.is_over), "armed": armed})
        self.put("members", self.members())
        self.put("pose", pose_of(scene, now) | {"is_live": ground.has_signal(t_s)})
        self.put("walk", self._walk(now))
        self.put("drill", self._drill(now))
        self.put_if_new("values", (number, ground.frames, ground.has_signal(t_s)), lambda: self._values(ground, t_s))
        self.put_if_new("stack", stacked, self._stack)
        self.put_if_new("history", ground.history, lambda: self._commands(ground))
        self.put_if_new("log", (number, len(ground.events)), lambda: self._log(ground))
        self.put_if_new("plan", (number, spans, ground.history.queue), lambda: self._plan(spans, ground, t_s))
        self.put_if_new("pictures", (number, ground.pictures, len(ground.events)), lambda: _pictures(ground))
        self.put_if_new("track", (number, t_s // TRACK_EVERY_S), lambda: track_of(now))
        self.put_if_new("debrief", outcome := flight.outcome, lambda: outcome and debrief_of(outcome))

    def _flight(self) -> dict[str, Any]:
        seat = self._crew.seat
        groups = operating.shown_parameters(seat.units).values()
        self._shown = [(each, each.limits_in(seat.scene)) for group in groups for each in group]
        return flight_of(self._crew)

    def _sendable(self, command: Command) -> dict[str, Any]:
        return {"order": command.keys, "roles": self._crew.roles_for(command), "hazard": operating.hazard_of(command)}

    def _values(self, ground: Knowledge, t_s: float) -> dict[str, Any]:
        """In the order of the flight's parameters."""
        sample = ground.sample
        readings = [operating.reading(each, sample, *limits) for each, limits in self._shown] if sample else []
        return {"readings": readings, "is_fresh": ground.has_signal(t_s), "frames": ground.frames}

    def _stack(self) -> list[dict[str, Any]]:
        return [
            {"number": each.number, "by": each.by, "text": operating.command_text(each.order)}
            | self._sendable(make_command(**each.order))
            for each in self._crew.entry.stack
        ]

    def _commands(self, ground: Knowledge) -> dict[str, Any]:
        return {
            "sent": [
                (each.number, *operating.history_line(each), each.by, operating.STATE_COLOURS[each.state])
                for each in ground.history.commands[-operating.HISTORY_SHOWN :][::-1]
            ],
            "queue": [
                {"entry": each.entry, "at": clock(each.execute_at_s), "text": operating.command_text(each.order)}
                | self._sendable(Unschedule(entry=each.entry))
                for each in ground.history.queue
            ],
        }

    def _log(self, ground: Knowledge) -> dict[str, Any]:
        stations, lines = [each.name for each in self._crew.seat.scene.stations], operating.LOG_LINES
        shown = worth_a_line(ground.events[-2 * lines :])[-lines:]
        return {
            "lines": [operating.log_line(each, stations) for each in reversed(shown)],
            "alarm": operating.worst_alarm(ground.events, stations),
        }

    def _plan(self, spans: list[Span], ground: Knowledge, t_s: float) -> dict[str, Any]:
        seat = self._crew.seat
        horizon_s = spans[-1].end_s if spans else t_s
        contacts = [each[:2] for each in seat.predictor.spans if each.kind == "contact" and each.start_s <= horizon_s]
        return {
            "spans": [
                {
                    "cells": operating.span_line(seat.scene, each, ground),
                    "colour": operating.span_colour(each),
                    "pass_s": each.start_s if each.kind == "pass" else None,
                }
                for each in spans
            ],
            "contacts": [] if ground.is_wired else contacts[-MOST_CONTACTS:],
        }

    def _walk(self, now: Snapshot) -> dict[str, Any] | None:
        if not (now.operations and now.operations.walks):
            return None
        walk, ground = now.operations.walks[-1], now.operations.ground
        told = {
            "title": walk.procedure.title,
            "opened": len(now.operations.walks),
            "lines": operating.step_lines(walk.procedure, walk),
        }
        if (step := walk.step) is None:
            return told
        standing = walk.standing(ground, now.t_s)
        return told | {
            "text": f"{walk.place + 1}. {step.text}",
            "details": operating.step_details(step, ground.sample),
            "standing": operating.standing_text(step, standing),
            "send": self._sendable(step.send.order) if step.send else None,
            "is_due": standing in operating.SENDING_IS_DUE,
            "may_confirm": standing == "as expected",
            "may_branch": standing == "otherwise" and step.otherwise is not None,
        }

    def _drill(self, now: Snapshot) -> dict[str, Any] | None:
        scene, marks = self._crew.seat.scene, now.marks
        if not ((drill := scene.drill) and marks):
            return None
        taken, is_over = len(marks.hints_s), self._crew.entry.is_over
        return {
            "heading": "DRILL OVER" if is_over else f"DRILL, {clock(scene.time.duration_s - now.t_s)} LEFT",
            "lines": [] if is_over else operating.drill_lines(drill, marks, now.t_s, now.operations is not None),
            "hints": [each.text for each in drill.hints[:taken]],
            "hint_cost": drill.hints[taken].cost if taken < len(drill.hints) and not is_over else None,
            "question": drill.diagnosis.question if drill.diagnosis and not (marks.diagnosis or is_over) else None,
            "causes": [each.name for each in drill.causes],
            "stated": marks.diagnosis,
        }


def _pictures(ground: Knowledge) -> list[tuple[int, str]]:
    """Newest first. One may come down before the event that gives its grade."""
    taken = (each for each in ground.events if each["name"] == "picture_taken")
    grades = {each["picture"]: f": grade {each['grade']}, at {clock(each['t_s'])}" for each in taken}
    numbers = range(ground.pictures, max(0, ground.pictures - PICTURES_SHOWN), -1)
    return [(number, f"Picture {number}{grades.get(number, '')}") for number in numbers]
