"""Faults of the infrared imager. What each does is in `physics.spacecraft.payload.imager`."""

from typing import Annotated, Literal

from physics.commands.faults.family import Family, Fault
from physics.commands.units import IMAGER, check_imager, trust_again
from physics.keys import one_of
from physics.model import Model, State
from physics.spacecraft.sensors.unit import SUDDEN_FAULTS, SensorFault


class ImagerCommand(Fault):
    unit: Annotated[str, one_of(IMAGER)] = IMAGER


class FailImager(ImagerCommand):
    """Break the infrared imager."""

    command: Literal["fail_imager"] = "fail_imager"
    kind: Annotated[str, one_of(*SUDDEN_FAULTS)] = "dead"
    cured_by_reset: bool = False

    def apply(self, model: Model, state: State) -> None:
        check_imager(model)
        state.camera.imager_fault, state.latch_ups.imager = SensorFault[self.kind.upper()], self.cured_by_reset


class RestoreImager(ImagerCommand):
    """Mend it, and put it back in use."""

    command: Literal["restore_imager"] = "restore_imager"

    def apply(self, model: Model, state: State) -> None:
        check_imager(model)
        state.camera.imager_fault = SensorFault.NONE
        trust_again(state, IMAGER)


IMAGERS = Family(
    fail=FailImager,
    restore=RestoreImager,
    kinds=SUDDEN_FAULTS,
    key="unit",
    members=(IMAGER,),
    unit_name="{}",
    is_fitted=lambda model, _: model.camera.has_imager,
    fault_of=lambda state, _: state.camera.imager_fault.name.lower() if state.camera.imager_fault else None,
)
