"""Sunlight that comes back from the Earth, which is taken as a diffuse disc as bright as the ground straight below."""

from physics.constants import EARTH_RADIUS_M
from physics.environment.orbit import OrbitState
from physics.geometry.vectors import Vec3, dot, norm, scale
from physics.kernel import kernel


@kernel
def earthshine(albedo: float, here: OrbitState) -> tuple[float, Vec3]:
    """The share of full Sun on a face that looks straight down, and that direction in GCRF."""
    radius_m = norm(here.position_m)
    nadir = scale(-1.0 / radius_m, here.position_m)
    return albedo * (EARTH_RADIUS_M / radius_m) ** 2 * max(0.0, -dot(nadir, here.sun_direction)), nadir


@kernel
def share_on_face(nadir_cosine: float) -> float:
    return ((1 + nadir_cosine) / 2) ** 2
