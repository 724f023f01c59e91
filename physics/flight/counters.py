"""What data handling, which runs between ticks, puts into the telemetry."""

from physics.kernel import Record


class Counters(Record):
    accepted: int
    rejected: int
    stored: int
    is_armed: bool
    restarts: int
    recorder_share: float
    uplink_margin_db: float
