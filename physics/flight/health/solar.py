"""Each face's cells against the photodiode beside them."""

from typing import Annotated

from physics.bus import FACES, Measurements
from physics.events import EventKind, EventLog, Reason, report
from physics.flight.sources import Source
from physics.flight.vehicle import Vehicle
from physics.kernel import Array, Record, kernel

STRIKES = 5


class SolarWatch(Record):
    strikes: Annotated[Array[int], FACES]


@kernel
def watch_solar_faces(
    vehicle: Vehicle, watch: SolarWatch, diodes: Source, measured: Measurements, log: EventLog
) -> None:
    for face in range(FACES):
        light = diodes.reading.faces[face]
        if light > 0.4 + diodes.sheet.albedo:
            dark = measured.face_power_w[face] < 0.1 * light * vehicle.face_peak_w[face]
            watch.strikes[face] = watch.strikes[face] + 1 if dark else 0
            if watch.strikes[face] == STRIKES:
                report(log, EventKind.SOLAR_FACE_LOST, face, Reason.NO_ANSWER)
