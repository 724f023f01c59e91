"""Model predictive control with limits on torque and torque rate, solved by Hildreth's method.

`physics.design.mpc` condenses the problem. The unknowns are the torques of the coming moves.
"""

from typing import Annotated

from physics.flight.controllers.error import ControlError
from physics.geometry.vectors import Vec3, clamp
from physics.kernel import Floats, Record, kernel

MAX_MOVES = 10
UNKNOWNS = 32  # three a move, rounded up
LIMITS = 6 * MAX_MOVES
FEATURES = 15  # the error state now and a period ago, and the last torque
MOST_SWEEPS = 300


class MpcDesign(Record):
    moves: int
    max_torque_nm: float
    max_change_nm: float
    free_gain: Annotated[Floats, FEATURES, UNKNOWNS]  # the optimum without limits
    response: Annotated[Floats, LIMITS, UNKNOWNS]  # how the optimum moves when a limit pushes back by 1


class MpcMemory(Record):
    features: Annotated[Floats, FEATURES]
    plan_nm: Annotated[Floats, UNKNOWNS]
    push_back_nm: Annotated[Floats, LIMITS]


@kernel
def solve_plan(design: MpcDesign, memory: MpcMemory, most_sweeps: int, tolerance: float) -> None:
    """Coordinate ascent on the dual. The limits on the torques come first, then those on their changes."""
    plan, push_back, count = memory.plan_nm, memory.push_back_nm, 3 * design.moves
    for unknown in range(UNKNOWNS):
        total = 0.0
        for feature in range(FEATURES):
            total += design.free_gain[feature, unknown] * memory.features[feature]
        plan[unknown] = total
    for limit in range(2 * count):
        push_back[limit] = 0.0
    for _ in range(most_sweeps):
        largest_nm = 0.0
        for limit in range(2 * count):
            if limit < count:
                value_nm, bound_nm = plan[limit], design.max_torque_nm
            else:
                unknown = limit - count
                before_nm = plan[unknown - 3] if unknown >= 3 else memory.features[12 + unknown]
                value_nm, bound_nm = plan[unknown] - before_nm, design.max_change_nm
            unpushed_nm = value_nm + push_back[limit]
            change_nm = unpushed_nm - clamp(unpushed_nm, bound_nm) - push_back[limit]
            if change_nm != 0:
                push_back[limit] += change_nm
                largest_nm = max(largest_nm, abs(change_nm))
                for unknown in range(UNKNOWNS):
                    plan[unknown] -= change_nm * design.response[limit, unknown]
        if largest_nm <= tolerance * design.max_change_nm:
            return


@kernel
def mpc_law(design: MpcDesign, memory: MpcMemory, error: ControlError, fresh: bool) -> Vec3:
    features = memory.features
    for axis in range(3):
        for index, value in ((axis, error.rotation[1 + axis]), (3 + axis, error.rate_rad_s[axis])):
            features[6 + index] = value if fresh else features[index]
            features[index] = value
        features[12 + axis] = 0.0 if fresh else features[12 + axis]
    solve_plan(design, memory, MOST_SWEEPS, 1e-6)
    for axis in range(3):  # the limits hold even if the sweeps ran out
        last_nm = features[12 + axis]
        features[12 + axis] = clamp(
            last_nm + clamp(memory.plan_nm[axis] - last_nm, design.max_change_nm), design.max_torque_nm
        )
    return features[12], features[13], features[14]
