"""Fault detection and isolation, from measurements alone."""

from enum import IntEnum


class Status(IntEnum):
    HEALTHY = 0
    CAUTION = 1  # degraded, and still in use
    WARNING = 2  # failed, and still in use because on-board recovery is off
    ISOLATED = 3
    SWITCHED_OFF = 4  # by the operator, so it stays out of use until it is reset
