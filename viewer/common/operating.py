"""What an operator's console says, in the window and in a browser alike. It is all from what the ground knows."""

from collections.abc import Collection, Sequence
from itertools import takewhile
from typing import Any

from physics.commands import Command
from physics.commands.data_handling import ARMED_FOR_S, Arm
from physics.geometry.time import utc_texts
from physics.outputs.sample import Sample
from scenes.common.errors import counted
from scenes.common.events import Event
from scenes.dictionary.entry import Parameter
from scenes.dictionary.parameters import GROUPS, telemetry_of
from scenes.ground.history import Verified
from scenes.ground.knowledge import Knowledge
from scenes.ground.pass_predictor import PassPredictor, Span
from scenes.link.walking import Walk
from scenes.schema.conditions import parse_condition
from scenes.schema.procedures import Procedure, Step
from scenes.schema.scene import Scene
from scenes.schema.training import Drill, Objective
from scenes.training.alarms import level_of
from scenes.training.marks import Mark, Marks
from viewer import palette
from viewer.common.sentences import order_text, sentence
from viewer.common.words import age_text, capitalised, clock, figure, spoken

MOST_PLOTS, HISTORY_SHOWN, SPANS_SHOWN, LOG_LINES, SEARCHED_EVENTS, LATE_S = 6, 60, 16, 150, 500, 10.0
FIRST_GROUPS = ("Power", "Data handling, with a limited link", "The software's state", "Wheels and torquers")
STATE_COLOURS = {
    "sent": palette.CAUTION,
    "accepted": palette.ACCENT,
    "done": palette.GOOD,
    "failed": palette.WARNING,
    "lost": palette.WARNING,
}
LEVEL_LOOKS = {"warning": ("▲ ", palette.WARNING), "caution": ("△ ", palette.CAUTION), None: ("", palette.TEXT)}
STEP_LOOKS = {"confirm": ("✓", palette.GOOD), "branch": ("↳", palette.CAUTION), "skip": ("✕", palette.WARNING)}
STANDINGS = {
    "unsent": "Send the command.",
    "failed": "▲ The command did not work. Send it again, or skip the step.",
    "waiting": "Waiting for the telemetry…",
    "as expected": "✓ As expected.",
    "otherwise": "▲ Not as expected.",
}
SENDING_IS_DUE = ("unsent", "failed", "otherwise")


# The link.


def link_status(scene: Scene, ground: Knowledge, t_s: float) -> tuple[str, str]:
    """The bar's look, and its words."""
    if ground.is_wired:
        return "heard", "● Direct line"
    if not ground.stations:
        return "", f"○ No contact: {age_text(ground, t_s)}"
    station = scene.stations[ground.stations[0]].name[:20]
    if ground.has_signal(t_s):
        return "heard", f"● {station}, {ground.margin_db:.0f} dB to spare"
    return "caution", f"◐ No signal at {station}: {age_text(ground, t_s)}"


def link_details(scene: Scene, predictor: PassPredictor, ground: Knowledge, t_s: float, stacked: int) -> str:
    parts = (
        ["In this scene, the console needs no station"]
        if ground.is_wired
        else [_timing(predictor, ground, t_s), _on_board(scene, ground, t_s)]
    )
    return " · ".join(filter(None, (*parts, f"{counted(stacked, 'command')} on the stack" * bool(stacked))))


def _timing(predictor: PassPredictor, ground: Knowledge, t_s: float) -> str:
    if ground.stations:
        ends_s = [each.end_s for each in predictor.spans if each.kind == "contact" and each.start_s <= t_s + 30]
        return f"It ends in {clock(max(0.0, max(ends_s, default=t_s) - t_s))}"
    if (coming := predictor.next_contact(t_s, ground.stations_down)) is None:
        return "No contact is foreseen"
    return f"{coming.name[:20]} rises in {clock(coming.start_s - t_s)}, for {clock(coming.end_s - coming.start_s)}"


def _on_board(scene: Scene, ground: Knowledge, t_s: float) -> str:
    if not (ground.sample and ground.has_signal(t_s)):
        return ""
    frames = ground.sample.recorder_percent / 100 * scene.spacecraft.computer.recorder_frames
    pictures = round(ground.sample.pictures_taken - ground.sample.pictures_delivered)
    waiting = [f"{clock(frames * ground.trends.record_s)} of telemetry"] * bool(frames)
    waiting += [counted(pictures, "picture")] * bool(pictures)
    return f"still on board: {' and '.join(waiting)}" if waiting else "the recorder is empty"


# Values.


def shown_parameters(fitted: Collection[str]) -> dict[str, list[Parameter]]:
    """The telemetry, under its headings, with what an operator looks at first on top."""
    names = {each.name for each in telemetry_of(fitted)} - {"t_s"}
    groups = {
        title.partition(",")[0]: [each for entry in GROUPS[title] for each in entry.parameters() if each.name in names]
        for title in dict.fromkeys((*FIRST_GROUPS, *GROUPS))
    }
    return {title: parameters for title, parameters in groups.items() if parameters}


def limits_text(low: float | None, high: float | None) -> str:
    if low is not None and high is not None:
        return f"{figure(low)} to {figure(high)}"
    return f"≥ {figure(low)}" if low is not None else "" if high is None else f"≤ {figure(high)}"


def reading(parameter: Parameter, sample: Sample, low: float | None, high: float | None) -> tuple[str, bool]:
    """Its words, and whether it is out of limits."""
    value = parameter.value_in(sample)
    text = spoken(parameter.state_in(sample)) if parameter.states else f"{figure(value)} {parameter.unit}".rstrip()
    is_out = (low is not None and value < low) or (high is not None and value > high)
    return "▲ " * is_out + text, is_out


def freshness(ground: Knowledge, t_s: float) -> str:
    return "VALUES, LIVE" if ground.has_signal(t_s) else f"VALUES, STALE: {age_text(ground, t_s).upper()}"


# Commands.


def command_text(keys: dict[str, Any]) -> str:
    return capitalised(order_text(keys))


def history_line(sent: Verified) -> tuple[str, str, str]:
    waits = f" Stored as entry {sent.entry}." * (sent.state == "accepted" and sent.entry > 0)
    reason = f" {capitalised(sent.reason)}." * bool(sent.reason)
    return clock(sent.sent_s), sent.state, f"{command_text(sent.command.keys)}.{waits}{reason}"


def armed_hazard(ground: Knowledge, t_s: float) -> str:
    """By the ground's own record, so that a spacecraft that cannot answer can still be commanded."""
    for each in reversed(ground.history.commands):
        if t_s - each.sent_s > ARMED_FOR_S or each.command.acting.is_hazardous:
            break
        if isinstance(each.command, Arm):
            return each.command.hazard if each.state not in ("failed", "lost") else ""
    return ""


def hazard_of(command: Command | None) -> str:
    return command.acting.command if command and command.acting.is_hazardous else ""


def who_sent_what(ground: Knowledge) -> list[tuple[str, str, str, str]]:
    """The time, the sender, the words and the result of all that operators did."""
    rows = []
    for event in (each for each in ground.events if each["source"] == "user"):
        what = sentence({key: value for key, value in event.items() if key not in ("by", "refused")})
        result = f"refused: {event['refused']}" if "refused" in event else ""
        if "number" in event:
            sent = ground.history[event["number"]]
            what, result = command_text(sent.command.keys), ": ".join(filter(None, (sent.state, sent.reason)))
        rows.append((clock(event["t_s"]), event.get("by", "the scene"), what, result))
    return rows


# The plan.


def spans_ahead(predictor: PassPredictor, t_s: float) -> list[Span]:
    return [each for each in predictor.spans if each.end_s > t_s and each.kind != "eclipse"][:SPANS_SHOWN]


def span_colour(span: Span) -> str:
    return palette.GOOD if span.kind == "contact" else palette.ORANGE if span.is_good else palette.MUTED


def span_line(scene: Scene, span: Span, ground: Knowledge) -> tuple[str, ...]:
    what = f"Contact, {span.name[:20]}" if span.kind == "contact" else span.name[:20] + _prospect(scene, span, ground)
    utc = utc_texts(scene.time.start_utc, span.start_s)[0][11:16]
    return clock(span.start_s), utc, clock(span.end_s - span.start_s), f"{span.peak_deg:.0f}°", what


def _prospect(scene: Scene, span: Span, ground: Knowledge) -> str:
    earliest_s = span.start_s - 2 * scene.flight.pre_slew_s - 1
    if any(earliest_s < each.execute_at_s < span.end_s - 1 for each in ground.history.queue):
        return ": stored on board"
    return "" if span.is_good else ": too low" if span.peak_deg < scene.flight.min_elevation_deg else ": in the dark"


# Procedures.


def step_details(step: Step, sample: Sample | None) -> str:
    lines = [f"Send: {order_text(step.send.order.keys)}"] if step.send else []
    if step.expect:
        lines.append(f"Expect: {step.expect}")
    if step.expect and sample:
        readings = {
            each.name: spoken(each.state_in(sample)) if each.states else figure(each.value_in(sample))
            for each in parse_condition(step.expect).parameters
        }
        lines.append(f"Last heard: {', '.join(f'{name} {text}' for name, text in readings.items())}")
    return "\n".join(lines)


def standing_text(step: Step, standing: str) -> str:
    return STANDINGS[standing] if step.send or step.expect else "Confirm it when it is done."


def step_lines(procedure: Procedure, walk: Walk | None) -> list[tuple[str, str, str]]:
    """Each step's mark and number, its text, and its colour."""
    marks = (
        {each.place: STEP_LOOKS[each.outcome] for each in walk.trail} | {walk.place: ("▶", palette.TEXT)}
        if walk
        else {}
    )
    looks = [marks.get(place, ("", palette.MUTED)) for place in range(len(procedure.steps))]
    return [(f"{mark} {place + 1}", procedure.steps[place].text, colour) for place, (mark, colour) in enumerate(looks)]


# The log, and its alarms.


def log_line(event: Event, stations: Sequence[str]) -> tuple[str, str]:
    """Its words, and its colour."""
    mark, colour = LEVEL_LOOKS[level_of(event)]
    heard = f" · heard at {clock(event['received_s'])}" if event.get("received_s", 0) > event["t_s"] + LATE_S else ""
    return f"{clock(event['t_s'])}  {mark}{sentence(event, stations)}{heard}", colour


def worst_alarm(events: Sequence[Event], stations: Sequence[str]) -> tuple[str, str] | None:
    """Its level and its words, of those since the last acknowledgement."""
    latest = takewhile(lambda each: each["name"] != "acknowledge", reversed(events[-SEARCHED_EVENTS:]))
    if not (alarms := [each for each in latest if level_of(each)]):
        return None
    worst = next((each for each in alarms if level_of(each) == "warning"), alarms[0])
    level, others = level_of(worst) or "", f", and {len(alarms) - 1} more" * (len(alarms) > 1)
    return level, f"{level.upper()}: {sentence(worst, stations)}{others}"


# A drill.


def _progress(objective: Objective, mark: Mark, t_s: float) -> str:
    if mark.reached_s is not None:
        return f"☑ {objective.text}"
    if mark.since_s is None:
        return f"☐ {objective.text}"
    return f"☐ {objective.text} ({t_s - mark.since_s:.0f} of {objective.for_s:g} s)"


def drill_lines(drill: Drill, marks: Marks, t_s: float, are_hidden: bool) -> list[str]:
    lines = [_progress(*each, t_s) for each in zip(drill.objectives, marks.objectives, strict=True)]
    lines += [
        f"{'Limit:' if mark.reached_s is None else '✕ Broken:'} {each.text}"
        for each, mark in zip(drill.limits, marks.limits, strict=True)
    ]
    return lines + ["The marks show when the drill is over."] * are_hidden
