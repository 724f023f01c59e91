"""The H-infinity output-feedback controller that `physics.design.h_infinity` synthesises."""

from typing import Annotated

from physics.flight.controllers.error import ControlError
from physics.geometry.vectors import Vec3
from physics.kernel import Floats, Record, kernel


class HInfinityDesign(Record):
    system: Annotated[Floats, 9, 12]  # [next state; torque] from [state; measurement]


class HInfinityMemory(Record):
    inputs: Annotated[Floats, 12]
    outputs: Annotated[Floats, 9]


@kernel
def h_infinity_law(design: HInfinityDesign, memory: HInfinityMemory, error: ControlError, fresh: bool) -> Vec3:
    for index in range(6):
        memory.inputs[index] = 0.0 if fresh else memory.outputs[index]
        memory.inputs[6 + index] = -error.rotation[1 + index] if index < 3 else -error.rate_rad_s[index - 3]
    for row in range(9):
        total = 0.0
        for column in range(12):
            total += design.system[row, column] * memory.inputs[column]
        memory.outputs[row] = total
    return memory.outputs[6], memory.outputs[7], memory.outputs[8]
