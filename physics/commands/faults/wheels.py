"""Faults of a wheel. What each does is in `physics.spacecraft.wheels`."""

from typing import Annotated, Literal

from physics.bus import MAX_WHEELS
from physics.commands.faults.family import Family, Fault
from physics.commands.units import check_wheel, trust_again
from physics.keys import names_of, one_of
from physics.model import Model, State
from physics.spacecraft.wheels import WheelFault


class WheelCommand(Fault):
    wheel: int
    """Counted from 1."""

    def check(self, wheel_count: int, fitted_sensors: set[str]) -> None:
        check_wheel(self.wheel, wheel_count)


class FailWheel(WheelCommand):
    """Break a wheel."""

    command: Literal["fail_wheel"] = "fail_wheel"
    kind: Annotated[str, one_of(*names_of(WheelFault))] = "seize"
    cured_by_reset: bool = False

    def apply(self, model: Model, state: State) -> None:
        wheel = state.body.wheels[self.wheel - 1]
        wheel.fault, wheel.wear_nm = WheelFault[self.kind.upper()], 0.0
        state.latch_ups.wheels[self.wheel - 1] = self.cured_by_reset


class RestoreWheel(WheelCommand):
    """Mend a wheel, and put it back in use."""

    command: Literal["restore_wheel"] = "restore_wheel"

    def apply(self, model: Model, state: State) -> None:
        state.body.wheels[self.wheel - 1].fault = WheelFault.NONE
        trust_again(state, f"wheel{self.wheel}")


def _fault_of(state: State, place: int) -> str | None:
    fault = state.body.wheels[place].fault
    return fault.name.lower() if fault else None


WHEELS = Family(
    fail=FailWheel,
    restore=RestoreWheel,
    kinds=names_of(WheelFault),
    key="wheel",
    members=range(1, MAX_WHEELS + 1),
    unit_name="wheel{}",
    is_fitted=lambda model, place: place < model.wheels.count,
    fault_of=_fault_of,
)
