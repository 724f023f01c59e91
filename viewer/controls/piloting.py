"""The actions that become commands, or change the pace of a flight."""

from collections.abc import Callable
from functools import partial

from physics.commands.notes import Acknowledge
from physics.commands.operations import SetMode, TakePicture, UplinkOrbit
from physics.commands.panels import DeployPanels
from scenes.flying.seat import Seat
from viewer.controls.actions import MODE_BINDINGS, OTHER_UNITS

REWIND_S = 10.0


def _set_mode(mode: str, seat: Seat) -> None:
    seat.send(SetMode(mode=mode))


FLIGHT_ACTIONS: dict[str, Callable[[Seat], object]] = {
    **{f"mode_{mode}": partial(_set_mode, mode) for mode in MODE_BINDINGS},
    **{f"wheel_{number}": partial(Seat.toggle_fault, unit=f"wheel{number}") for number in range(1, 5)},
    **{f"fault_{unit}": partial(Seat.toggle_fault, unit=unit) for unit in OTHER_UNITS},
    "pause": lambda seat: seat.pause(not seat.is_paused),
    "slower": lambda seat: seat.shift_warp(-1),
    "faster": lambda seat: seat.shift_warp(1),
    "step": Seat.single_step,
    "next_pass": Seat.warp_to_pass,
    "next_contact": Seat.warp_to_contact,
    "rewind": lambda seat: seat.jump_to(seat.latest.t_s - REWIND_S),
    "take_picture": lambda seat: seat.send(TakePicture()),
    "uplink_orbit": lambda seat: seat.send(UplinkOrbit()),
    "deploy_panels": lambda seat: seat.send(DeployPanels()),
    "acknowledge": lambda seat: seat.send(Acknowledge()),
}
TELECOMMAND_ACTIONS = (*(f"mode_{mode}" for mode in MODE_BINDINGS), "take_picture", "uplink_orbit", "deploy_panels")
