"""What the layouts of a flight share: a view, and panels that take turns to be refreshed."""

import time
from collections.abc import Mapping

from PyQt6.QtWidgets import QWidget

from scenes.schema.training import TourStep
from viewer.panels.base import Cockpit, Panel

REFRESH_S, STALEST_S, PANELS_A_SECOND, MOST_TURNS = 0.12, 0.35, 70, 4


class Page(QWidget):
    def __init__(self, cockpit: Cockpit, kinds: Mapping[str, type[Panel]]) -> None:
        super().__init__()
        self.live, self.view, self._settings = cockpit.live, cockpit.view, cockpit.inputs.settings
        self.panels = {name: kind(cockpit) for name, kind in kinds.items() if kind.suits(self.live.scene)}
        self._shown: dict[str, object] = {}
        self._shown_s, self._refreshed_s = dict.fromkeys(self.panels, 0.0), 0.0

    def show_panels(self, shown: bool) -> None:
        raise NotImplementedError

    def show_step(self, step: TourStep | None) -> None:
        """None is the end of the tour."""
        self.view.show_step(step)

    def refresh(self, at_once: bool) -> None:
        """Each panel in its turn, so that no frame bears them all."""
        live, now, now_s = self.live, self.live.latest, time.perf_counter()
        look, is_muted = self.view.look, self._settings.is_muted
        content = (now, live.is_paused, live.is_frozen, live.warp, look.view, look.channel, look.caption, is_muted)
        ages_s = {
            name: now_s - self._shown_s[name]
            for name, panel in self.panels.items()
            if (panel.isVisible() or name == "alarms") and self._shown.get(name) != content
        }
        turns, self._refreshed_s = min(MOST_TURNS, PANELS_A_SECOND * (now_s - self._refreshed_s)), now_s
        for place, name in enumerate(sorted(ages_s, key=ages_s.__getitem__, reverse=True)):
            if at_once or ages_s[name] > (REFRESH_S if place < max(1, round(turns)) else STALEST_S):
                self.panels[name].refresh(now)
                self._shown[name], self._shown_s[name] = content, now_s
