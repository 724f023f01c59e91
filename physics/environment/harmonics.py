"""The gradient of a spherical-harmonic potential, for gravity and for the magnetic field.

It works in direction cosines (Pines 1973), so nothing is singular at the poles.
"""

import math
from typing import Annotated

import numpy as np

from physics.geometry.vectors import Vec3, add_scaled, dot, norm, scale
from physics.kernel import Floats, Record, kernel

MAX_DEGREE = 20
SIZE = MAX_DEGREE + 1


class Harmonics(Record):
    """The potential sum of (radius / r)^(n + 1) (C cos + S sin) P, with P fully normalised."""

    radius_m: float
    cosine: Annotated[Floats, SIZE, SIZE]  # [order, degree]
    sine: Annotated[Floats, SIZE, SIZE]


def _recurrence() -> tuple[Floats, Floats, Floats]:
    diagonal, previous, before_previous = np.ones(SIZE), np.zeros((SIZE, SIZE + 1)), np.zeros((SIZE, SIZE + 1))
    for m in range(SIZE):
        if m > 0:
            diagonal[m] = diagonal[m - 1] * math.sqrt((2 * m + 1) / (2 * m) * (2 if m == 1 else 1))
        for n in range(m + 1, SIZE + 1):
            previous[m, n] = math.sqrt((4 * n * n - 1) / (n * n - m * m))
            before_previous[m, n] = previous[m, n] / previous[m, n - 1] if n > m + 1 else 0.0
    return diagonal, previous, before_previous


DIAGONAL, PREVIOUS, BEFORE_PREVIOUS = _recurrence()


@kernel
def potential_gradient(series: Harmonics, degree: int, fixed_m: Vec3) -> Vec3:
    distance_m = norm(fixed_m)
    direction = scale(1.0 / distance_m, fixed_m)
    x, y, z = direction
    ratio = series.radius_m / distance_m
    along_x = along_y = along_z = outward = 0.0
    real, imaginary, lower_real, lower_imaginary = 1.0, 0.0, 0.0, 0.0  # (x + iy) to the m and to the m - 1
    first_power = ratio
    for m in range(degree + 1):
        # The derived Legendre function of z and its derivative, both times the power of the ratio.
        value, derivative, last_value, last_derivative = DIAGONAL[m] * first_power, 0.0, 0.0, 0.0
        cosine_sum = sine_sum = 0.0
        for n in range(m, degree + 1):
            cosine, sine = series.cosine[m, n], series.sine[m, n]
            sectoral = cosine * real + sine * imaginary
            cosine_sum += value * cosine
            sine_sum += value * sine
            along_z += derivative * sectoral
            outward -= (n + 1) * value * sectoral
            a, b = ratio * PREVIOUS[m, n + 1], ratio * ratio * BEFORE_PREVIOUS[m, n + 1]
            derivative, last_derivative = a * z * derivative + (a * value - b * last_derivative), derivative
            value, last_value = a * z * value - b * last_value, value
        along_x += m * (cosine_sum * lower_real + sine_sum * lower_imaginary)
        along_y += m * (sine_sum * lower_real - cosine_sum * lower_imaginary)
        lower_real, lower_imaginary = real, imaginary
        real, imaginary = real * x - imaginary * y, real * y + imaginary * x
        first_power *= ratio
    sideways = (along_x, along_y, along_z)
    return scale(1.0 / distance_m, add_scaled(sideways, outward - dot(direction, sideways), direction))
