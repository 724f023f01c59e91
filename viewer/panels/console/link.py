"""The bar that says whether the spacecraft is heard, and if not, how stale the values are."""

from functools import partial

from scenes.snapshot import Operations
from viewer.common.operating import link_details, link_status
from viewer.panels.base import Cockpit
from viewer.panels.console.base import ConsolePanel
from viewer.widgets import button, label, restyle, row


class LinkPanel(ConsolePanel):
    def __init__(self, cockpit: Cockpit) -> None:
        super().__init__(cockpit)
        self.status, self._details = label(role="strong"), label(role="muted")
        self._details.setMinimumWidth(1)
        keys = {name: cockpit.inputs.keyboard.text(name) or "none" for name in ("next_contact", "console")}
        self.skip = button(
            "Skip to the next contact", partial(cockpit.act, "next_contact"), f"Key: {keys['next_contact']}"
        )
        explains = f"Change between the console and the cockpit. Key: {keys['console']}"
        layout = row(
            self.status, self._details, self.skip, button("Layout", partial(cockpit.act, "console"), explains), margin=3
        )
        layout.setSpacing(10)
        layout.setStretch(1, 1)
        self.setLayout(layout)

    def show_ground(self, operations: Operations, t_s: float) -> None:
        look, status = link_status(self.scene, operations.ground, t_s)
        self.status.setText(status)
        self._details.setText(
            link_details(self.scene, self.live.predictor, operations.ground, t_s, len(self.live.stack))
        )
        restyle(self, "banner", look)
