"""What every control law is given."""

from typing import NamedTuple

from physics.flight.estimate import Estimate
from physics.flight.guidance import Reference
from physics.flight.vehicle import Vehicle
from physics.geometry.quaternions import Quat, into_body, relative
from physics.geometry.vectors import Vec3, add, apply, cross, subtract
from physics.kernel import kernel


class ControlError(NamedTuple):
    """The estimate less the reference, in body axes."""

    rotation: Quat  # the short way round
    rate_rad_s: Vec3
    feed_forward_nm: Vec3  # the torque that would hold the reference with no error


@kernel
def control_error(vehicle: Vehicle, estimate: Estimate, reference: Reference) -> ControlError:
    inertia, attitude = vehicle.inertia_kg_m2, estimate.attitude
    rate = into_body(attitude, reference.rate_rad_s)
    gyroscopic_nm = cross(rate, add(apply(inertia, rate), estimate.wheel_momentum_nms))
    feed_forward_nm = add(gyroscopic_nm, apply(inertia, into_body(attitude, reference.acceleration_rad_s2)))
    return ControlError(relative(reference.attitude, attitude), subtract(estimate.rate_rad_s, rate), feed_forward_nm)
