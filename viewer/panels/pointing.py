"""The four main indicators against their requirements."""

import math

from physics.flight.modes import Mode, points
from scenes.dictionary.parameters import PARAMETERS
from scenes.results.summary import INDICATOR_TITLES, requirements_of
from scenes.snapshot import Snapshot
from viewer import palette
from viewer.common.words import figure, measured_text
from viewer.panels.base import Cockpit, Panel
from viewer.widgets import Gauge, column, label, row, tip

SHOWN = {"ape_deg": "Pointing", "pse_deg_s": "Stability", "ake_deg": "Knowledge", "control_error_deg": "Control"}
OF_POINTING, OF_KNOWLEDGE = ("mpe_deg", "rpe_deg"), ("mke_deg", "rke_deg")


class PointingPanel(Panel):
    def __init__(self, cockpit: Cockpit) -> None:
        super().__init__(cockpit)
        self._gauges = {
            key: Gauge(name, f"{PARAMETERS[key].meaning} The tick is the requirement.", 78, 128)
            for key, name in SHOWN.items()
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
        wanted, sample, mode = self.scene.requirements, now.sample, Mode(int(now.sample.mode))
        is_aiming = points(mode) or mode == Mode.MANUAL
        for key, gauge in self._gauges.items():
            parameter = PARAMETERS[key]
            value, limit = parameter.value_in(sample), parameter.limits_in(self.scene)[1] or 1.0
            if math.isnan(value):
                gauge.set("needs the truth", palette.MUTED, 0.0)
            elif not is_aiming and key != "ake_deg":
                gauge.set("not pointing", palette.MUTED, 0.0)
            else:
                text = f"{value:.{3 if value < 10 else 1}f} {'<' if value <= limit else '>'} {limit:g}{parameter.unit}"
                share = 0.6 + math.log10(max(value, 1e-9) / limit) / 5
                gauge.set(text, palette.GOOD if value <= limit else palette.WARNING, share, mark=0.6)
        others = {key: PARAMETERS[key].value_in(sample) for key in OF_POINTING * is_aiming + OF_KNOWLEDGE}
        self._others.setText("   ".join(f"{key[:3].upper()} {figure(round(each, 3))}" for key, each in others.items()))
        self._others.setVisible(now.has_truth)
        checks = requirements_of(wanted, now.state.indicators) if now.has_truth else {}
        judged = [each["met"] for each in checks.values() if each["met"] is not None]
        self._verdict.setText(f"{sum(judged)} OF {len(judged)} MET AT {100 * wanted.confidence:g} %" if judged else "")
        measured = (f"{INDICATOR_TITLES[key]} {measured_text(each)}" for key, each in checks.items())
        self._verdict.setToolTip(tip(f"So far: {'; '.join(measured)}"))
