"""Which of the spacecraft's reports are cautions, and which are warnings."""

from typing import Any

WARNINGS = {
    "wheel_alarm",
    "wheel_isolated",
    "sensor_alarm",
    "sensor_isolated",
    "torquer_alarm",
    "torquer_isolated",
    "panel_alarm",
    "pointing_degraded",
    "attitude_lost",
    "power_lost",
    "computer_restarted",
}
CAUTIONS = {
    "torquer_reversed",
    "solar_face_lost",
    "estimator_restarted",
    "estimator_changed",
    "load_shed",
    "limit_alarm",
    "ground_alarm",
    "command_failed",
    "command_lost",
    "station_down",
}
ORDERED = {"commanded", "deleted by order"}
MILD_REASONS = {"high friction", "large bias"}
GRAVE_REASONS = {"battery low", "battery empty", "control lost", "too few wheels"}


def level_of(event: dict[str, Any]) -> str | None:
    name, reason = event["name"], event.get("reason")
    if event["source"] not in ("flight", "ground") or reason in ORDERED:
        return None
    if name in WARNINGS or reason in GRAVE_REASONS:
        return "caution" if reason in MILD_REASONS else "warning"
    return "caution" if name in CAUTIONS else None
