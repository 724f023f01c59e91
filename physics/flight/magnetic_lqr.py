"""Holding nadir with torquers alone: a linear-quadratic regulator (LQR) along the field that lies ahead.

No torquer can turn the body about the field, so each error must be taken out when the field allows. A Riccati equation
is run backwards over most of an orbit, and says what each error will cost if it is left (Psiaki 2001). The state is the
angle and the rate from the orbit frame, in the body's axes at nadir, and a 1 that carries the steady torque.
"""

import math
from typing import Annotated

from physics.environment.ephemeris import Ephemeris, gcrf_to_fixed, gradient_in_gcrf
from physics.flight.controllers.error import ControlError
from physics.flight.estimate import Estimate
from physics.flight.vehicle import Vehicle
from physics.geometry.frames import orbit_rate
from physics.geometry.quaternions import (
    Quat,
    conjugate,
    from_rotation_vector,
    into_body,
    multiply,
    rotate,
    shortest_arc,
    to_rotation_vector,
)
from physics.geometry.vectors import (
    AXES,
    ZERO,
    Mat3,
    Vec3,
    add,
    add_scaled,
    apply,
    cross,
    dot,
    norm,
    scale,
    subtract,
    unit,
)
from physics.kernel import Array, Floats, Record, kernel

ANGLE, RATE, ONE, SIZE = 0, 3, 6, 7
STEP_S, STEPS_AHEAD, STEPS_KEPT = 10.0, 400, 24  # the plan forgets its far end within half an orbit
FIELD_DEGREE = 8  # this gives the field's direction to a tenth of a degree


class LqrWeights(Record):
    """Tilt has the weight 1, and rates are in units of the orbit's."""

    twist: float  # about the boresight
    rate: float
    torque_per_rad_kg_m2: float  # that costs as much as a radian of tilt, over the orbit's rate squared


class Plan(Record):
    is_made: bool
    made_s: float
    torque_cost: float
    torquers_body: Mat3  # the axis of each, or zero for one that is not in use
    rate_cost: Annotated[Floats, STEPS_KEPT, 3, SIZE]  # the rows of the cost matrix that the torquers act on
    field_directions: Annotated[Array[Vec3], STEPS_KEPT]
    cost: Annotated[Floats, SIZE, SIZE]
    transition: Annotated[Floats, SIZE, SIZE]
    scratch: Annotated[Floats, SIZE, SIZE]


@kernel
def _linearise(vehicle: Vehicle, nadir: Vec3, turn_rad_s: Vec3, steady_nm: Vec3, transition: Floats) -> None:
    """Euler's equation under the gravity gradient, about a body that turns with the orbit."""
    inertia, inverse, gradient = vehicle.inertia_kg_m2, vehicle.inverse_inertia, 3 * dot(turn_rad_s, turn_rad_s)
    momentum_nms, heavy = apply(inertia, turn_rad_s), apply(inertia, nadir)
    for column in range(SIZE):
        axis = AXES[column % 3]
        if column == ONE:
            torque_nm = add_scaled(subtract(steady_nm, cross(turn_rad_s, momentum_nms)), gradient, cross(nadir, heavy))
        else:
            rate, tilt = (cross(turn_rad_s, axis), cross(nadir, axis)) if column < RATE else (axis, ZERO)
            gyroscopic_nm = add(cross(momentum_nms, rate), cross(apply(inertia, rate), turn_rad_s))
            torque_nm = add_scaled(gyroscopic_nm, gradient, add(cross(tilt, heavy), cross(nadir, apply(inertia, tilt))))
        acceleration = add_scaled(apply(inverse, torque_nm), 1.0 * (RATE <= column < ONE), cross(axis, turn_rad_s))
        for row in range(3):
            transition[RATE + row, column] = (column == RATE + row) + STEP_S * acceleration[row]
            transition[ANGLE + row, column] = (column == ANGLE + row) + STEP_S * transition[RATE + row, column]
        transition[ONE, column] = column == ONE


@kernel
def _step_back(weights: LqrWeights, nadir: Vec3, orbit_rad_s: float, plan: Plan) -> None:
    """P becomes F'PF + Q."""
    cost, transition, scratch = plan.cost, plan.transition, plan.scratch
    for row in range(SIZE):
        for column in range(SIZE):
            total = 0.0
            for inner in range(SIZE):
                total += cost[row, inner] * transition[inner, column]
            scratch[row, column] = total
    for row in range(SIZE):
        for column in range(row + 1):
            total = 0.0
            for inner in range(SIZE):
                total += transition[inner, row] * scratch[inner, column]
            if row < ONE and row // 3 == column // 3:
                weight = (row == column) - (1 - weights.twist) * nadir[row % 3] * nadir[column % 3]
                total += STEP_S * weight * (weights.rate / orbit_rad_s**2 if row >= RATE else 1.0)
            cost[row, column] = cost[column, row] = total


@kernel
def _allow_for_dipole(acceleration: Vec3, plan: Plan) -> None:
    """What a free dipole along one axis, which gives the body this acceleration, takes off the cost."""
    cost, shared = plan.cost, plan.scratch
    for row in range(SIZE):
        shared[0, row] = dot(acceleration, (cost[row, RATE], cost[row, RATE + 1], cost[row, RATE + 2]))
    total = plan.torque_cost / STEP_S + dot(acceleration, (shared[0, RATE], shared[0, RATE + 1], shared[0, RATE + 2]))
    for row in range(SIZE):
        for column in range(SIZE):
            cost[row, column] -= shared[0, row] * shared[0, column] / total


@kernel
def make_plan(
    vehicle: Vehicle,
    weights: LqrWeights,
    ephemeris: Ephemeris,
    estimate: Estimate,
    reference: Quat,
    limit_a_m2: Vec3,
    plan: Plan,
) -> None:
    """The orbit ahead is taken as a circle."""
    here = estimate.here
    turn_rad_s = orbit_rate(here.position_m, here.velocity_m_s)
    nadir, orbit_rad_s = into_body(reference, scale(-1.0, unit(here.position_m))), norm(turn_rad_s)
    _linearise(vehicle, nadir, into_body(reference, turn_rad_s), estimate.steady_torque_nm, plan.transition)
    for row in range(SIZE):
        for column in range(SIZE):
            plan.cost[row, column] = 0.0
    plan.is_made, plan.made_s = True, estimate.t_s
    x, y, z = vehicle.torquer_axes_body if vehicle.torquers_are_turned else AXES
    plan.torquers_body = (x if limit_a_m2[0] else ZERO, y if limit_a_m2[1] else ZERO, z if limit_a_m2[2] else ZERO)
    plan.torque_cost = (weights.torque_per_rad_kg_m2 * orbit_rad_s**2) ** -2
    for step in range(STEPS_AHEAD - 1, -1, -1):
        ahead_s = (step + 0.5) * STEP_S
        moved = from_rotation_vector(scale(ahead_s, turn_rad_s))
        to_fixed = gcrf_to_fixed(ephemeris, estimate.t_s + ahead_s)
        field_tesla = gradient_in_gcrf(ephemeris.field, FIELD_DEGREE, to_fixed, rotate(moved, here.position_m))
        along = unit(into_body(multiply(moved, reference), field_tesla))
        _step_back(weights, nadir, orbit_rad_s, plan)
        for axis in plan.torquers_body:
            _allow_for_dipole(apply(vehicle.inverse_inertia, cross(axis, along)), plan)
        if step < STEPS_KEPT:
            plan.field_directions[step] = along
            for row in range(3):
                for column in range(SIZE):
                    plan.rate_cost[step, row, column] = plan.cost[RATE + row, column]


@kernel
def is_due(plan: Plan, t_s: float) -> bool:
    return not plan.is_made or t_s - plan.made_s >= STEPS_KEPT * STEP_S


@kernel
def planned_torque(vehicle: Vehicle, plan: Plan, t_s: float, boresight: Vec3, error: ControlError) -> Vec3:
    """In body axes, and across the field.

    The error is split into a tilt and a twist. It is the momentum that is carried into the reference's axes, and not
    the rate: a torque then does to the state just what the plan expects, however large the error.
    """
    tilt = shortest_arc(boresight, rotate(error.rotation, boresight))
    angle_rad = add(to_rotation_vector(tilt), to_rotation_vector(multiply(conjugate(tilt), error.rotation)))
    momentum_nms = rotate(error.rotation, apply(vehicle.inertia_kg_m2, error.rate_rad_s))
    rate_rad_s, step, pull = (
        apply(vehicle.inverse_inertia, momentum_nms),
        math.floor((t_s - plan.made_s) / STEP_S),
        ZERO,
    )
    for row in range(3):
        total = plan.rate_cost[step, row, ONE]
        for axis in range(3):
            total += plan.rate_cost[step, row, ANGLE + axis] * angle_rad[axis]
            total += plan.rate_cost[step, row, RATE + axis] * rate_rad_s[axis]
        pull = add_scaled(pull, -total / plan.torque_cost, vehicle.inverse_inertia[row])
    # The pull along the field is huge. It is taken out by the planned field, or some would leak across the true one.
    torque_nm = ZERO
    for axis_body in plan.torquers_body:
        lever = cross(axis_body, plan.field_directions[step])
        torque_nm = add_scaled(torque_nm, dot(lever, pull), lever)
    return into_body(error.rotation, torque_nm)
