"""The mode manager (Pecorilla 2022, Table 3.9): when the spacecraft changes mode by itself."""

import math
from typing import NamedTuple

from physics.constants import DEGREE
from physics.environment.ash import Cloud
from physics.environment.orbit import OrbitState
from physics.events import EventLog, Reason
from physics.flight.guidance import Goal
from physics.flight.modes import Mode, Modes, announce_mode, enter_mode, points
from physics.geometry.frames import elevation, orbit_rate
from physics.geometry.vectors import Vec3, add_scaled, dot, norm, scale, subtract, unit
from physics.kernel import Record, kernel

ACQUISITION_S = 20.0  # for a filter to settle before its estimate decides anything
CALM_FOR_S = 30.0  # the rate must stay low this long, so that one low reading does not end detumbling
OVERWHELMED_LOAD = 0.9  # of a wheel's top speed: there is then too little left to stop a tumble
OVERWHELMED_FOR_S = 20.0  # a brief push is ridden out
ASTRAY_RAD = 30 * DEGREE  # far past any pointing error that control leaves
ASTRAY_FOR_S = 600.0  # longer than a half turn takes at the slew rate of small wheels
SLEWED_RAD = 2 * DEGREE  # a slew has arrived
DUMPED_SHARE = 0.2  # of the momentum that starts a desaturation: so far below it that the mode does not chatter
BATTERY_EMPTY = 0.02  # of the capacity
BATTERY_WAKES = 0.1  # enough to start the sensors without going straight back to sleep
DAYLIGHT_RAD = 5 * DEGREE  # the Sun's least height over the cloud, for a picture


class Rules(Record):
    wake_after_s: float  # 0 stays dormant
    tumbling_rad_s: float
    detumbled_rad_s: float
    pre_slew_s: float
    min_elevation_rad: float
    desaturate_above: float
    battery_low: float
    battery_recovered: float


class Situation(NamedTuple):
    rate_rad_s: float
    attitude_known: bool
    error_rad: float
    slewing: bool
    wheel_rank: int
    wheel_load: float
    excess_share: float  # of one wheel's capacity
    battery: float
    in_pass: bool


@kernel
def _elevation_of(position_m: Vec3, cloud: Cloud) -> float:
    return elevation(cloud.vertical, subtract(position_m, cloud.position_m))


@kernel
def pass_is_on(rules: Rules, here: OrbitState, cloud: Cloud) -> bool:
    """From the pre-slew (Pecorilla 2022, section 5.4.1) until the cloud sets, for a high pass by day."""
    if dot(cloud.vertical, here.sun_direction) < math.sin(DAYLIGHT_RAD) or dot(cloud.vertical, here.position_m) < 0:
        return False
    turn = orbit_rate(here.position_m, here.velocity_m_s)
    normal, angle_rad = unit(turn), norm(turn) * rules.pre_slew_s
    overhead = unit(add_scaled(cloud.position_m, -dot(cloud.position_m, normal), normal))
    if _elevation_of(scale(norm(here.position_m), overhead), cloud) < rules.min_elevation_rad:
        return False
    ahead_m = add_scaled(
        scale(math.cos(angle_rad), here.position_m), math.sin(angle_rad) / norm(turn), here.velocity_m_s
    )
    return max(_elevation_of(here.position_m, cloud), _elevation_of(ahead_m, cloud)) > 0


@kernel
def _protect(rules: Rules, modes: Modes, now: Situation, span_s: float) -> tuple[Mode, Reason]:
    mode = modes.mode
    if now.battery < BATTERY_EMPTY and mode != Mode.DORMANT:
        return Mode.DORMANT, Reason.BATTERY_EMPTY
    if now.battery < rules.battery_low and mode != Mode.SAFE and (points(mode) or mode == Mode.MANUAL):
        return Mode.SAFE, Reason.BATTERY_LOW
    if not points(mode) or mode == Mode.SPIN_AXIS:
        return mode, Reason.NONE
    if now.wheel_rank < 2 and mode != Mode.SAFE:
        return Mode.SAFE, Reason.TOO_FEW_WHEELS
    overwhelmed = now.wheel_load > OVERWHELMED_LOAD and now.rate_rad_s > rules.tumbling_rad_s
    astray = now.attitude_known and now.error_rad > ASTRAY_RAD and mode != Mode.SAFE
    modes.trouble_s = modes.trouble_s + span_s if overwhelmed or astray else 0.0
    if overwhelmed and modes.trouble_s > OVERWHELMED_FOR_S:
        return Mode.DETUMBLE, Reason.TUMBLING
    if astray and modes.trouble_s > ASTRAY_FOR_S:
        return Mode.SAFE, Reason.CONTROL_LOST
    return mode, Reason.NONE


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
        modes.dwell_s = modes.dwell_s + span_s if now.rate_rad_s < rules.detumbled_rad_s else 0.0
        if modes.dwell_s >= CALM_FOR_S:
            return Mode.ATTITUDE_ACQUISITION, Reason.RATE_IS_LOW
    elif mode == Mode.ATTITUDE_ACQUISITION and now.attitude_known and age_s >= ACQUISITION_S:
        return Mode.NADIR, Reason.ATTITUDE_KNOWN
    return mode, Reason.NONE


@kernel
def _operate(rules: Rules, modes: Modes, now: Situation) -> tuple[Mode, Reason]:
    mode = modes.mode
    if (mode == Mode.NADIR or mode == Mode.DESATURATE) and now.in_pass and not modes.pass_served:
        modes.pass_served = True
        return Mode.TARGET, Reason.PASS_BEGINS
    if mode == Mode.TARGET and modes.reason == Reason.PASS_BEGINS and not now.in_pass:
        return Mode.NADIR, Reason.PASS_IS_OVER
    if mode == Mode.NADIR and now.excess_share > rules.desaturate_above:
        return Mode.DESATURATE, Reason.WHEELS_NEAR_SATURATION
    if mode == Mode.DESATURATE and now.excess_share < DUMPED_SHARE * rules.desaturate_above:
        return Mode.NADIR, Reason.MOMENTUM_DUMPED
    if mode == Mode.SAFE and modes.reason == Reason.BATTERY_LOW and now.battery > rules.battery_recovered:
        return Mode.NADIR, Reason.BATTERY_RECOVERED
    return mode, Reason.NONE


@kernel
def manage_modes(
    rules: Rules, modes: Modes, goal: Goal, now: Situation, t_s: float, span_s: float, log: EventLog
) -> None:
    mode, reason = _protect(rules, modes, now, span_s)
    if reason == Reason.NONE:
        mode, reason = _operate(rules, modes, now) if points(mode) else _acquire(rules, modes, now, t_s, span_s)
    if reason != Reason.NONE:
        enter_mode(modes, goal, mode, reason, t_s, log)
    elif now.slewing and points(mode) and mode != Mode.SLEW:
        modes.resume, modes.resume_reason = mode, modes.reason
        announce_mode(modes, Mode.SLEW, Reason.LARGE_ERROR, t_s, log)
    elif mode == Mode.SLEW and not now.slewing and now.error_rad < SLEWED_RAD:
        announce_mode(modes, modes.resume, Reason.SLEW_FINISHED, t_s, log)
        modes.reason = modes.resume_reason
    if not now.in_pass:
        modes.pass_served = False
