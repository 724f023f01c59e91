"""The four main indicators against their requirements: at this moment, and over the whole flight."""

import math

from physics.outputs.sample import Sample
from scenes.dictionary.parameters import PARAMETERS
from scenes.languages import phrase, tr
from scenes.languages.translating import number_text
from scenes.results.summary import INDICATOR_TITLES, requirements_of
from scenes.snapshot import Snapshot
from viewer import palette
from viewer.common.situation import is_aiming, is_being_judged, is_turning_as_planned
from viewer.common.words import measured_text
from viewer.panels.base import Cockpit, Panel
from viewer.widgets import Gauge, column, label, row, tip

SHOWN = {
    "ape_deg": phrase("Pointing"),
    "pse_deg_s": phrase("Steadiness"),
    "ake_deg": phrase("Knowledge"),
    "control_error_deg": phrase("Control"),
}
DOUBT = "Three standard deviations of the estimate, as the software itself works them out. The tick is the requirement."
TWIST_RATIO = 1.5  # the worst axis over the aim's own error, past which the two look like a contradiction
MARK = 0.6  # of a gauge, at which its limit stands; the rest is two decades


def _values(sample: Sample, has_truth: bool) -> dict[str, float]:
    """Those that the sample holds at its own instant come from there, so that they agree with the picture."""
    values = {"control_error_deg": max(map(abs, sample.est_attitude_error_deg))}
    if not has_truth:
        return values | {"doubt": 3 * sample.est_worst_sigma_deg}
    pointing, knowledge = (max(map(abs, each)) for each in (sample.attitude_error_deg, sample.knowledge_error_deg))
    return values | {"ape_deg": pointing, "pse_deg_s": PARAMETERS["pse_deg_s"].value_in(sample), "ake_deg": knowledge}


class PointingPanel(Panel):
    def __init__(self, cockpit: Cockpit) -> None:
        super().__init__(cockpit)
        self.gauges = {
            key: Gauge(tr(name), f"{PARAMETERS[key].meaning} The tick is the requirement.", 84, 128)
            for key, name in SHOWN.items()
        } | {"doubt": Gauge(tr("Its doubt"), DOUBT, 84, 128)}
        self.gauges["doubt"].hide()
        self.verdict, self.remark, self.record = (label(role=role) for role in ("heading", "note", "note"))
        top = row(label(tr("Pointing").upper(), "heading"), None, self.verdict)
        for each in (self.remark, self.record):
            each.setMinimumWidth(10)
        self.setLayout(layout := column(top, *self.gauges.values(), self.remark, self.record, margin=4))
        layout.setSpacing(1)

    def refresh(self, now: Snapshot) -> None:
        values, is_judged, within = _values(now.sample, now.has_truth), is_being_judged(now, self.scene), []
        for key, gauge in self.gauges.items():
            gauge.setVisible(key in values)
            parameter, value = PARAMETERS["ake_deg" if key == "doubt" else key], values.get(key, math.nan)
            if math.isnan(value) or not (is_aiming(now.sample) or parameter.name == "ake_deg"):
                gauge.set("–", palette.MUTED, 0.0)
                continue
            text, limit = number_text(value, ".3f" if value < 1 else ".1f"), parameter.limits_in(self.scene)[1]
            share = MARK + math.log10(max(value, 1e-9) / (limit or 1.0)) / 5
            if limit and is_judged:
                within.append(value <= limit)
                text += f" {'<' if within[-1] else '>'} {number_text(limit, 'g')}"
            colour = (palette.GOOD if within[-1] else palette.WARNING) if limit and is_judged else palette.MUTED
            gauge.set(text + parameter.unit, colour, share, mark=MARK if limit else None)
        now_words = tr("Now: {met} of {count} within limits", met=sum(within), count=len(within))
        self.verdict.setText((now_words if within else tr("Not judged now")).upper())
        self.remark.setText(self._remark(now, values, is_judged))
        self._show_record(now)

    def _remark(self, now: Snapshot, values: dict[str, float], is_judged: bool) -> str:
        if not is_aiming(now.sample):
            return tr("This mode points at nothing.")
        if is_turning_as_planned(now, self.scene):
            return tr("It is turning, as planned.")
        worst_deg = values.get("ape_deg", values["control_error_deg"])
        if worst_deg > max(TWIST_RATIO * now.sample.pointing_error_deg, self.scene.requirements.ape_deg or 1.0):
            return tr("Mostly a twist, which does not move the aim.")
        if not is_judged and self.scene.requirements.settle_s > now.t_s - now.state.software.goal.since_s:
            return tr("It has {span:g} s to settle after each new aim.", span=self.scene.requirements.settle_s)
        return (
            tr("Each is the worst of the three axes.")
            if now.has_truth
            else tr("By its own estimate, on the worst axis.")
        )

    def _show_record(self, now: Snapshot) -> None:
        wanted = self.scene.requirements
        checks = requirements_of(wanted, now.state.indicators) if now.has_truth else {}
        judged = [each["met"] for each in checks.values() if each["met"] is not None]
        figures = {"met": sum(judged), "count": len(judged), "share": 100 * wanted.confidence}
        self.record.setText(
            tr("So far: {met} of {count} held for {share:g} % of the time.", **figures) if judged else ""
        )
        self.record.setVisible(now.has_truth)
        measured = (f"{INDICATOR_TITLES[key]} {measured_text(each)}" for key, each in checks.items())
        self.record.setToolTip(tip(f"Over the whole flight, in degrees: {'; '.join(measured)}"))
