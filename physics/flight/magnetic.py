"""What the torquers are asked for: to detumble, to dump momentum, or to stand in for a lost wheel."""

from physics.constants import TINY
from physics.flight.allocation import Allocation
from physics.flight.controllers.error import ControlError
from physics.flight.estimate import Estimate
from physics.flight.fdir.torquers import TorquerMonitors, polarity
from physics.flight.vehicle import Vehicle
from physics.geometry.frames import orbit_relative_rate
from physics.geometry.quaternions import vector_part
from physics.geometry.vectors import ZERO, Vec3, add, add_scaled, apply, cross, dot, each_times, scale, subtract
from physics.kernel import Record, kernel

STAND_IN_RAD_S = 0.02  # the bandwidth about a lost wheel's axis: a torquer is about a hundred times weaker
STAND_IN_DAMPING_RATIO = 0.8  # little overshoot, as the torque to undo it may be half an orbit away
LEAST_REACH = 0.02  # of the field squared: bounds the dipole while the field lies along that axis
KEPT_BIAS = 0.3  # with a wheel lost, some momentum is kept so that the others stay off zero speed


class MagneticSettings(Record):
    detumble_gain_nm_s: float
    detumble_ticks: int
    dump_gain_per_s: float
    dump_above_nms: float  # the relay closes here
    dump_below_nms: float  # and opens here
    cycle_ticks: int  # the last sample of each cycle is left quiet for the magnetometer
    wheels_cancel_torquers: bool
    dumps_transients: bool


class Magnetic(Record):
    dipole_a_m2: Vec3
    relay_closed: bool


@kernel
def dipole_for(torque_nm: Vec3, field_tesla: Vec3) -> Vec3:
    """The dipole whose torque is the part of this one across the field."""
    return scale(1.0 / (dot(field_tesla, field_tesla) + TINY), cross(field_tesla, torque_nm))


@kernel
def rate_in_orbit_frame(estimate: Estimate) -> Vec3:
    if not estimate.attitude_known:
        return estimate.rate_rad_s
    here = estimate.here
    return orbit_relative_rate(estimate.attitude, estimate.rate_rad_s, here.position_m, here.velocity_m_s)


@kernel
def detumbling_dipole(settings: MagneticSettings, estimate: Estimate) -> Vec3:
    """Avanzini and Giulietti 2012, as Pecorilla 2022 uses it."""
    return dipole_for(scale(-settings.detumble_gain_nm_s, rate_in_orbit_frame(estimate)), estimate.field_body_tesla)


@kernel
def excess_momentum(vehicle: Vehicle, allocation: Allocation, estimate: Estimate) -> Vec3:
    """The wheels' momentum less its reference, which holds what a manoeuvre borrows (Grøtte et al. 2020, eq. 29)."""
    excess_nms = add(estimate.wheel_momentum_nms, apply(vehicle.inertia_kg_m2, rate_in_orbit_frame(estimate)))
    return add_scaled(excess_nms, -KEPT_BIAS if allocation.rank == 3 else 0.0, allocation.bias_momentum_nms)


@kernel
def dumping_dipole(settings: MagneticSettings, excess_nms: Vec3, estimate: Estimate) -> Vec3:
    return dipole_for(scale(-settings.dump_gain_per_s, excess_nms), estimate.field_body_tesla)


@kernel
def stand_in_dipole(
    vehicle: Vehicle, missing_axis: Vec3, estimate: Estimate, error: ControlError, dump_a_m2: Vec3
) -> Vec3:
    """A slow loop about the axis that two wheels cannot turn. Only dumping that spares that axis is kept."""
    pull = add_scaled(
        scale(2 * STAND_IN_RAD_S**2, vector_part(error.rotation)),
        2 * STAND_IN_DAMPING_RATIO * STAND_IN_RAD_S,
        error.rate_rad_s,
    )
    momentum_nms = add(apply(vehicle.inertia_kg_m2, estimate.rate_rad_s), estimate.wheel_momentum_nms)
    wanted_nm = dot(
        missing_axis, subtract(cross(estimate.rate_rad_s, momentum_nms), apply(vehicle.inertia_kg_m2, pull))
    )
    lever = cross(estimate.field_body_tesla, missing_axis)
    reach = dot(lever, lever) + LEAST_REACH * dot(estimate.field_body_tesla, estimate.field_body_tesla) + TINY
    return add_scaled(dump_a_m2, (wanted_nm - dot(dump_a_m2, lever)) / reach, lever)


@kernel
def polarities(monitors: TorquerMonitors) -> Vec3:
    return polarity(monitors.each[0]), polarity(monitors.each[1]), polarity(monitors.each[2])


@kernel
def within_limits(vehicle: Vehicle, monitors: TorquerMonitors, dipole_a_m2: Vec3) -> Vec3:
    """Drop the axes that have no torquer in use, and scale the rest alike."""
    limit, signs = vehicle.max_dipole_a_m2, polarities(monitors)
    present = (abs(signs[0]) * (limit[0] > 0), abs(signs[1]) * (limit[1] > 0), abs(signs[2]) * (limit[2] > 0))
    dipole_a_m2, share = each_times(dipole_a_m2, present), 1.0
    for axis in range(3):
        if abs(dipole_a_m2[axis]) * share > limit[axis]:
            share = limit[axis] / abs(dipole_a_m2[axis])
    return ZERO if share == 0 else scale(share, dipole_a_m2)
