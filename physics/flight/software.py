"""One sample of the flight software: monitor, estimate, manage, control, switch."""

import math

from physics.bus import Demands, Measurements, Quantity
from physics.environment.ash import cloud_at
from physics.environment.ephemeris import Ephemeris
from physics.events import EventKind, EventLog, Reason, report
from physics.flight.allocation import review_wheels
from physics.flight.autonomy import Situation, manage_modes, pass_is_on
from physics.flight.computer import Settings, Software
from physics.flight.control import control
from physics.flight.estimators.choice import copy_perfect_sensor, estimate_attitude, uses_perfect_sensor
from physics.flight.fdir.limits import monitor_limits
from physics.flight.fdir.plausibility import monitor_sensors
from physics.flight.fdir.sensors import monitor_gyro_bias
from physics.flight.fdir.solar import monitor_solar_faces
from physics.flight.fdir.status import is_in_use
from physics.flight.fdir.torquers import monitor_torquers
from physics.flight.fdir.wheels import monitor_wheels
from physics.flight.magnetic import excess_momentum, polarities, rate_in_orbit_frame
from physics.flight.modes import Mode, drives_wheels
from physics.flight.navigation import correct_orbit, navigate
from physics.flight.sources import source_of
from physics.geometry.vectors import ZERO, dot, each_times, norm, subtract, unit
from physics.kernel import kernel

LOCK_RAD = math.radians(1.0)  # the camera is on the cloud: well inside any field of view that would be used
ROUNDING_S = 1e-6  # a picture that is due must not wait a second more for the last digit of the time


@kernel
def _on_magnetometer_alone(settings: Settings, mode: Mode) -> bool:
    return settings.detumble_on_magnetometer and (mode == Mode.DETUMBLE or mode == Mode.RATE_ACQUISITION)


@kernel
def _estimate(
    settings: Settings, ephemeris: Ephemeris, software: Software, measured: Measurements, t_s: float, log: EventLog
) -> None:
    vehicle, estimate, navigation, sensors = settings.vehicle, software.estimate, software.navigation, software.sensors
    span_s, estimate.t_s = t_s - estimate.t_s, t_s
    estimate.wheel_momentum_nms = software.wheels.momentum_nms
    perfect = uses_perfect_sensor(software.estimators.chosen)
    if perfect:
        copy_perfect_sensor(measured.perfect, estimate)
        navigation.started = False
    else:
        navigate(settings.forces, ephemeris, navigation, t_s, span_s, estimate.here)
    monitor_sensors(vehicle, sensors, measured, estimate, navigation, software.fault_recovery, log)
    if perfect:
        return
    gnss = source_of(Quantity.POSITION, vehicle, sensors, measured)
    if gnss.monitor.usable:
        innovation_m = correct_orbit(navigation, t_s, gnss.reading.vector, gnss.sheet.noise, estimate.here)
        software.estimators.innovations.latest[Quantity.POSITION] = innovation_m
    if software.modes.mode == Mode.DORMANT:
        software.estimators.started = estimate.attitude_known = False
        return
    alone = _on_magnetometer_alone(settings, software.modes.mode)
    estimate_attitude(
        vehicle, settings.estimators, sensors, software.wheels, measured, alone, software.estimators, estimate, log
    )


@kernel
def _manage(
    settings: Settings,
    ephemeris: Ephemeris,
    software: Software,
    measured: Measurements,
    demands: Demands,
    log: EventLog,
) -> None:
    """What needs doing about once a second."""
    vehicle, estimate, allocation, modes = settings.vehicle, software.estimate, software.allocation, software.modes
    t_s, here = estimate.t_s, estimate.here
    monitor_gyro_bias(vehicle, software.sensors, estimate, log)
    diodes = source_of(Quantity.FACE_LIGHT, vehicle, software.sensors, measured)
    if diodes.monitor.usable and here.sunlit == 1.0:
        monitor_solar_faces(vehicle, software.solar, diodes, measured, log)
    if not software.autonomy:  # with it on, the mode manager acts on these and says so
        monitor_limits(software.limits, measured.battery_fraction / settings.rules.battery_low, allocation.load, log)
    if allocation.rank < software.reported_rank:
        reason = Reason.TORQUERS_STAND_IN_FOR_A_WHEEL if allocation.rank == 2 else Reason.TOO_FEW_WHEELS
        report(log, EventKind.POINTING_DEGRADED, allocation.rank, reason)
    software.reported_rank = allocation.rank

    cloud = cloud_at(settings.cloud, ephemeris, t_s)
    in_pass = pass_is_on(settings.rules, here, cloud)
    if software.autonomy:
        capacity_nms = vehicle.spin_inertia_kg_m2 * vehicle.max_wheel_speed_rad_s
        now = Situation(
            norm(rate_in_orbit_frame(estimate)),
            estimate.attitude_known,
            software.error_rad,
            software.controllers.slewing,
            allocation.rank,
            allocation.load,
            norm(excess_momentum(vehicle, allocation, estimate)) / capacity_nms,
            measured.battery_fraction,
            in_pass,
        )
        span_s = vehicle.sample_s * settings.slow_ticks / settings.sample_ticks
        manage_modes(settings.rules, modes, software.goal, now, t_s, span_s, log)
    else:
        modes.pass_served = modes.pass_served and in_pass

    imaging = modes.mode == Mode.TARGET or modes.mode == Mode.MANUAL
    demands.payload_powered = ((imaging and in_pass) or modes.mode == Mode.SCAN) and not software.shedding_load
    elevation_sine = dot(unit(subtract(here.position_m, cloud.position_m)), cloud.vertical)
    high = elevation_sine > math.sin(settings.rules.min_elevation_rad)
    due = 0 < settings.picture_interval_s <= t_s - software.last_picture_s + ROUNDING_S
    if due and high and demands.payload_powered and modes.mode == Mode.TARGET and software.error_rad < LOCK_RAD:
        demands.shutter, software.last_picture_s = True, t_s


@kernel
def switch_units(settings: Settings, software: Software, demands: Demands) -> None:
    """Power what the mode needs (Pecorilla 2022, Table D.6)."""
    mode = software.modes.mode
    for index in range(settings.vehicle.wheel_count):
        needed = drives_wheels(mode) or software.handed_over
        demands.wheel_powered[index] = needed and is_in_use(software.wheels.each[index].status)
    alone = _on_magnetometer_alone(settings, mode)
    for sensor in range(settings.vehicle.sensor_count):
        sheet = settings.vehicle.sensors[sensor]
        needed = mode != Mode.DORMANT and (sheet.quantity == Quantity.FIELD or not alone)
        spared = sheet.quantity == Quantity.ATTITUDE and (mode == Mode.SAFE or software.shedding_load)
        demands.sensor_powered[sensor] = needed and not spared and sheet.fitted


@kernel
def run_software(
    settings: Settings,
    ephemeris: Ephemeris,
    software: Software,
    measured: Measurements,
    tick: int,
    t_s: float,
    demands: Demands,
    log: EventLog,
) -> None:
    vehicle, recover = settings.vehicle, software.fault_recovery and not software.handed_over
    monitor_wheels(vehicle, software.wheels, measured, demands, recover, log)
    monitor_torquers(vehicle, software.torquers, demands.dipole_a_m2, measured.dipole_a_m2, recover, log)
    review_wheels(vehicle, software.wheels, software.allocation)
    _estimate(settings, ephemeris, software, measured, t_s, log)
    if tick % settings.slow_ticks == 0:
        _manage(settings, ephemeris, software, measured, demands, log)
    if tick % settings.control_ticks == 0:
        control(settings, ephemeris, software, tick, demands)
    switch_units(settings, software, demands)
    if not software.handed_over:
        needs_quiet = not uses_perfect_sensor(software.estimators.chosen)
        quiet = needs_quiet and (tick + settings.sample_ticks) % settings.magnetic.cycle_ticks == 0
        driven = not quiet and software.modes.mode != Mode.DORMANT
        signed_a_m2 = each_times(software.magnetic.dipole_a_m2, polarities(software.torquers))
        demands.dipole_a_m2 = signed_a_m2 if driven else ZERO
