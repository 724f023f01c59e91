"""Commands that break and mend the true hardware. Flight software is told of a repair, never of a fault."""

from typing import Annotated, ClassVar, Literal

from physics.bus import FACE_NAMES, Sensor
from physics.commands.base import Command
from physics.commands.units import AXIS_NAMES, check_sensor, check_wheel, trust_again
from physics.geometry.vectors import as_vector
from physics.keys import names_of, one_of
from physics.model import Model, State
from physics.spacecraft.sensors.unit import SensorFault
from physics.spacecraft.torquers import TORQUER_FAULTS
from physics.spacecraft.wheels import WheelFault


class Fault(Command):
    for_trainees: ClassVar[bool] = False


class WheelCommand(Fault):
    wheel: int
    """Counted from 1."""

    def check(self, wheel_count: int, fitted_sensors: set[str]) -> None:
        check_wheel(self.wheel, wheel_count)


class FailWheel(WheelCommand):
    """Break a wheel."""

    command: Literal["fail_wheel"] = "fail_wheel"
    kind: Annotated[str, one_of(*names_of(WheelFault))] = "seize"
    cured_by_reset: bool = False

    def apply(self, model: Model, state: State) -> None:
        state.body.wheels[self.wheel - 1].fault = WheelFault[self.kind.upper()]
        state.latch_ups.wheels[self.wheel - 1] = self.cured_by_reset


class RestoreWheel(WheelCommand):
    """Mend a wheel, and put it back in use."""

    command: Literal["restore_wheel"] = "restore_wheel"

    def apply(self, model: Model, state: State) -> None:
        state.body.wheels[self.wheel - 1].fault = WheelFault.NONE
        trust_again(state, f"wheel{self.wheel}")


class SensorCommand(Fault):
    sensor: Annotated[str, one_of(*names_of(Sensor))]

    def check(self, wheel_count: int, fitted_sensors: set[str]) -> None:
        check_sensor(self.sensor, fitted_sensors)


class FailSensor(SensorCommand):
    """Break a sensor. A dead `gnss` is an outage."""

    command: Literal["fail_sensor"] = "fail_sensor"
    kind: Annotated[str, one_of(*names_of(SensorFault))] = "dead"
    cured_by_reset: bool = False

    def apply(self, model: Model, state: State) -> None:
        sensor = Sensor[self.sensor.upper()]
        state.sensors.units[sensor].fault = SensorFault[self.kind.upper()]
        state.latch_ups.sensors[sensor] = self.cured_by_reset


class RestoreSensor(SensorCommand):
    """Mend a sensor, and put it back in use."""

    command: Literal["restore_sensor"] = "restore_sensor"

    def apply(self, model: Model, state: State) -> None:
        state.sensors.units[Sensor[self.sensor.upper()]].fault = SensorFault.NONE
        trust_again(state, self.sensor)


class TorquerCommand(Fault):
    axis: Annotated[str, one_of(*AXIS_NAMES)]

    def set_response(self, state: State, response: float) -> None:
        responses = list(state.torquers.response)
        responses[AXIS_NAMES.index(self.axis)] = response
        state.torquers.response = as_vector(responses)


class FailTorquer(TorquerCommand):
    """Break a magnetorquer."""

    command: Literal["fail_torquer"] = "fail_torquer"
    kind: Annotated[str, one_of(*TORQUER_FAULTS)] = "dead"

    def apply(self, model: Model, state: State) -> None:
        self.set_response(state, TORQUER_FAULTS[self.kind])


class RestoreTorquer(TorquerCommand):
    """Mend a magnetorquer, and put it back in use."""

    command: Literal["restore_torquer"] = "restore_torquer"

    def apply(self, model: Model, state: State) -> None:
        self.set_response(state, 1.0)
        trust_again(state, f"torquer_{self.axis}")


class FailSolarFace(Fault):
    """Lose the cells on one face."""

    command: Literal["fail_solar_face"] = "fail_solar_face"
    face: Annotated[str, one_of(*FACE_NAMES)]

    def apply(self, model: Model, state: State) -> None:
        state.power.face_lost[FACE_NAMES.index(self.face)] = True


class RestoreSolarFace(Fault):
    """Get them back."""

    command: Literal["restore_solar_face"] = "restore_solar_face"
    face: Annotated[str, one_of(*FACE_NAMES)]

    def apply(self, model: Model, state: State) -> None:
        face = FACE_NAMES.index(self.face)
        state.power.face_lost[face], state.software.solar.strikes[face] = False, 0
