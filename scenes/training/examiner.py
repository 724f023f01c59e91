"""A drill, as an extension of a flight: it draws the fault, keeps the trainee to the rules, and marks each second."""

from dataclasses import asdict, replace
from typing import Any

import numpy as np

from physics.commands import Command
from physics.commands.notes import TakeHint
from physics.outputs.sample import Sample
from scenes.runtime.extension import Extension
from scenes.schema.orders import TimedOrder
from scenes.schema.training import Drill
from scenes.schema.world import Time
from scenes.training.marks import Marks, Result, blank_marks, examine, result_of
from scenes.training.rules import check_trainees_command

FAULT_STREAM = 5  # sets the draw of the fault apart from others of the same seed; recordings rely on it


class Examiner(Extension):
    memory: Marks

    def __init__(self, drill: Drill, time: Time, seed: int) -> None:
        self.drill, self.time, self._seed = drill, time, seed
        self.memory = blank_marks(drill)

    def is_finished(self) -> bool:
        return self.memory.ended_s is not None

    def result(self, t_s: float) -> Result:
        return result_of(self.drill, self.memory, t_s, self.time.duration_s)

    def script(self) -> list[TimedOrder]:
        if not (faults := self.drill.faults):
            return []
        generator = np.random.default_rng([self._seed, FAULT_STREAM])
        fault = faults[generator.integers(len(faults))]
        return [fault.model_copy(update={"at_s": fault.at_s + round(generator.uniform(0, self.drill.fault_spread_s))})]

    def next_stop(self, tick: int) -> int | None:
        return None if self.is_finished() else self.time.next_second(tick)

    def observe(self, tick: int, sample: Sample, has_halted: bool) -> None:
        if tick % self.time.second_ticks == 0 or has_halted:
            self.memory = examine(self.drill, self.memory, sample, 0.0 if has_halted else self.time.duration_s)

    def admit(self, command: Command, source: str, t_s: float) -> Command | None:
        if isinstance(command, TakeHint) and len(self.memory.hints_s) < len(self.drill.hints):
            self.memory = replace(self.memory, hints_s=(*self.memory.hints_s, t_s))
            return None
        if source != "user":
            return command
        check_trainees_command(self.drill, command)
        return command.from_the_ground()

    def results(self, t_s: float, rewound: bool) -> dict[str, Any]:
        return {"drill": asdict(self.result(t_s)) | {"rewound": rewound}}
