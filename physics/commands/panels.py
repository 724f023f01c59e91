"""The telecommand that opens the panels."""

from typing import Annotated, ClassVar, Literal

from pydantic import Field

from physics.commands.base import Refusal, Telecommand
from physics.flight.deployment import PATIENCE
from physics.geometry.shadows import MAX_PANELS
from physics.model import Model, State

PanelNumber = Annotated[int, Field(ge=1, le=MAX_PANELS)]


def missing_panel(number: int, count: int) -> str | None:
    has = f"panels 1 to {count}" if count else "no panels"
    return f"panel {number} does not exist: this spacecraft has {has}" if number > count else None


def place_of(model: Model, number: int) -> int:
    if problem := missing_panel(number, model.surface.layout.panel_count):
        raise Refusal(problem)
    return number - 1


class DeployPanels(Telecommand):
    """Release the stowed panels, which then swing open."""

    is_hazardous: ClassVar[bool] = True
    command: Literal["deploy_panels"] = "deploy_panels"
    panel: PanelNumber | None = None
    """Counted from 1. Left out, it is all of them."""

    def apply(self, model: Model, state: State) -> None:
        layout, deployment = model.software.layout, state.software.deployment
        places = [place_of(model, self.panel)] if self.panel else range(layout.panel_count)
        if not (stowed := [place for place in places if deployment.folded[place]]):
            raise Refusal(f"panel {self.panel} is open" if self.panel else "no panel is stowed")
        for place in stowed:
            panel = state.structure.panels[place]
            panel.is_stuck = panel.is_stuck and not (panel.is_released and panel.frees_on_retry)
            state.structure.is_opening = panel.is_released = True
            deployment.is_released[place] = True
            deployment.due_s[place] = state.tick * model.step_s + PATIENCE * layout.hinges[place].opening_s
