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

MAX_MOVES = 10  # the longest plan that the records hold
UNKNOWNS = 32  # three a move, rounded up
LIMITS = 6 * MAX_MOVES  # on each torque, and on each change of torque
FEATURES = 15  # the error state now and a period ago, and the last torque
BEFORE, LAST_TORQUE = 6, 12  # where those two begin among the features
MOST_SWEEPS = 300  # bounds the time of one tick
TOLERANCE = 1e-6  # of the largest change of torque: far below what a wheel resolves
SILVA_INERTIA_KG_M2 = 0.041  # the default weights are Pecorilla's (2022), scaled from this
EXPONENTIAL_TORQUE_WEIGHT, TERMINAL_TORQUE_WEIGHT = 1e4, 300  # over the state's weight, at that inertia
TORQUE_SHARE = 0.7  # of a wheel's torque; the rest is for the feed-forward and friction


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
    response: Annotated[Floats, LIMITS, UNKNOWNS]  # how the optimum moves when a limit's dual variable grows by 1


class MpcMemory(Record):
    features: Annotated[Floats, FEATURES]
    plan_nm: Annotated[Floats, UNKNOWNS]
    duals_nm: Annotated[Floats, LIMITS]


def mpc_design(keys: MpcKeys, basis: Basis) -> MpcDesign:
    from physics.design.linear_model import nadir_model, zero_order_hold  # SciPy is slow to import
    from physics.design.mpc import exponential_form, terminal_cost_form

    inertia, period_s = np.array(basis.vehicle.inertia_kg_m2), basis.vehicle.period_s
    a, b = zero_order_hold(*nadir_model(inertia, basis.orbit_rate_rad_s), period_s)
    is_exponential, lightness = keys.form == "exponential", (SILVA_INERTIA_KG_M2 / inertia.max()) ** 2
    torque_weight = keys.torque_weight or keys.state_weight * lightness * (
        EXPONENTIAL_TORQUE_WEIGHT if is_exponential else TERMINAL_TORQUE_WEIGHT
    )
    terms = (a, b, keys.state_weight, torque_weight, keys.horizon, keys.moves)
    decay = math.exp(keys.decay_per_s * period_s)
    problem = exponential_form(*terms, decay) if is_exponential else terminal_cost_form(*terms)
    max_torque_nm = keys.max_torque_nm or TORQUE_SHARE * basis.torque_capacity_nm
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
    plan, duals, count = memory.plan_nm, memory.duals_nm, 3 * design.moves
    for unknown in range(UNKNOWNS):
        total = 0.0
        for feature in range(FEATURES):
            total += design.free_gain[feature, unknown] * memory.features[feature]
        plan[unknown] = total
    for limit in range(2 * count):
        duals[limit] = 0.0
    for _ in range(most_sweeps):
        largest_nm = 0.0
        for limit in range(2 * count):
            if limit < count:
                value_nm, bound_nm = plan[limit], design.max_torque_nm
            else:
                unknown = limit - count
                before_nm = plan[unknown - 3] if unknown >= 3 else memory.features[LAST_TORQUE + unknown]
                value_nm, bound_nm = plan[unknown] - before_nm, design.max_change_nm
            free_nm = value_nm + duals[limit]
            change_nm = free_nm - clamp(free_nm, bound_nm) - duals[limit]
            if change_nm != 0:
                duals[limit] += change_nm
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
            features[BEFORE + index] = value if fresh else features[index]
            features[index] = value
        features[LAST_TORQUE + axis] = 0.0 if fresh else features[LAST_TORQUE + axis]
    solve_plan(design, memory, MOST_SWEEPS, TOLERANCE)
    for axis in range(3):  # the limits hold even if the sweeps ran out
        last_nm = features[LAST_TORQUE + axis]
        change_nm = clamp(memory.plan_nm[axis] - last_nm, design.max_change_nm)
        features[LAST_TORQUE + axis] = clamp(last_nm + change_nm, design.max_torque_nm)
    return add((features[LAST_TORQUE], features[LAST_TORQUE + 1], features[LAST_TORQUE + 2]), error.feed_forward_nm)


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
