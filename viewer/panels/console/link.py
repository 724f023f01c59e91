"""The bar that says whether the spacecraft is heard, and if not, how stale the values are."""

from functools import partial

from scenes.common.errors import counted
from scenes.ground.knowledge import Knowledge
from scenes.snapshot import Operations
from viewer.common.words import age_text, clock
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
        ground, stations = operations.ground, self.scene.stations
        if ground.has_signal(t_s):
            look, status = "heard", f"● {stations[ground.stations[0]].name[:20]}, {ground.margin_db:.0f} dB to spare"
        elif ground.stations:
            look, status = (
                "caution",
                f"◐ No signal at {stations[ground.stations[0]].name[:20]}: {age_text(ground, t_s)}",
            )
        else:
            look, status = "", f"○ No contact: {age_text(ground, t_s)}"
        self.status.setText(status)
        stacked = f"{counted(len(self.live.stack), 'command')} on the stack" * bool(self.live.stack)
        self._details.setText(
            " · ".join(filter(None, (self._timing(ground, t_s), self._recorder(ground, t_s), stacked)))
        )
        restyle(self, "banner", look)

    def _timing(self, ground: Knowledge, t_s: float) -> str:
        predictor = self.live.predictor
        if ground.stations:
            ends_s = [each.end_s for each in predictor.spans if each.kind == "contact" and each.start_s <= t_s + 30]
            return f"It ends in {clock(max(0.0, max(ends_s, default=t_s) - t_s))}"
        if (coming := predictor.next_contact(t_s, ground.stations_down)) is None:
            return "No contact is foreseen"
        length = clock(coming.end_s - coming.start_s)
        return f"{coming.name[:20]} rises in {clock(coming.start_s - t_s)}, for {length}"

    def _recorder(self, ground: Knowledge, t_s: float) -> str:
        if not (ground.sample and ground.has_signal(t_s)):
            return ""
        frames = ground.sample.recorder_percent / 100 * self.scene.spacecraft.computer.recorder_frames
        pictures = round(ground.sample.pictures_taken - ground.sample.pictures_delivered)
        waiting = [f"{clock(frames * ground.trends.record_s)} of telemetry"] * bool(frames)
        waiting += [counted(pictures, "picture")] * bool(pictures)
        return f"still on board: {' and '.join(waiting)}" if waiting else "the recorder is empty"
