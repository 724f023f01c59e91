"""The chosen parameters over the mission so far. The gaps fill in as the recorder plays back."""

import math
from functools import partial

from scenes.dictionary.parameters import PARAMETERS, grouped
from scenes.ground.archive import with_gaps
from scenes.snapshot import Operations
from viewer import palette
from viewer.panels.base import Cockpit
from viewer.panels.console.base import ConsolePanel
from viewer.widgets import button, column, label, row, scrolling
from viewer.widgets.plots import TimePlots

SPANS_S = {"All": math.inf, "3 h": 10_800.0, "10 min": 600.0}
STEPS = 40  # the clock's axis moves on by a fortieth at a time, so that the plots are not painted for every tick
MOST_CONTACTS, LEAST_PLOT_PX = 30, 68


class TrendsPanel(ConsolePanel):
    def __init__(self, cockpit: Cockpit) -> None:
        super().__init__(cockpit)
        self.plots, self._span_s = TimePlots(self.scene), math.inf
        self._names: list[str] = []
        self._frames: object = None
        self._contacts: object = None
        spans = (button(text, partial(self._show_last, each), small=True) for text, each in SPANS_S.items())
        advice = label("Contacts are green. Scroll to zoom, and drag to pan.", "muted")
        advice.setMinimumWidth(1)
        top = row(label("PLOTS", "heading"), advice, *spans, button("Clear", self._clear, small=True))
        top.setStretch(1, 1)
        self.setLayout(column(top, scrolling(self.plots), margin=2))

    def _show_last(self, span_s: float) -> None:
        self._span_s, self.plots.is_following = span_s, True
        self.live.publish_again()

    def _clear(self) -> None:
        self.live.plotted.clear()
        self.live.publish_again()

    def show_ground(self, operations: Operations, t_s: float) -> None:
        plots, ground = self.plots, operations.ground
        if self._names != self.live.plotted:
            self._names, self._frames, self._contacts = list(self.live.plotted), None, None
            plots.choose(chosen := [PARAMETERS[each] for each in self._names])
            plots.setMinimumSize(1, LEAST_PLOT_PX * len(grouped(chosen)))
        if self._frames != (frames := (ground.frames, id(ground.frame))):
            self._frames = frames
            plots.show_columns(with_gaps(self.live.received(plots.parameters, t_s), ground.trends.record_s))
        step_s = 2 ** math.ceil(math.log2(max(60.0, min(self._span_s, t_s)) / STEPS))
        end_s = max(60.0, step_s * (t_s // step_s + 1))
        plots.show_span(max(0.0, end_s - self._span_s), end_s)
        contacts = [each[:2] for each in self.live.predictor.spans if each.kind == "contact" and each.start_s < end_s]
        if self._contacts != contacts:
            self._contacts = contacts
            plots.mark(contacts[-MOST_CONTACTS:], palette.GOOD)
