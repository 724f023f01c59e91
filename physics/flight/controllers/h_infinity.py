"""The H-infinity output-feedback controller that `physics.design.h_infinity` synthesises."""

from typing import Annotated

import numpy as np

from physics.design.h_infinity import Weights, synthesise
from physics.flight.controllers.law import Basis, Law, Task
from physics.geometry.vectors import Vec3, add
from physics.kernel import Floats, Record, kernel
from physics.keys import Positive, PositiveSizes, Table

SHORTEST_PERIOD_S = 0.1  # at shorter ones the LMI is too ill-conditioned to solve
DISTURBANCE_RAD_S2 = 7.5e-3  # the default disturbance weight, as an acceleration so that it suits any inertia
TORQUE_COST = 3e-6  # of a torque as large as that disturbance: near the closed loop's norm in Pecorilla 2022
STATES = 6  # of the controller, and as many measurements: the error quaternion's vector part, and the rate
INPUTS, OUTPUTS = 2 * STATES, STATES + 3  # [state; measurement], and [next state; torque]


class HInfinityKeys(Table):
    torque_weight: Positive | None = None
    disturbance_nm: PositiveSizes | None = None
    noise_weight: Positive = 5e-2
    error_weight: Positive = 1e-5
    reference_weight: Positive = 2e-2

    def weights(self, inertia_kg_m2: Floats) -> Weights:
        disturbance_nm = tuple(self.disturbance_nm or (DISTURBANCE_RAD_S2 * np.diag(inertia_kg_m2)).tolist())
        torque_weight = self.torque_weight or TORQUE_COST / max(disturbance_nm)
        return Weights(torque_weight, disturbance_nm, self.noise_weight, self.error_weight, self.reference_weight)


class HInfinityDesign(Record):
    system: Annotated[Floats, OUTPUTS, INPUTS]
    periods_held: int  # it steps once in this many control periods


class HInfinityMemory(Record):
    inputs: Annotated[Floats, INPUTS]
    outputs: Annotated[Floats, OUTPUTS]
    periods_left: int


def h_infinity_design(keys: HInfinityKeys, basis: Basis) -> HInfinityDesign:
    """For the nominal spacecraft and a rounded orbit, so that every seed shares one remembered design."""
    inertia, orbit_rate_rad_s = basis.nominal_inertia_kg_m2, float(f"{basis.orbit_rate_rad_s:.2g}")
    periods_held = max(1, round(SHORTEST_PERIOD_S / basis.vehicle.period_s))
    period_s, weights = periods_held * basis.vehicle.period_s, keys.weights(inertia)

    def solve() -> bytes:
        from physics.design.linear_model import nadir_model, zero_order_hold  # SciPy is slow to import

        return synthesise(*zero_order_hold(*nadir_model(inertia, orbit_rate_rad_s), period_s), weights).tobytes()

    system = basis.remembered((inertia.tolist(), orbit_rate_rad_s, period_s, weights), solve)
    return HInfinityDesign(system=np.frombuffer(system).reshape(OUTPUTS, INPUTS), periods_held=periods_held)


@kernel
def h_infinity_law(design: HInfinityDesign, memory: HInfinityMemory, task: Task) -> Vec3:
    error = task.error
    memory.periods_left -= 1
    if task.fresh or memory.periods_left <= 0:
        memory.periods_left = design.periods_held
        for index in range(STATES):
            memory.inputs[index] = 0.0 if task.fresh else memory.outputs[index]
            memory.inputs[STATES + index] = -error.rotation[1 + index] if index < 3 else -error.rate_rad_s[index - 3]
        for row in range(OUTPUTS):
            total = 0.0
            for column in range(INPUTS):
                total += design.system[row, column] * memory.inputs[column]
            memory.outputs[row] = total
    return add((memory.outputs[STATES], memory.outputs[STATES + 1], memory.outputs[STATES + 2]), error.feed_forward_nm)


H_INFINITY = Law(
    name="h_infinity",
    title="H-infinity",
    keys=HInfinityKeys,
    design=HInfinityDesign,
    make_design=h_infinity_design,
    memory=HInfinityMemory,
    torque=h_infinity_law,
    is_linear=True,
)
