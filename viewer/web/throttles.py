"""Limits on how often something may be done."""

import time
from collections.abc import Callable
from typing import NamedTuple

MOST_REMEMBERED = 1000


class Rate(NamedTuple):
    per_s: float
    burst: float


class Throttle:
    """A token bucket for each key, such as an address or a seat."""

    def __init__(self, rate: Rate, clock: Callable[[], float] = time.monotonic) -> None:
        self._rate, self._clock = rate, clock
        self._full_at_s: dict[str, float] = {}

    def wait_s(self, key: str) -> float:
        """Until it has a token; 0 if it has one now."""
        owed = (self._full_at_s.get(key, 0.0) - self._clock()) * self._rate.per_s
        return max(0.0, (owed + 1 - self._rate.burst) / self._rate.per_s)

    def spend(self, key: str, tokens: float = 1.0) -> None:
        """It may go into debt, for work whose size was not known beforehand."""
        now_s = self._clock()
        if len(self._full_at_s) >= MOST_REMEMBERED:
            self._full_at_s = {each: full_s for each, full_s in self._full_at_s.items() if full_s > now_s}
        self._full_at_s[key] = max(self._full_at_s.get(key, 0.0), now_s) + tokens / self._rate.per_s
