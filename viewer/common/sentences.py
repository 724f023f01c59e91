"""Events and commands as the lines of a log."""

from collections.abc import Sequence
from typing import Any

from physics.commands import COMMANDS
from physics.commands.computer import ResetComputer
from physics.commands.data_handling import DataCommand
from physics.commands.faults import FAMILIES
from scenes.common.errors import counted
from viewer.common.words import ACTUATIONS, NO_ASH, SHED_STAGES, capitalised, clock, spoken, titled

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
