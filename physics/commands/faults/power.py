"""Faults that waste power. What each does is in `physics.spacecraft.power`."""

from typing import Annotated, Literal

from pydantic import Field

from physics.commands.faults.family import Family, Fault
from physics.keys import names_of, one_of
from physics.model import Model, State
from physics.spacecraft.power import PowerFault

POWER = "power_system"


class PowerCommand(Fault):
    unit: Annotated[str, one_of(POWER)] = POWER


class FailPower(PowerCommand):
    """Waste power in a heater that is stuck on, a leak inside the battery, or a weak charger."""

    command: Literal["fail_power"] = "fail_power"
    kind: Annotated[str, one_of(*names_of(PowerFault))] = "heater"
    share: Annotated[float, Field(gt=0, le=10)] = 0.7
    """Of the mean power at nadir, or of the mean load if that is more. A charger wastes this share of what comes in."""
    cured_by_reset: bool = False
    """By `reset_computer`."""

    def apply(self, model: Model, state: State) -> None:
        power, energy = state.power, state.software.energy
        power.fault, state.latch_ups.power = PowerFault[self.kind.upper()], self.cured_by_reset
        power.wasted_w, power.wasted_share = self.share * max(energy.nadir_w, energy.mean_load_w), min(1.0, self.share)


class RestorePower(PowerCommand):
    """Mend it."""

    command: Literal["restore_power"] = "restore_power"

    def apply(self, model: Model, state: State) -> None:
        state.power.fault = PowerFault.NONE


POWER_SYSTEMS = Family(
    fail=FailPower,
    restore=RestorePower,
    kinds=names_of(PowerFault),
    key="unit",
    members=(POWER,),
    unit_name="{}",
    is_fitted=lambda model, _: True,
    fault_of=lambda state, _: state.power.fault.name.lower() if state.power.fault else None,
)
