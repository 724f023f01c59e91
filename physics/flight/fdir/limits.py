"""Alarms for an operator who flies with autonomy off."""

from physics.events import EventKind, EventLog, Reason, report
from physics.kernel import Record, kernel

FULL_WHEEL = 0.85  # of the top speed, which leaves time to dump
EASED_WHEEL = 0.7  # the alarm is armed again only below this, so that it does not chatter
EASED_BATTERY = 1.2  # of the low limit, likewise


class LimitMonitor(Record):
    battery_is_low: bool
    wheel_is_full: bool


@kernel
def monitor_limits(monitor: LimitMonitor, battery_over_limit: float, wheel_load: float, log: EventLog) -> None:
    low = battery_over_limit < (EASED_BATTERY if monitor.battery_is_low else 1.0)
    full = wheel_load > (EASED_WHEEL if monitor.wheel_is_full else FULL_WHEEL)
    if low and not monitor.battery_is_low:
        report(log, EventKind.LIMIT_ALARM, 0, Reason.BATTERY_LOW)
    if full and not monitor.wheel_is_full:
        report(log, EventKind.LIMIT_ALARM, 0, Reason.WHEELS_NEAR_SATURATION)
    monitor.battery_is_low, monitor.wheel_is_full = low, full
