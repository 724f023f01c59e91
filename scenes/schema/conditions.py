"""Conditions such as `mode is target and pointing_error_deg < 0.65`. They are parsed, and never run as code."""

import math
import operator
import re
from collections.abc import Callable, Collection
from dataclasses import dataclass
from functools import lru_cache
from typing import Annotated, Any

from pydantic import AfterValidator, Field

from physics.commands.units import UNIT_NAMES
from physics.keys import suggest
from physics.outputs.sample import Sample
from scenes.common.errors import quoted
from scenes.dictionary.entry import Parameter
from scenes.dictionary.parameters import PARAMETERS

ORDERINGS = {"<": operator.lt, "<=": operator.le, ">": operator.gt, ">=": operator.ge}
EQUALITIES = {"is": operator.eq, "==": operator.eq, "=": operator.eq, "is not": operator.ne, "!=": operator.ne}
CLAUSE = re.compile(
    r"(not )?(\w+)(?:\( ?(\w+) ?\))?(?: ?(<=|>=|==|!=|<|>|=|\bis not\b|\bis\b) ?['\"]?([\w.+-]+)['\"]?)?"
)
SIGNALS = PARAMETERS | {unit: PARAMETERS[f"{unit}_status"] for unit in UNIT_NAMES}  # as in `wheel2 is isolated`
PREDICTABLE = ("sunlit", "target_elevation_deg")  # true names that an operator may use, and gets the stand-ins of
TRENDS = (
    "lowest",
    "highest",
    "mean",
    "spread",
    "change",
    "growth",
)  # of what the ground has received, as in `mean(load_w)`
FACTS = ("diagnosed", "cured", "followed")  # that only a drill's examiner knows
Trend = Callable[[str, Parameter], float]


def _no_trend(name: str, parameter: Parameter) -> float:
    return math.nan


@dataclass(frozen=True)
class Clause:
    parameter: Parameter
    compare: Callable[[Any, Any], Any]
    value: float | tuple[int, ...]
    negated: bool
    trend: str = ""

    def holds(self, sample: Sample, trend: Trend, facts: Collection[str]) -> bool:
        value = trend(self.trend, self.parameter) if self.trend else self.parameter.value_in(sample)
        is_unknown = bool(self.trend) and math.isnan(value)  # so neither it nor its opposite holds
        return not is_unknown and bool(self.compare(value, self.value)) != self.negated

    @property
    def earliest_s(self) -> float:
        is_a_start = self.parameter.name == "t_s" and self.compare in (operator.ge, operator.gt)
        is_plain = not (self.negated or self.trend)
        return self.value if is_a_start and is_plain and isinstance(self.value, float) and self.value > 0 else 0.0


@dataclass(frozen=True)
class Fact:
    name: str
    negated: bool
    earliest_s = 0.0

    def holds(self, sample: Sample, trend: Trend, facts: Collection[str]) -> bool:
        return (self.name in facts) != self.negated


@dataclass(frozen=True)
class Condition:
    """`and` binds more tightly than `or`."""

    alternatives: tuple[tuple[Clause | Fact, ...], ...]

    def holds(self, sample: Sample, trend: Trend = _no_trend, facts: Collection[str] = ()) -> bool:
        return any(all(each.holds(sample, trend, facts) for each in clauses) for clauses in self.alternatives)

    @property
    def clauses(self) -> list[Clause]:
        return [each for clauses in self.alternatives for each in clauses if isinstance(each, Clause)]

    @property
    def earliest_s(self) -> float:
        """It cannot hold before this time."""
        return min(max(each.earliest_s for each in clauses) for clauses in self.alternatives)

    @property
    def has_trends(self) -> bool:
        return any(each.trend for each in self.clauses)

    @property
    def facts(self) -> set[str]:
        return {each.name for clauses in self.alternatives for each in clauses if isinstance(each, Fact)}

    @property
    def parameters(self) -> list[Parameter]:
        return [each.parameter for each in self.clauses]

    @property
    def hidden(self) -> set[str]:
        """The names in it that a trainee cannot see."""
        return {each.name for each in self.parameters if each.is_truth and each.name not in PREDICTABLE} | self.facts


@lru_cache(maxsize=1024)
def parse_condition(text: str) -> Condition:
    words = " ".join(text.lower().split())
    return Condition(tuple(tuple(map(_clause, part.split(" and "))) for part in words.split(" or ")))


def _is_among(state: float, states: tuple[int, ...]) -> bool:
    return state in states


def _clause(text: str) -> Clause | Fact:
    match = CLAUSE.fullmatch(text)
    if not match:
        raise ValueError(f"{quoted(text)} is not understood: write it like `battery_percent < 20` or `mode is target`")
    negated, trend, signal = bool(match[1]), match[2] if match[3] else "", match[3] or match[2]
    relation, value = match[4], match[5]
    if signal in FACTS and not (trend or relation):
        return Fact(signal, negated)
    if trend and trend not in TRENDS:
        raise ValueError(f"the trend {quoted(trend)} is unknown: {suggest(trend, TRENDS)}")
    if signal not in SIGNALS:
        raise ValueError(f"the signal {quoted(signal)} is unknown: {suggest(signal, SIGNALS)}")
    parameter = SIGNALS[signal]
    if trend and (parameter.is_truth or parameter.states):
        raise ValueError(f"{signal} has no trend: that takes a number of the telemetry, such as battery_percent")
    if states := parameter.states:
        if relation not in EQUALITIES or value not in states:
            raise ValueError(f"write `{signal} is` or `{signal} is not`, then a choice: {suggest(value or '', states)}")
        meant = ("isolated", "switched_off") if value == "isolated" else (value,)  # by the software, or by the trainee
        is_opposite = EQUALITIES[relation] is operator.ne
        return Clause(parameter, _is_among, tuple(map(states.index, meant)), negated != is_opposite)
    try:
        return Clause(parameter, (ORDERINGS | EQUALITIES)[relation or ">"], float(value or 0.5), negated, trend)
    except ValueError:
        raise ValueError(f"{signal} is a number, and {quoted(value)} is not") from None


def _readable(text: str) -> str:
    parse_condition(text)
    return text


def _seen(text: str) -> str:
    if hidden := parse_condition(text).hidden:
        raise ValueError(
            f"a trainee cannot see {', '.join(sorted(hidden))}: use telemetry, such as est_pointing_error_deg"
        )
    return text


Text = Annotated[str, Field(max_length=2000)]
AnyCondition = Annotated[Text, AfterValidator(_readable)]
SeenCondition = Annotated[Text, AfterValidator(_seen)]
