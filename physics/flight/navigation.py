"""The on-board orbit: a propagator that GNSS corrects, and that coasts when there is no fix."""

from physics.environment.almanac import Almanac
from physics.environment.orbit import LEG_S, Forces, Leg, Whereabouts, fly_leg, locate, survey_end
from physics.geometry.vectors import ZERO, Vec3, add_scaled, dot, subtract
from physics.kernel import Record, kernel

UNMODELLED_M2_S3 = 1e-5  # wide enough to cover drag and the missing harmonics through a long outage


class Navigation(Record):
    """The three axes share one 2x2 covariance."""

    started: bool
    leg: Leg
    position_variance: float
    covariance: float
    velocity_variance: float


@kernel
def navigate(
    forces: Forces, almanac: Almanac, navigation: Navigation, t_s: float, span_s: float, here: Whereabouts
) -> None:
    leg = navigation.leg
    if not navigation.started:  # from the state that was last uplinked or known
        leg.end_s, leg.end.position_m, leg.end.velocity_m_s = t_s - span_s, here.position_m, here.velocity_m_s
        survey_end(forces, almanac, leg)
        navigation.position_variance, navigation.covariance, navigation.velocity_variance = 1e2, 0.0, 1e-2
        navigation.started = True
    while t_s >= leg.end_s:
        fly_leg(forces, almanac, leg, ZERO)
    locate(leg, t_s, here)
    navigation.position_variance += span_s * (2 * navigation.covariance + span_s * navigation.velocity_variance)
    navigation.covariance += span_s * navigation.velocity_variance
    navigation.velocity_variance += span_s * UNMODELLED_M2_S3


@kernel
def fix_oddness(navigation: Navigation, here: Whereabouts, fix_m: Vec3, noise_m: float) -> float:
    miss_m = subtract(fix_m, here.position_m)
    return dot(miss_m, miss_m) / (27 * (navigation.position_variance + noise_m**2) + 50.0**2)


@kernel
def correct_orbit(navigation: Navigation, t_s: float, fix_m: Vec3, noise_m: float, here: Whereabouts) -> None:
    leg, miss_m = navigation.leg, subtract(fix_m, here.position_m)
    spread = navigation.position_variance + noise_m**2 + 1e-6
    position_gain, velocity_gain = navigation.position_variance / spread, navigation.covariance / spread
    for node, node_s in ((leg.start, leg.end_s - LEG_S), (leg.end, leg.end_s)):
        node.position_m = add_scaled(node.position_m, position_gain + velocity_gain * (node_s - t_s), miss_m)
        node.velocity_m_s = add_scaled(node.velocity_m_s, velocity_gain, miss_m)
    navigation.velocity_variance -= velocity_gain * navigation.covariance
    navigation.covariance *= 1 - position_gain
    navigation.position_variance *= 1 - position_gain
    locate(leg, t_s, here)
