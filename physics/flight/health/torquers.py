"""Each torquer's probe against its command."""

from typing import Annotated

from physics.events import EventKind, EventLog, Reason, report
from physics.flight.health.status import Status
from physics.flight.vehicle import Vehicle
from physics.geometry.vectors import Vec3
from physics.kernel import Array, Record, kernel

STRIKES = 5


class TorquerWatch(Record):
    status: Status
    reversed: bool  # its commands are sent with the sign changed
    strikes: int


class TorquerWatches(Record):
    each: Annotated[Array[TorquerWatch], 3]


@kernel
def polarity(watch: TorquerWatch) -> float:
    if watch.status == Status.ISOLATED or watch.status == Status.SWITCHED_OFF:
        return 0.0
    return -1.0 if watch.reversed else 1.0


@kernel
def watch_torquers(
    vehicle: Vehicle, watches: TorquerWatches, sent_a_m2: Vec3, probed_a_m2: Vec3, recover: bool, log: EventLog
) -> None:
    for axis in range(3):
        watch = watches.each[axis]
        if abs(sent_a_m2[axis]) <= 0.01 * vehicle.max_dipole_a_m2[axis]:
            continue
        response = polarity(watch) * probed_a_m2[axis] / sent_a_m2[axis]
        watch.strikes = watch.strikes + 1 if response < 0.5 else 0
        if watch.strikes < STRIKES:
            continue
        watch.strikes = 0
        reason = Reason.WRONG_POLARITY if response < -0.5 else Reason.NO_ANSWER
        if not recover:
            if watch.status != Status.WARNING:
                report(log, EventKind.TORQUER_ALARM, axis, reason)
            watch.status = Status.WARNING
        elif reason == Reason.WRONG_POLARITY:
            watch.status, watch.reversed = Status.CAUTION, not watch.reversed
            report(log, EventKind.TORQUER_REVERSED, axis, reason)
        else:
            watch.status = Status.ISOLATED
            report(log, EventKind.TORQUER_ISOLATED, axis, reason)
