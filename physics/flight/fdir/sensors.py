"""Is each sensor answering, changing and plausible? `plausibility.py` gives each reading's residual."""

import math
from typing import Annotated, NamedTuple

from physics.bus import MAX_SENSORS, QUANTITIES, Quantity, Reading, Reply
from physics.constants import DEGREE
from physics.events import EventKind, EventLog, Reason, report
from physics.flight.estimate import Estimate
from physics.flight.fdir.jumps import JumpWatch
from physics.flight.fdir.status import Status
from physics.flight.vehicle import Vehicle
from physics.geometry.quaternions import Quat
from physics.geometry.vectors import Vec3, norm
from physics.kernel import Array, Record, kernel

SMOOTHING = 0.1  # the residual is a mean over some ten readings
MOST_RESIDUAL = 10.0  # one reading counts for no more, so that it takes seven bad ones in a row to fail a sensor
FAILED_RESIDUAL = 5.0  # a healthy sensor's stays under 1
SLOW_GYRO_S, SLOW_GYRO_READINGS = 0.15, 30  # read less often, a burst of pushes looks like noise, but does not last
SILENT_READINGS = 5  # a lost answer or two is no fault
GOOD_READINGS = 50  # in a row, to be trusted again: far more than it takes to fail
SUSPECT_REPEATS = 10  # a score, to which each identical reading adds its weight; past it they are not flown on
FROZEN_REPEATS = 20  # and past this the sensor has failed
SHAKY_RESIDUAL = 2.0  # past this mean, even a reading that happens to look right is not flown on
CHANCE_OF_A_FALSE_FREEZE = 1e-12  # at each reading: a healthy sensor is not once called frozen in a thousand years
BIAS_SIGMAS = 6  # of the datasheet's bias and its walk: the length of three healthy axes stays well inside
GYRO_BIAS_LIMIT_RAD_S = 0.3 * DEGREE  # beyond that, for the error of the estimate itself
SETTLED_RAD = 0.5 * DEGREE  # until the attitude is known this well, the estimated bias means little


class SensorMonitor(Record):
    status: Status
    usable: bool  # there is a new reading, and it can be trusted
    silences: int
    repeats: float
    bad_readings: int  # in a row, with the residual past its limit
    good_readings: int  # likewise
    good_since_s: float
    telling_readings: int  # those among them that a test which could have failed them has passed
    needs_witness: bool  # it failed for being implausible, so only telling readings bring it back
    residual: float
    last_vector: Vec3


class Finding(NamedTuple):
    residual: float
    is_telling: bool  # a bias could not have hidden from this reading's tests


class Trend(Record):
    """What the tests keep of a sensor's last readings."""

    in_a_row: int  # of attitudes
    attitude: Quat
    rate_rad_s: Vec3
    wheels_rad_s: Vec3
    change: Vec3
    jerk: Vec3
    length_error: float
    against_witness: float
    jumps: JumpWatch


class SensorMonitors(Record):
    each: Annotated[Array[SensorMonitor], MAX_SENSORS]
    trends: Annotated[Array[Trend], MAX_SENSORS]
    sources: Annotated[Array[int], QUANTITIES]  # the sensor that is flown on
    misled_filter: bool  # so it must start again; true for one sample
    turned_rad: float  # a running total of the estimated rate


def repeat_weight(noise: float, resolution: float) -> float:
    """For a datasheet. A sensor whose noise is small beside its resolution repeats itself in good health."""
    same = math.erf(resolution / (2 * math.sqrt(2) * noise)) ** 3 if noise else 1.0
    if same == 0:
        return SUSPECT_REPEATS
    return min(SUSPECT_REPEATS, FROZEN_REPEATS * math.log(same) / math.log(CHANCE_OF_A_FALSE_FREEZE))


@kernel
def judge_sensor(
    vehicle: Vehicle,
    monitors: SensorMonitors,
    sensor: int,
    reading: Reading,
    finding: Finding,
    t_s: float,
    recover: bool,
    log: EventLog,
) -> None:
    monitor, sheet, reply = monitors.each[sensor], vehicle.sensors[sensor], reading.reply
    is_gyro = sheet.quantity == Quantity.RATE
    monitor.usable = False
    if reply == Reply.NOT_DUE or reply == Reply.BLINDED or monitor.status == Status.SWITCHED_OFF:
        return
    monitor.silences = monitor.silences + 1 if reply == Reply.SILENT else 0
    if reply == Reply.FRESH:
        monitor.repeats = monitor.repeats + sheet.repeat_weight if reading.vector == monitor.last_vector else 0.0
        monitor.last_vector = reading.vector
        monitor.residual += SMOOTHING * (min(finding.residual, MOST_RESIDUAL) - monitor.residual)
        monitor.bad_readings = monitor.bad_readings + 1 if monitor.residual > FAILED_RESIDUAL else 0
    good = reply == Reply.FRESH and monitor.repeats < SUSPECT_REPEATS and monitor.residual < 1.0
    monitor.good_since_s = monitor.good_since_s if monitor.good_readings else t_s
    monitor.good_readings = monitor.good_readings + 1 if good else 0
    monitor.telling_readings = monitor.telling_readings + finding.is_telling if good else 0

    reason = Reason.NONE
    if monitor.silences >= SILENT_READINGS:
        reason = Reason.NO_ANSWER
    elif monitor.repeats >= FROZEN_REPEATS:
        reason = Reason.READING_FROZEN
    elif monitor.bad_readings > SLOW_GYRO_READINGS * (is_gyro and sheet.interval_s > SLOW_GYRO_S):
        reason, monitor.needs_witness = Reason.READING_NOISY if is_gyro else Reason.READING_IMPLAUSIBLE, True
    failed = monitor.status == Status.WARNING or monitor.status == Status.ISOLATED
    evidence = monitor.telling_readings if monitor.needs_witness else monitor.good_readings
    if reason != Reason.NONE and (not failed or (recover and monitor.status == Status.WARNING)):
        monitor.status = Status.ISOLATED if recover else Status.WARNING
        report(log, EventKind.SENSOR_ISOLATED if recover else EventKind.SENSOR_ALARM, sensor, reason)
    elif failed and evidence >= GOOD_READINGS:
        monitor.status, monitor.needs_witness = Status.HEALTHY, False
        report(log, EventKind.SENSOR_RECOVERED, sensor, Reason.NONE)
    # An abrupt change of rate may be real, so one implausible gyro reading is passed on.
    is_wild = finding.residual > FAILED_RESIDUAL and not is_gyro
    is_shaky = monitor.residual > SHAKY_RESIDUAL and sheet.quantity != Quantity.ATTITUDE
    screened = recover and (monitor.repeats >= SUSPECT_REPEATS or is_wild or is_shaky)
    monitor.usable = reply == Reply.FRESH and monitor.status != Status.ISOLATED and not screened


@kernel
def monitor_gyro_bias(vehicle: Vehicle, monitors: SensorMonitors, estimate: Estimate, log: EventLog) -> None:
    """The estimator takes the bias out, so a large one is only a caution."""
    gyro = monitors.sources[Quantity.RATE]
    monitor, sheet = monitors.each[gyro], vehicle.sensors[gyro]
    expected = BIAS_SIGMAS * (sheet.bias + (sheet.walk_variance * estimate.t_s) ** 0.5)
    settled = estimate.has_attitude and norm(estimate.attitude_sigma_rad) < SETTLED_RAD
    if (
        monitor.status == Status.HEALTHY
        and settled
        and norm(estimate.gyro_bias_rad_s) > expected + GYRO_BIAS_LIMIT_RAD_S
    ):
        monitor.status = Status.CAUTION
        report(log, EventKind.SENSOR_ALARM, gyro, Reason.LARGE_BIAS)
