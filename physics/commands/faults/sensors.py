"""Faults of any sensor. What each does is in `physics.spacecraft.sensors.unit`."""

from typing import Annotated, Literal

from physics.commands.faults.family import Family, Fault
from physics.commands.units import check_sensor, trust_again
from physics.keys import names_of, one_of
from physics.model import Model, State
from physics.spacecraft.sensors.suite import SENSOR_NAMES
from physics.spacecraft.sensors.unit import SensorFault

DRIFT_PER_S = 0.1 / 3600  # of a `biased` fault's bias: slow enough to pass for the truth for hours


class SensorCommand(Fault):
    sensor: Annotated[str, one_of(*SENSOR_NAMES)]

    def check(self, wheel_count: int, fitted_sensors: set[str]) -> None:
        check_sensor(self.sensor, fitted_sensors)


class FailSensor(SensorCommand):
    """Break a sensor. A dead `gnss` is an outage."""

    command: Literal["fail_sensor"] = "fail_sensor"
    kind: Annotated[str, one_of(*names_of(SensorFault))] = "dead"
    cured_by_reset: bool = False

    def apply(self, model: Model, state: State) -> None:
        sensor = SENSOR_NAMES.index(self.sensor)
        design, unit = model.sensors.designs[sensor], state.sensors.units[sensor]
        unit.fault, unit.drift = SensorFault[self.kind.upper()], 0.0
        unit.drift_step = DRIFT_PER_S * design.fault_bias * design.period_ticks * model.step_s
        state.latch_ups.sensors[sensor] = self.cured_by_reset


class RestoreSensor(SensorCommand):
    """Mend a sensor, and put it back in use."""

    command: Literal["restore_sensor"] = "restore_sensor"

    def apply(self, model: Model, state: State) -> None:
        state.sensors.units[SENSOR_NAMES.index(self.sensor)].fault = SensorFault.NONE
        trust_again(state, self.sensor)


def _fault_of(state: State, place: int) -> str | None:
    fault = state.sensors.units[place].fault
    return fault.name.lower() if fault else None


SENSORS = Family(
    fail=FailSensor,
    restore=RestoreSensor,
    kinds=names_of(SensorFault),
    key="sensor",
    members=SENSOR_NAMES,
    unit_name="{}",
    is_fitted=lambda model, place: model.sensors.designs[place].period_ticks > 0,
    fault_of=_fault_of,
)
