"""One thing worth telling."""

from collections.abc import Callable
from dataclasses import dataclass

from physics.outputs.sample import Sample


@dataclass(frozen=True)
class Milestone:
    t_s: float
    words: Callable[[Sample], str]  # its figures are those of the moment at which the caption appears
    view: str = "chase"
    highlight: str | None = None
    warp: float = 1.0  # at which it is best watched
    channel: str | None = None
    can_wait: bool = False  # it is as true a little later, so it makes way for what is not
