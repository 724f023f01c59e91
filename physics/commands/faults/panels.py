"""Faults of a panel."""

from typing import Annotated, Literal

from physics.commands.faults.family import Family, Fault
from physics.commands.panels import PanelNumber, place_of
from physics.geometry.shadows import BOX_FACETS, MAX_PANELS
from physics.keys import one_of
from physics.model import Model, State

KINDS = ("stuck", "switch", "cells")


def _lose_cells(state: State, place: int, are_lost: bool) -> None:
    for side in range(2):
        state.power.face_lost[BOX_FACETS + 2 * place + side] = are_lost


class FailPanel(Fault):
    """Stick a panel's hinge where it is, break its latch's switch, or cut the wire from its cells."""

    command: Literal["fail_panel"] = "fail_panel"
    panel: PanelNumber
    kind: Annotated[str, one_of(*KINDS)] = "stuck"
    cured_by_reset: bool | None = None
    """Releasing it a second time frees a stuck hinge."""

    def apply(self, model: Model, state: State) -> None:
        panel = state.structure.panels[place := place_of(model, self.panel)]
        if self.kind == "stuck":
            panel.is_stuck, panel.frees_on_retry = True, bool(self.cured_by_reset)
        elif self.kind == "switch":
            panel.switch_is_broken = True
        else:
            _lose_cells(state, place, True)


class RestorePanel(Fault):
    """Mend it. If it was released, it goes on opening."""

    command: Literal["restore_panel"] = "restore_panel"
    panel: PanelNumber

    def apply(self, model: Model, state: State) -> None:
        panel = state.structure.panels[place := place_of(model, self.panel)]
        panel.is_stuck = panel.switch_is_broken = False
        _lose_cells(state, place, False)


def _fault_of(state: State, place: int) -> str | None:
    panel = state.structure.panels[place]
    faults = panel.is_stuck, panel.switch_is_broken, state.power.face_lost[BOX_FACETS + 2 * place]
    return next((kind for kind, has_it in zip(KINDS, faults, strict=True) if has_it), None)


PANELS = Family(
    fail=FailPanel,
    restore=RestorePanel,
    kinds=KINDS,
    key="panel",
    members=range(1, MAX_PANELS + 1),
    unit_name="panel{}",
    is_fitted=lambda model, place: place < model.surface.layout.panel_count,
    fault_of=_fault_of,
)
