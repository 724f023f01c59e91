"""One control period: from the estimate and the mode to wheel torques and a dipole."""

from physics.bus import Demands
from physics.environment.ephemeris import Ephemeris
from physics.flight.allocation import allocate
from physics.flight.computer import Settings, Software
from physics.flight.controllers.choice import control_torque
from physics.flight.controllers.error import ControlError, control_error
from physics.flight.controllers.feedback import spin_axis_law, tracking_law
from physics.flight.controllers.law import Task
from physics.flight.guidance import capture, pointing_error, reference_for
from physics.flight.magnetic import detumbling_dipole, dumping_dipole, excess_momentum, stand_in_dipole, within_limits
from physics.flight.modes import Mode, drives_wheels, points
from physics.geometry.vectors import ZERO, Vec3, add, apply, cross, norm, scale, subtract
from physics.kernel import kernel

BLIND_DAMPING = 0.2  # of the usual damping: with no attitude the rate is rough, and the full gain would chase noise


@kernel
def _body_torque(settings: Settings, software: Software, error: ControlError) -> Vec3:
    mode = software.modes.mode
    estimate = software.estimate
    laws = software.controllers
    gains = settings.controllers.each.tracking
    if points(mode) and estimate.attitude_known:
        if mode == Mode.SPIN_AXIS:
            return spin_axis_law(gains, error)
        if mode == Mode.SAFE or (mode == Mode.SLEW and not laws.slewing):
            laws.running = laws.slewing = False
            return tracking_law(gains, error)
        saturated = software.allocation.achieved < 1.0
        task = Task(
            error, estimate, software.reference_attitude, not laws.running, saturated, settings.vehicle.period_s
        )
        return control_torque(settings.controllers, laws, task)
    laws.running = laws.slewing = False
    if mode == Mode.MANUAL:
        return software.stick_nm
    if points(mode) or mode == Mode.ATTITUDE_ACQUISITION:  # all that can be done blind is to keep still
        return scale(-BLIND_DAMPING, apply(gains.damping_nm_s, estimate.rate_rad_s))
    return ZERO


@kernel
def _dipole(settings: Settings, software: Software, error: ControlError) -> Vec3:
    vehicle, magnetic, estimate = settings.vehicle, software.magnetic, software.estimate
    mode, allocation = software.modes.mode, software.allocation
    if mode == Mode.DETUMBLE or (mode == Mode.SAFE and allocation.rank < 2):
        return subtract(detumbling_dipole(settings.magnetic, estimate), vehicle.known_dipole_a_m2)
    if not points(mode):
        return ZERO
    excess_nms = excess_momentum(vehicle, allocation, estimate)
    if settings.magnetic.dumps_transients:
        excess_nms = subtract(excess_nms, apply(vehicle.inertia_kg_m2, error.rate_rad_s))
    threshold_nms = settings.magnetic.dump_below_nms if magnetic.relay_closed else settings.magnetic.dump_above_nms
    magnetic.relay_closed = norm(excess_nms) >= threshold_nms
    standing_in = allocation.rank == 2 and estimate.attitude_known
    if not (magnetic.relay_closed or standing_in or mode == Mode.DESATURATE or mode == Mode.SAFE):
        return ZERO
    dipole_a_m2 = dumping_dipole(settings.magnetic, excess_nms, estimate)
    if standing_in:
        dipole_a_m2 = stand_in_dipole(vehicle, allocation.missing_axis, estimate, error, dipole_a_m2)
    return subtract(dipole_a_m2, vehicle.known_dipole_a_m2)


@kernel
def control(settings: Settings, ephemeris: Ephemeris, software: Software, tick: int, demands: Demands) -> None:
    vehicle, estimate, goal, magnetic = settings.vehicle, software.estimate, software.goal, software.magnetic
    if not goal.captured:
        capture(goal, estimate.attitude, estimate.here)
        goal.captured = estimate.attitude_known
    reference = reference_for(goal, settings.cloud, ephemeris, estimate.here, estimate.t_s)
    error = control_error(vehicle, estimate, reference)
    software.reference_attitude, software.error_rotation = reference.attitude, error.rotation
    software.error_rad = pointing_error(goal, reference.attitude, estimate.attitude)
    if software.handed_over:
        return

    if software.modes.mode != Mode.DETUMBLE or tick % settings.magnetic.detumble_ticks == 0:
        magnetic.dipole_a_m2 = within_limits(vehicle, software.torquers, _dipole(settings, software, error))
    software.torque_nm = _body_torque(settings, software, error)
    if settings.magnetic.wheels_cancel_torquers and points(software.modes.mode):
        expected_a_m2 = add(magnetic.dipole_a_m2, vehicle.known_dipole_a_m2)
        software.torque_nm = subtract(software.torque_nm, cross(expected_a_m2, estimate.field_body_tesla))
    demands.body_torque_nm = ZERO
    if drives_wheels(software.modes.mode):
        allocate(vehicle, settings.compensation, software.wheels, software.allocation, software.torque_nm, demands)
    else:
        for index in range(vehicle.wheel_count):
            demands.wheel_torque_nm[index] = 0.0
