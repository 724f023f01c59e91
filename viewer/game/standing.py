"""How one game stands."""

from dataclasses import dataclass, field
from enum import Enum, auto

from PyQt6.QtGui import QImage

from scenes.training.game import Level
from scenes.training.mischief import Mischief
from viewer.common.settings import Settings
from viewer.game.players import Players


class Stage(Enum):
    READY = auto()
    PLAY = auto()
    CLEARED = auto()
    RESULT = auto()


@dataclass
class Standing:
    players: Players
    settings: Settings  # which hold the best scores
    way_out: str = ""  # in words; the kiosk has none
    levels: list[Level] = field(default_factory=list)  # so far
    mischief: Mischief = field(default_factory=lambda: Mischief(0))
    stage: Stage = Stage.READY
    left_s: float = 0.0  # of the stage, by the wall clock
    picture: tuple[QImage, int] | None = None  # the player's best, with its grade
    entry: tuple[int, str] | None = None  # among the best scores

    @property
    def level(self) -> Level:
        return self.levels[-1]

    @property
    def points(self) -> int:
        return sum(each.points for each in self.levels)

    def enter(self, stage: Stage, for_s: float) -> None:
        self.stage, self.left_s = stage, for_s
