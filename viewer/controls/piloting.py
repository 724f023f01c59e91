"""The actions that become commands, or change the pace of a flight."""

from collections.abc import Callable
from functools import partial

from physics.commands import Command
from physics.commands.faults import BREAKABLES
from physics.commands.operations import Acknowledge, SetMode, TakePicture
from physics.commands.torques import Stick
from physics.model import State
from scenes.flying.live import LiveFlight
from viewer.controls.actions import MODE_BINDINGS, OTHER_UNITS
from viewer.controls.inputs import Deflection

REWIND_S = 10.0


def _opposite_of_now(state: State, unit: str) -> Command:
    """The command that breaks a sound unit, or mends a broken one."""
    breakable = BREAKABLES[unit]
    return breakable.restoring() if breakable.fault(state) else breakable.failing()


def toggle_fault(live: LiveFlight, unit: str, source: str = "user") -> None:
    if live.scene.drill:
        live.messages.put("In a drill, only the instructor's window can break or mend a unit.")
    else:  # decided on the physics thread, so that two quick presses undo each other
        live.submit_for(source, lambda: live.flight.send(_opposite_of_now(live.flight.simulation.state, unit), source))


def toggle_pause(live: LiveFlight) -> None:
    live.pacer.paused = not live.pacer.paused


def _set_mode(mode: str, live: LiveFlight) -> None:
    live.send(SetMode(mode=mode))


FLIGHT_ACTIONS: dict[str, Callable[[LiveFlight], object]] = {
    **{f"mode_{mode}": partial(_set_mode, mode) for mode in MODE_BINDINGS},
    **{f"wheel_{number}": partial(toggle_fault, unit=f"wheel{number}") for number in range(1, 5)},
    **{f"fault_{unit}": partial(toggle_fault, unit=unit) for unit in OTHER_UNITS},
    "pause": toggle_pause,
    "slower": lambda live: live.shift_warp(-1),
    "faster": lambda live: live.shift_warp(1),
    "step": lambda live: live.pacer.single_step(),
    "next_pass": LiveFlight.warp_to_pass,
    "rewind": lambda live: live.jump_to(live.latest.t_s - REWIND_S),
    "take_picture": lambda live: live.send(TakePicture()),
    "acknowledge": lambda live: live.send(Acknowledge()),
}


class Hand:
    """Sends the stick's position when it changes."""

    def __init__(self, live: LiveFlight) -> None:
        self._live, self._sent = live, Stick()

    def hold(self, deflection: Deflection) -> None:
        stick, live = Stick.model_validate(deflection), self._live
        if live.is_frozen:
            return
        if stick != self._sent:
            self._sent = stick
            live.send(stick)
        elif stick == Stick() and any(live.latest.state.software.stick_nm) and not live.is_model_answer:
            live.pacer.submit(self._let_go, publish=False)

    def _let_go(self) -> None:
        """Resuming, or taking over after a rewind, can leave a push on that no hand is holding."""
        flight = self._live.flight
        last = next((each for each in reversed(flight.commands) if isinstance(each.command, Stick)), None)
        if last and last.source == "user" and last.command != Stick() and flight.tick >= flight.furthest_tick:
            flight.send(Stick())
