"""A new control law. Copy it to physics/flight/controllers/, and add SLIDING_MODE to the list in choice.py."""

from physics.constants import DEGREE
from physics.flight.controllers.law import Basis, Law, Task
from physics.geometry.quaternions import vector_part
from physics.geometry.vectors import Mat3, Vec3, add_scaled, apply, norm, scale
from physics.kernel import Nothing, Record, kernel
from physics.keys import Positive, Table


class SlidingModeKeys(Table):
    slope_per_s: Positive = 0.3
    """How fast the error fades once the rate is on the sliding surface."""
    reaching_deg_s2: Positive = 1.0


class SlidingModeGains(Record):
    inertia_kg_m2: Mat3
    slope_per_s: float
    reaching_rad_s2: float
    layer_rad_s: float  # within it the torque is proportional, or the law would chatter


def sliding_mode_gains(keys: SlidingModeKeys, basis: Basis) -> SlidingModeGains:
    reaching_rad_s2 = keys.reaching_deg_s2 * DEGREE
    return SlidingModeGains(
        inertia_kg_m2=basis.vehicle.inertia_kg_m2,
        slope_per_s=keys.slope_per_s,
        reaching_rad_s2=reaching_rad_s2,
        layer_rad_s=reaching_rad_s2 / (2 * basis.bandwidth_rad_s),
    )


@kernel
def sliding_mode_law(gains: SlidingModeGains, _: Nothing, task: Task) -> Vec3:
    surface_rad_s = add_scaled(task.error.rate_rad_s, 2 * gains.slope_per_s, vector_part(task.error.rotation))
    pull_rad_s2 = scale(gains.reaching_rad_s2 / max(norm(surface_rad_s), gains.layer_rad_s), surface_rad_s)
    return add_scaled(task.error.feed_forward_nm, -1.0, apply(gains.inertia_kg_m2, pull_rad_s2))


SLIDING_MODE = Law(
    name="sliding_mode",
    keys=SlidingModeKeys,
    design=SlidingModeGains,
    make_design=sliding_mode_gains,
    torque=sliding_mode_law,
    is_linear=True,
)
