"""Puts a mission's milestones in order, gives each the time to be read, and skips what lies between."""

from collections.abc import Callable
from dataclasses import replace
from functools import partial
from typing import Any

from physics.flight.modes import Mode
from physics.model import Halt
from scenes.analysis.walkthrough import daily_round, first_hours
from scenes.analysis.walkthrough.chronicle import Chronicle
from scenes.analysis.walkthrough.milestone import Milestone
from scenes.analysis.walkthrough.setbacks import ending, setbacks
from scenes.common.errors import Failure
from scenes.languages import tr
from scenes.languages.terms import span_text
from scenes.runtime.user_law import UserLaw
from scenes.schema.scene import Scene
from scenes.schema.training import TourStep
from scenes.training.storyboard import SKIP_READ_S, Storyboard, reading_s

CHAPTERS = (
    first_hours.opening,
    first_hours.detumbling,
    first_hours.first_pointing,
    daily_round.eclipse,
    daily_round.contact,
    daily_round.the_pass,
    daily_round.delivery,
    setbacks,
)
LEAST_S, UNHURRIED_S = 2.0, 8.0  # of flight for one caption: when the next cannot wait, and when it can
ENDING_S, WORTH_A_SKIP_S = 12.0, 150.0
STRETCH = 4.0  # a step runs up to this much faster than it would like, before a skip is put after it


def _in_order(story: Chronicle, board: Storyboard) -> list[Milestone]:
    """Each is moved to the second at which its caption appears. The last is the ending."""
    waiting = sorted((each for chapter in CHAPTERS for each in chapter(story)), key=lambda each: each.t_s)
    last_s = max(0.0, board.on_the_second(story.end_s) - max(ENDING_S, 3 * board.second_s))
    told: list[Milestone] = []
    while waiting:
        gap_s = UNHURRIED_S if waiting[0].can_wait else LEAST_S
        t_s = max(waiting[0].t_s, told[-1].t_s + gap_s) if told else 0.0
        urgent = (each for each in waiting if not each.can_wait and each.t_s < t_s + LEAST_S)
        waiting.remove(milestone := next(urgent, waiting[0]))
        if not milestone.can_wait and told:
            t_s = max(milestone.t_s, told[-1].t_s + LEAST_S)
        if (t_s := board.on_the_second(t_s)) <= last_s:
            told.append(replace(milestone, t_s=t_s))
    has_failed = story.halt != Halt.NONE or story.mission["outcome"] in ("lost", "never pointed")
    end_s = last_s if has_failed else min(last_s, told[-1].t_s + UNHURRIED_S * told[-1].warp)
    return [*told, Milestone(board.on_the_second(end_s), partial(ending, story))]


def _skip(story: Chronicle, t_s: float, span_s: float) -> TourStep:
    if story.at(t_s).mode == Mode.DETUMBLE:
        words = tr("It goes on braking. We skip ahead by {span}.", span=span_text(span_s))
        return TourStep(caption=words, read_s=reading_s(words), view="orbit", highlight="charts")
    is_near = span_s < story.period_s / 8  # the chase view is then still calm enough to watch
    words = tr("We skip ahead by {span}.", span=span_text(span_s))
    return TourStep(caption=words, read_s=SKIP_READ_S, view="chase" if is_near else "orbit")


def walkthrough_of(
    scene: Scene, law: UserLaw | None = None, progress: Callable[[float], None] = lambda _: None
) -> Scene:
    """The same mission as a tour, in the language that is in use. Any tour or drill that it had is left out."""
    scene = scene.model_copy(update={"tour": None, "drill": None, "kind": "free"})
    story, board = Chronicle(scene, law, progress), Storyboard(scene)
    if story.end_s < 3 * board.second_s:
        raise Failure(f"there is nothing to tell: the flight stops after {story.end_s:g} s. `ashwatch run` says why")
    milestones = _in_order(story, board)
    for milestone, following in zip(milestones, [*milestones[1:], None], strict=True):
        caption = milestone.words(story.at(milestone.t_s))
        framing: dict[str, Any] = {
            "view": milestone.view,
            "highlight": milestone.highlight,
            "channel": milestone.channel,
        }
        board.add(milestone.t_s, TourStep(caption=caption, read_s=reading_s(caption), **framing))
        watched_s = reading_s(caption) * milestone.warp
        if following and following.t_s - milestone.t_s > max(STRETCH * watched_s, WORTH_A_SKIP_S):
            skip_s = board.on_the_second(milestone.t_s + watched_s)
            board.add(skip_s, _skip(story, skip_s, following.t_s - skip_s))
    names = {"name": scene.spacecraft.name, "volcano": story.volcano}
    board.scene = scene.model_copy(update={"description": tr("A walkthrough of what happens in this mission.")})
    end_s = min(milestones[-1].t_s + ENDING_S, board.on_the_second(story.end_s) - 2 * board.second_s)
    return board.as_scene(tr("{name} and the ash of {volcano}", **names), end_s=end_s)
