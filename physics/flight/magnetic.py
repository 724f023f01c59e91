"""What the torquers are asked for: to detumble or to dump momentum, within their limits."""

from physics.constants import TINY
from physics.flight.allocation import Allocation
from physics.flight.estimate import Estimate
from physics.flight.fdir.torquers import TorquerMonitors, polarity
from physics.flight.vehicle import Vehicle
from physics.geometry.frames import orbit_relative_rate
from physics.geometry.vectors import ZERO, Vec3, add, add_scaled, apply, cross, dot, each_times, scale, subtract
from physics.kernel import Record, kernel

LEAST_REACH = 0.05  # of the field squared: bounds the dipole while the field lies across a lost torquer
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
    cancels_learnt_dipole: bool


class Magnetic(Record):
    dipole_a_m2: Vec3
    relay_closed: bool


@kernel
def dipole_for(torque_nm: Vec3, field_tesla: Vec3) -> Vec3:
    """The dipole whose torque is the part of this one across the field."""
    return scale(1.0 / (dot(field_tesla, field_tesla) + TINY), cross(field_tesla, torque_nm))


@kernel
def rate_in_orbit_frame(estimate: Estimate) -> Vec3:
    if not estimate.has_attitude:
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
def polarities(monitors: TorquerMonitors) -> Vec3:
    return polarity(monitors.each[0]), polarity(monitors.each[1]), polarity(monitors.each[2])


@kernel
def usable_dipole(vehicle: Vehicle, monitors: TorquerMonitors) -> Vec3:
    """The largest on each axis; 0 where no torquer is in use."""
    x, y, z = each_times(vehicle.max_dipole_a_m2, polarities(monitors))
    return abs(x), abs(y), abs(z)


@kernel
def within_limits(limit_a_m2: Vec3, dipole_a_m2: Vec3, field_tesla: Vec3) -> Vec3:
    """Drop the axes that have no torquer in use, and scale the rest alike.

    A dipole along the field gives no torque, so two torquers add as much of one as takes the third's part away.
    """
    present = (1.0 * (limit_a_m2[0] > 0), 1.0 * (limit_a_m2[1] > 0), 1.0 * (limit_a_m2[2] > 0))
    if present[0] + present[1] + present[2] == 2:
        lost_tesla = subtract(field_tesla, each_times(field_tesla, present))
        reach = dot(lost_tesla, lost_tesla) + LEAST_REACH * dot(field_tesla, field_tesla) + TINY
        dipole_a_m2 = add_scaled(dipole_a_m2, -dot(dipole_a_m2, lost_tesla) / reach, field_tesla)
    dipole_a_m2, share = each_times(dipole_a_m2, present), 1.0
    for axis in range(3):
        if abs(dipole_a_m2[axis]) * share > limit_a_m2[axis]:
            share = limit_a_m2[axis] / abs(dipole_a_m2[axis])
    return ZERO if share == 0 else scale(share, dipole_a_m2)
