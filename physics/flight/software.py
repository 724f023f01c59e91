"""One sample of the flight software: monitor, estimate, manage, control, switch."""

from physics.bus import Demands, Measurements, Quantity
from physics.clock import is_due
from physics.environment.ephemeris import Ephemeris
from physics.events import EventKind, EventLog, Reason, report
from physics.flight.allocation import review_wheels
from physics.flight.computer import Settings, Software
from physics.flight.control import control
from physics.flight.energy import Shedding
from physics.flight.estimators.choice import copy_perfect_sensor, drop_attitude, uses_perfect_sensor
from physics.flight.estimators.running import estimate_attitude
from physics.flight.fdir.plausibility import monitor_sensors
from physics.flight.fdir.status import is_in_use
from physics.flight.fdir.torquers import monitor_torquers
from physics.flight.fdir.wheels import monitor_wheels
from physics.flight.magnetic import polarities
from physics.flight.management import manage
from physics.flight.modes import Mode, drives_wheels, interrupt_mode, resume_mode
from physics.flight.navigation import correct_orbit, navigate, take_uplink
from physics.flight.sources import has_source, source_of
from physics.geometry.vectors import ZERO, each_times
from physics.kernel import kernel


@kernel
def _on_magnetometer_alone(settings: Settings, mode: Mode) -> bool:
    return settings.detumble_on_magnetometer and (mode == Mode.DETUMBLE or mode == Mode.RATE_ACQUISITION)


@kernel
def _estimate(
    settings: Settings, ephemeris: Ephemeris, software: Software, measured: Measurements, t_s: float, log: EventLog
) -> None:
    vehicle, estimate, navigation, sensors = software.vehicle, software.estimate, software.navigation, software.sensors
    forces, uplink = settings.forces, measured.uplink
    span_s, estimate.t_s = t_s - estimate.t_s, t_s
    estimate.wheel_momentum_nms = software.wheels.momentum_nms
    perfect = uses_perfect_sensor(software.estimators.chosen)
    if perfect:
        copy_perfect_sensor(vehicle, measured.perfect, estimate)
        navigation.started = False
    else:
        if uplink.is_fresh and not has_source(Quantity.POSITION, vehicle, sensors):
            navigation.follows_gnss_until_s = 0.0  # its last fixes may be why it was taken out of use
        if uplink.is_fresh and take_uplink(forces, settings.navigation, ephemeris, navigation, t_s, uplink):
            report(log, EventKind.ORBIT_UPLINKED, 0, Reason.NONE)
        navigate(forces, settings.navigation, ephemeris, navigation, span_s, estimate)
    monitor_sensors(vehicle, sensors, measured, estimate, navigation, software.fault_recovery, log)
    if perfect:
        return
    gnss = source_of(Quantity.POSITION, vehicle, sensors, measured)
    if gnss.monitor.usable:
        innovation_m = correct_orbit(forces, ephemeris, navigation, t_s, gnss.reading, gnss.sheet.noise, estimate.here)
        software.estimators.innovations.latest[Quantity.POSITION] = innovation_m
    if software.modes.mode == Mode.DORMANT:
        drop_attitude(software.estimators, estimate)
        return
    alone = _on_magnetometer_alone(settings, software.modes.mode)
    estimate_attitude(
        vehicle, settings.estimators, sensors, software.wheels, measured, alone, software.estimators, estimate, log
    )


@kernel
def _follow_power(software: Software, measured: Measurements, t_s: float, log: EventLog) -> None:
    """A blackout leaves it dormant. With autonomy it then starts as after release, and without, where it left off."""
    modes, software.is_blacked_out = software.modes, measured.is_blacked_out
    if software.is_blacked_out:
        software.handed_over = False
        if modes.mode != Mode.DORMANT:
            interrupt_mode(modes, Mode.DORMANT, Reason.BATTERY_EMPTY, t_s, log)
    elif not software.autonomy and modes.reason == Reason.BATTERY_EMPTY:
        resume_mode(modes, software.goal, Reason.BATTERY_RECOVERED, t_s, log)


@kernel
def _is_spared(software: Software, quantity: Quantity) -> bool:
    """To save power. The star tracker stays on if there is no magnetometer to do its work."""
    is_short = software.energy.shedding == Shedding.FINE_SENSORS
    if quantity != Quantity.ATTITUDE:
        return is_short and quantity == Quantity.POSITION
    has_field = software.sensors.each[software.sensors.sources[Quantity.FIELD]].good_readings > 0
    return software.shedding_load or (has_field and (is_short or software.modes.mode == Mode.SAFE))


@kernel
def switch_units(settings: Settings, software: Software, demands: Demands) -> None:
    """Power what the mode needs (Pecorilla 2022, Table D.6)."""
    mode = software.modes.mode
    for index in range(software.vehicle.wheel_count):
        needed = (drives_wheels(mode) and not software.rests_wheels) or software.handed_over
        demands.wheel_powered[index] = needed and is_in_use(software.wheels.each[index].status)
    alone = _on_magnetometer_alone(settings, mode)
    is_saving = software.shedding_load or mode == Mode.SAFE or software.energy.shedding == Shedding.FINE_SENSORS
    for sensor in range(software.vehicle.sensor_count):
        sheet = software.vehicle.sensors[sensor]
        needed = mode != Mode.DORMANT and (sheet.quantity == Quantity.FIELD or not alone)
        demands.sensor_powered[sensor] = (
            needed and sheet.fitted and not (is_saving and _is_spared(software, sheet.quantity))
        )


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
    if measured.is_blacked_out != software.is_blacked_out:
        _follow_power(software, measured, t_s, log)
    vehicle, recover = software.vehicle, software.fault_recovery and not software.handed_over
    monitor_wheels(vehicle, software.wheels, measured, demands, recover, log)
    monitor_torquers(vehicle, software.torquers, demands.dipole_a_m2, measured.dipole_a_m2, recover, log)
    review_wheels(vehicle, software.wheels, software.allocation)
    _estimate(settings, ephemeris, software, measured, t_s, log)
    if is_due(tick, settings.slow_ticks) and not software.is_blacked_out:
        manage(settings, ephemeris, software, measured, demands, log)
    if is_due(tick, settings.control_ticks):
        control(settings, ephemeris, software, tick, demands)
    switch_units(settings, software, demands)
    if not software.handed_over:
        needs_quiet = not uses_perfect_sensor(software.estimators.chosen)
        quiet = needs_quiet and is_due(tick + settings.sample_ticks, settings.magnetic.cycle_ticks)
        driven = not quiet and software.modes.mode != Mode.DORMANT
        signed_a_m2 = each_times(software.magnetic.dipole_a_m2, polarities(software.torquers))
        demands.dipole_a_m2 = signed_a_m2 if driven else ZERO
