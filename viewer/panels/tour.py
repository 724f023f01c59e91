"""A tour's buttons."""

from functools import partial

from scenes.snapshot import Snapshot
from viewer.panels.base import Cockpit, Panel
from viewer.widgets import button, column, label, row

BUTTONS = {"Back": "tour_back", "Pause": "pause", "Next": "tour_next", "Take the controls": "take_controls"}


class TourPanel(Panel):
    def __init__(self, cockpit: Cockpit) -> None:
        super().__init__(cockpit)
        self._heading = label(role="heading")
        self._buttons = {action: button(text, partial(cockpit.act, action)) for text, action in BUTTONS.items()}
        self.setLayout(column(self._heading, row(*self._buttons.values()), margin=4))

    def refresh(self, now: Snapshot) -> None:
        if tour := self.live.tour:
            self._heading.setText(
                "YOU HAVE THE CONTROLS" if tour.is_finished else f"TOUR, STEP {tour.index + 1} OF {len(tour.steps)}"
            )
            self._buttons["pause"].setText("Play" if self.live.is_paused else "Pause")
            self._buttons["take_controls"].setText("Resume the tour" if tour.is_finished else "Take the controls")
            self._buttons["tour_next"].setEnabled(not tour.is_finished)
