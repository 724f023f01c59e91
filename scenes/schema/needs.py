"""The names by which a drill says what hardware it needs."""

from typing import Annotated

from physics.commands.units import AXIS_NAMES, WHEEL_NAMES
from physics.flight.actuation import Actuation
from physics.geometry.shadows import MAX_PANELS
from physics.keys import one_of
from physics.spacecraft.sensors.suite import SENSOR_NAMES
from scenes.schema.spacecraft import Spacecraft

NEEDS = {
    **{name: f"{number} wheels" if number > 1 else "a wheel" for number, name in enumerate(WHEEL_NAMES, start=1)},
    **{name: f"a {name.replace('_', ' ')}" for name in SENSOR_NAMES},
    **{f"torquer_{axis}": f"a torquer on {axis}" for axis in AXIS_NAMES},
    **{f"wing{number}": f"cells on a stowed panel {number}" for number in range(1, MAX_PANELS + 1)},
    "steering": "wheels or torquers to point with",
}
Need = Annotated[str, one_of(*NEEDS)]


def lacked_by(craft: Spacecraft, needs: list[str]) -> str | None:
    """The first that it lacks, in words."""
    has = {*WHEEL_NAMES[: len(craft.wheels.axes)], *craft.fitted_sensors}
    has |= {f"torquer_{axis}" for axis, most in zip(AXIS_NAMES, craft.torquers.max_dipole_a_m2, strict=True) if most}
    has |= {f"wing{number}" for number, each in enumerate(craft.panels, start=1) if each.stowed and each.peak_w}
    has |= set() if craft.actuation in (Actuation.MAGNET, Actuation.NOTHING) else {"steering"}
    return next((NEEDS[each] for each in needs if each not in has), None)
