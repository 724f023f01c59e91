"""Each face's cells against the photodiode beside them."""

from typing import Annotated

from physics.bus import FACES, Measurements
from physics.events import EventKind, EventLog, Reason, report
from physics.flight.sources import Source
from physics.flight.vehicle import Vehicle
from physics.kernel import Array, Record, kernel

LIT = 0.4  # of full Sun: at a shallower angle, cells and photodiode may fairly disagree
DARK_SHARE = 0.1  # of the power that the light should give
STRIKES = 5  # checks in a row, a second apart, so that the edge of an eclipse is no fault


class SolarMonitor(Record):
    strikes: Annotated[Array[int], FACES]


@kernel
def working_peak_w(vehicle: Vehicle, monitor: SolarMonitor, face: int) -> float:
    return 0.0 if monitor.strikes[face] >= STRIKES else float(vehicle.face_peak_w[face])


@kernel
def monitor_solar_faces(
    vehicle: Vehicle, monitor: SolarMonitor, diodes: Source, measured: Measurements, log: EventLog
) -> None:
    for face in range(FACES):
        light = diodes.reading.faces[face]
        if light > LIT + diodes.sheet.albedo:
            dark = measured.face_power_w[face] < DARK_SHARE * light * vehicle.face_peak_w[face]
            monitor.strikes[face] = monitor.strikes[face] + 1 if dark else 0
            if monitor.strikes[face] == STRIKES:
                report(log, EventKind.SOLAR_FACE_LOST, face, Reason.NO_ANSWER)
