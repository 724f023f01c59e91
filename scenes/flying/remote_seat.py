"""The place of someone who reaches a flight over a network: a crew in a browser, or a team's ground software."""

import queue
from concurrent.futures import Future
from typing import NamedTuple

from physics.commands import Command
from physics.commands.base import Note, goes_by_radio
from physics.commands.torques import Steer
from physics.kernel import Floats
from scenes.common import limits
from scenes.common.errors import BadInput
from scenes.flying.instructor import Instructor
from scenes.flying.live import LiveFlight
from scenes.flying.seat import Seat
from scenes.ground.archive import Archive
from scenes.ground.knowledge import Knowledge
from scenes.ground.pass_predictor import PassPredictor
from scenes.runtime.flight import Flight
from scenes.schema.training import is_for_instructors
from scenes.snapshot import Snapshot, ground_of

NOT_FOR_OPERATORS = "only the instructor can do that"
WAITING = "the instructor has frozen the flight"
OVER = "the flight is over"


class Receipt(NamedTuple):
    number: int = 0  # in the command history, if it left the ground
    refusal: str = ""


def is_for_operators(command: Command) -> bool:
    """Not a fault or a push, and nothing that would put the truth into the telemetry."""
    acting = command.acting
    is_possible = isinstance(acting, Note) or (goes_by_radio(acting) and not isinstance(acting, Steer))
    return is_possible and not is_for_instructors(acting)


def ground_in(now: Snapshot) -> Knowledge:
    assert now.ground, "a remote seat needs a limited link or a hardline"
    return now.ground


class RemoteSeat(Seat):
    """It never shows the truth, not even in a free flight or after a drill."""

    def __init__(self, live: LiveFlight, instructor: Instructor, predictor: PassPredictor) -> None:
        super().__init__(live, instructor, predictor, None)
        self.may_break_things = False
        self.messages = queue.SimpleQueue()  # the flight's own would tell of the instructor's faults

    def _may_see_truth(self, now: Snapshot) -> bool:
        return False

    @property
    def heard(self) -> tuple[Knowledge, float]:
        """What the ground knows, and the time. It costs less than a whole snapshot."""
        now = self._live.latest
        return ground_in(now), now.t_s

    def arrivals(self, after_s: float, until_s: float) -> Floats:
        """The frames that reached the ground in that time, in order. After each comes the time at which it did."""
        rows = (self._live.ground_archive or Archive()).received.until(min(until_s, self._live.latest.t_s))
        return rows[rows[:, -1].searchsorted(after_s, side="right") :]

    def order(self, command: Command, by: str) -> Future[Receipt]:
        """The receipt is ready before any snapshot shows what came of the command."""
        receipt: Future[Receipt] = Future()
        receipt.set_running_or_notify_cancel()  # so that it cannot be cancelled under the physics thread

        def job(flight: Flight) -> None:
            before, refusal = _commands_sent(flight), self._objection_to(command, len(flight.commands))
            try:
                refusal = refusal or flight.send(command, self.source, by) or ""
            except BadInput as error:
                refusal = str(error)
            receipt.set_result(Receipt(number if (number := _commands_sent(flight)) > before else 0, refusal))

        self._live.submit(job)
        return receipt

    def _objection_to(self, command: Command, sent: int) -> str:
        if not is_for_operators(command):
            return NOT_FOR_OPERATORS
        if sent >= limits.REMOTE_COMMANDS:
            return f"this flight has had its {limits.REMOTE_COMMANDS} commands: begin another"
        return OVER if OVER in self._live.pacer.holds else WAITING if self.is_frozen else ""


def _commands_sent(flight: Flight) -> int:
    return len(ground.history.commands) if (ground := ground_of(flight)) else 0
