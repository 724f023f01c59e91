"""Stands where a ground station would: it sends up what ground software asks, and passes on what comes down."""

import struct
from collections import deque
from collections.abc import Callable, Iterator
from concurrent.futures import Future
from typing import Any, NamedTuple

from scenes.common.events import Event
from scenes.flying.remote_seat import Receipt, RemoteSeat
from scenes.ground.history import REPORTS
from scenes.ground.knowledge import Knowledge
from scenes.link.link import delay_ticks
from scenes.packets import telemetry
from scenes.packets.framing import Piece
from scenes.packets.pus import FailureCode, Message, Rejection, Request, opened
from scenes.packets.telecommands import command_in
from scenes.packets.telemetry import ACCEPTED, COMPLETED, NOT_ACCEPTED, NOT_COMPLETED, Form
from scenes.training.alarms import level_of

SENDER, MOST_WAITING = "the ground software", 500


class Wording(NamedTuple):
    of_event: Callable[[Event], str]
    of_order: Callable[[dict[str, Any]], str]


def _message(form: Form, t_s: float, *values: Any, to: int = 0, is_played_back: bool = False) -> Message:
    return Message(form.service, form.subtype, t_s, form.data(*values), to, is_played_back)


def _verification(subtype: int, t_s: float, request: Request, *failure: Any) -> Message:
    identity = struct.unpack(">HH", request.identity)
    return _message(telemetry.VERIFICATIONS[subtype], t_s, *identity, *failure, to=request.source)


class Gateway:
    """It sees only what the ground knows, so it is silent whenever the spacecraft is not heard."""

    def __init__(self, seat: RemoteSeat, wording: Wording) -> None:
        self.seat, self._wording, self._housekeeping = seat, wording, telemetry.Housekeeping(seat.units)
        self._delay_s = (delay_ticks(seat.scene) + 0.5) * seat.scene.time.step_s
        self._sending: deque[tuple[Request, Future[Receipt]]] = deque()
        self._rejected = deque[tuple[Request, FailureCode, str]](maxlen=MOST_WAITING)
        self._requests: dict[int, tuple[Request, bool]] = {}  # by the ground's number, with whether it was accepted
        ground, self._read_s = seat.heard
        self._events_read = len(ground.events)

    def take(self, piece: Piece) -> None:
        request = Request.of(piece.packet)
        try:
            if piece.damage:
                raise piece.damage
            self._sending.append((request, self.seat.order(command_in(*opened(piece.packet)), SENDER)))
        except Rejection as rejection:
            self._rejected.append((request, rejection.code, str(rejection)))

    def news(self) -> list[Message]:
        """Since the last call."""
        ground, t_s = self.seat.heard
        if t_s < self._read_s or len(ground.events) < self._events_read:  # a rewind: numbers will be used again
            self._requests, self._read_s, self._events_read = {}, t_s, len(ground.events)
        self._take_receipts()
        messages = [_verification(NOT_ACCEPTED, t_s, *each) for each in self._rejected if ground.has_signal(t_s)]
        if messages or not ground.can_send:  # in a fade they wait, as the spacecraft's own reports do
            self._rejected.clear()
        for event in ground.events[self._events_read :]:
            messages += self._reports_of(event, ground) if event["source"] == "flight" else ()
        messages += self._frames(t_s)
        self._read_s, self._events_read = t_s, len(ground.events)
        return messages

    def _take_receipts(self) -> None:
        while self._sending and self._sending[0][1].done():
            request, receipt = self._sending.popleft()
            if number := receipt.result().number:
                self._requests[number] = request, False
            else:
                self._rejected.append((request, FailureCode.REFUSED, receipt.result().refusal))

    def _frames(self, t_s: float) -> Iterator[Message]:
        form = self._housekeeping.form
        for row in self.seat.arrivals(self._read_s, t_s):
            is_old = row[-1] - row[0] > self._delay_s
            yield Message(form.service, form.subtype, row[0], self._housekeeping.data(row, is_old), 0, is_old)

    def _reports_of(self, event: Event, ground: Knowledge) -> Iterator[Message]:
        name, t_s = event["name"], event["t_s"]
        if name in ("schedule_listed", "command_stored"):
            yield from self._schedule(t_s, event.get("entries", [event]))
        if name in REPORTS and event.get("number") in self._requests:
            yield from self._verified(event)
        elif name not in REPORTS or name in telemetry.EVENT_NUMBERS:
            is_old = event.get("received_s", t_s) - t_s > ground.fresh_s
            values = telemetry.EVENT_NUMBERS.get(name, 0), self._wording.of_event(event)
            yield _message(telemetry.EVENT_REPORTS[level_of(event)], t_s, *values, is_played_back=is_old)

    def _schedule(self, t_s: float, entries: list[dict[str, Any]]) -> Iterator[Message]:
        rows = [(each["entry"], each["execute_at_s"], self._wording.of_order(each["order"])) for each in entries]
        for row in rows or [(0, 0.0, "")]:
            yield _message(telemetry.SCHEDULE_REPORT, t_s, len(rows), *row)

    def _verified(self, report: Event) -> Iterator[Message]:
        """An order to store a command is complete once it is stored. What comes of that command is then an event."""
        name, t_s, (request, was_accepted) = report["name"], report["t_s"], self._requests.pop(report["number"])
        if name == "command_accepted":
            self._requests[report["number"]] = request, True
            yield _verification(ACCEPTED, t_s, request)
        elif name == "command_failed":
            subtype = NOT_COMPLETED if was_accepted else NOT_ACCEPTED
            yield _verification(subtype, t_s, request, FailureCode.REFUSED, report["reason"])
        else:
            if report["order"]["command"] == "ping":
                yield _message(telemetry.ALIVE, t_s, to=request.source)
            yield _verification(COMPLETED, t_s, request)
