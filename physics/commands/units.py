"""Telecommands for one unit: take it out of use, or reset it."""

from typing import Annotated, ClassVar, Literal

from physics.bus import MAX_WHEELS
from physics.commands.base import Refusal, Telecommand
from physics.flight.fdir.jumps import JumpWatch
from physics.flight.fdir.sensors import SensorMonitor
from physics.flight.fdir.status import Status
from physics.flight.fdir.torquers import TorquerMonitor
from physics.flight.fdir.wheels import WheelMonitor
from physics.flight.targets import SeekerReport
from physics.keys import one_of
from physics.model import Model, State
from physics.spacecraft.sensors.suite import SENSOR_NAMES
from physics.spacecraft.sensors.unit import SensorFault
from physics.spacecraft.wheels import WheelFault

AXIS_NAMES = ("x", "y", "z")
WHEEL_NAMES = tuple(f"wheel{number}" for number in range(1, MAX_WHEELS + 1))
TORQUER_NAMES = tuple(f"torquer_{axis}" for axis in AXIS_NAMES)
IMAGER = "imager"
NO_IMAGER = "this spacecraft has no imager: set flight.seeker = true"
UNIT_NAMES = (*WHEEL_NAMES, *SENSOR_NAMES, *TORQUER_NAMES, IMAGER)  # all that FDIR gives a status


def check_wheel(number: int, wheel_count: int) -> None:
    if not 1 <= number <= wheel_count:
        has = f"wheels 1 to {wheel_count}" if wheel_count else "no wheels"
        raise ValueError(f"wheel {number} does not exist: this spacecraft has {has}")


def check_sensor(name: str, fitted: set[str]) -> None:
    if name not in fitted:
        raise ValueError(f"this spacecraft has no {name}: it has {', '.join(sorted(fitted)) or 'no sensors'}")


def check_imager(model: Model) -> None:
    if not model.camera.has_imager:
        raise Refusal(NO_IMAGER)


def monitor_of(state: State, unit: str) -> WheelMonitor | SensorMonitor | TorquerMonitor | SeekerReport:
    software = state.software
    if unit == IMAGER:
        return software.seeker
    if unit in WHEEL_NAMES:
        return software.wheels.each[WHEEL_NAMES.index(unit)]
    if unit in TORQUER_NAMES:
        return software.torquers.each[TORQUER_NAMES.index(unit)]
    return software.sensors.each[SENSOR_NAMES.index(unit)]


def trust_again(state: State, unit: str) -> None:
    monitor = monitor_of(state, unit)
    if isinstance(monitor, WheelMonitor):
        monitor.status, monitor.unexplained_nm, monitor.failing_s, monitor.rubbing_s = Status.HEALTHY, 0.0, 0.0, 0.0
    elif isinstance(monitor, SeekerReport):
        monitor.status = Status.HEALTHY
    else:
        monitor.memory[:] = 0
    if unit in SENSOR_NAMES:  # or the step back to a right reading would look like a new fault
        trend = state.software.sensors.trends[SENSOR_NAMES.index(unit)]
        trend.jumps, trend.length_error, trend.against_witness = JumpWatch(), 0.0, 0.0


class UnitCommand(Telecommand):
    unit: Annotated[str, one_of(*UNIT_NAMES)]

    def check(self, wheel_count: int, fitted_sensors: set[str]) -> None:
        if self.unit in WHEEL_NAMES:
            check_wheel(WHEEL_NAMES.index(self.unit) + 1, wheel_count)
        elif self.unit in SENSOR_NAMES:
            check_sensor(self.unit, fitted_sensors)


class IsolateUnit(UnitCommand):
    """Stop using a unit. A wheel loses its power."""

    is_hazardous: ClassVar[bool] = True
    command: Literal["isolate_unit"] = "isolate_unit"

    def apply(self, model: Model, state: State) -> None:
        if self.unit == IMAGER:
            check_imager(model)
        monitor_of(state, self.unit).status = Status.SWITCHED_OFF


class ResetUnit(UnitCommand):
    """Switch a unit off and on, and use it again. This cures a fault that is `cured_by_reset`."""

    command: Literal["reset_unit"] = "reset_unit"

    def apply(self, model: Model, state: State) -> None:
        if self.unit in WHEEL_NAMES and state.latch_ups.wheels[index := WHEEL_NAMES.index(self.unit)]:
            state.body.wheels[index].fault = WheelFault.NONE
        if self.unit in SENSOR_NAMES and state.latch_ups.sensors[index := SENSOR_NAMES.index(self.unit)]:
            state.sensors.units[index].fault = SensorFault.NONE
        if self.unit == IMAGER:
            check_imager(model)
            if state.latch_ups.imager:
                state.camera.imager_fault = SensorFault.NONE
        trust_again(state, self.unit)
