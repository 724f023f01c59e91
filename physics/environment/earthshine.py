"""Sunlight that comes back from the Earth, which is taken as a diffuse disc as bright as the ground straight below."""

from physics.constants import EARTH_RADIUS_M
from physics.environment.orbit import OrbitState
from physics.geometry.quaternions import Quat, into_body
from physics.geometry.vectors import ZERO, Vec3, dot, norm, scale
from physics.kernel import kernel


@kernel
def earthshine(albedo: float, attitude: Quat, here: OrbitState) -> tuple[float, Vec3]:
    """The share of full Sun on a face that looks straight down, and that direction in the body; with no albedo, 0."""
    if albedo == 0:
        return 0.0, ZERO
    radius_m = norm(here.position_m)
    nadir = scale(-1.0 / radius_m, here.position_m)
    shine = albedo * (EARTH_RADIUS_M / radius_m) ** 2 * max(0.0, -dot(nadir, here.sun_direction))
    return shine, into_body(attitude, nadir)


@kernel
def share_on_face(nadir_cosine: float) -> float:
    return ((1 + nadir_cosine) / 2) ** 2
