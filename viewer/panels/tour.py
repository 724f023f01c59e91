"""A tour's buttons."""

from functools import partial

from scenes.languages import phrase, tr
from scenes.snapshot import Snapshot
from viewer.panels.base import Cockpit, Panel
from viewer.widgets import button, column, label, row

BUTTONS = {"tour_back": phrase("Back"), "pause": "", "tour_next": phrase("Next"), "take_controls": ""}


class TourPanel(Panel):
    def __init__(self, cockpit: Cockpit) -> None:
        super().__init__(cockpit)
        self._heading = label(role="heading")
        self._buttons = {action: button(tr(text), partial(cockpit.act, action)) for action, text in BUTTONS.items()}
        self.setLayout(column(self._heading, row(*self._buttons.values()), margin=4))

    def refresh(self, now: Snapshot) -> None:
        if tour := self.live.tour:
            step = tr("Tour, step {number} of {count}", number=tour.index + 1, count=len(tour.steps))
            self._heading.setText((tr("You have the controls") if tour.is_finished else step).upper())
            self._buttons["pause"].setText(tr("Play") if self.live.is_paused else tr("Pause"))
            self._buttons["take_controls"].setText(
                tr("Resume the tour") if tour.is_finished else tr("Take the controls")
            )
            self._buttons["tour_next"].setEnabled(not tour.is_finished)
