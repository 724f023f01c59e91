"""Alarms for an operator who flies with autonomy off."""

from physics.events import EventKind, EventLog, Reason, report
from physics.kernel import Record, kernel

FULL_WHEEL, EASED_WHEEL = 0.85, 0.7


class LimitWatch(Record):
    battery_is_low: bool
    wheel_is_full: bool


@kernel
def watch_limits(watch: LimitWatch, battery_over_limit: float, wheel_load: float, log: EventLog) -> None:
    low = battery_over_limit < (1.2 if watch.battery_is_low else 1.0)
    full = wheel_load > (EASED_WHEEL if watch.wheel_is_full else FULL_WHEEL)
    if low and not watch.battery_is_low:
        report(log, EventKind.LIMIT_ALARM, 0, Reason.BATTERY_LOW)
    if full and not watch.wheel_is_full:
        report(log, EventKind.LIMIT_ALARM, 0, Reason.WHEELS_NEAR_SATURATION)
    watch.battery_is_low, watch.wheel_is_full = low, full
