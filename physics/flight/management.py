"""What the flight software does about once a second: slow monitors, the power budget, modes and the camera."""

import math

from physics.bus import Demands, Measurements, Quantity
from physics.environment.ash import cloud_at
from physics.environment.ephemeris import Ephemeris
from physics.events import EventKind, EventLog, Reason, report
from physics.flight.actuation import Actuation, actuation_for, axis_in_use, is_slow, pitch_mounting
from physics.flight.allocation import reach_nms
from physics.flight.autonomy import Situation, manage_modes
from physics.flight.computer import Settings, Software
from physics.flight.deployment import reshape, watch_latches
from physics.flight.energy import REVIEW_S, Shedding, best_sun_axis, note_load, review_cruise, shedding_for
from physics.flight.estimators.choice import uses_perfect_sensor
from physics.flight.fdir.limits import monitor_limits
from physics.flight.fdir.sensors import monitor_gyro_bias
from physics.flight.fdir.solar import monitor_solar_faces
from physics.flight.fdir.status import is_in_use
from physics.flight.guidance import Aim, mounting_of
from physics.flight.magnetic import excess_momentum, rate_in_orbit_frame, usable_dipole
from physics.flight.modes import Mode
from physics.flight.panel_torque import panel_torque
from physics.flight.passes import pass_is_on
from physics.flight.sources import has_source, source_of
from physics.geometry.quaternions import IDENTITY, rotate
from physics.geometry.shadows import BOX_FACETS
from physics.geometry.vectors import ZERO, add, angle_between, apply, dot, norm, subtract, unit
from physics.kernel import kernel, seldom

LOCK_RAD = math.radians(1.0)  # the camera is on the cloud: well inside any field of view that would be used
FRAMED_SHARE = 0.8  # of the way to the picture's edge, for a cloud that only drifts through it
ROUNDING_S = 1e-6  # a picture that is due must not wait a second more for the last digit of the time


@kernel
def sheds_payload(software: Software) -> bool:
    return software.shedding_load or software.energy.shedding != Shedding.NOTHING


@kernel
def _monitor(settings: Settings, software: Software, measured: Measurements, log: EventLog) -> None:
    vehicle, allocation = software.vehicle, software.allocation
    monitor_gyro_bias(vehicle, software.sensors, software.estimate, log)
    diodes = source_of(Quantity.FACE_LIGHT, vehicle, software.sensors, measured)
    if diodes.monitor.usable and software.estimate.in_full_sun:
        monitor_solar_faces(vehicle, software.solar, diodes, measured, log)
    if not software.autonomy:  # with it on, the mode manager acts on these and says so
        monitor_limits(software.limits, measured.battery_fraction / settings.rules.battery_low, allocation.load, log)
    if allocation.rank < software.reported_rank:
        reason = Reason.TORQUERS_STAND_IN_FOR_A_WHEEL if allocation.rank == 2 else Reason.TOO_FEW_WHEELS
        report(log, EventKind.POINTING_DEGRADED, allocation.rank, reason)
    software.reported_rank = allocation.rank


@kernel
def _choose_actuation(settings: Settings, software: Software, log: EventLog) -> None:
    """A change among the ways with two wheels or more is reported as pointing that is degraded."""
    vehicle, goal, before = software.vehicle, software.goal, software.actuation
    axis, enabled = axis_in_use(vehicle, software.allocation), settings.few_wheels.enabled
    dipoles_a_m2 = usable_dipole(vehicle, software.torquers) if enabled else ZERO
    has_magnet = enabled and vehicle.magnet_axis_body != ZERO
    chosen = software.actuation = actuation_for(
        software.allocation.rank, axis, vehicle.boresight_body, dipoles_a_m2, has_magnet
    )
    if chosen == before or not (is_slow(chosen) or is_slow(before)):
        return
    report(log, EventKind.ACTUATION_CHOSEN, chosen.value, Reason.NONE)
    goal.mounting, goal.since_s = settings.camera_mounting, software.estimate.t_s
    if chosen == Actuation.PITCH_WHEEL:
        goal.mounting = pitch_mounting(goal.mounting, vehicle.boresight_body, axis)
    goal.is_mounted, software.plan.is_made, software.energy.next_review_s = goal.mounting != IDENTITY, False, 0.0
    software.controllers.running = software.controllers.slewing = False


@kernel
def _follow_panels(settings: Settings, software: Software, measured: Measurements, log: EventLog) -> None:
    """A filter that has learnt the old body starts again, from the attitude that it has."""
    solar, goal, t_s = software.solar, software.goal, software.estimate.t_s
    if watch_latches(settings.layout, software.deployment, solar, measured, t_s, log):
        reshape(settings.layout, settings.vehicle, software.deployment, solar, software.estimate, software.vehicle)
        software.estimators.started, software.plan.is_made, software.energy.next_review_s = False, False, 0.0
        goal.sun_axis_body = software.energy.sun_axis_body = best_sun_axis(software.vehicle, solar, 0.0)
        if goal.aim == Aim.SUN:
            goal.since_s, goal.captured = t_s, False


@kernel
def _expect_panel_torque(settings: Settings, software: Software) -> None:
    estimate, shape = software.estimate, software.vehicle.shape
    estimate.panel_torque_nm = panel_torque(settings.navigation, shape, estimate, software.solar.to_sun)


@kernel
def _budget(settings: Settings, software: Software, measured: Measurements, span_s: float, log: EventLog) -> None:
    energy, modes, goal, t_s = software.energy, software.modes, software.goal, software.estimate.t_s
    battery, battery_low = measured.battery_fraction, settings.rules.battery_low
    stage = shedding_for(battery, battery_low, energy.shedding) if software.autonomy else Shedding.NOTHING
    if stage.value > energy.shedding.value:
        report(log, EventKind.LOAD_SHED, stage.value, Reason.POWER_IS_SHORT)
    elif stage != energy.shedding:
        report(log, EventKind.LOAD_RESTORED, stage.value, Reason.NONE)
    energy.shedding = stage
    if (modes.mode == Mode.NADIR or modes.mode == Mode.SUN) and not sheds_payload(software):
        note_load(energy, measured.load_w, span_s)
    if t_s >= energy.next_review_s:
        energy.next_review_s = t_s + REVIEW_S
        here, is_agile = software.estimate.here, not is_slow(software.actuation)
        review_cruise(software.vehicle, software.solar, here, mounting_of(goal), is_agile, battery, battery_low, energy)
    is_own_choice = software.autonomy and goal.aim == Aim.SUN and (modes.mode == Mode.SAFE or not modes.is_ordered)
    if is_own_choice and goal.sun_axis_body != energy.sun_axis_body:
        goal.sun_axis_body, goal.since_s, goal.captured = energy.sun_axis_body, t_s, False


@kernel
def _knows_only_the_sun(software: Software) -> bool:
    """The turn about the Sun then drifts unseen, which spoils nadir and does the cells no harm."""
    vehicle, sensors = software.vehicle, software.sensors
    if is_slow(software.actuation) or not has_source(Quantity.FACE_LIGHT, vehicle, sensors):
        return False
    has_more = uses_perfect_sensor(software.estimators.chosen)
    for quantity in (Quantity.FIELD, Quantity.ATTITUDE, Quantity.NADIR):
        has_more = has_more or has_source(quantity, vehicle, sensors)
    return not has_more and (software.goal.aim == Aim.SUN or not software.estimate.attitude_known)


@kernel
def _situation(settings: Settings, software: Software, measured: Measurements, in_pass: bool) -> Situation:
    vehicle, estimate, allocation = software.vehicle, software.estimate, software.allocation
    capacity_nms = vehicle.spin_inertia_kg_m2 * vehicle.max_wheel_speed_rad_s
    momentum_nms = add(apply(vehicle.inertia_kg_m2, estimate.rate_rad_s), estimate.wheel_momentum_nms)
    return Situation(
        norm(rate_in_orbit_frame(estimate)),
        estimate.has_attitude,
        software.error_rad,
        software.controllers.slewing and not is_slow(software.actuation),
        allocation.rank,
        allocation.load,
        0.0 if is_slow(software.actuation) else norm(excess_momentum(vehicle, allocation, estimate)) / capacity_nms,
        norm(momentum_nms) / reach_nms(vehicle, allocation),
        measured.battery_fraction,
        in_pass,
        software.energy.faces_sun,
        software.actuation,
        _knows_only_the_sun(software),
    )


@seldom
def manage(
    settings: Settings,
    ephemeris: Ephemeris,
    software: Software,
    measured: Measurements,
    demands: Demands,
    log: EventLog,
) -> None:
    rules, modes, t_s, here = settings.rules, software.modes, software.estimate.t_s, software.estimate.here
    span_s = software.vehicle.sample_s * settings.slow_ticks / settings.sample_ticks
    if software.deployment.is_folded:
        _follow_panels(settings, software, measured, log)
    if software.vehicle.shape.count > BOX_FACETS:
        _expect_panel_torque(settings, software)
    _monitor(settings, software, measured, log)
    _choose_actuation(settings, software, log)
    _budget(settings, software, measured, span_s, log)
    cloud = cloud_at(software.targets.expected, ephemeris, t_s)
    in_pass = pass_is_on(here, cloud, rules.pre_slew_s, rules.min_elevation_rad, settings.has_seeker)
    if software.autonomy:
        manage_modes(rules, modes, software.goal, _situation(settings, software, measured, in_pass), t_s, span_s, log)
    else:
        modes.pass_served = modes.pass_served and in_pass

    drifts_over = modes.mode == Mode.NADIR and is_slow(software.actuation)  # it cannot track, so it waits for the cloud
    imaging = modes.mode == Mode.TARGET or modes.mode == Mode.MANUAL or drifts_over
    imaging = imaging or (settings.has_seeker and software.goal.aim == Aim.CLOUD and modes.mode == Mode.SLEW)
    demands.payload_powered = ((imaging and in_pass) or modes.mode == Mode.SCAN) and not sheds_payload(software)
    demands.imager_powered = settings.has_seeker and demands.payload_powered and is_in_use(software.seeker.status)
    elevation_sine = dot(unit(subtract(here.position_m, cloud.position_m)), cloud.vertical)
    high = elevation_sine > math.sin(rules.min_elevation_rad)
    due = 0 < settings.picture_interval_s <= t_s - software.last_picture_s + ROUNDING_S
    is_on_cloud = modes.mode == Mode.TARGET and software.error_rad < LOCK_RAD
    if drifts_over and in_pass:
        boresight = rotate(software.estimate.attitude, software.vehicle.boresight_body)
        off_axis_rad = angle_between(boresight, subtract(cloud.position_m, here.position_m))
        is_on_cloud = off_axis_rad < FRAMED_SHARE * settings.half_view_rad
    if due and high and demands.payload_powered and is_on_cloud:
        demands.shutter, software.last_picture_s = True, t_s
