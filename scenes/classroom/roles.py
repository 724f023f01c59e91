"""Which seat may send what."""

from collections.abc import Collection, Sequence

from physics.commands import Command
from physics.commands.data_handling import Arm, Unschedule
from physics.commands.units import IMAGER
from physics.flight.data_handling.stored_commands import Queue, Stored

DIRECTOR = "director"
ROLES = {
    DIRECTOR: "leads the procedures, states the diagnosis, takes hints, and runs the clock",
    "attitude": "commands the modes, estimators, control laws, wheels, torquers and sensors",
    "power": "sheds load, opens the panels and restarts the computer",
    "payload": "commands the camera, the ash forecast and the recorder's playback",
}
ANY_ROLE = tuple(ROLES)
SENDERS = {  # whatever is not here is the director's
    **dict.fromkeys(("set_mode", "set_estimator", "set_controller", "uplink_orbit"), ("attitude",)),
    **dict.fromkeys(("isolate_unit", "reset_unit"), ("attitude",)),
    **dict.fromkeys(("shed_load", "deploy_panels", "reset_computer"), ("power",)),
    **dict.fromkeys(("take_picture", "uplink_forecast", "play_back"), ("payload",)),
    **dict.fromkeys(("ping", "list_schedule", "log", "acknowledge"), ANY_ROLE),
}


def roles_for_order(name: str, unit: str | None = None) -> tuple[str, ...]:
    return ("payload",) if unit == IMAGER else SENDERS.get(name, (DIRECTOR,))


def roles_for(command: Command, queue: Sequence[Stored] = ()) -> tuple[str, ...]:
    """Storing, arming or deleting a command takes the role that sending it does."""
    acting = command.acting
    if isinstance(acting, Arm):
        return roles_for_order(acting.hazard) + ("payload",) * (acting.hazard == "isolate_unit")
    if isinstance(acting, Unschedule) and (stored := Queue(tuple(queue)).find(acting.entry)):
        return tuple(dict.fromkeys((DIRECTOR, *roles_for_order(stored.order["command"], stored.order.get("unit")))))
    return roles_for_order(acting.command, getattr(acting, "unit", None))


def objection(needed: Collection[str], held: Collection[str]) -> str | None:
    if set(needed) & set(held):
        return None
    return (
        "that needs a role: take one"
        if len(needed) == len(ROLES)
        else f"that is for the {' or the '.join(needed)} seat"
    )
