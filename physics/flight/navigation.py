"""The on-board orbit: a propagator that GNSS corrects, and that coasts when there is no fix."""

from physics.environment.ephemeris import Ephemeris
from physics.environment.orbit import LEG_S, Forces, Leg, OrbitState, fly_leg, locate, survey_end
from physics.geometry.vectors import ZERO, Vec3, add_scaled, dot, subtract
from physics.kernel import Record, kernel

UNMODELLED_M2_S3 = 1e-5  # wide enough to cover drag and the missing harmonics through a long outage
UPLINK_M2, UPLINK_M2_S2 = 1e2, 1e-2  # the variances of the state that it starts from: a GNSS fix's 10 m and 0.1 m/s
FIX_LIMIT = 27  # variances: three axes, and three deviations are allowed
FIX_MARGIN_M = 50.0  # beyond that, for the receiver's bias
LEAST_VARIANCE_M2 = 1e-6  # keeps the gain finite for a receiver with no noise


class Navigation(Record):
    """The three axes share one 2x2 covariance."""

    started: bool
    leg: Leg
    position_variance: float
    covariance: float
    velocity_variance: float


@kernel
def navigate(
    forces: Forces, ephemeris: Ephemeris, navigation: Navigation, t_s: float, span_s: float, here: OrbitState
) -> None:
    leg = navigation.leg
    if not navigation.started:  # from the state that was last uplinked or known
        leg.end_s, leg.end.position_m, leg.end.velocity_m_s = t_s - span_s, here.position_m, here.velocity_m_s
        survey_end(forces, ephemeris, leg)
        navigation.position_variance, navigation.covariance, navigation.velocity_variance = UPLINK_M2, 0.0, UPLINK_M2_S2
        navigation.started = True
    while t_s >= leg.end_s:
        fly_leg(forces, ephemeris, leg, ZERO)
    locate(leg, t_s, here)
    navigation.position_variance += span_s * (2 * navigation.covariance + span_s * navigation.velocity_variance)
    navigation.covariance += span_s * navigation.velocity_variance
    navigation.velocity_variance += span_s * UNMODELLED_M2_S3


@kernel
def fix_residual(navigation: Navigation, here: OrbitState, fix_m: Vec3, noise_m: float) -> float:
    innovation_m = subtract(fix_m, here.position_m)
    return dot(innovation_m, innovation_m) / (FIX_LIMIT * (navigation.position_variance + noise_m**2) + FIX_MARGIN_M**2)


@kernel
def correct_orbit(navigation: Navigation, t_s: float, fix_m: Vec3, noise_m: float, here: OrbitState) -> Vec3:
    """Returns the innovation, in metres."""
    leg, innovation_m = navigation.leg, subtract(fix_m, here.position_m)
    spread = navigation.position_variance + noise_m**2 + LEAST_VARIANCE_M2
    position_gain, velocity_gain = navigation.position_variance / spread, navigation.covariance / spread
    for node, node_s in ((leg.start, leg.end_s - LEG_S), (leg.end, leg.end_s)):
        node.position_m = add_scaled(node.position_m, position_gain + velocity_gain * (node_s - t_s), innovation_m)
        node.velocity_m_s = add_scaled(node.velocity_m_s, velocity_gain, innovation_m)
    navigation.velocity_variance -= velocity_gain * navigation.covariance
    navigation.covariance *= 1 - position_gain
    navigation.position_variance *= 1 - position_gain
    locate(leg, t_s, here)
    return innovation_m
