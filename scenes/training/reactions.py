"""When each reaction of a model answer falls due. It is immutable, so that checkpoints can share it."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, field

from physics.commands import Command
from scenes.schema.training import Reaction


@dataclass(frozen=True)
class Reactions:
    noticed_s: dict[int, float] = field(default_factory=dict)  # by place: when its condition first held
    done: frozenset[int] = frozenset()

    def at(
        self, t_s: float, answer: Sequence[Reaction], holds: Callable[[str], bool]
    ) -> tuple["Reactions", list[Command]]:
        """With the commands that are now due. Each comes once."""
        new_s = {place: t_s for place, each in enumerate(answer) if place not in self.noticed_s and holds(each.when)}
        noticed_s = self.noticed_s | new_s
        due = [
            place for place in sorted(noticed_s.keys() - self.done) if t_s >= noticed_s[place] + answer[place].delay_s
        ]
        return Reactions(noticed_s, self.done.union(due)), [answer[place].order for place in due]
