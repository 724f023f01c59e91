"""Three magnetorquers, one along each body axis."""

from physics.geometry.vectors import Vec3, clamp, each_times
from physics.kernel import Record, kernel


class TorquerSet(Record):
    max_dipole_a_m2: Vec3
    gains: Vec3  # 1 plus the calibration error
    probe_gains: Vec3  # likewise, of the probe on each
    watts_per_dipole_squared: float


class Torquers(Record):
    response: Vec3  # 1 when healthy
    dipole_a_m2: Vec3


@kernel
def true_dipole(design: TorquerSet, torquers: Torquers, demand_a_m2: Vec3) -> Vec3:
    limit = design.max_dipole_a_m2
    limited = (clamp(demand_a_m2[0], limit[0]), clamp(demand_a_m2[1], limit[1]), clamp(demand_a_m2[2], limit[2]))
    return each_times(limited, each_times(design.gains, torquers.response))
