"""One control period: from the estimate and the mode to wheel torques and a dipole."""

from physics.bus import Demands, Quantity
from physics.clock import is_due
from physics.constants import DEGREE
from physics.environment.ephemeris import Ephemeris
from physics.flight.actuation import Actuation, steers_by_torquers
from physics.flight.allocation import allocate
from physics.flight.computer import Settings, Software
from physics.flight.controllers.choice import control_torque
from physics.flight.controllers.error import ControlError, control_error
from physics.flight.controllers.feedback import less_doubt, spin_axis_law, tracking_law
from physics.flight.controllers.law import Task
from physics.flight.estimators.choice import is_multiplicative, running_estimator, uses_perfect_sensor
from physics.flight.few_wheels import bias_torque, nadir_torque, pitch_torque, run_down_torque, sun_spin_torque
from physics.flight.guidance import (
    Aim,
    aim_axis,
    capture,
    loosened,
    mounting_of,
    pointing_error,
    reference_for,
    roll_towards_sky,
)
from physics.flight.magnetic import (
    detumbling_dipole,
    dipole_for,
    dumping_dipole,
    excess_momentum,
    usable_dipole,
    within_limits,
)
from physics.flight.modes import Mode, drives_wheels, points
from physics.flight.sources import has_source
from physics.flight.two_wheels import held_axis, two_wheel_dipole, within_wheels_plane, without_twist
from physics.flight.vehicle import along_torquers, from_torquers
from physics.geometry.quaternions import Quat, rotate
from physics.geometry.vectors import AXES, Y_AXIS, ZERO, Vec3, add, add_scaled, apply, cross, norm, scale, subtract
from physics.kernel import kernel, seldom

BLIND_DAMPING = 0.2  # of the usual damping: with no attitude the rate is rough, and the full gain would chase noise
SEARCH_RAD_S = 0.3 * DEGREE  # well inside what a star tracker can follow, and what the smallest wheels can give
SEARCH_LEG_S = 400.0  # about each body axis in turn: enough to take a head across the Sun's keep-out


@kernel
def _blind_rate(software: Software) -> Vec3:
    """It keeps still, unless only stars can give an attitude: the Sun might then blind the tracker for good."""
    has_stars = has_source(Quantity.ATTITUDE, software.vehicle, software.sensors)
    has_field = has_source(Quantity.FIELD, software.vehicle, software.sensors)
    uses_stars = is_multiplicative(running_estimator(software.estimators))
    if software.estimate.has_attitude or has_field or not (has_stars and uses_stars):
        return ZERO
    return scale(SEARCH_RAD_S, AXES[int(software.estimate.t_s / SEARCH_LEG_S) % 3])


@kernel
def _flies_on_two_wheels(software: Software) -> bool:
    mode = software.modes.mode
    return software.allocation.rank == 2 and software.estimate.has_attitude and points(mode) and mode != Mode.SPIN_AXIS


@kernel
def _body_torque(settings: Settings, software: Software, error: ControlError) -> Vec3:
    mode = software.modes.mode
    estimate = software.estimate
    laws = software.controllers
    gains = settings.controllers.each.tracking
    if points(mode) and estimate.has_attitude:
        if estimate.was_known and not estimate.attitude_known:  # after a first fix, a manoeuvre helps the filter
            error = less_doubt(gains, norm(estimate.attitude_sigma_rad), error)
        if mode == Mode.SPIN_AXIS:
            return spin_axis_law(gains, error)
        if mode == Mode.SAFE or (mode == Mode.SLEW and not laws.slewing):
            laws.running = laws.slewing = False
            return tracking_law(gains, error)
        saturated = software.allocation.achieved < 1.0
        task = Task(
            error, estimate, software.reference_attitude, not laws.running, saturated, software.vehicle.period_s
        )
        return control_torque(settings.controllers, laws, task)
    laws.running = laws.slewing = False
    if mode == Mode.MANUAL:
        return software.stick_nm
    if points(mode) or mode == Mode.ATTITUDE_ACQUISITION:
        rate_error_rad_s = subtract(estimate.rate_rad_s, _blind_rate(software))
        return scale(-BLIND_DAMPING, apply(gains.damping_nm_s, rate_error_rad_s))
    return ZERO


@kernel
def _duty(settings: Settings, software: Software) -> float:
    """The share of the time for which the torquers are on."""
    if uses_perfect_sensor(software.estimators.chosen):
        return 1.0
    return 1 - settings.sample_ticks / settings.magnetic.cycle_ticks


@kernel
def _cancels_learnt_dipole(settings: Settings, software: Software) -> bool:
    return settings.magnetic.cancels_learnt_dipole or software.allocation.rank == 2


@kernel
def _dipole(settings: Settings, software: Software, error: ControlError, limit_a_m2: Vec3) -> Vec3:
    vehicle, magnetic, estimate = software.vehicle, software.magnetic, software.estimate
    mode, allocation, duty = software.modes.mode, software.allocation, _duty(settings, software)
    is_fine = _cancels_learnt_dipole(settings, software)
    if mode == Mode.DETUMBLE or (mode == Mode.SAFE and allocation.rank < 2):
        known_a_m2 = scale(1 / duty if is_fine else 1.0, vehicle.known_dipole_a_m2)
        return subtract(detumbling_dipole(settings.magnetic, estimate), known_a_m2)
    if mode == Mode.PASSIVE or not (points(mode) or (mode == Mode.ATTITUDE_ACQUISITION and not estimate.has_attitude)):
        return ZERO
    excess_nms = excess_momentum(vehicle, allocation, estimate)
    if settings.magnetic.dumps_transients and points(mode):
        excess_nms = subtract(excess_nms, apply(vehicle.inertia_kg_m2, error.rate_rad_s))
    threshold_nms = settings.magnetic.dump_below_nms if magnetic.relay_closed else settings.magnetic.dump_above_nms
    magnetic.relay_closed = norm(excess_nms) >= threshold_nms
    dump_a_m2 = dumping_dipole(settings.magnetic, excess_nms, estimate)
    if _flies_on_two_wheels(software):
        aim, mean_limit_a_m2 = aim_axis(software.goal), scale(duty, limit_a_m2)
        mean_a_m2 = two_wheel_dipole(
            vehicle, allocation.missing_axis, aim, estimate, error, excess_nms, dump_a_m2, mean_limit_a_m2
        )
        return scale(1 / duty, mean_a_m2)
    if not (magnetic.relay_closed or mode == Mode.DESATURATE or mode == Mode.SAFE):
        return ZERO
    if is_fine:
        return scale(1 / duty, subtract(dump_a_m2, estimate.residual_dipole_a_m2))
    return subtract(dump_a_m2, vehicle.known_dipole_a_m2)


@kernel
def _expected_dipole(settings: Settings, software: Software) -> Vec3:
    """The torquers' and the residual one together."""
    coils_a_m2 = from_torquers(software.vehicle, software.magnetic.dipole_a_m2)
    if _cancels_learnt_dipole(settings, software):
        return add_scaled(software.estimate.residual_dipole_a_m2, _duty(settings, software), coils_a_m2)
    return add(coils_a_m2, software.vehicle.known_dipole_a_m2)


@kernel
def _set_dipole(software: Software, limit_a_m2: Vec3, wanted_body_a_m2: Vec3) -> None:
    vehicle = software.vehicle
    field_tesla = along_torquers(vehicle, software.estimate.field_body_tesla)
    software.magnetic.dipole_a_m2 = within_limits(limit_a_m2, along_torquers(vehicle, wanted_body_a_m2), field_tesla)


@kernel
def _is_steered_by_torquers(software: Software) -> bool:
    mode = software.modes.mode
    is_their_work = mode == Mode.NADIR or mode == Mode.SUN or mode == Mode.SAFE or mode == Mode.ATTITUDE_ACQUISITION
    return steers_by_torquers(software.actuation) and (is_their_work or mode == Mode.DESATURATE)


@seldom
def _steer_by_torquers(
    settings: Settings, ephemeris: Ephemeris, software: Software, reference: Quat, error: ControlError
) -> Vec3:
    """It sets the dipole, and returns the torque that is wanted of any wheel."""
    vehicle, estimate, goal, few = software.vehicle, software.estimate, software.goal, settings.few_wheels
    wheel_nm, field_tesla = run_down_torque(vehicle, estimate), estimate.field_body_tesla
    software.rests_wheels, limit_a_m2 = wheel_nm == ZERO, usable_dipole(vehicle, software.torquers)
    if not (points(software.modes.mode) and estimate.has_attitude):
        wanted_a_m2 = detumbling_dipole(settings.magnetic, estimate)
    elif goal.aim == Aim.SUN:
        wanted_a_m2 = dipole_for(
            sun_spin_torque(vehicle, goal.sun_spin_rad_s, goal.sun_axis_body, estimate), field_tesla
        )
    elif software.actuation == Actuation.PITCH_WHEEL:
        pitch_axis = rotate(mounting_of(goal), Y_AXIS)
        wheel_nm, software.rests_wheels = pitch_torque(vehicle, few, pitch_axis, error), False
        wanted_a_m2 = dipole_for(bias_torque(vehicle, few.bias_nms, pitch_axis, estimate, error), field_tesla)
    else:
        wanted_a_m2 = dipole_for(
            nadir_torque(vehicle, few, ephemeris, estimate, reference, error, limit_a_m2, software.plan), field_tesla
        )
    own_a_m2 = estimate.residual_dipole_a_m2 if estimate.has_attitude else vehicle.known_dipole_a_m2
    wanted_a_m2 = scale(1 / _duty(settings, software), subtract(wanted_a_m2, own_a_m2))
    _set_dipole(software, limit_a_m2, wanted_a_m2)
    return wheel_nm


@kernel
def _steer_by_wheels(settings: Settings, software: Software, tick: int, error: ControlError) -> Vec3:
    """Likewise."""
    vehicle, estimate = software.vehicle, software.estimate
    software.rests_wheels = False
    if software.modes.mode != Mode.DETUMBLE or is_due(tick, settings.magnetic.detumble_ticks):
        limit_a_m2 = usable_dipole(vehicle, software.torquers)
        _set_dipole(software, limit_a_m2, _dipole(settings, software, error, limit_a_m2))
    on_two_wheels, missing = _flies_on_two_wheels(software), software.allocation.missing_axis
    held = held_axis(missing, aim_axis(software.goal)) if on_two_wheels else ZERO
    error = without_twist(vehicle, held, estimate, error) if on_two_wheels else error
    torque_nm = _body_torque(settings, software, error)
    if software.deployment.is_folded and software.modes.mode != Mode.MANUAL:
        feedback_nm = subtract(torque_nm, error.feed_forward_nm)
        torque_nm = add(error.feed_forward_nm, apply(software.deployment.lightness, feedback_nm))
    if settings.magnetic.wheels_cancel_torquers and points(software.modes.mode):
        torque_nm = subtract(torque_nm, cross(_expected_dipole(settings, software), estimate.field_body_tesla))
    return within_wheels_plane(vehicle, missing, held, torque_nm) if on_two_wheels else torque_nm


@kernel
def control(settings: Settings, ephemeris: Ephemeris, software: Software, tick: int, demands: Demands) -> None:
    vehicle, estimate, goal = software.vehicle, software.estimate, software.goal
    by_torquers = _is_steered_by_torquers(software)
    spins = by_torquers and goal.aim == Aim.SUN
    goal.sun_spin_rad_s = settings.few_wheels.sun_spin_rad_s * spins
    goal.is_loose = spins or goal.aim == Aim.FIELD or (by_torquers and software.actuation == Actuation.COILS)
    if not goal.captured or spins:
        capture(goal, estimate.attitude, estimate.here)
        goal.captured = estimate.has_attitude
    elif settings.sky_head_body != ZERO and software.modes.mode == Mode.SUN and software.actuation == Actuation.WHEELS:
        roll_towards_sky(goal, settings.sky_head_body, estimate.here, vehicle.period_s)
    reference = reference_for(goal, software.targets.aim, ephemeris, estimate.here, estimate.t_s)
    error = control_error(vehicle, estimate, reference)
    software.reference_attitude = loosened(goal, reference.attitude, estimate.attitude)
    software.error_rotation = error.rotation
    software.error_rad = pointing_error(goal, reference.attitude, estimate.attitude)
    if software.handed_over:
        return

    if by_torquers:
        software.torque_nm = _steer_by_torquers(settings, ephemeris, software, reference.attitude, error)
    else:
        software.torque_nm = _steer_by_wheels(settings, software, tick, error)
    demands.body_torque_nm = ZERO
    if drives_wheels(software.modes.mode) and not software.rests_wheels:
        allocate(vehicle, settings.compensation, software.wheels, software.allocation, software.torque_nm, demands)
    else:
        for index in range(vehicle.wheel_count):
            demands.wheel_torque_nm[index] = 0.0
