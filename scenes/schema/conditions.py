"""Conditions such as `mode is target and pointing_error_deg < 0.65`. They are parsed, and never run as code."""

import operator
import re
from collections.abc import Callable
from dataclasses import dataclass
from functools import lru_cache
from typing import Any

from physics.commands.units import UNIT_NAMES
from physics.keys import suggest
from physics.outputs.sample import Sample
from scenes.common.errors import quoted
from scenes.dictionary.entry import Parameter
from scenes.dictionary.parameters import PARAMETERS

ORDERINGS = {"<": operator.lt, "<=": operator.le, ">": operator.gt, ">=": operator.ge}
EQUALITIES = {"is": operator.eq, "==": operator.eq, "=": operator.eq, "is not": operator.ne, "!=": operator.ne}
CLAUSE = re.compile(r"(not )?(\w+)(?: ?(<=|>=|==|!=|<|>|=|\bis not\b|\bis\b) ?['\"]?([\w.+-]+)['\"]?)?")
SIGNALS = PARAMETERS | {unit: PARAMETERS[f"{unit}_status"] for unit in UNIT_NAMES}  # as in `wheel2 is isolated`
PREDICTABLE = ("sunlit", "target_elevation_deg")  # true names that an operator may use, and gets the stand-ins of


@dataclass(frozen=True)
class Clause:
    parameter: Parameter
    compare: Callable[[Any, Any], Any]
    value: float | tuple[int, ...]
    negated: bool

    def holds(self, sample: Sample) -> bool:
        return bool(self.compare(self.parameter.value_in(sample), self.value)) != self.negated


@dataclass(frozen=True)
class Condition:
    """`and` binds more tightly than `or`."""

    alternatives: tuple[tuple[Clause, ...], ...]

    def holds(self, sample: Sample) -> bool:
        return any(all(clause.holds(sample) for clause in clauses) for clauses in self.alternatives)

    @property
    def parameters(self) -> list[Parameter]:
        return [clause.parameter for clauses in self.alternatives for clause in clauses]

    @property
    def hidden(self) -> set[str]:
        """The names in it that a trainee cannot see."""
        return {each.name for each in self.parameters if each.is_truth and each.name not in PREDICTABLE}


@lru_cache(maxsize=1024)
def parse_condition(text: str) -> Condition:
    words = " ".join(text.lower().split())
    return Condition(tuple(tuple(map(_clause, part.split(" and "))) for part in words.split(" or ")))


def _is_among(state: float, states: tuple[int, ...]) -> bool:
    return state in states


def _clause(text: str) -> Clause:
    match = CLAUSE.fullmatch(text)
    if not match:
        raise ValueError(f"{quoted(text)} is not understood: write it like `battery_percent < 20` or `mode is target`")
    negated, signal, relation, value = bool(match[1]), match[2], match[3], match[4]
    if signal not in SIGNALS:
        raise ValueError(f"the signal {quoted(signal)} is unknown: {suggest(signal, SIGNALS)}")
    parameter = SIGNALS[signal]
    if states := parameter.states:
        if relation not in EQUALITIES or value not in states:
            raise ValueError(f"write `{signal} is` or `{signal} is not`, then a choice: {suggest(value or '', states)}")
        meant = ("isolated", "switched_off") if value == "isolated" else (value,)  # by the software, or by the trainee
        is_opposite = EQUALITIES[relation] is operator.ne
        return Clause(parameter, _is_among, tuple(map(states.index, meant)), negated != is_opposite)
    try:
        return Clause(parameter, (ORDERINGS | EQUALITIES)[relation or ">"], float(value or 0.5), negated)
    except ValueError:
        raise ValueError(f"{signal} is a number, and {quoted(value)} is not") from None
