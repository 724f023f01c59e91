"""The two questions asked of a figure: is it the paper's, and is it still what we had?"""

import math
from enum import StrEnum
from typing import NamedTuple

SAME_PERCENT = 5  # a result this close to the paper's counts as the same result


class Reproduction(StrEnum):
    YES = "reproduced"
    NO = "NOT reproduced"
    BETTER = "better than the paper"


class Claim(NamedTuple):
    """What a paper says, and the numbers that would bear it out."""

    text: str
    least: float
    most: float
    lower_is_better: bool = False

    def verdict(self, ours: float) -> Reproduction:
        if self.least <= ours <= self.most:
            return Reproduction.YES
        return Reproduction.BETTER if self.lower_is_better and ours < self.least else Reproduction.NO

    def worded(self, words: str) -> "Claim":
        """For a paper that gives words, or another number: the row shows how we read them."""
        return self._replace(text=f"{words}, read as {self.text}")


def result(value: float, lower_is_better: bool = False) -> Claim:
    span = abs(value) * SAME_PERCENT / 100
    return Claim(f"{value:g}", value - span, value + span, lower_is_better)


def between(least: float, most: float, lower_is_better: bool = False) -> Claim:
    return Claim(f"{least:g} to {most:g}", least, most, lower_is_better)


def up_to(limit: float) -> Claim:
    return Claim(f"up to {limit:g}", -math.inf, limit)


def over(limit: float) -> Claim:
    return Claim(f"over {limit:g}", math.nextafter(limit, math.inf), math.inf)


class Guard(NamedTuple):
    """Our own bound against regression. It says nothing about the paper."""

    text: str
    least: float
    most: float

    def holds(self, ours: float) -> bool:
        return bool(self.least <= ours <= self.most)


def at_most(most: float) -> Guard:
    return Guard(f"at most {most:g}", -math.inf, most)


def at_least(least: float) -> Guard:
    return Guard(f"at least {least:g}", least, math.inf)


def within(centre: float, span: float) -> Guard:
    return Guard(f"{centre:g} ± {span:g}", centre - span, centre + span)


def near(centre: float, percent: float) -> Guard:
    return within(centre, abs(centre) * percent / 100)._replace(text=f"{centre:g} ± {percent:g} %")
