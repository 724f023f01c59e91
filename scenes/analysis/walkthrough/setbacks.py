"""What goes wrong, and how the mission stands at the end."""

from collections.abc import Iterator
from functools import partial

from physics.flight.modes import Mode
from physics.model import Halt
from physics.outputs.sample import Sample
from scenes.analysis.walkthrough.chronicle import Chronicle
from scenes.analysis.walkthrough.milestone import Milestone
from scenes.languages import phrase, tr, tr_count
from scenes.languages.terms import span_text, unit_text

MOST_OF_A_KIND = 3
UNIT_EVENTS = {  # by a part of the event's name
    "fail_": phrase("Something breaks on board: {unit}."),
    "_isolated": phrase("The satellite's software stops using a part that it no longer trusts: {unit}."),
    "panel_alarm": phrase("A panel has not opened: {unit}."),
}
SETBACKS: tuple[tuple[str, dict[str, str], str], ...] = (  # the first event of each kind is told
    ("mode_changed", {"reason": "battery low"}, phrase("The battery is down to {charge:.0f} %, so it stops work.")),
    ("mode_changed", {"reason": "control lost"}, phrase("It can no longer hold its aim, so it goes into safe mode.")),
    ("mode_changed", {"reason": "too few wheels"}, phrase("Too few wheels are left for it to go on as it was.")),
    ("mode_changed", {"reason": "attitude lost"}, phrase("It no longer knows which way it faces.")),
    ("power_lost", {}, phrase("The battery is empty, and everything on board stops.")),
    (
        "mode_changed",
        {"reason": "battery recovered"},
        phrase("The battery is back at {charge:.0f} %, so it carries on."),
    ),
    ("storm", {}, phrase("A magnetic storm swells the thin air up here, which drags at it harder.")),
)
HALTS = {
    Halt.RE_ENTRY: phrase(
        "The air has dragged it down to {height:.0f} km. It is about to burn up, and the mission ends."
    ),
    Halt.SPIN_TOO_FAST: phrase("It is about to spin too fast for the simulator to follow, and the flight ends here."),
    Halt.CONTROLLER_FAILED: phrase("Its control law is about to fail, and the flight ends here."),
}


def _told(text: str, now: Sample, **values: object) -> str:
    return tr(text, charge=now.battery_percent, **values)


def setbacks(story: Chronicle) -> Iterator[Milestone]:
    for part, text in UNIT_EVENTS.items():
        events = (each for each in story.events if part in each["name"] and "refused" not in each and unit_text(each))
        first_of_each = {unit_text(each): each for each in reversed(list(events))}.values()
        for event in sorted(first_of_each, key=lambda each: each["t_s"])[:MOST_OF_A_KIND]:
            view, panel = ("cutaway", "wheels") if "wheel" in event else ("chase", "sensors" * ("sensor" in event))
            yield Milestone(event["t_s"], partial(_told, text, unit=unit_text(event)), view, panel or None)
    for name, details, text in SETBACKS:
        if first := story.first(name, 0.0, **details):
            yield Milestone(
                first["t_s"], partial(_told, text), highlight="power" if "battery" in text else None, warp=2
            )
    pointed_s = story.mission["first_pointed_s"]
    if pointed_s is not None and (again := story.first("mode_changed", pointed_s, reason="tumbling")):
        text = phrase("It has lost its grip, and tumbles at {spin:.1f}° a second.")
        yield Milestone(again["t_s"], lambda now: tr(text, spin=now.spin_deg_s), highlight="wheels")


def _no_pass(story: Chronicle) -> str:
    if story.scene.flight.seeker:
        text = phrase("It has had no pass: it has never stood {elevation:g}° high over {volcano}.")
    else:
        text = phrase("It has had no pass: it has never stood {elevation:g}° high over {volcano} by day.")
    return tr(text, volcano=story.volcano, elevation=story.scene.flight.min_elevation_deg)


def _standing(story: Chronicle, now: Sample) -> str:
    if story.halt != Halt.NONE:
        return tr(HALTS[story.halt], height=now.altitude_km)
    if (story.rows["mode"] == Mode.DORMANT).all():
        text = phrase("{name} has not woken.")
    elif story.mission["lost"]:
        text = phrase("The mission is lost: {name} has been out of action for {span}.")
    elif story.mission["outcome"] == "never pointed" and now.mode != Mode.MANUAL:
        text = phrase("{name} has never come to point. It still turns at {spin:.1f}° a second.")
    else:
        text = phrase("{name} flies on, with its battery at {charge:.0f} %.")
    span = span_text(story.mission["down_s"])
    return _told(text, now, name=story.scene.spacecraft.name, span=span, spin=now.spin_deg_s)


def ending(story: Chronicle, now: Sample) -> str:
    parts = [tr("Time in flight: {span}.", span=span_text(now.t_s)), _standing(story, now)]
    if now.pictures_taken:
        parts.append(
            tr_count(
                "It has taken {count} picture, and sent down {delivered:.0f}.",
                "It has taken {count} pictures, and sent down {delivered:.0f}.",
                round(now.pictures_taken),
                delivered=now.pictures_delivered,
            )
        )
    elif not story.is_good_pass(story.rows).any():
        parts.append(_no_pass(story))
    return " ".join(parts)
