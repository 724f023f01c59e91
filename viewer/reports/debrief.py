"""A drill's debrief, as part of a page."""

from pathlib import Path

import numpy as np

from scenes.classroom.crew_flight import Outcome
from scenes.dictionary.parameters import grouped
from scenes.schema.scene import Scene
from scenes.training.debrief import LANES, Debrief
from scenes.training.evidence import Evidence
from viewer import palette
from viewer.common.debriefing import debrief_headline, diagnosis_text, moment_text, reaction_text
from viewer.common.operating import who_sent_what
from viewer.common.words import clock, figure, spoken
from viewer.reports.page import Page, Table


def _add_evidence(page: Page, evidence: Evidence) -> None:
    page.parts.append(Table("The diagnosis", ("",), [(diagnosis_text(evidence),)]))
    if not (groups := grouped(evidence.parameters)):
        return
    hours, title = evidence.columns[:, 0] / 3600, "The evidence, as far as it reached the ground"
    with page.plot(title, 1.4 * len(groups) + 0.4, len(groups), sharex=True, squeeze=False) as plots:
        for axes, group in zip(plots[:, 0], groups, strict=True):
            values = evidence.columns[:, [1 + evidence.parameters.index(each) for each in group]]
            for each, series in zip(group, values.T, strict=True):
                axes.plot(hours, series, label=each.name)
            if states := group[0].states:
                had = np.unique(values[np.isfinite(values)]).astype(int)
                axes.set_yticks(had, [spoken(states[state]) for state in had])
            axes.set_ylabel(group[0].unit)
            if evidence.began_s is not None:
                axes.axvline(evidence.began_s / 3600, color=palette.WARNING, linestyle="--")
        plots[-1, 0].set_xlabel("time (h)")


def add_debrief(page: Page, debrief: Debrief) -> None:
    losses = [(clock(each.t_s), figure(-each.points), each.reason) for each in debrief.result.losses]
    title = f"{debrief_headline(debrief)} {reaction_text(debrief)}"
    page.parts.append(Table(title, ("Time", "Points", "Why"), losses or [("", "", "No points were lost.")]))
    if debrief.evidence:
        _add_evidence(page, debrief.evidence)
    if debrief.left_out:
        page.parts.append(Table("Procedures", ("Left out",), [(each,) for each in debrief.left_out]))
    with page.plot("The fault, the alarm and the answer", 2.2) as axes:
        for each in debrief.moments:
            axes.plot(each.t_s, LANES.index(each.lane), "D", color=palette.LANES[LANES.index(each.lane)])
        axes.set_yticks(range(len(LANES)), LANES)
        axes.set(xlabel="time (s)", ylim=(len(LANES) - 0.5, -0.5), xlim=(0, 1.02 * debrief.ended_s + 1))
    moments = [(clock(each.t_s), each.lane, moment_text(each)) for each in debrief.moments]
    page.parts.append(Table("What happened", ("Time", "Kind", "What"), moments))


def write_debrief(path: Path, scene: Scene, debrief: Debrief, trainee: str) -> None:
    page = Page(f"Debrief: {scene.title}", f"Trainee: {trainee}. Seed {scene.seed}.")
    add_debrief(page, debrief)
    page.write(path)


def write_crew_debrief(path: Path, outcome: Outcome) -> None:
    scene, names = outcome.scene, ", ".join(outcome.names) or "nobody"
    page = Page(f"Debrief: {scene.title}", f"Crew: {names}. Seed {scene.seed}.")
    if outcome.debrief:
        add_debrief(page, outcome.debrief)
    rows = who_sent_what(outcome.ground) or [("", "", "Nothing was sent.", "")]
    page.parts.append(Table("Who sent what", ("Time", "Who", "What", "Result"), rows))
    page.write(path)
