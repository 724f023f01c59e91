"""Wahba's problem for two vectors."""

import math

from physics.geometry.quaternions import Quat, from_rotation_vector, multiply, rotate, shortest_arc
from physics.geometry.vectors import Vec3, add_scaled, cross, dot, scale, unit
from physics.kernel import kernel


@kernel
def best_attitude(first_body: Vec3, first: Vec3, second_body: Vec3, second: Vec3, second_weight: float) -> Quat:
    """From unit vectors. With two of them the SVD solution has a closed form (Markley 2002).

    It lays one plane on the other, then turns about their normal by the weighted mean of the angles left.
    """
    normal = unit(cross(first, second))
    laid = shortest_arc(unit(cross(first_body, second_body)), normal)
    first_laid, second_laid = rotate(laid, first_body), rotate(laid, second_body)
    sine = dot(normal, add_scaled(cross(first_laid, first), second_weight, cross(second_laid, second)))
    cosine = dot(first_laid, first) + second_weight * dot(second_laid, second)
    return multiply(from_rotation_vector(scale(math.atan2(sine, cosine), normal)), laid)
