"""Euler's equation as the filters that keep the rate in their state use it."""

from physics.flight.estimators.kalman import Kalman, set_transition
from physics.flight.vehicle import Vehicle
from physics.geometry.vectors import AXES, Vec3, add, add_scaled, apply, cross, scale
from physics.kernel import kernel


@kernel
def _acceleration(vehicle: Vehicle, rate: Vec3, wheels_nms: Vec3, torque_nm: Vec3) -> Vec3:
    momentum_nms = add(apply(vehicle.inertia_kg_m2, rate), wheels_nms)
    return apply(vehicle.inverse_inertia, add(torque_nm, cross(momentum_nms, rate)))


@kernel
def predict_rate(
    vehicle: Vehicle, kalman: Kalman, block: int, rate: Vec3, wheels_nms: Vec3, torque_nm: Vec3, span_s: float
) -> Vec3:
    """The rate a span later, by the midpoint rule. Also sets that block of the filter's transition matrix."""
    middle = add_scaled(rate, span_s / 2, _acceleration(vehicle, rate, wheels_nms, torque_nm))
    momentum_nms = add(apply(vehicle.inertia_kg_m2, middle), wheels_nms)
    for axis in range(3):
        jacobian = add(cross(momentum_nms, AXES[axis]), cross(vehicle.inertia_kg_m2[axis], middle))
        set_transition(kalman, block, block + axis, span_s, apply(vehicle.inverse_inertia, jacobian))
    return add(rate, scale(span_s, _acceleration(vehicle, middle, wheels_nms, torque_nm)))
