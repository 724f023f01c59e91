"""Each torquer's probe against its command."""

from typing import Annotated

from physics.events import EventKind, EventLog, Reason, report
from physics.flight.fdir.status import Status
from physics.flight.vehicle import Vehicle
from physics.geometry.vectors import Vec3
from physics.kernel import Array, Record, kernel

TELLING_SHARE = 0.01  # of the largest dipole: a smaller command says too little
LEAST_RESPONSE = 0.5  # halfway between a healthy torquer and a dead one, and as far the other way for a reversed one
STRIKES = 5  # samples in a row, so that one bad reading is no fault


class TorquerMonitor(Record):
    status: Status
    reversed: bool  # its commands are sent with the sign changed
    strikes: int


class TorquerMonitors(Record):
    each: Annotated[Array[TorquerMonitor], 3]


@kernel
def polarity(monitor: TorquerMonitor) -> float:
    if monitor.status == Status.ISOLATED or monitor.status == Status.SWITCHED_OFF:
        return 0.0
    return -1.0 if monitor.reversed else 1.0


@kernel
def monitor_torquers(
    vehicle: Vehicle, monitors: TorquerMonitors, sent_a_m2: Vec3, probed_a_m2: Vec3, recover: bool, log: EventLog
) -> None:
    for axis in range(3):
        monitor = monitors.each[axis]
        # One that has just been switched off was still driven in the last sample, and must not be brought back.
        if polarity(monitor) == 0 or abs(sent_a_m2[axis]) <= TELLING_SHARE * vehicle.max_dipole_a_m2[axis]:
            continue
        response = polarity(monitor) * probed_a_m2[axis] / sent_a_m2[axis]
        monitor.strikes = monitor.strikes + 1 if response < LEAST_RESPONSE else 0
        if monitor.strikes < STRIKES:
            continue
        monitor.strikes = 0
        reason = Reason.WRONG_POLARITY if response < -LEAST_RESPONSE else Reason.NO_ANSWER
        if not recover:
            if monitor.status != Status.WARNING:
                report(log, EventKind.TORQUER_ALARM, axis, reason)
            monitor.status = Status.WARNING
        elif reason == Reason.WRONG_POLARITY:
            monitor.status, monitor.reversed = Status.CAUTION, not monitor.reversed
            report(log, EventKind.TORQUER_REVERSED, axis, reason)
        else:
            monitor.status = Status.ISOLATED
            report(log, EventKind.TORQUER_ISOLATED, axis, reason)
