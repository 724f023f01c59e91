"""Model predictive control with limits on torque and torque rate, solved by Hildreth's method.

`physics.design.mpc` condenses the problem. The unknowns are the torques of the coming moves.
"""

import math
from typing import Annotated, Self

import numpy as np
from pydantic import Field, model_validator

from physics.flight.controllers.law import Basis, Law, Task
from physics.geometry.vectors import Vec3, add, clamp
from physics.kernel import Floats, Record, kernel
from physics.keys import Positive, Table, one_of

MAX_MOVES = 10
UNKNOWNS = 32  # three a move, rounded up
LIMITS = 6 * MAX_MOVES
FEATURES = 15  # the error state now and a period ago, and the last torque
MOST_SWEEPS = 300
SILVA_INERTIA_KG_M2 = 0.041  # the default weights are Pecorilla's (2022), scaled from this


class MpcKeys(Table):
    form: Annotated[str, one_of("exponential", "terminal_cost")] = "exponential"
    horizon: Annotated[int, Field(ge=1, le=200)] = 10
    moves: Annotated[int, Field(ge=1, le=MAX_MOVES)] = 7
    state_weight: Positive = 1000.0
    torque_weight: Positive | None = None
    max_torque_nm: Positive | None = None
    max_change_nm: Positive | None = None
    """In one period."""
    decay_per_s: Annotated[float, Field(gt=0, le=1)] = 0.1

    @model_validator(mode="after")
    def _moves_fit(self) -> Self:
        if self.moves > self.horizon:
            raise ValueError(f"moves is more than the horizon: make it {self.horizon} or fewer")
        return self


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


def mpc_design(keys: MpcKeys, basis: Basis) -> MpcDesign:
    from physics.design.linear_model import held, nadir_model  # SciPy is slow to import
    from physics.design.mpc import exponential_form, terminal_cost_form

    inertia, period_s = np.array(basis.vehicle.inertia_kg_m2), basis.vehicle.period_s
    a, b = held(*nadir_model(inertia, basis.orbit_rate_rad_s), period_s)
    is_exponential, lightness = keys.form == "exponential", (SILVA_INERTIA_KG_M2 / inertia.max()) ** 2
    torque_weight = keys.torque_weight or keys.state_weight * lightness * (1e4 if is_exponential else 300)
    terms = (a, b, keys.state_weight, torque_weight, keys.horizon, keys.moves)
    decay = math.exp(keys.decay_per_s * period_s)
    problem = exponential_form(*terms, decay) if is_exponential else terminal_cost_form(*terms)
    max_torque_nm = keys.max_torque_nm or 0.7 * basis.torque_capacity_nm
    return MpcDesign(
        moves=keys.moves,
        max_torque_nm=max_torque_nm,
        max_change_nm=keys.max_change_nm or max_torque_nm * min(1.0, 2 * period_s),
        free_gain=problem.free_gain,
        response=problem.response,
    )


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
def mpc_law(design: MpcDesign, memory: MpcMemory, task: Task) -> Vec3:
    features, error, fresh = memory.features, task.error, task.fresh
    for axis in range(3):
        for index, value in ((axis, error.rotation[1 + axis]), (3 + axis, error.rate_rad_s[axis])):
            features[6 + index] = value if fresh else features[index]
            features[index] = value
        features[12 + axis] = 0.0 if fresh else features[12 + axis]
    solve_plan(design, memory, MOST_SWEEPS, 1e-6)
    for axis in range(3):  # the limits hold even if the sweeps ran out
        last_nm = features[12 + axis]
        change_nm = clamp(memory.plan_nm[axis] - last_nm, design.max_change_nm)
        features[12 + axis] = clamp(last_nm + change_nm, design.max_torque_nm)
    return add((features[12], features[13], features[14]), error.feed_forward_nm)


MPC = Law(
    name="mpc",
    title="MPC",
    keys=MpcKeys,
    design=MpcDesign,
    make_design=mpc_design,
    memory=MpcMemory,
    torque=mpc_law,
    is_linear=True,
)
