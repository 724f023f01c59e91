"""How each kind of telemetry is laid out in a packet. The packets and the XTCE both follow these tables."""

from collections.abc import Collection, Mapping, Sequence
from dataclasses import dataclass, field
from functools import cached_property
from typing import Any

import numpy as np

from physics.events import EventKind
from physics.kernel import Floats
from scenes.dictionary.entry import Parameter
from scenes.dictionary.parameters import telemetry_of
from scenes.packets.pus import FailureCode

VERIFICATION, HOUSEKEEPING, EVENTS = 1, 3, 5
ACCEPTED, NOT_ACCEPTED, COMPLETED, NOT_COMPLETED = 1, 2, 7, 8
SEVERITIES = {None: 1, "caution": 2, "warning": 3}  # the subtypes of an event
LIVE, PLAYED_BACK = 1, 2
OUTSIDE_THE_KERNEL = ("command_done", "command_failed", "seeker_changed", "ash_measured", "ash_not_found")
EVENT_NUMBERS = {
    "other": 0,
    **{each.name.lower(): each.value for each in EventKind if each},
    **{name: number for number, name in enumerate(OUTSIDE_THE_KERNEL, start=200)},
}
TEXT_BYTES = 160


@dataclass(frozen=True)
class Field:
    name: str
    code: str  # as NumPy writes its type, less the byte order
    meaning: str
    unit: str = ""
    labels: Mapping[str, int] = field(default_factory=dict)
    parameter: Parameter | None = None


@dataclass(frozen=True)
class Form:
    name: str
    service: int
    subtype: int
    fields: Sequence[Field] = ()

    @cached_property
    def _layout(self) -> np.dtype[Any]:
        return np.dtype([(each.name, f">{each.code}") for each in self.fields])

    def data(self, *values: Any) -> bytes:
        """A text is cut to fit, between its letters, and ends in a zero."""
        cut = (
            each.encode(errors="replace")[: TEXT_BYTES - 1].decode(errors="ignore").encode()
            if isinstance(each, str)
            else each
            for each in values
        )
        with np.errstate(over="ignore"):
            return np.array(tuple(cut), self._layout).tobytes()


TEXT = f"S{TEXT_BYTES}"
REQUEST = (
    Field("request_packet_id", "u2", "The first two bytes of the command that this reports on."),
    Field("request_sequence", "u2", "Its next two: the sequence flags, which make 49152, and its count."),
)
FAILURE = (
    Field("failure_code", "u1", "What was wrong.", labels={each.name.lower(): each.value for each in FailureCode}),
    Field("failure_text", TEXT, "The same, in words."),
)
EVENT = (
    Field("event_id", "u2", "What happened.", labels=EVENT_NUMBERS),
    Field("event_text", TEXT, "The same, in words."),
)
VERIFICATIONS = {
    ACCEPTED: Form("accepted", VERIFICATION, ACCEPTED, REQUEST),
    NOT_ACCEPTED: Form("not_accepted", VERIFICATION, NOT_ACCEPTED, REQUEST + FAILURE),
    COMPLETED: Form("completed", VERIFICATION, COMPLETED, REQUEST),
    NOT_COMPLETED: Form("not_completed", VERIFICATION, NOT_COMPLETED, REQUEST + FAILURE),
}
EVENT_REPORTS = {level: Form(level or "event", EVENTS, subtype, EVENT) for level, subtype in SEVERITIES.items()}
SCHEDULE_REPORT = Form(
    "schedule_report",
    11,
    13,
    (
        Field("schedule_count", "u2", "How many stored commands this report has a packet for."),
        Field("schedule_entry", "u4", "The number under which this one is stored; 0 if there is none."),
        Field("schedule_execute_at_s", "f8", "When it is due, since the start.", "s"),
        Field("schedule_order", TEXT, "What it is, in words."),
    ),
)
ALIVE = Form("alive", 17, 2)
STRUCTURE = Field("structure", "u1", "Where the frame came from.", labels={"live": LIVE, "played_back": PLAYED_BACK})


def _field_of(parameter: Parameter) -> Field:
    """Single precision would round a time to a tenth of a second within weeks, and a position to half a metre."""
    code = "u1" if parameter.states else "f8" if parameter.unit in ("s", "m") else "f4"
    labels = {name: number for number, name in enumerate(parameter.states)}
    return Field(parameter.name, code, parameter.meaning, parameter.unit, labels, parameter)


class Housekeeping:
    """All the telemetry of a spacecraft that has these units, and none of the truth."""

    def __init__(self, fitted: Collection[str]) -> None:
        parameters = telemetry_of(fitted)
        self._places = [each.index for each in parameters]
        self.form = Form("housekeeping", HOUSEKEEPING, 25, (STRUCTURE, *map(_field_of, parameters)))

    def data(self, frame: Floats, is_played_back: bool) -> bytes:
        return self.form.data(PLAYED_BACK if is_played_back else LIVE, *frame[self._places])


def forms_of(fitted: Collection[str]) -> list[Form]:
    return [Housekeeping(fitted).form, *VERIFICATIONS.values(), *EVENT_REPORTS.values(), SCHEDULE_REPORT, ALIVE]
