"""Each sensor's raw reading and state, and the filter's innovations. They follow from the list of sensors."""

from collections.abc import Iterator, Sequence
from typing import NamedTuple

from physics.bus import Quantity
from physics.commands.units import AXIS_NAMES
from physics.keys import names_of
from physics.outputs.telemetry import READING_SIZE, Activity
from physics.spacecraft.sensors.suite import SENSOR_KINDS
from scenes.dictionary.entry import FACES, QUATERNION, Entry
from scenes.dictionary.telemetry import STATUSES


class Form(NamedTuple):
    ending: str
    unit: str
    meaning: str
    parts: Sequence[str] = AXIS_NAMES


READINGS = {
    Quantity.RATE: [Form("#_deg_s", "°/s", "the rate, in body axes")],
    Quantity.FIELD: [Form("#_nt", "nT", "the field, in body axes")],
    Quantity.SUN: [Form("#", "", "the Sun's direction, in body axes")],
    Quantity.NADIR: [Form("#", "", "the nadir vector, in body axes")],
    Quantity.FACE_LIGHT: [Form("#", "", "the light on each face, where 1 is full Sun", FACES)],
    Quantity.ATTITUDE: [Form("q#", "", "the attitude, from the body to GCRF", QUATERNION)],
    Quantity.POSITION: [Form("#_m", "m", "the position, in GCRF"), Form("v#_m_s", "m/s", "the velocity, in GCRF")],
    Quantity.OTHER: [Form("#", "", "three numbers in its own unit")],
}
INNOVATIONS = {
    Quantity.RATE: Form("rate_#_deg_s", "°/s", "the gyro's reading"),
    Quantity.FIELD: Form("field_#_nt", "nT", "the magnetometer's reading"),
    Quantity.SUN: Form("sun_#", "", "the Sun's direction"),
    Quantity.NADIR: Form("nadir_#", "", "the nadir vector"),
    Quantity.FACE_LIGHT: Form("light_#", "", "each lit photodiode's reading", FACES),
    Quantity.ATTITUDE: Form("attitude_#_deg", "°", "the star tracker's attitude (in `svd_ekf`, the fix)"),
    Quantity.POSITION: Form("position_#_m", "m", "the GNSS position"),
}


def _of_each_sensor() -> Iterator[Entry]:
    for place, kind in enumerate(SENSOR_KINDS):
        name, offset = kind.name, place * READING_SIZE
        for ending, unit, what, parts in READINGS[kind.quantity]:
            meaning = f"The last raw reading of {what}."
            yield Entry(f"{name}_{ending}", unit, meaning, "readings", offset, hardware=(name,), parts=parts)
            offset += len(parts)
        yield Entry(f"{name}_activity", "", "What it is doing.", "sensor_activity", place, names_of(Activity), (name,))
        yield Entry(f"{name}_status", "", "What FDIR thinks of it.", "sensor_status", place, STATUSES, (name,))


def _innovations() -> Iterator[Entry]:
    for quantity, (ending, unit, what, parts) in INNOVATIONS.items():
        if sensors := [kind.name for kind in SENSOR_KINDS if kind.quantity == quantity]:
            field, offset = ("innovations", 3 * quantity) if parts == AXIS_NAMES else ("photodiode_innovations", 0)
            hardware = () if quantity == Quantity.ATTITUDE else sensors  # a fix needs no star tracker
            meaning = f"The last innovation: {what}, less its prediction."
            yield Entry(f"innovation_{ending}", unit, meaning, field, offset, hardware=hardware, parts=parts)


SENSORS, FILTER = tuple(_of_each_sensor()), tuple(_innovations())
