"""An error-state Kalman filter of up to five three-vectors, of which the first two may have dynamics."""

import math
from typing import Annotated

from physics.geometry.vectors import Mat3, Vec3, add, cross, dot
from physics.kernel import Floats, Record, kernel

SIZE = 16  # one more than is needed, so that a row fills whole vector registers
MOVING = 6  # the rows that may have dynamics
MOVING_SIZE = 8  # padded, as SIZE is


class Kalman(Record):
    covariance: Annotated[Floats, SIZE, SIZE]
    transition: Annotated[Floats, SIZE, MOVING_SIZE]  # the transition matrix less the identity, transposed
    scratch: Annotated[Floats, MOVING, SIZE]
    corner: Annotated[Floats, MOVING, MOVING_SIZE]  # scratch too, for the block in which both states move
    correction: Annotated[Floats, SIZE]


@kernel
def clear(kalman: Kalman) -> None:
    for column in range(SIZE):
        kalman.correction[column] = 0.0
        for row in range(SIZE):
            kalman.covariance[row, column] = 0.0
        for row in range(MOVING):
            kalman.transition[column, row] = 0.0


@kernel
def add_variance(kalman: Kalman, block: int, variance: float) -> None:
    for index in range(block, block + 3):
        kalman.covariance[index, index] += variance


@kernel
def add_covariance(kalman: Kalman, block: int, factor: float, shape: Mat3) -> None:
    for row in range(3):
        x, y, z = shape[row]
        kalman.covariance[block + row, block] += factor * x
        kalman.covariance[block + row, block + 1] += factor * y
        kalman.covariance[block + row, block + 2] += factor * z


@kernel
def set_transition(kalman: Kalman, block: int, column: int, span_s: float, jacobian: Vec3) -> None:
    """One column of a block of three, from the Jacobian: how fast that error state makes the block grow."""
    kalman.transition[column, block] = span_s * jacobian[0]
    kalman.transition[column, block + 1] = span_s * jacobian[1]
    kalman.transition[column, block + 2] = span_s * jacobian[2]


@kernel
def propagate(kalman: Kalman) -> None:
    """P becomes (I + D) P (I + D)', with I + D the transition matrix."""
    covariance, transition, product, corner = kalman.covariance, kalman.transition, kalman.scratch, kalman.corner
    for row in range(MOVING):
        weighted = transition[0, row] * covariance[0]
        for inner in range(1, SIZE - 1):
            weighted += transition[inner, row] * covariance[inner]
        product[row] = weighted
    for row in range(MOVING):
        for column in range(MOVING):
            corner[row, column] = product[row, column] + product[column, row]
    for row in range(MOVING):
        total = corner[row]
        for inner in range(SIZE - 1):
            total += product[row, inner] * transition[inner]
        corner[row] = total
    for row in range(MOVING):
        for column in range(row + 1):
            covariance[row, column] += corner[row, column]
            covariance[column, row] = covariance[row, column]
        for column in range(MOVING, SIZE - 1):
            covariance[row, column] += product[row, column]
            covariance[column, row] = covariance[row, column]


@kernel
def _block(values: Floats, block: int) -> Vec3:
    return values[block], values[block + 1], values[block + 2]


@kernel
def _along(covariance: Floats, block: int, jacobian: Vec3) -> Floats:
    """A row of HP, for an H that is this Jacobian in one block."""
    x, y, z = jacobian
    return x * covariance[block] + y * covariance[block + 1] + z * covariance[block + 2]  # type: ignore[no-any-return]


@kernel
def observe(
    kalman: Kalman,
    first: int,
    first_jacobian: Vec3,
    second: int,
    second_jacobian: Vec3,
    innovation: float,
    variance: float,
    gate: float,
) -> float:
    """One scalar measurement that depends on two blocks.

    The innovation is the measurement less its prediction. Returns the normalised innovation squared (NIS), which is
    its square over its variance, and ignores the measurement if that is past the gate.
    """
    covariance, shared = kalman.covariance, kalman.scratch
    shared[0] = _along(covariance, first, first_jacobian) + _along(covariance, second, second_jacobian)
    for axis in range(3):
        variance += first_jacobian[axis] * shared[0, first + axis] + second_jacobian[axis] * shared[0, second + axis]
    innovation -= dot(first_jacobian, _block(kalman.correction, first)) + dot(
        second_jacobian, _block(kalman.correction, second)
    )
    weight = 1.0 / math.sqrt(variance)
    sigmas = innovation * weight
    if sigmas * sigmas < gate:
        shared[0] = scaled = weight * shared[0]
        kalman.correction[...] += sigmas * scaled
        for row in range(SIZE - 1):
            covariance[row] -= shared[0, row] * scaled
    return sigmas * sigmas


@kernel
def take_correction(kalman: Kalman, block: int) -> Vec3:
    correction = _block(kalman.correction, block)
    for index in range(block, block + 3):
        kalman.correction[index] = 0.0
    return correction


@kernel
def turn_block(kalman: Kalman, block: int, turn_rad: Vec3) -> None:
    """Express one block's errors in body axes that have turned by this small rotation."""
    covariance = kalman.covariance
    for column in range(SIZE):
        old = (covariance[block, column], covariance[block + 1, column], covariance[block + 2, column])
        covariance[block, column], covariance[block + 1, column], covariance[block + 2, column] = add(
            old, cross(old, turn_rad)
        )
    for row in range(SIZE):
        old = (covariance[row, block], covariance[row, block + 1], covariance[row, block + 2])
        covariance[row, block], covariance[row, block + 1], covariance[row, block + 2] = add(old, cross(old, turn_rad))


@kernel
def variances(kalman: Kalman, block: int) -> Vec3:
    covariance = kalman.covariance
    return covariance[block, block], covariance[block + 1, block + 1], covariance[block + 2, block + 2]
