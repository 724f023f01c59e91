"""What the flight software thinks of a unit."""

from enum import IntEnum

from physics.kernel import kernel


class Status(IntEnum):
    HEALTHY = 0
    CAUTION = 1  # degraded, and still in use
    WARNING = 2  # failed, and still in use because on-board recovery is off
    ISOLATED = 3
    SWITCHED_OFF = 4  # by the operator, so it stays out of use until it is reset


@kernel
def is_in_use(status: Status) -> bool:
    return status != Status.ISOLATED and status != Status.SWITCHED_OFF
