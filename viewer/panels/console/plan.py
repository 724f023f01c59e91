"""The contacts and passes ahead. The imaging of a pass is planned here."""

from scenes.ground.pass_predictor import Span
from scenes.ground.planning import imaging_plan
from scenes.snapshot import Operations
from viewer.common.operating import span_colour, span_line, spans_ahead
from viewer.panels.base import Cockpit
from viewer.panels.console.base import ConsolePanel
from viewer.widgets import button, column, label, row
from viewer.widgets.tables import LiveTable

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

    def show_ground(self, operations: Operations, t_s: float) -> None:
        if (spans := spans_ahead(self.live.predictor, t_s)) != self.spans:
            self.table.clearSelection()
            self.spans = spans
        lines = [span_line(self.scene, each, operations.ground) for each in spans]
        self.table.show_rows(lines, [span_colour(each) for each in spans])
        self.plan.setEnabled(self._chosen is not None)
