"""The `[flight]` table: how the on-board software is set up. A key left unset is worked out for the spacecraft."""

from typing import Annotated

from pydantic import Field

from physics.commands.operations import ControllerName, EstimatorName
from physics.flight.controllers.choice import LAWS
from physics.flight.controllers.feedback import FeedbackKeys
from physics.flight.energy import Cruise
from physics.keys import Fraction, NonNegative, Positive, Sizes, Table, names_of, one_of, with_tables

Period = Annotated[float, Field(ge=1e-4, le=60)]
Percent = Annotated[float, Field(ge=0, le=100)]


class Detumbling(Table):
    gain_factor: Positive = 4.0
    """Times the gain of Avanzini and Giulietti (2012)."""
    period_s: Period = 0.5
    magnetometer_only: bool = False
    """Take the rate from the Kalman rate estimator, with the other sensors off."""
    starts_above_deg_s: Positive = 3.0
    """Left unset, this and the next are lowered for wheels that could not hold such a rate."""
    ends_below_deg_s: Positive = 0.5


class RateEstimator(Table):
    follows_direction: bool = False
    """Keep the field's direction in the state, so that its noise is not differenced. Not in the thesis."""
    period_s: Period = 0.5
    process_variance: Positive = 1e-6
    """Added to the rate's variance once in each period."""
    measurement_variance: Positive = 1e-2
    initial_variance: Positive = 0.1


class Ekf(Table):
    """For `svd_ekf`, in radians and seconds."""

    process_variances: Sizes = [1e-9, 1.5e-8, 1e-5]
    """The process noise: how fast the variance grows in the angle, the rate and the gyro bias."""
    attitude_variance: Positive = 0.035
    gyro_variance: Positive = 2.2e-5


class Mekf(Table):
    """The filter's process noise and first uncertainty, as angular accelerations and dipoles.

    Left unset, they follow the spacecraft's drag, its residual dipole and its wheels' misalignment.
    """

    torque_noise_deg_s2: Positive = 2e-5
    steady_torque_deg_s2: Positive = 3e-4
    torque_walk_deg_s2: Positive = 5e-8
    dipole_a_m2: Positive = 0.05
    dipole_walk_a_m2: Positive = 1e-6
    learns_lever: bool = True
    """Take the steady torque as drag and sunlight on an unknown arm, and not as fixed in the body."""
    surprise_s: Annotated[float, Field(ge=0, le=10)] = 0.5
    """How long a sudden change in the gyro is held back, to tell a push from a fault. 0 believes it at once."""


class Dumping(Table):
    enabled: bool = True
    gain_per_s: Positive = 3e-3
    above_nms: NonNegative = 0.0
    """A relay closes at this excess momentum, and opens at the next."""
    below_nms: NonNegative = 0.0
    wheels_cancel_torquers: bool = True
    dumps_transients: bool = False
    """Count as excess what the wheels hold only because of a rate error, as Grøtte et al. (2020) do."""
    cancels_learnt_dipole: bool = False
    """Cancel all of the residual dipole, as `mekf` estimates it. Left unset, it is true if the wheels are small."""
    desaturate_above_percent: Percent = 60.0


class FewWheels(Table):
    """For pointing with a pitch wheel, with torquers alone or with a magnet."""

    enabled: bool = True
    """False: with wheels on fewer than two axes, it only goes safe."""
    stiffness: Positive = 60.0
    """The LQR's torque for a radian of tilt, in units of the largest moment times the orbit's rate squared.

    Left unset, it is raised for a large residual dipole.
    """
    twist_weight: Annotated[float, Field(ge=1e-3, le=10)] = 0.03
    """The cost of a turn about the boresight, beside that of a tilt."""
    rate_weight: Annotated[float, Field(ge=1e-3, le=10)] = 0.1
    """The cost of turning at the orbit's rate, beside that of a radian."""
    sun_spin_deg_s: Annotated[float, Field(gt=0, le=20)] = 1.0
    """About the axis that faces the Sun. Left unset, it follows the body's shape and the torquers."""
    bias_nms: Positive = 4.5e-3
    """What a pitch wheel holds. Left unset, it follows the wheel and the body."""
    pitch_bandwidth_rad_s: Positive = 0.05


@with_tables({law.table_name: law.keys for law in LAWS if law.keys})
class Software(Table):
    period_s: Period = 0.1
    """Of the controller."""
    sample_s: Period = 0.1
    """Of the sensors and the estimator. Both are rounded to whole steps."""
    estimator: EstimatorName = "mekf"
    controller: ControllerName = "tracking"
    autonomy: bool = True
    """May change mode by itself."""
    fault_recovery: bool = True
    """May isolate a failed unit by itself."""
    cruise: Annotated[str, one_of(*names_of(Cruise))] = "auto"
    """Where autonomy points between passes. `auto` is nadir, unless that cannot pay for the power."""
    friction_compensation: Annotated[str, one_of("none", "model", "adaptive")] = "adaptive"
    smoothing: Annotated[Fraction, Field(gt=0)] = 0.1
    """For `svd` and `svd_ekf`: the weight of each new reading."""
    lag_compensation: bool = True
    """For `svd`: turn the smoothed vectors with the gyro, so that the attitude does not lag. Not in the thesis."""
    wake_after_s: NonNegative = 0.0
    """From a dormant start; 0 waits for a command."""
    pre_slew_s: NonNegative = 120.0
    min_elevation_deg: Annotated[float, Field(ge=0, le=90)] = 20.0
    picture_interval_s: NonNegative = 30.0
    """0 takes pictures only on command."""
    battery_low_percent: Percent = 20.0
    battery_recovered_percent: Percent = 45.0
    """Safe mode ends here, but at least 5 above the low limit, and at most at 99."""
    max_spin_deg_s: Positive = 6.0
    """How fast `spin_axis` moves its reference."""
    feedback: FeedbackKeys = FeedbackKeys()
    ekf: Ekf = Ekf()
    mekf: Mekf = Mekf()
    rate_estimator: RateEstimator = RateEstimator()
    detumbling: Detumbling = Detumbling()
    dumping: Dumping = Dumping()
    few_wheels: FewWheels = FewWheels()
    rolls_for_stars: bool = False
    """In `sun`, roll about the Sun to keep the star tracker's first head off the Earth."""
    seeker: bool = False
    """Fit the infrared imager, and find, follow and measure the ash with it, by day or night."""
