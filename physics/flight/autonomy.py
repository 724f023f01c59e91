"""The mode manager (after Pecorilla 2022, Table 3.9): when the spacecraft changes mode by itself."""

from typing import NamedTuple

from physics.constants import DEGREE
from physics.events import EventLog, Reason
from physics.flight.actuation import Actuation, is_slow, steers_by_torquers
from physics.flight.energy import Cruise
from physics.flight.guidance import Goal
from physics.flight.modes import Mode, Modes, announce_mode, enter_mode, interrupt_mode, points, resume_mode
from physics.kernel import Record, kernel

ACQUISITION_S = 20.0  # for a filter to settle before its estimate decides anything
BLIND_FOR_S = 10.0  # a shorter loss of the attitude is ridden out
CALM_FOR_S = 30.0  # the rate must stay low this long, so that one low reading does not end detumbling
PATIENCE_S = 6000.0  # about an orbit: what spin is left by then lies along the field, and goes only slowly
HOLDABLE, BARELY_HOLDABLE = 0.5, 0.85  # of the wheels' reach: with room left to slew, and with next to none
HURRY_ABOVE_LOW = 0.3  # of the capacity: with less above the low limit, the Sun matters more than a gentle start
OVERWHELMED_LOAD = 0.9  # of a wheel's top speed: there is then too little left to stop a tumble
OVERWHELMED_FOR_S = 20.0  # a brief push is ridden out
ASTRAY_RAD = 30 * DEGREE  # far past any pointing error that control leaves
ASTRAY_FOR_S = 600.0  # longer than a half turn takes at the slew rate of small wheels
TORQUERS_ASTRAY_FOR_S = 12_000.0  # likewise, when torquers do the turning and must wait for the field
STEADY_RAD, STEADY_FOR_S = 10 * DEGREE, 300.0  # holding the Sun so well, for so long, shows that control is back
SLEWED_RAD = 2 * DEGREE  # a slew has arrived
DUMPED_SHARE = 0.2  # of the momentum that starts a desaturation: so far below it that the mode does not chatter
BATTERY_EMPTY = 0.02  # of the capacity
BATTERY_WAKES = 0.1  # enough to start the sensors without going straight back to sleep


class Rules(Record):
    wake_after_s: float  # 0 stays dormant
    tumbling_rad_s: float
    detumbled_rad_s: float
    pre_slew_s: float
    min_elevation_rad: float
    desaturate_above: float
    battery_low: float
    battery_recovered: float
    cruise: Cruise
    runaway_rad_s: float  # with torquers to steer, it gives up its goal at this rate


class Situation(NamedTuple):
    rate_rad_s: float
    has_attitude: bool
    error_rad: float
    slewing: bool
    wheel_rank: int
    wheel_load: float
    excess_share: float  # of one wheel's capacity
    spin_share: float  # all the momentum, over what the wheels can hold in any direction
    battery: float
    in_pass: bool
    needs_sun: bool
    actuation: Actuation = Actuation.WHEELS
    knows_only_sun: bool = False


@kernel
def _cruise_mode(rules: Rules, now: Situation) -> Mode:
    faces_sun = rules.cruise == Cruise.SUN or (rules.cruise == Cruise.AUTO and (now.needs_sun or now.knows_only_sun))
    return Mode.SUN if faces_sun else Mode.NADIR


@kernel
def _protect(rules: Rules, modes: Modes, now: Situation, span_s: float) -> tuple[Mode, Reason]:
    mode = modes.mode
    if now.battery < BATTERY_EMPTY and mode != Mode.DORMANT:
        return Mode.DORMANT, Reason.BATTERY_EMPTY
    if mode == Mode.PASSIVE:
        return mode, Reason.NONE
    if now.actuation == Actuation.MAGNET and mode != Mode.DORMANT and mode != Mode.IDLE and mode != Mode.MANUAL:
        return Mode.PASSIVE, Reason.ONLY_THE_MAGNET_CAN_POINT
    if now.battery < rules.battery_low and mode != Mode.SAFE and (points(mode) or mode == Mode.MANUAL):
        return Mode.SAFE, Reason.BATTERY_LOW
    if not (points(mode) or mode == Mode.ATTITUDE_ACQUISITION) or mode == Mode.SPIN_AXIS:
        return mode, Reason.NONE
    overwhelmed = now.wheel_load > OVERWHELMED_LOAD and now.rate_rad_s > rules.tumbling_rad_s
    if steers_by_torquers(now.actuation):
        if points(mode) and mode != Mode.SAFE and mode != Mode.NADIR and mode != Mode.SUN:
            return _cruise_mode(rules, now), Reason.TOO_FEW_WHEELS
        overwhelmed = now.rate_rad_s > rules.runaway_rad_s
    elif now.wheel_rank < 2 and points(mode) and mode != Mode.SAFE:
        return Mode.SAFE, Reason.TOO_FEW_WHEELS
    astray = points(mode) and now.has_attitude and now.error_rad > ASTRAY_RAD and mode != Mode.SAFE
    modes.trouble_s = modes.trouble_s + span_s if overwhelmed or astray else 0.0
    if overwhelmed and modes.trouble_s > OVERWHELMED_FOR_S:
        return Mode.DETUMBLE, Reason.TUMBLING
    if astray and modes.trouble_s > (ASTRAY_FOR_S if now.wheel_rank == 3 else TORQUERS_ASTRAY_FOR_S):
        return Mode.SAFE, Reason.CONTROL_LOST
    return mode, Reason.NONE


@kernel
def _pointing_can_take_over(rules: Rules, modes: Modes, now: Situation, age_s: float) -> bool:
    """Of a detumbling that nobody ordered, before the rate is low."""
    if modes.reason != Reason.TUMBLING:
        return False
    if steers_by_torquers(now.actuation):  # their own laws cancel the learnt dipole, which may be what keeps it turning
        return age_s > PATIENCE_S and now.rate_rad_s < rules.tumbling_rad_s
    if now.battery < rules.battery_low + HURRY_ABOVE_LOW:
        return now.spin_share < BARELY_HOLDABLE
    return age_s > PATIENCE_S and now.spin_share < HOLDABLE


@kernel
def _acquire(rules: Rules, modes: Modes, now: Situation, t_s: float, span_s: float) -> tuple[Mode, Reason]:
    mode, age_s = modes.mode, t_s - modes.since_s
    if mode == Mode.DORMANT:
        if modes.reason == Reason.BATTERY_EMPTY and now.battery > BATTERY_WAKES:
            return Mode.RATE_ACQUISITION, Reason.BATTERY_RECOVERED
        if modes.reason == Reason.NONE and 0 < rules.wake_after_s <= age_s:
            return Mode.RATE_ACQUISITION, Reason.WOKE_UP
    elif mode == Mode.RATE_ACQUISITION and age_s >= ACQUISITION_S:
        if now.rate_rad_s > rules.tumbling_rad_s:
            return Mode.DETUMBLE, Reason.TUMBLING
        return Mode.ATTITUDE_ACQUISITION, Reason.RATE_IS_LOW
    elif mode == Mode.DETUMBLE:
        is_calm = now.rate_rad_s < rules.detumbled_rad_s
        modes.dwell_s = modes.dwell_s + span_s if is_calm or _pointing_can_take_over(rules, modes, now, age_s) else 0.0
        if modes.dwell_s >= CALM_FOR_S:
            is_slow_enough = is_calm or is_slow(now.actuation)
            return Mode.ATTITUDE_ACQUISITION, Reason.RATE_IS_LOW if is_slow_enough else Reason.WHEELS_CAN_TAKE_THE_SPIN
    elif mode == Mode.ATTITUDE_ACQUISITION and now.has_attitude and age_s >= ACQUISITION_S:
        if now.battery < rules.battery_low:
            return Mode.SAFE, Reason.BATTERY_LOW
        return _cruise_mode(rules, now), Reason.ATTITUDE_KNOWN
    return mode, Reason.NONE


@kernel
def _reason_to_leave_safe(rules: Rules, modes: Modes, now: Situation, span_s: float) -> Reason:
    """Each way in has its way out. One that was ordered lasts until the next order."""
    steady_rad = ASTRAY_RAD if is_slow(now.actuation) else STEADY_RAD
    is_steady = now.has_attitude and now.error_rad < steady_rad and now.excess_share < rules.desaturate_above
    modes.dwell_s = modes.dwell_s + span_s if is_steady else 0.0
    if (now.wheel_rank < 2 and not is_slow(now.actuation)) or now.battery < rules.battery_low:
        return Reason.NONE
    if modes.reason == Reason.BATTERY_LOW and now.battery > rules.battery_recovered:
        return Reason.BATTERY_RECOVERED
    if modes.reason == Reason.CONTROL_LOST and modes.dwell_s > STEADY_FOR_S:
        return Reason.CONTROL_REGAINED
    return Reason.WHEELS_ARE_BACK if modes.reason == Reason.TOO_FEW_WHEELS else Reason.NONE


@kernel
def _operate(rules: Rules, modes: Modes, now: Situation, span_s: float) -> tuple[Mode, Reason]:
    mode, cruise = modes.mode, _cruise_mode(rules, now)
    if mode == Mode.SAFE:
        return cruise, _reason_to_leave_safe(rules, modes, now, span_s)
    if mode == Mode.PASSIVE:
        stays = now.actuation == Actuation.MAGNET or modes.is_ordered
        return Mode.RATE_ACQUISITION, Reason.NONE if stays else Reason.ACTUATORS_ARE_BACK
    looks_down = mode == Mode.NADIR or mode == Mode.DESATURATE
    is_cruising = (looks_down or mode == Mode.SUN) and not modes.is_ordered
    if (looks_down or is_cruising) and now.in_pass and not (modes.pass_served or is_slow(now.actuation)):
        modes.pass_served = True
        return Mode.TARGET, Reason.PASS_BEGINS
    if mode == Mode.TARGET and modes.reason == Reason.PASS_BEGINS and not now.in_pass:
        return cruise, Reason.PASS_IS_OVER
    if is_cruising and looks_down != (cruise == Mode.NADIR):
        for_sun = Reason.POWER_IS_SHORT if now.needs_sun else Reason.ONLY_THE_SUN_IS_SENSED
        by_choice = for_sun if looks_down else Reason.POWER_IS_AMPLE
        return cruise, by_choice if rules.cruise == Cruise.AUTO else Reason.BETWEEN_PASSES
    if mode == Mode.NADIR and now.excess_share > rules.desaturate_above:
        return Mode.DESATURATE, Reason.WHEELS_NEAR_SATURATION
    if mode == Mode.DESATURATE and now.excess_share < DUMPED_SHARE * rules.desaturate_above:
        return cruise, Reason.MOMENTUM_DUMPED
    return mode, Reason.NONE


@kernel
def _serve_goal(modes: Modes, now: Situation, t_s: float, span_s: float, log: EventLog) -> None:
    """Changes of mode that leave the goal as it is."""
    mode = modes.mode
    is_blind = points(mode) and mode != Mode.PASSIVE and not now.has_attitude
    modes.blind_s = modes.blind_s + span_s if is_blind else 0.0
    if modes.blind_s > BLIND_FOR_S and mode != Mode.SAFE:
        interrupt_mode(modes, Mode.ATTITUDE_ACQUISITION, Reason.ATTITUDE_LOST, t_s, log)
    elif now.slewing and points(mode) and mode != Mode.SLEW:
        modes.resume, modes.resume_reason = mode, modes.reason
        announce_mode(modes, Mode.SLEW, Reason.LARGE_ERROR, t_s, log)
    elif mode == Mode.SLEW and not now.slewing and now.error_rad < SLEWED_RAD:
        announce_mode(modes, modes.resume, Reason.SLEW_FINISHED, t_s, log)
        modes.reason = modes.resume_reason


@kernel
def manage_modes(
    rules: Rules, modes: Modes, goal: Goal, now: Situation, t_s: float, span_s: float, log: EventLog
) -> None:
    mode, reason = _protect(rules, modes, now, span_s)
    is_forced = reason != Reason.NONE
    if not is_forced:
        mode, reason = _operate(rules, modes, now, span_s) if points(mode) else _acquire(rules, modes, now, t_s, span_s)
    if reason == Reason.ATTITUDE_KNOWN and modes.reason == Reason.ATTITUDE_LOST:
        resume_mode(modes, goal, reason, t_s, log)
    elif reason == Reason.BATTERY_EMPTY:
        interrupt_mode(modes, mode, reason, t_s, log)
    elif reason != Reason.NONE:
        is_setback = mode == Mode.SAFE or (not points(mode) and (is_forced or modes.is_setback))
        enter_mode(modes, goal, mode, reason, t_s, log)
        modes.is_setback = is_setback
    else:
        _serve_goal(modes, now, t_s, span_s, log)
    if not now.in_pass:
        modes.pass_served = False
