"""What a debrief adds behind a limited link: the cause with its evidence, and the steps that were left out."""

from collections.abc import Collection, Iterator, Sequence
from dataclasses import dataclass, field

from physics.kernel import Floats
from scenes.dictionary.entry import Parameter
from scenes.dictionary.parameters import grouped, parameters_of
from scenes.ground.archive import with_gaps
from scenes.link.link import Link
from scenes.link.walking import Walk
from scenes.training.examiner import Examiner


@dataclass(frozen=True)
class Evidence:
    cause: str
    stated: str | None
    explanation: str
    began_s: float | None
    parameters: list[Parameter]
    columns: Floats = field(compare=False)  # the time and those parameters, as far as they had reached the ground


def evidence_of(examiner: Examiner, link: Link, fitted: Collection[str], ended_s: float) -> Evidence | None:
    if (cause := examiner.cause) is None:
        return None
    known = {each.name: each for each in parameters_of(fitted)}
    parameters = [each for group in grouped(known[name] for name in cause.evidence if name in known) for each in group]
    columns = with_gaps(link.archive.columns([each.index for each in parameters], ended_s), link.ground.trends.record_s)
    acts_s = (getattr(each.order, "execute_at_s", each.at_s) for each in examiner.cause_events)
    return Evidence(
        cause.name, examiner.memory.diagnosis, cause.explanation, min(acts_s, default=None), parameters, columns
    )


def left_out(required: str | None, walks: Sequence[Walk], ended_s: float) -> Iterator[str]:
    """A step that a branch led past is not left out."""
    walks = [each for each in walks if each.opened_s <= ended_s]
    if required and not any(each.procedure.title == required for each in walks):
        yield f"{required}: it was never opened."
    for walk in walks:
        title, steps = walk.procedure.title, walk.procedure.steps
        for each in walk.trail:
            if each.outcome == "skip" and each.t_s <= ended_s:
                yield f"{title}: step {each.place + 1} was skipped. {steps[each.place].text}"
        if walk.step:
            yield f"{title}: it was left at step {walk.place + 1}. {walk.step.text}"
