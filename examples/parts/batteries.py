"""A new fault. Copy it to physics/commands/faults/, and add BATTERIES to the list in __init__.py."""

from typing import Literal

from physics.commands.faults.family import Family, Fault
from physics.model import Model, State

FLAT_J = 10_000.0


class FailBattery(Fault):
    """Short the battery, and lose nearly all its charge."""

    command: Literal["fail_battery"] = "fail_battery"
    battery: Literal["main"] = "main"

    def apply(self, model: Model, state: State) -> None:
        state.power.charge_j = min(state.power.charge_j, FLAT_J / 2)


class RestoreBattery(Fault):
    """Charge it full."""

    command: Literal["restore_battery"] = "restore_battery"
    battery: Literal["main"] = "main"

    def apply(self, model: Model, state: State) -> None:
        state.power.charge_j = model.power.capacity_j


BATTERIES = Family(
    fail=FailBattery,
    restore=RestoreBattery,
    key="battery",
    members=["main"],
    unit_name="{}_battery",
    is_fitted=lambda model, place: True,
    fault_of=lambda state, place: "flat" if state.power.charge_j < FLAT_J else None,
)
