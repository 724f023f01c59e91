"""One step. A tick acts, then senses, so the state between ticks is whole: truth and estimate share one time."""

from typing import Annotated

from physics.bus import FACES
from physics.clock import is_due
from physics.environment.ash import cloud_at
from physics.environment.ephemeris import gcrf_to_fixed
from physics.environment.orbit import fly_leg, locate
from physics.events import EventKind, Reason, report
from physics.flight.actuation import is_slow
from physics.flight.estimators.choice import Estimator, uses_perfect_sensor
from physics.flight.guidance import pointing_error
from physics.flight.management import sheds_payload
from physics.flight.modes import Mode
from physics.flight.software import run_software
from physics.geometry.quaternions import into_body
from physics.geometry.vectors import add, apply, cross, dot, each_times, largest, scale
from physics.indicators import count_as_down, judge
from physics.kernel import Array, Record, entry_point, kernel, seldom
from physics.model import Halt, Model, State
from physics.outputs.sample import Sample, take_sample
from physics.outputs.schedule import next_row_tick
from physics.outputs.truth import true_orbit_relative_rate, true_reference
from physics.service import count_mode_time, is_judged, is_set_back, note_service, note_slow_service
from physics.spacecraft.body import hold_spin_axis, move_body, renew_wheel_speeds
from physics.spacecraft.camera import shake_rad, take_picture
from physics.spacecraft.disturbances import disturb, surface_acceleration, survey_leg
from physics.spacecraft.power import balance_power, cut_loads, meter_actuators
from physics.spacecraft.pushes import push_torque
from physics.spacecraft.radio import work_radio
from physics.spacecraft.sensors.perfect import add_observer_errors, read_perfectly
from physics.spacecraft.sensors.suite import read_sensors
from physics.spacecraft.sensors.tachometers import read_tachometers
from physics.spacecraft.structure import open_panels
from physics.spacecraft.torquers import dipole_in_body, true_dipole
from physics.spacecraft.tracking import determine_orbit
from physics.spacecraft.wheels import drive_wheel

RE_ENTRY_HEIGHT_M = 100e3
MOST_TURN_RAD = 0.5  # in one step
BATCH_ROWS = 1024


class Batch(Record):
    """What one call of `advance` is asked to do, and the rows that it gathers."""

    until_tick: int
    sense_first: bool
    ticks_per_row: float  # 0 gathers none
    next_row_tick: int
    row_count: int
    latest: Sample
    rows: Annotated[Array[Sample], BATCH_ROWS]


@kernel
def _drive_actuators(model: Model, state: State) -> None:
    for index in range(model.wheels.count):
        drive_wheel(model.wheels, index, state.body.wheels[index], state.demands, model.step_s)
    state.torquers.dipole_a_m2 = true_dipole(model.torquers, state.torquers, state.demands.dipole_a_m2)
    meter_actuators(model.wheels, model.torquers, state.body, state.torquers, state.power, model.step_s)


@kernel
def _move(model: Model, state: State) -> None:
    step_s, body, structure = model.step_s, state.body, state.structure
    if structure.is_opening:
        open_panels(model.surface.layout, model.mass, structure, body, step_s)
    natural_nm = disturb(model.effects, model.surface, structure, body, state.here, state.disturbances, step_s)
    dipole_a_m2 = dipole_in_body(model.torquers, state.torquers.dipole_a_m2)
    driven_nm = add(cross(dipole_a_m2, state.disturbances.field_body_tesla), state.demands.body_torque_nm)
    pushed_nm = push_torque(state.pushes, state.software.modes.mode != Mode.MANUAL, state.tick * step_s, step_s)
    before = body.attitude, body.rate_rad_s, body.momentum_nms
    move_body(structure.mass, model.wheels, body, add(add(natural_nm, driven_nm), pushed_nm), step_s)
    state.tick += 1
    if not dot(body.rate_rad_s, body.rate_rad_s) * step_s**2 < MOST_TURN_RAD**2:  # also catches NaN
        state.halt = Halt.SPIN_TOO_FAST
        body.attitude, body.rate_rad_s, body.momentum_nms = before  # the last that can be trusted
        renew_wheel_speeds(model.wheels, body)


@kernel
def _update_environment(model: Model, state: State, t_s: float) -> None:
    while t_s >= state.leg.end_s and state.halt == Halt.NONE:
        fly_leg(
            model.forces, state.ephemeris, state.leg, surface_acceleration(model.mass, state.body, state.disturbances)
        )
        survey_leg(model.atmosphere, model.thermosphere, state.ephemeris, state.leg, state.disturbances)
        if state.disturbances.height_m < RE_ENTRY_HEIGHT_M:
            state.halt = Halt.RE_ENTRY
    locate(state.leg, t_s, state.here)
    if model.mass.spin_axis_only:
        hold_spin_axis(state.structure.mass, state.body, state.here)


@seldom
def _keep_house(model: Model, state: State, t_s: float, span_s: float) -> None:
    here, power, demands, measured = state.here, state.power, state.demands, state.measured
    fixed_m = apply(gcrf_to_fixed(state.ephemeris, t_s), here.position_m)
    awake = state.software.modes.mode != Mode.DORMANT and not sheds_payload(state.software)
    has_risen = work_radio(model.network, state.radio, state.camera, fixed_m, awake, span_s, state.log)
    sunlight = scale(here.sunlit, into_body(state.body.attitude, here.sun_direction))
    balance_power(
        model.power, state.structure, demands, model.wheels.count, sunlight, state.radio.transmitting, power, span_s
    )
    if power.is_out != measured.is_blacked_out:
        report(state.log, EventKind.POWER_LOST if power.is_out else EventKind.POWER_RESTORED, 0, Reason.NONE)
    measured.battery_fraction, measured.load_w = power.charge_j / model.power.capacity_j, power.load_w
    measured.is_blacked_out = power.is_out
    for face in range(FACES):
        measured.face_power_w[face] = power.face_w[face]
    for panel in range(model.surface.layout.panel_count):
        hinge = state.structure.panels[panel]
        measured.panel_is_latched[panel] = hinge.left == 0 and not hinge.switch_is_broken
    uplink, tracking = measured.uplink, state.tracking
    uplink.is_fresh = not power.is_out and (tracking.is_asked or (has_risen and model.tracking.uplinks_at_contacts))
    uplink.commanded, tracking.is_asked = tracking.is_asked, False
    if uplink.is_fresh:
        determine_orbit(model.tracking, tracking, here, uplink)


@kernel
def _measure(model: Model, state: State) -> None:
    body, here, measured, estimator = state.body, state.here, state.measured, state.software.estimators.chosen
    dipole_a_m2 = state.torquers.dipole_a_m2
    measured.dipole_a_m2 = each_times(model.torquers.probe_gains, dipole_a_m2)
    read_sensors(model.sensors, state.sensors, body, here, dipole_a_m2, state.demands, state.tick, measured)
    read_tachometers(model.tachometers, state.tachometers, body, measured)
    if uses_perfect_sensor(estimator):
        read_perfectly(body, here, measured.perfect)
    if estimator == Estimator.OBSERVER:
        add_observer_errors(model.observer, state.observer, measured.perfect)


@seldom
def _judge_pointing(model: Model, state: State, t_s: float, span_s: float) -> None:
    software, body, indicators = state.software, state.body, state.indicators
    spin_rad_s = largest(true_orbit_relative_rate(state))
    indicators.calmest_rad_s = min(indicators.calmest_rad_s, spin_rad_s)
    modes, service = software.modes, state.service
    counts = is_judged(service, modes, software.goal.since_s, model.requirements.settle_s, t_s)
    wanted = true_reference(model, state, t_s).attitude
    believed, aimed = software.estimate.attitude, software.reference_attitude
    judge(model.requirements, indicators, body.attitude, believed, wanted, aimed, counts, span_s)
    error_rad = pointing_error(software.goal, wanted, body.attitude)
    is_down = is_set_back(service, modes, state.power.is_out)
    if is_slow(software.actuation):
        is_settling = modes.is_ordered and t_s - software.goal.since_s < model.requirements.settle_s
        note_slow_service(service, modes, is_down, is_settling, error_rad, t_s, span_s)
    else:
        note_service(service, modes, is_down, software.estimate.has_attitude, error_rad, t_s, span_s)
    if is_down:
        count_as_down(indicators)


@kernel
def _sense(model: Model, state: State) -> None:
    tick, settings = state.tick, model.software
    t_s, slow_s = tick * model.step_s, settings.slow_ticks * model.step_s
    _update_environment(model, state, t_s)
    if is_due(tick, settings.sample_ticks):
        slow = is_due(tick, settings.slow_ticks)
        if slow:
            count_mode_time(state.service, state.software.modes.mode, t_s)
            _keep_house(model, state, t_s, slow_s)
        _measure(model, state)
        run_software(settings, state.ephemeris, state.software, state.measured, tick, t_s, state.demands, state.log)
        state.measured.uplink.is_fresh = False
        if state.power.is_out:
            cut_loads(state.demands)
        if slow:
            _judge_pointing(model, state, t_s, slow_s)
        if state.software.controllers.failed:
            state.halt = Halt.CONTROLLER_FAILED
    if state.demands.shutter:
        state.demands.shutter = False
        cloud = cloud_at(state.ash, state.ephemeris, t_s)
        shaken_rad = shake_rad(model.camera, state.structure.mass, model.wheels, state.body)
        imager_is_on = state.demands.imager_powered
        take_picture(
            model.camera, state.camera, state.body, shaken_rad, state.here, cloud, imager_is_on, t_s, state.log
        )


@entry_point
def advance(model: Model, state: State, batch: Batch) -> None:
    """Tick until the batch is done or full, the flight halts, or there is an event to hand over."""
    events = state.log.count
    while batch.sense_first or (state.tick < batch.until_tick and state.halt == Halt.NONE):
        if not batch.sense_first:
            _drive_actuators(model, state)
            _move(model, state)
        batch.sense_first = False
        if state.halt != Halt.NONE:
            break
        _sense(model, state)
        if batch.ticks_per_row > 0 and state.tick >= batch.next_row_tick:
            take_sample(model, state, batch.rows[batch.row_count])
            batch.row_count += 1
            batch.next_row_tick = next_row_tick(state.tick, batch.ticks_per_row)
        if state.log.count != events or batch.row_count == BATCH_ROWS:
            break
    take_sample(model, state, batch.latest)
