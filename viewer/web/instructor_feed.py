"""The instructor's page, as it is now: every crew's truth and score."""

import queue
from collections import deque
from collections.abc import Sequence
from contextlib import suppress
from typing import Any

from scenes.classroom.classroom import Classroom
from scenes.classroom.crew import Crew
from scenes.classroom.roles import ROLES
from scenes.dictionary.parameters import PARAMETERS, parameters_of
from scenes.flying.remote_seat import ground_in
from scenes.schema.training import VIEWS
from scenes.snapshot import Snapshot
from scenes.training.marks import result_of
from viewer.common import operating
from viewer.common.instructing import flyable_scenes, injections, truth_lines
from viewer.common.sentences import worth_a_line
from viewer.common.words import titled
from viewer.web.crew_feed import CrewFeed, clock_of
from viewer.web.feeds import Feed

GLANCE = {
    "mode": "Mode",
    "pointing_error_deg": "Pointing error",
    "knowledge_error_deg": "Knowledge error",
    "battery_percent": "Battery",
}
LOG_LINES, NOTICES_KEPT = 6, 5


def _score(crew: Crew, now: Snapshot) -> dict[str, Any] | None:
    """What it would be if the drill ended now."""
    scene = crew.flight.scene
    if not (scene.drill and now.marks):
        return None
    result = result_of(scene.drill, now.marks, now.t_s, scene.time.duration_s)
    standing = ("Passed" if result.passed else "Not passed") if crew.entry.is_over else "So far"
    lines = operating.drill_lines(scene.drill, now.marks, now.t_s, are_hidden=False)
    stated = [f"They stated: {now.marks.diagnosis}."] if now.marks.diagnosis else []
    return {
        "text": f"{standing}: {result.score:g} of 100",
        "passed": result.passed if crew.entry.is_over else None,
        "lines": lines + stated,
    }


class InstructorFeed(Feed):
    def __init__(self, classroom: Classroom, crews: Sequence[CrewFeed], has_window: bool) -> None:
        super().__init__()
        self._classroom, self._crews, self._has_window = classroom, crews, has_window
        self._notices, self._told = deque[tuple[int, str]](maxlen=NOTICES_KEPT), 0

    def renew(self) -> None:
        classroom = self._classroom
        with suppress(queue.Empty):
            while True:
                self._notices.append((self._told, classroom.messages.get_nowait()))
                self._told += 1
        self.put_if_new("room", None, self._room)
        self.put_if_new("faults", [each.entry.flight for each in classroom.crews], self._faults)
        self.put("notices", list(self._notices))
        self.put("projected", {"crew": classroom.projected and classroom.projected.number, "view": classroom.view})
        for crew, feed in zip(classroom.crews, self._crews, strict=True):
            now = crew.flight.room.instructors_seat.latest
            self.put(f"members {crew.number}", feed.members())
            self.put(f"crew {crew.number}", self._crew(crew, now))
            self.put_if_new(f"truth {crew.number}", (crew.entry.flight, int(now.t_s)), lambda: _truth(crew, now))  # noqa: B023

    def _room(self) -> dict[str, Any]:
        return {
            "folder": str(self._classroom.folder),
            "scenes": flyable_scenes(),
            "roles": ROLES,
            "views": VIEWS,
            "has_window": self._has_window,
        }

    def _faults(self) -> list[list[tuple[str, str, list[str]]]]:
        offered = (injections(crew.seat.units) for crew in self._classroom.crews)
        return [[(name, titled(name), list(faults)) for name, faults in each.items()] for each in offered]

    def _crew(self, crew: Crew, now: Snapshot) -> dict[str, Any]:
        room, scene = crew.flight.room, crew.flight.scene
        stations = [each.name for each in scene.stations]
        alarm = operating.worst_alarm(ground_in(now).events, stations)
        failure = [f"It is paused after an error: {room.failure!r}"] if room.failure else []
        return {
            "title": scene.title,
            "seed": str(scene.seed),
            "clock": clock_of(crew),
            "is_limited": scene.link.contact_limited,
            "link": operating.link_status(scene, ground_in(now), now.t_s),
            "glance": [
                (title, operating.reading(PARAMETERS[name], now.sample, None, None)[0])
                for name, title in GLANCE.items()
            ],
            "truth": [*filter(None, [now.halt_message]), *failure, *truth_lines(room)],
            "alarm": None if crew.entry.is_over else alarm,
            "score": _score(crew, now),
            "log": [
                operating.log_line(each, stations)
                for each in worth_a_line(now.events[-3 * LOG_LINES :])[: -LOG_LINES - 1 : -1]
            ],
            "has_scheduled": room.instructor.has_scheduled,
            "has_debrief": crew.flight.outcome is not None,
        }


def _truth(crew: Crew, now: Snapshot) -> list[tuple[str, str]]:
    return [
        (each.name, operating.reading(each, now.sample, None, None)[0])
        for each in parameters_of(crew.seat.units)
        if each.is_truth
    ]
