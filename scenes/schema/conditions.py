"""Conditions such as `mode is target and pointing_error_deg < 0.65`. They are parsed, and never run as code."""

import operator
import re
from collections.abc import Callable
from dataclasses import dataclass
from functools import lru_cache
from typing import Any

from physics.keys import suggest
from physics.model import State
from physics.sample import Sample
from scenes.common.errors import quoted
from scenes.schema.signals import CHOICES, SIGNALS

ORDERINGS = {"<": operator.lt, "<=": operator.le, ">": operator.gt, ">=": operator.ge}
EQUALITIES = {"is": operator.eq, "==": operator.eq, "=": operator.eq, "is not": operator.ne, "!=": operator.ne}
CLAUSE = re.compile(r"(not )?(\w+)(?: ?(<=|>=|==|!=|<|>|=|\bis not\b|\bis\b) ?['\"]?([\w.+-]+)['\"]?)?")


@dataclass(frozen=True)
class Clause:
    signal: str
    compare: Callable[[Any, Any], Any]
    value: float | tuple[str, ...]
    negated: bool

    def holds(self, state: State, sample: Sample) -> bool:
        return bool(self.compare(SIGNALS[self.signal](state, sample), self.value)) != self.negated


@dataclass(frozen=True)
class Condition:
    """`and` binds more tightly than `or`."""

    alternatives: tuple[tuple[Clause, ...], ...]

    def holds(self, state: State, sample: Sample) -> bool:
        return any(all(clause.holds(state, sample) for clause in clauses) for clauses in self.alternatives)

    @property
    def signals(self) -> set[str]:
        return {clause.signal for clauses in self.alternatives for clause in clauses}


@lru_cache(maxsize=1024)
def parse_condition(text: str) -> Condition:
    words = " ".join(text.lower().split())
    return Condition(tuple(tuple(map(_clause, part.split(" and "))) for part in words.split(" or ")))


def _is_among(choice: str, choices: tuple[str, ...]) -> bool:
    return choice in choices


def _clause(text: str) -> Clause:
    match = CLAUSE.fullmatch(text)
    if not match:
        raise ValueError(f"{quoted(text)} is not understood: write it like `battery_percent < 20` or `mode is target`")
    negated, signal, relation, value = bool(match[1]), match[2], match[3], match[4]
    if signal not in SIGNALS:
        raise ValueError(f"the signal {quoted(signal)} is unknown: {suggest(signal, SIGNALS)}")
    if signal in CHOICES:
        if relation not in EQUALITIES or value not in CHOICES[signal]:
            raise ValueError(
                f"write `{signal} is` or `{signal} is not`, then a choice: {suggest(value or '', CHOICES[signal])}"
            )
        meant = ("isolated", "switched_off") if value == "isolated" else (value,)  # by the software, or by the trainee
        return Clause(signal, _is_among, meant, negated != (EQUALITIES[relation] is operator.ne))
    try:
        return Clause(signal, (ORDERINGS | EQUALITIES)[relation or ">"], float(value or 0.5), negated)
    except ValueError:
        raise ValueError(f"{signal} is a number, and {quoted(value)} is not") from None
