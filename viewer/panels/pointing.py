"""The four main indicators against their requirements."""

import math

from physics.constants import DEGREE
from physics.flight.modes import Mode, points
from physics.indicators import Indicator
from scenes.assembly.simulation import INDICATOR_KEYS
from scenes.results.summary import INDICATOR_TITLES, requirements_of
from scenes.snapshot import Snapshot
from viewer import palette
from viewer.common.words import figure
from viewer.panels.base import Cockpit, Panel
from viewer.widgets import Gauge, column, label, row, tip

SHOWN = {
    Indicator.APE: ("Pointing", "APE: how far the true attitude is from the one wanted, on the worst axis."),
    Indicator.PSE: ("Stability", "PSE: how fast the pointing error changes; it smears pictures."),
    Indicator.AKE: ("Knowledge", "AKE: how far the on-board estimate is from the truth."),
    Indicator.CONTROL_ERROR: (
        "Control",
        "How far the estimate is from the attitude wanted: the error that the software sees.",
    ),
}
OF_KNOWLEDGE = (Indicator.MKE, Indicator.RKE)


class PointingPanel(Panel):
    def __init__(self, cockpit: Cockpit) -> None:
        super().__init__(cockpit)
        self._gauges = {
            each: Gauge(name, f"{meaning} The tick is the requirement.", 78, 128)
            for each, (name, meaning) in SHOWN.items()
        }
        self._verdict = label(role="heading")
        self._others = label(
            role="heading",
            explains="In degrees: each error's mean over ten seconds (M), and its departure from that (R).",
        )
        self.setLayout(
            column(
                row(label("POINTING", "heading"), None, self._verdict), *self._gauges.values(), self._others, margin=4
            )
        )

    def refresh(self, now: Snapshot) -> None:
        wanted, truth, mode = self.scene.requirements, self.cockpit.shows_truth, now.state.software.modes.mode
        is_aiming = points(mode) or mode == Mode.MANUAL
        for indicator, gauge in self._gauges.items():
            value = now.state.indicators.latest[indicator] / DEGREE
            limit = getattr(wanted, INDICATOR_KEYS[indicator]) or 1.0
            if not truth and indicator != Indicator.CONTROL_ERROR:
                gauge.set("needs the truth", palette.MUTED, 0.0)
            elif not is_aiming and indicator != Indicator.AKE:
                gauge.set("not pointing", palette.MUTED, 0.0)
            else:
                unit, relation = "°/s" if indicator == Indicator.PSE else "°", "<" if value <= limit else ">"
                text = f"{value:.{3 if value < 10 else 1}f} {relation} {limit:g}{unit}"
                share = 0.6 + math.log10(max(value, 1e-9) / limit) / 5
                gauge.set(text, palette.GOOD if value <= limit else palette.WARNING, share, mark=0.6)
        others = (Indicator.MPE, Indicator.RPE, *OF_KNOWLEDGE) if is_aiming else OF_KNOWLEDGE
        self._others.setText(
            "   ".join(f"{each.name} {figure(round(now.state.indicators.latest[each] / DEGREE, 3))}" for each in others)
        )
        self._others.setVisible(truth)
        checks = requirements_of(wanted, now.state.indicators) if truth else {}
        judged = [each["met"] for each in checks.values() if each["met"] is not None]
        self._verdict.setText(f"{sum(judged)} OF {len(judged)} MET AT {100 * wanted.confidence:g} %" if judged else "")
        measured = (f"{INDICATOR_TITLES[key]} {figure(each['measured'])}" for key, each in checks.items())
        self._verdict.setToolTip(tip(f"So far: {'; '.join(measured)}"))
