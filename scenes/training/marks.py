"""A drill's marks, and the score that they come to."""

from collections.abc import Callable
from dataclasses import dataclass, field, replace

from scenes.schema.training import Drill


@dataclass(frozen=True)
class Mark:
    """Progress on one objective or limit."""

    since_s: float | None = None
    reached_s: float | None = None

    def updated(self, holds: bool, t_s: float, for_s: float) -> "Mark":
        if not holds:
            return Mark()
        since_s = t_s if self.since_s is None else self.since_s
        return Mark(since_s, t_s if t_s - since_s >= for_s else None)


@dataclass(frozen=True)
class Loss:
    t_s: float
    points: float
    reason: str


@dataclass(frozen=True)
class Marks:
    """Immutable, so that a checkpoint can share it."""

    objectives: tuple[Mark, ...]
    limits: tuple[Mark, ...]
    hints_s: tuple[float, ...] = ()
    ended_s: float | None = None
    diagnosis: str | None = None  # the cause that the trainee stated


@dataclass(frozen=True)
class Result:
    passed: bool
    score: float
    losses: list[Loss] = field(default_factory=list)


def blank_marks(drill: Drill) -> Marks:
    return Marks((Mark(),) * len(drill.objectives), (Mark(),) * len(drill.limits))


def examine(
    drill: Drill, marks: Marks, holds: Callable[[str], bool], t_s: float, duration_s: float, is_heard: bool
) -> Marks:
    """The drill ends when all is met and the ground can hear that, a fatal limit is broken, or the time is up."""
    if marks.ended_s is not None:
        return marks

    def update(mark: Mark, condition: str, for_s: float, is_open: bool = True) -> Mark:
        if mark.reached_s is not None:
            return mark
        return mark.updated(is_open and holds(condition), t_s, for_s)

    objectives = tuple(
        update(mark, each.when, each.for_s, each.after_s <= t_s <= (duration_s if each.by_s is None else each.by_s))
        for each, mark in zip(drill.objectives, marks.objectives, strict=True)
    )
    limits = tuple(
        update(mark, each.broken_when, each.for_s) for each, mark in zip(drill.limits, marks.limits, strict=True)
    )
    fatal = any(each.fails and mark.reached_s is not None for each, mark in zip(drill.limits, limits, strict=True))
    ended = fatal or t_s >= duration_s - 1e-6 or (is_heard and all(mark.reached_s is not None for mark in objectives))
    return replace(marks, objectives=objectives, limits=limits, ended_s=t_s if ended else None)


def result_of(drill: Drill, marks: Marks, t_s: float, duration_s: float) -> Result:
    """To pass, every objective must be met, with no fatal limit broken and enough points left."""
    end_s = t_s if marks.ended_s is None else marks.ended_s
    scale, losses, passable = 100 / sum(each.points for each in drill.objectives), [], True
    for each, mark in zip(drill.objectives, marks.objectives, strict=True):
        if mark.reached_s is None:
            losses.append(Loss(end_s, scale * each.points, f"Not met: {each.text}"))
            passable = False
        elif each.par_s is not None and mark.reached_s > each.par_s:
            late_s = mark.reached_s - each.par_s
            share = min(1.0, late_s / max(1.0, (each.by_s or duration_s) - each.par_s)) / 2
            losses.append(
                Loss(mark.reached_s, scale * each.points * share, f"{late_s:.0f} s slower than par: {each.text}")
            )
    for limit, mark in zip(drill.limits, marks.limits, strict=True):
        if mark.reached_s is not None:
            losses.append(Loss(mark.reached_s, limit.cost, f"Limit broken: {limit.text}"))
            passable = passable and not limit.fails
    losses += [
        Loss(at_s, hint.cost, f"Hint: {hint.text}") for hint, at_s in zip(drill.hints, marks.hints_s, strict=False)
    ]
    score = round(max(0.0, 100 - sum(loss.points for loss in losses)), 1)
    return Result(passable and score >= drill.pass_score, score, sorted(losses, key=lambda loss: loss.t_s))
