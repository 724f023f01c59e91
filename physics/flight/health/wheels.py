"""Each wheel's tachometer against its command.

An observer estimates the torque that the command and the friction model do not explain. The drive
cancels that torque, so added friction is flown through, while for a wheel that ignores its commands the
estimate runs up to its limit.
"""

import math
from typing import Annotated

from physics.bus import MAX_WHEELS, Demands, Measurements
from physics.events import EventKind, EventLog, Reason, report
from physics.flight.health.status import Status, is_in_use
from physics.flight.vehicle import Vehicle
from physics.geometry.vectors import ZERO, Vec3, add_scaled, clamp
from physics.kernel import Array, Record, kernel

BANDWIDTH_RAD_S = 2.0
FAILED_SHARE, FAILED_FOR_S = 0.25, 1.0  # of the largest torque, unexplained
RUBBING_SHARE, RUBBING_FOR_S = 0.06, 15.0


class WheelWatch(Record):
    status: Status
    speed_rad_s: float
    unexplained_nm: float
    blind: bool  # in the tachometer's dead zone
    failing_s: float
    rubbing_s: float


class WheelWatches(Record):
    started: bool
    each: Annotated[Array[WheelWatch], MAX_WHEELS]
    momentum_nms: Vec3
    momentum_change_nms: Vec3  # since the last sample
    revision_nms: Vec3  # the part of the momentum's jump that only mends a guess made while blind


@kernel
def expected_friction(vehicle: Vehicle, speed_rad_s: float) -> float:
    """Softened near rest, where the sign of the speed is not known."""
    return vehicle.viscous_nm_s * speed_rad_s + vehicle.coulomb_nm * clamp(speed_rad_s / 2.0, 1.0)


@kernel
def _observe(vehicle: Vehicle, watch: WheelWatch, command_nm: float, reading_rad_s: float) -> tuple[float, bool]:
    """The predicted speed, and whether the wheel has stopped faster than any motor could stop it."""
    speed_per_torque = vehicle.sample_s / vehicle.spin_inertia_kg_m2
    net_nm = command_nm + watch.unexplained_nm - expected_friction(vehicle, watch.speed_rad_s)
    predicted = clamp(watch.speed_rad_s + speed_per_torque * net_nm, vehicle.max_wheel_speed_rad_s)
    watch.blind = reading_rad_s == 0 and vehicle.dead_zone_rad_s > 0
    surprise = (clamp(predicted, vehicle.dead_zone_rad_s) if watch.blind else reading_rad_s) - predicted
    if abs(surprise) > 5 * speed_per_torque * vehicle.max_wheel_torque_nm + 1.0:
        watch.speed_rad_s = reading_rad_s
        return reading_rad_s, abs(reading_rad_s) < 1.0
    pace = min(0.5, BANDWIDTH_RAD_S * vehicle.sample_s)
    watch.speed_rad_s = predicted + pace * (2 - pace) * surprise
    unexplained_nm = watch.unexplained_nm + pace * pace * surprise / speed_per_torque
    watch.unexplained_nm = clamp(unexplained_nm, FAILED_SHARE * vehicle.max_wheel_torque_nm)
    return predicted, False


@kernel
def _judge(vehicle: Vehicle, watch: WheelWatch, index: int, stopped: bool, recover: bool, log: EventLog) -> None:
    share = abs(watch.unexplained_nm) / vehicle.max_wheel_torque_nm
    watch.failing_s = watch.failing_s + vehicle.sample_s if share > 0.99 * FAILED_SHARE else 0.0
    watch.rubbing_s = watch.rubbing_s + vehicle.sample_s if share > RUBBING_SHARE else 0.0
    if stopped or watch.failing_s > FAILED_FOR_S:
        reason = Reason.STOPPED_DEAD if stopped else Reason.DOES_NOT_FOLLOW_COMMANDS
        if recover:
            watch.status = Status.ISOLATED
            report(log, EventKind.WHEEL_ISOLATED, index, reason)
        elif watch.status != Status.WARNING:
            watch.status = Status.WARNING
            report(log, EventKind.WHEEL_ALARM, index, reason)
    elif watch.rubbing_s > RUBBING_FOR_S and watch.status == Status.HEALTHY:
        watch.status = Status.CAUTION
        report(log, EventKind.WHEEL_ALARM, index, Reason.HIGH_FRICTION)


@kernel
def watch_wheels(
    vehicle: Vehicle, watches: WheelWatches, measured: Measurements, demands: Demands, recover: bool, log: EventLog
) -> None:
    momentum_nms = revision_nms = ZERO
    for index in range(vehicle.wheel_count):
        watch, reading = watches.each[index], measured.wheel_rad_s[index]
        if not watches.started:
            watch.speed_rad_s = reading
        powered, was_blind = demands.wheel_powered[index], watch.blind
        predicted, stopped = _observe(vehicle, watch, demands.wheel_torque_nm[index] if powered else 0.0, reading)
        if powered and is_in_use(watch.status):
            _judge(vehicle, watch, index, stopped, recover, log)
        elif watch.blind:
            watch.unexplained_nm = 0.0
            watch.speed_rad_s *= math.exp(-vehicle.sample_s / 10)
        axis = vehicle.wheel_axes[index]
        speed_rad_s = watch.speed_rad_s if watch.blind else reading
        momentum_nms = add_scaled(momentum_nms, vehicle.spin_inertia_kg_m2 * speed_rad_s, axis)
        if was_blind and not watch.blind:
            revision_nms = add_scaled(revision_nms, vehicle.spin_inertia_kg_m2 * (reading - predicted), axis)
            watch.speed_rad_s = reading
    previous_nms = add_scaled(watches.momentum_nms, 1.0, revision_nms) if watches.started else momentum_nms
    watches.momentum_change_nms = add_scaled(momentum_nms, -1.0, previous_nms)
    watches.momentum_nms, watches.revision_nms, watches.started = momentum_nms, revision_nms, True
