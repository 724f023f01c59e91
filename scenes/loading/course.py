"""The built-in drills, in the order in which they are best learnt."""

import tomllib
from functools import cache
from typing import NamedTuple

from scenes.loading.documents import LIBRARY


class Stage(NamedTuple):
    title: str
    drills: list[str]


@cache
def course() -> list[Stage]:
    return [Stage(**each) for each in tomllib.loads((LIBRARY / "course.toml").read_text(encoding="utf-8"))["stages"]]
