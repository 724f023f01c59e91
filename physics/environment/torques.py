"""The torque that both the truth and the on-board models need."""

from physics.constants import EARTH_GM
from physics.geometry.vectors import Mat3, Vec3, apply, cross, norm, scale
from physics.kernel import kernel


@kernel
def gravity_gradient_torque(position_body_m: Vec3, inertia_kg_m2: Mat3) -> Vec3:
    """In body axes, N m (Pecorilla 2022, eq. 2.74)."""
    factor = 3 * EARTH_GM / norm(position_body_m) ** 5
    return scale(factor, cross(position_body_m, apply(inertia_kg_m2, position_body_m)))
