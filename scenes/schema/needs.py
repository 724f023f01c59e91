"""The names by which a drill says what hardware it needs."""

from typing import Annotated

from physics.commands.units import AXIS_NAMES, TORQUER_NAMES, WHEEL_NAMES
from physics.geometry.shadows import MAX_PANELS
from physics.keys import one_of
from physics.spacecraft.sensors.suite import SENSOR_NAMES
from scenes.schema.spacecraft import Spacecraft

WING_NAMES = tuple(f"wing{number}" for number in range(1, MAX_PANELS + 1))  # a panel with cells that starts stowed
Need = Annotated[str, one_of(*WHEEL_NAMES, *SENSOR_NAMES, *TORQUER_NAMES, *WING_NAMES)]


def lacked_by(craft: Spacecraft, needs: list[str]) -> list[str]:
    has = {*WHEEL_NAMES[: len(craft.wheels.axes)], *craft.fitted_sensors}
    has |= {f"torquer_{axis}" for axis, most in zip(AXIS_NAMES, craft.torquers.max_dipole_a_m2, strict=True) if most}
    has |= {name for name, each in zip(WING_NAMES, craft.panels, strict=False) if each.stowed and each.peak_w}
    return [each for each in needs if each not in has]
