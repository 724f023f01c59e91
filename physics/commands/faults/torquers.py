"""Faults of a magnetorquer."""

from typing import Annotated, Literal

from physics.commands.faults.family import Family, Fault
from physics.commands.units import AXIS_NAMES, trust_again
from physics.geometry.vectors import as_vector
from physics.keys import one_of
from physics.model import Model, State

RESPONSES = {"dead": 0.0, "reversed": -1.0}  # what each fault multiplies the dipole by


class TorquerCommand(Fault):
    axis: Annotated[str, one_of(*AXIS_NAMES)]

    def set_response(self, state: State, response: float) -> None:
        responses = list(state.torquers.response)
        responses[AXIS_NAMES.index(self.axis)] = response
        state.torquers.response = as_vector(responses)


class FailTorquer(TorquerCommand):
    """Break a magnetorquer."""

    command: Literal["fail_torquer"] = "fail_torquer"
    kind: Annotated[str, one_of(*RESPONSES)] = "dead"

    def apply(self, model: Model, state: State) -> None:
        self.set_response(state, RESPONSES[self.kind])


class RestoreTorquer(TorquerCommand):
    """Mend a magnetorquer, and put it back in use."""

    command: Literal["restore_torquer"] = "restore_torquer"

    def apply(self, model: Model, state: State) -> None:
        self.set_response(state, 1.0)
        trust_again(state, f"torquer_{self.axis}")


def _fault_of(state: State, place: int) -> str | None:
    return next((kind for kind, response in RESPONSES.items() if state.torquers.response[place] == response), None)


TORQUERS = Family(
    fail=FailTorquer,
    restore=RestoreTorquer,
    kinds=tuple(RESPONSES),
    key="axis",
    members=AXIS_NAMES,
    unit_name="torquer_{}",
    is_fitted=lambda model, place: model.torquers.max_dipole_a_m2[place] > 0,
    fault_of=_fault_of,
)
