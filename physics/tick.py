"""One step. A tick acts, then senses, so the state between ticks is whole: truth and estimate share one time."""

from typing import Annotated

from physics.bus import FACES
from physics.environment.ash import cloud_at
from physics.environment.ephemeris import gcrf_to_fixed
from physics.environment.orbit import fly_leg, locate
from physics.flight.estimators.choice import Estimator, uses_perfect_sensor
from physics.flight.modes import Mode, points
from physics.flight.software import run_software
from physics.geometry.quaternions import into_body
from physics.geometry.vectors import add, apply, cross, dot, largest, scale
from physics.indicators import judge
from physics.kernel import Array, Record, entry_point, kernel
from physics.model import Halt, Model, State
from physics.outputs.sample import Sample, take_sample
from physics.outputs.truth import true_orbit_relative_rate, true_reference
from physics.spacecraft.body import hold_spin_axis, move_body, renew_wheel_speeds
from physics.spacecraft.camera import take_picture
from physics.spacecraft.disturbances import disturb, surface_acceleration, survey_leg
from physics.spacecraft.power import balance_power, meter_actuators
from physics.spacecraft.pushes import push_torque
from physics.spacecraft.radio import work_radio
from physics.spacecraft.sensors.perfect import add_observer_errors, read_perfectly
from physics.spacecraft.sensors.suite import read_sensors
from physics.spacecraft.sensors.tachometers import read_tachometers
from physics.spacecraft.torquers import true_dipole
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
    step_s, body = model.step_s, state.body
    natural_nm = disturb(model.effects, model.mass, model.surface, body, state.here, state.disturbances, step_s)
    driven_nm = add(
        cross(state.torquers.dipole_a_m2, state.disturbances.field_body_tesla), state.demands.body_torque_nm
    )
    pushed_nm = push_torque(state.pushes, state.software.modes.mode != Mode.MANUAL, state.tick * step_s, step_s)
    before = body.attitude, body.rate_rad_s, body.momentum_nms
    move_body(model.mass, model.wheels, body, add(add(natural_nm, driven_nm), pushed_nm), step_s)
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
        survey_leg(model.atmosphere, state.ephemeris, state.leg, state.disturbances)
        if state.disturbances.height_m < RE_ENTRY_HEIGHT_M:
            state.halt = Halt.RE_ENTRY
    locate(state.leg, t_s, state.here)
    if model.mass.spin_axis_only:
        hold_spin_axis(model.mass, state.body, state.here)


@kernel
def _keep_house(model: Model, state: State, t_s: float, span_s: float) -> None:
    here, power, demands = state.here, state.power, state.demands
    fixed_m = apply(gcrf_to_fixed(state.ephemeris, t_s), here.position_m)
    awake = state.software.modes.mode != Mode.DORMANT and not state.software.shedding_load
    work_radio(model.network, state.radio, state.camera, fixed_m, awake, span_s, state.log)
    sunlight = scale(here.sunlit, into_body(state.body.attitude, here.sun_direction))
    balance_power(
        model.power, model.surface, demands, model.wheels.count, sunlight, state.radio.transmitting, power, span_s
    )
    state.measured.battery_fraction = power.charge_j / model.power.capacity_j
    for face in range(FACES):
        state.measured.face_power_w[face] = power.face_w[face]


@kernel
def _measure(model: Model, state: State) -> None:
    body, here, measured, estimator = state.body, state.here, state.measured, state.software.estimators.chosen
    measured.dipole_a_m2 = state.torquers.dipole_a_m2
    read_sensors(model.sensors, state.sensors, body, here, measured.dipole_a_m2, state.demands, state.tick, measured)
    read_tachometers(model.tachometers, state.tachometers, body, measured)
    if uses_perfect_sensor(estimator):
        read_perfectly(body, here, measured.perfect)
    if estimator == Estimator.OBSERVER:
        add_observer_errors(model.observer, state.observer, measured.perfect)


@kernel
def _judge_pointing(model: Model, state: State, t_s: float, span_s: float) -> None:
    software, body, indicators = state.software, state.body, state.indicators
    spin_rad_s = largest(true_orbit_relative_rate(state))
    indicators.calmest_rad_s = min(indicators.calmest_rad_s, spin_rad_s)
    mode, has_settled = software.modes.mode, t_s - software.goal.since_s >= model.requirements.settle_s
    counts = points(mode) and mode != Mode.SLEW and mode != Mode.SAFE and has_settled
    wanted = true_reference(model, state, t_s).attitude
    believed, aimed = software.estimate.attitude, software.reference_attitude
    judge(model.requirements, indicators, body.attitude, believed, wanted, aimed, counts, span_s)


@kernel
def _sense(model: Model, state: State) -> None:
    tick, settings = state.tick, model.software
    t_s, slow_s = tick * model.step_s, settings.slow_ticks * model.step_s
    _update_environment(model, state, t_s)
    if tick % settings.sample_ticks == 0:
        slow = tick % settings.slow_ticks == 0
        if slow:
            _keep_house(model, state, t_s, slow_s)
        _measure(model, state)
        run_software(settings, state.ephemeris, state.software, state.measured, tick, t_s, state.demands, state.log)
        if slow:
            _judge_pointing(model, state, t_s, slow_s)
        if state.software.controllers.failed:
            state.halt = Halt.CONTROLLER_FAILED
    if state.demands.shutter:
        state.demands.shutter = False
        cloud = cloud_at(model.cloud, state.ephemeris, t_s)
        take_picture(model.camera, state.camera, state.body, state.here, cloud, t_s, state.log)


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
            rows_so_far = int((state.tick + 0.5) / batch.ticks_per_row) + 1
            batch.next_row_tick = int(rows_so_far * batch.ticks_per_row + 0.5)
        if state.log.count != events or batch.row_count == BATCH_ROWS:
            break
    take_sample(model, state, batch.latest)
