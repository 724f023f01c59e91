"""The list of what can break. Scenes, menus, sticks and the instructor's window all follow it."""

from physics.commands.faults import imager, link, panels, power, sensors, solar_faces, torquers, wheels
from physics.commands.faults.family import Breakable, Family
from physics.model import Model

FAMILIES: tuple[Family, ...] = (
    wheels.WHEELS,
    sensors.SENSORS,
    torquers.TORQUERS,
    solar_faces.SOLAR_FACES,
    panels.PANELS,
    imager.IMAGERS,
    power.POWER_SYSTEMS,
    link.RADIOS,
    link.STATIONS,
)
_EVERY = (Breakable(family, place) for family in FAMILIES for place in range(len(family.members)))
BREAKABLES = {each.name: each for each in _EVERY}


def fitted_units(model: Model) -> dict[str, Breakable]:
    """The one list of what a spacecraft has, by name: for menus, panels, columns and warnings alike."""
    return {name: each for name, each in BREAKABLES.items() if each.is_fitted(model)}
