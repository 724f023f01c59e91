"""Angles, spans of time, titles and units, as captions and labels name them."""

import re
from typing import Any

from scenes.languages.translating import number_text, phrase, tr, tr_count

SENSORS = {
    "gyro": phrase("gyro"),
    "magnetometer": phrase("magnetometer"),
    "sun_sensor": phrase("Sun sensor"),
    "star_tracker": phrase("star tracker"),
    "gnss": phrase("GNSS receiver"),
    "imager": phrase("infrared camera"),
}
NAMED_FOR_A_TARGET = re.compile("The (.+) pass")


def angle_text(angle_deg: float) -> str:
    return number_text(angle_deg, ".2f" if angle_deg < 0.995 else ".1f" if angle_deg < 9.95 else ".0f") + "°"


def span_text(span_s: float) -> str:
    if span_s < 100:
        return tr_count("{count} second", "{count} seconds", round(span_s))
    if span_s < 9000:
        return tr_count("{count} minute", "{count} minutes", round(span_s / 60))
    if span_s < 3 * 86400:
        return tr_count("{count} hour", "{count} hours", round(span_s / 3600))
    return tr_count("{count} day", "{count} days", round(span_s / 86400))


def title_text(title: str) -> str:
    """Of a scene. One that is named for its target is translated whatever the volcano."""
    if (text := tr(title)) == title and (match := NAMED_FOR_A_TARGET.fullmatch(title)):
        return tr("The {volcano} pass", volcano=match[1])
    return text


def unit_text(event: dict[str, Any]) -> str | None:
    """The unit that a fault or an alarm is about."""
    if sensor := event.get("sensor", "imager" if event["name"].endswith("_imager") else None):
        return tr(SENSORS.get(sensor, sensor.replace("_", " ")))
    if "wheel" in event:
        return tr("wheel {number}", number=event["wheel"])
    if "axis" in event:
        return tr("magnetic coil {axis}", axis=event["axis"])
    if "face" in event:
        return tr("solar cells on side {face}", face=event["face"])
    return tr("solar panel {number}", number=event["panel"]) if event.get("panel") else None
