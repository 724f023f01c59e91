"""Names, numbers and events as people read them."""

import math
import re
from collections import Counter
from collections.abc import Sequence
from typing import Any

from physics.commands import COMMANDS
from physics.commands.computer import ResetComputer
from physics.commands.data_handling import DataCommand
from physics.commands.faults import FAMILIES
from physics.flight.controllers.choice import LAWS
from physics.spacecraft.sensors.suite import SENSOR_KINDS
from scenes.common.errors import counted
from scenes.ground.knowledge import Knowledge
from scenes.languages import phrase, tr
from scenes.languages.translating import number_text
from scenes.schema.scene import Scene
from scenes.training.debrief import Debrief, Moment
from scenes.training.evidence import Evidence

COMPILING = "Compiling the physics. This takes about a minute, and happens only once."
MODE_HEADS = ("Mode", "Time", "Share")
SHORT_MODES = {"rate_acquisition": "Find rate", "attitude_acquisition": "Orient", "desaturate": "Dump"}
SHED_STAGES = ("all is on", "the camera and its downlink are off", "the camera, star tracker and GNSS are off")
ACTUATIONS = {
    "wheels": "wheels",
    "two_wheels": "two wheels and the torquers",
    "pitch_wheel": "a pitch wheel and the torquers",
    "coils": "the torquers alone",
    "magnet": "the magnet alone",
    "nothing": "nothing",
}
CHANNEL_NAMES = {"visible": phrase("Visible"), "thermal": phrase("Thermal"), "ash": phrase("Ash-enhanced")}
NO_ASH = {
    "none": phrase("No ash was found"),
    "hidden": phrase("No ash was found, but high cloud hid much of the area"),
    "not searched": phrase("The seeker saw too little of the area to tell"),
}
NAMES = {
    "svd": "vectors alone (SVD)",
    "svd_ekf": "vectors, filtered (SVD + EKF)",
    "gyro_mekf": "gyro filter (MEKF)",
    "mekf": "full filter (MEKF)",
    **{kind.name: kind.title for kind in SENSOR_KINDS},
    **{law.name: law.title for law in LAWS},
    "gnss": "GNSS receiver",
    "pid": "three-term (PID)",
    "mpc": "predictive (MPC)",
}
USERS_OWN = ("text", "cause", "title")  # details that are shown as they were written
SENTENCES = {
    "mode_changed": "Mode is now {mode}",
    "wheel_alarm": "Wheel {wheel} alarm",
    "wheel_isolated": "Wheel {wheel} isolated",
    "pointing_degraded": "Pointing degraded",
    "sensor_alarm": "{sensor} alarm",
    "sensor_isolated": "{sensor} isolated",
    "sensor_recovered": "{sensor} recovered",
    "torquer_alarm": "Torquer {axis} alarm",
    "torquer_isolated": "Torquer {axis} isolated",
    "torquer_reversed": "Torquer {axis} reversed",
    "solar_face_lost": "Solar face {face} lost",
    "estimator_changed": "Estimator is now {estimator}",
    "actuation_chosen": "Pointing with {actuation}",
    "panel_deployed": "Panel {panel} is open",
    "panel_alarm": "Panel {panel} alarm",
    "deploy_panels": "Command: deploy",
    "storm": "A geomagnetic storm, of Ap {ap:g}",
    "load_shed": "Load shed: {stage}",
    "load_restored": "Load restored: {stage}",
    "power_lost": "Blackout: the battery is empty",
    "picture_taken": "Picture {picture} taken, grade {grade}",
    "picture_delivered": "Picture {picture} delivered",
    "contact_started": "In contact with {station}",
    "contact_ended": "Contact with {station} ended",
    "set_mode": "Command: {mode} mode",
    "set_estimator": "Command: estimate with {estimator}",
    "set_controller": "Command: control with {controller}",
    "uplink_orbit": "Command: uplink the orbit",
    "isolate_unit": "Command: isolate {unit}",
    "reset_unit": "Command: reset {unit}",
    "torque": "Outside torque: a {shape}",
    "stick": "Stick moved",
    "limit_alarm": "Out of limits",
    "uplink_forecast": "Command: uplink a forecast",
    "seeker_changed": "Seeker: {seeker}",
    "ash_measured": "Ash measured: {height_km:.1f} ± {height_sigma_km:.1f} km high, about {mass_kt:.3g} kt",
    "ash_not_found": "{verdict}",
    "hint": "Hint taken",
    "upset": "Fault: a particle upsets the computer",
    "computer_restarted": "The computer restarted",
    "command_accepted": "Command {number} accepted",
    "command_stored": "Stored as entry {entry}, for {execute_at}: {order}",
    "command_done": "Done: {order}",
    "command_failed": "Failed: {order}",
    "command_lost": "Lost on the way up: {order}",
    "schedule_listed": "The queue holds {count}",
    "station_down": "{station} is out of service",
    "station_up": "{station} is back in service",
    "ground_alarm": "{text}",
    "diagnose": "Diagnosis: {cause}",
    "log": "Log: {text}",
    "open_procedure": "Procedure opened: {title}",
    "step": "Procedure step: {outcome}",
    "acknowledge": "Alarms acknowledged",
}


def spoken(name: str) -> str:
    return NAMES.get(name) or re.sub(r"(wheel|panel|station)(?=\d)", r"\1 ", name.replace("_", " ")).strip()


def capitalised(text: str) -> str:
    return text[:1].upper() + text[1:]


def titled(name: str) -> str:
    return capitalised(spoken(name))


def short_mode(mode: str) -> str:
    """As a button names it."""
    return SHORT_MODES.get(mode) or titled(mode)


def figure(value: float | None, digits: int = 3) -> str:
    return "–" if value is None or math.isnan(value) else f"{value:.{digits}g}" if abs(value) < 1000 else f"{value:.0f}"


def clock(t_s: float) -> str:
    minutes, seconds = divmod(int(abs(t_s) + 1e-6), 60)
    return f"{minutes // 60}:{minutes % 60:02}:{seconds:02}" if minutes >= 60 else f"{minutes}:{seconds:02}"


def long_span(span_s: float) -> str:
    if math.isinf(days := span_s / 86400):
        return "over 1000 years"
    return f"{figure(days)} days" if days < 730 else f"{figure(days / 365.25)} years"


def verdict(met: bool | None) -> str:
    return "" if met is None else "met" if met else "MISSED"


def measured_text(check: dict[str, Any]) -> str:
    """Of a requirement in a summary. No figure is reached with confidence by a spacecraft that is down too often."""
    if (down := check.get("share_down") or 0) > 1 - check.get("confidence", 0):
        return f"down {100 * down:.0f} % of the time"
    return figure(check["measured"])


def mode_rows(summary: dict[str, Any]) -> list[tuple[str, str, str]]:
    spans_s = summary["time_in_mode_s"]
    return [
        (titled(name), clock(each), f"{100 * each / sum(spans_s.values()):.1f} %") for name, each in spans_s.items()
    ]


def departure_text(departed_s: float) -> str:
    return f"Flown again here, the flight departs from its recording at {departed_s:g} s."


def place_text(latitude_deg: float, longitude_deg: float) -> str:
    return f"{abs(latitude_deg):.2f}° {'NS'[latitude_deg < 0]}, {abs(longitude_deg):.2f}° {'EW'[longitude_deg < 0]}"


def ash_figures(ash: dict[str, Any]) -> dict[str, str]:
    """Of one finding in a summary. Each doubt is one standard deviation."""
    mass_doubt = (
        tr("or far more") if ash["is_lower_bound"] else tr("to a factor of {factor:.1f}", factor=ash["mass_factor"])
    )
    drift_sigma_m_s = max(ash["east_sigma_m_s"], ash["north_sigma_m_s"])
    return {
        "Centre": f"{place_text(ash['latitude_deg'], ash['longitude_deg'])} ± {ash['position_sigma_km']:.0f} km",
        "Height": f"{number_text(ash['height_km'], '.1f')} ± {number_text(ash['height_sigma_km'], '.1f')} km",
        "Drift": tr(
            "{speed:.0f} ± {doubt:.0f} m/s toward {bearing:.0f}°",
            speed=ash["speed_m_s"],
            doubt=drift_sigma_m_s,
            bearing=ash["toward_deg"],
        ),
        "Mass": f"{figure(ash['mass_kt'])} kt, {mass_doubt}",
    }


def finding(ash: dict[str, Any]) -> str:
    if not ash["found"]:
        return f"{NO_ASH[ash['verdict']]}."
    figures = "; ".join(f"{name.lower()} {text}" for name, text in ash_figures(ash).items())
    return f"The seeker found ash: {figures}." + " Part of it was out of sight." * (not ash["is_whole"])


def _fault_sentence(event: dict[str, Any]) -> str | None:
    kind = COMMANDS.get(event["name"])
    for family in FAMILIES:
        if kind in (family.fail, family.restore):
            unit = spoken(family.unit_name.format(event[family.key]))
            detail = f", {event['kind']}" if "kind" in event else ""
            return f"Fault: {unit}{detail}" if kind is family.fail else f"{unit} mended"
    return None


def order_text(keys: dict[str, Any]) -> str:
    """Of a command, as a scene writes it."""
    if keys["command"] == "schedule":
        return f"at {clock(keys['execute_at_s'])}, {order_text(keys['order'])}"

    def argument(key: str, value: Any) -> str:
        if isinstance(value, list):
            return ", ".join(argument("", each) for each in value) or "nothing"
        if isinstance(value, bool):
            return f"{spoken(key)} {'on' if value else 'off'}"
        return spoken(value) if isinstance(value, str) else f"{spoken(key)} {value:g}".strip()

    arguments = "; ".join(argument(key, value) for key, value in keys.items() if key != "command")
    return spoken(keys["command"]) + f": {arguments}" * bool(arguments)


def link_outcome(link: dict[str, Any]) -> str:
    """Of a summary."""
    states = Counter(each["state"] for each in link["commands"]) + Counter(refused=link["refused"])
    commands = ", ".join(f"{count} {state}" for state, count in states.items()) or "none"
    received = f"{counted(link['frames_received'], 'frame')} and {counted(link['pictures_received'], 'picture')}"
    waiting = f"{counted(link['frames_on_board'], 'frame')} and {counted(link['pictures_on_board'], 'picture')}"
    return f"The ground received {received}; {waiting} are still on board. Commands: {commands}."


def sentence(event: dict[str, Any], stations: Sequence[str] = ()) -> str:
    details = {key: spoken(value) if isinstance(value, str) else value for key, value in event.items()}
    if number := event.get("station"):
        details["station"] = stations[number - 1] if number <= len(stations) else f"station {number}"
    if "actuation" in event:
        details["actuation"] = ACTUATIONS[event["actuation"]]
    if "verdict" in event:
        details["verdict"] = NO_ASH[event["verdict"]]
    if "stage" in event:
        details["stage"] = SHED_STAGES[event["stage"]]
    details |= {key: event[key] for key in USERS_OWN if key in event}
    if "order" in event:
        details |= {"order": order_text(event["order"]), "execute_at": clock(event.get("execute_at_s", 0))}
    if "entries" in event:
        details["count"] = counted(len(event["entries"]), "command")
    if issubclass(COMMANDS.get(event["name"], object), DataCommand | ResetComputer):
        keys = {key: value for key, value in event.items() if key in COMMANDS[event["name"]].model_fields}
        text = f"Command: {order_text(keys | {'command': event['name']})}"
    else:
        text = _fault_sentence(event) or SENTENCES.get(event["name"], titled(event["name"])).format(**details)
    text += f" ({event['reason']})" if event.get("reason", "commanded") != "commanded" else ""
    text += f", by {event['by']}" if "by" in event else ""
    text += f". Refused: {event['refused']}" if "refused" in event else ""
    return capitalised(text)


def worth_a_line(events: Sequence[dict[str, Any]], before: Sequence[dict[str, Any]] = ()) -> list[dict[str, Any]]:
    """Not a tour's steps, nor acceptances; and of moves in a row, only the first. `before` came just before them."""
    names = [before[-1]["name"] if before else "", *(each["name"] for each in events)]
    return [
        each
        for each, earlier in zip(events, names, strict=False)
        if each["name"] not in ("tour_step", "command_accepted")
        and not (each["name"] == earlier and earlier in ("stick", "actuate"))
    ]


def rules_text(scene: Scene) -> str:
    """Of a drill. Any other scene has none."""
    if scene.drill is None:
        return ""
    return (
        f"You have {clock(scene.time.duration_s)} of flight on {scene.spacecraft.name}, and time may be sped up. "
        f"To pass, meet every objective and keep {scene.drill.pass_score:g} points."
    )


def debrief_headline(debrief: Debrief) -> str:
    result = debrief.result
    return f"{'Passed' if result.passed else 'Not passed'}: {result.score:g} of 100{', rewound' * debrief.rewound}."


def reaction_text(debrief: Debrief) -> str:
    if debrief.reaction_s is None:
        return f"No action followed the {debrief.reaction_from}."
    return f"Reaction time: {debrief.reaction_s:.0f} s from the {debrief.reaction_from}."


def diagnosis_text(evidence: Evidence) -> str:
    stated = f"You stated: {evidence.stated}." if evidence.stated else "You stated none."
    verdict = "You found it." if evidence.stated == evidence.cause else stated
    began = "" if evidence.began_s is None else f" It began at {clock(evidence.began_s)}."
    return f"The cause: {evidence.cause}. {verdict}{began} {evidence.explanation}".strip()


def age_text(ground: Knowledge, t_s: float) -> str:
    return "nothing heard yet" if ground.frame is None else f"last heard {clock(ground.age_s(t_s))} ago"


def moment_text(moment: Moment) -> str:
    return moment.what if isinstance(moment.what, str) else sentence(moment.what)


MODE_MEANINGS = {
    "detumble": "Stop a tumble with the magnetorquers alone.",
    "nadir": "Point the camera straight down.",
    "target": "Hold the camera on the ash cloud.",
    "sun": "Turn the solar cells to the Sun.",
    "hold": "Keep the present attitude against the stars.",
    "manual": "Drive the wheels yourself, with the keys or a stick.",
    "idle": "Keep the wheels turning, and point at nothing.",
}
