"""The `[flight]` table: how the on-board software is set up. A key left unset is worked out for the spacecraft."""

from typing import Annotated, Self

from pydantic import Field, model_validator

from physics.commands.base import Fraction, NonNegative, Positive, Sizes, Table, one_of
from physics.commands.operations import ControllerName, EstimatorName
from physics.flight.controllers.mpc import MAX_MOVES

Period = Annotated[float, Field(ge=1e-4, le=60)]
Percent = Annotated[float, Field(ge=0, le=100)]


class Feedback(Table):
    """For `tracking`, `quaternion` and every slew."""

    bandwidth_rad_s: Positive | None = None
    damping_ratio: Positive = 0.9
    stiffness_nm: Positive | None = None
    """On the error quaternion's vector part, alike on all axes. It overrides the bandwidth."""
    damping_nm_s: Positive | None = None
    max_slew_deg_s: Positive = 3.0
    braking_deg_s2: Positive | None = None
    linear_limit_deg: Annotated[float, Field(gt=0, le=180)] = 10.0
    """A larger error is slewed out before `pid`, `mpc` or `h_infinity` takes over."""


class Pid(Table):
    proportional: Sizes | None = None
    integral: Sizes | None = None
    derivative: Sizes | None = None
    filter_rad_s: Annotated[list[Positive], Field(min_length=3, max_length=3)] | None = None
    error: Annotated[str, one_of("quaternion", "euler_angles")] = "quaternion"
    filter_starts_at_zero: bool = False


class Mpc(Table):
    form: Annotated[str, one_of("exponential", "terminal_cost")] = "exponential"
    horizon: Annotated[int, Field(ge=1, le=200)] = 10
    moves: Annotated[int, Field(ge=1, le=MAX_MOVES)] = 7
    state_weight: Positive = 1000.0
    torque_weight: Positive | None = None
    max_torque_nm: Positive | None = None
    max_change_nm: Positive | None = None
    """In one period."""
    decay_per_s: Annotated[float, Field(gt=0, le=1)] = 0.1

    @model_validator(mode="after")
    def _moves_fit(self) -> Self:
        if self.moves > self.horizon:
            raise ValueError(f"moves is more than the horizon: make it {self.horizon} or fewer")
        return self


class HInfinity(Table):
    torque_weight: Positive | None = None
    disturbance_nm: Annotated[list[Positive], Field(min_length=3, max_length=3)] | None = None
    noise_weight: Positive = 5e-2
    error_weight: Positive = 1e-5
    reference_weight: Positive = 2e-2


class Detumbling(Table):
    gain_factor: Positive = 4.0
    """Times the gain of Avanzini and Giulietti (2012)."""
    period_s: Period = 0.5
    magnetometer_only: bool = False
    """Take the rate from the Kalman rate estimator, with the other sensors off."""
    starts_above_deg_s: Positive = 3.0
    ends_below_deg_s: Positive = 0.5


class RateEstimator(Table):
    follows_direction: bool = False
    """Keep the field's direction in the state, so that its noise is not differenced. Not in the thesis."""
    period_s: Period = 0.5
    process_variance: Positive = 1e-6
    measurement_variance: Positive = 1e-2
    initial_variance: Positive = 0.1


class Ekf(Table):
    """For `svd_ekf`, in radians and seconds."""

    process_variances: Sizes = [1e-9, 1.5e-8, 1e-5]
    """How fast the doubt grows in the angle, the rate and the gyro bias."""
    attitude_variance: Positive = 0.035
    gyro_variance: Positive = 2.2e-5


class Mekf(Table):
    """How much the filter doubts its model, as angular accelerations and dipoles."""

    torque_noise_deg_s2: Positive = 2e-5
    steady_torque_deg_s2: Positive = 3e-4
    torque_walk_deg_s2: Positive = 5e-8
    dipole_a_m2: Positive = 0.05
    dipole_walk_a_m2: Positive = 1e-6


class Dumping(Table):
    enabled: bool = True
    gain_per_s: Positive = 3e-3
    above_nms: NonNegative = 0.0
    """A relay closes at this excess momentum, and opens at the next."""
    below_nms: NonNegative = 0.0
    wheels_cancel_torquers: bool = True
    dumps_transients: bool = False
    """Count as excess what the wheels hold only because of a rate error, as Grøtte et al. (2020) do."""
    desaturate_above_percent: Percent = 60.0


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
    friction_compensation: Annotated[str, one_of("none", "model", "adaptive")] = "adaptive"
    smoothing: Annotated[Fraction, Field(gt=0)] = 0.1
    """For `svd` and `svd_ekf`: the weight of each new reading."""
    wake_after_s: NonNegative = 0.0
    """From a dormant start; 0 waits for a command."""
    pre_slew_s: NonNegative = 120.0
    min_elevation_deg: Annotated[float, Field(ge=0, le=90)] = 20.0
    picture_interval_s: NonNegative = 30.0
    """0 takes pictures only on command."""
    battery_low_percent: Percent = 20.0
    battery_recovered_percent: Percent = 45.0
    max_spin_deg_s: Positive = 6.0
    """How fast `spin_axis` moves its reference."""
    feedback: Feedback = Feedback()
    pid: Pid = Pid()
    mpc: Mpc = Mpc()
    h_infinity: HInfinity = HInfinity()
    ekf: Ekf = Ekf()
    mekf: Mekf = Mekf()
    rate_estimator: RateEstimator = RateEstimator()
    detumbling: Detumbling = Detumbling()
    dumping: Dumping = Dumping()
