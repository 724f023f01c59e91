"""The contacts and passes ahead. The imaging of a pass is planned here."""

from physics.geometry.time import utc_texts
from scenes.ground.pass_predictor import Span
from scenes.ground.planning import imaging_plan
from scenes.snapshot import Operations
from viewer import palette
from viewer.common.words import clock
from viewer.panels.base import Cockpit
from viewer.panels.console.base import ConsolePanel
from viewer.widgets import button, column, label, row
from viewer.widgets.tables import LiveTable

SHOWN = 16
ADVICE = "Choose a pass. Its two commands go on the stack, on the Commands tab, to be sent in a contact before it."


class PlanPanel(ConsolePanel):
    def __init__(self, cockpit: Cockpit) -> None:
        super().__init__(cockpit)
        self.table, self.spans = LiveTable(["From", "UTC", "For", "Peak", "What"]), list[Span]()
        self.table.itemSelectionChanged.connect(self.live.publish_again)
        self.plan = button("Plan imaging", self._plan, primary=True)
        (foot := row(label(ADVICE, "muted", True), self.plan)).setStretch(0, 1)
        self.setLayout(column(self.table, foot, margin=4))

    @property
    def _chosen(self) -> Span | None:
        place = self.table.chosen
        return self.spans[place] if place is not None and self.spans[place].kind == "pass" else None

    def _plan(self) -> None:
        if coming := self._chosen:
            self.live.stack += imaging_plan(self.scene, coming, self.live.latest.t_s)
            self.live.messages.put("Two commands are on the stack. Send them from the Commands tab, in a contact.")
            self.table.clearSelection()

    def _line(self, span: Span, stored_s: list[float]) -> tuple[str, ...]:
        what = f"Contact, {span.name[:20]}" if span.kind == "contact" else span.name[:20]
        if span.kind == "pass":
            is_planned = any(
                span.start_s - 2 * self.scene.flight.pre_slew_s - 1 < each < span.end_s - 1 for each in stored_s
            )
            is_low = span.peak_deg < self.scene.flight.min_elevation_deg
            what += (
                ": stored on board"
                if is_planned
                else ""
                if span.is_good
                else ": too low"
                if is_low
                else ": in the dark"
            )
        utc = utc_texts(self.scene.time.start_utc, span.start_s)[0][11:16]
        return clock(span.start_s), utc, clock(span.end_s - span.start_s), f"{span.peak_deg:.0f}°", what

    def show_ground(self, operations: Operations, t_s: float) -> None:
        spans = [each for each in self.live.predictor.spans if each.end_s > t_s and each.kind != "eclipse"][:SHOWN]
        if spans != self.spans:
            self.table.clearSelection()
            self.spans = spans
        stored_s = [each.execute_at_s for each in operations.ground.history.queue]
        colours = [
            palette.GOOD if each.kind == "contact" else palette.ORANGE if each.is_good else palette.MUTED
            for each in spans
        ]
        self.table.show_rows([self._line(each, stored_s) for each in spans], colours)
        self.plan.setEnabled(self._chosen is not None)
