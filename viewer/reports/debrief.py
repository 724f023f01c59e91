"""A drill's debrief, as part of a page."""

from pathlib import Path

from scenes.schema.scene import Scene
from scenes.training.debrief import LANES, Debrief
from viewer import palette
from viewer.common.words import clock, debrief_headline, figure, moment_text, reaction_text
from viewer.reports.page import Page, Table


def add_debrief(page: Page, debrief: Debrief) -> None:
    losses = [(clock(each.t_s), figure(-each.points), each.reason) for each in debrief.result.losses]
    title = f"{debrief_headline(debrief)} {reaction_text(debrief)}"
    page.parts.append(Table(title, ("Time", "Points", "Why"), losses or [("", "", "No points were lost.")]))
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
