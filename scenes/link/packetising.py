"""What the spacecraft puts into a frame or an event for the ground."""

import numpy as np

from physics.commands.units import UNIT_NAMES
from physics.flight.fdir.status import Status
from physics.kernel import Floats
from physics.outputs.sample import TELEMETRY_WIDTH, Sample
from scenes.common.events import Event
from scenes.dictionary.parameters import PARAMETERS

OF_A_PICTURE = ("t_s", "source", "name", "picture", "grade")  # the rest of its event is the true geometry
VERDICTS = ("wheel_alarm", "sensor_alarm", "sensor_recovered", "torquer_alarm", "solar_face_lost", "panel_alarm")
STATUSES = np.array([PARAMETERS[f"{unit}_status"].index for unit in UNIT_NAMES])


def as_telemetry(event: Event) -> Event:
    return {key: event[key] for key in OF_A_PICTURE} if event["name"] == "picture_taken" else event


def frame_of(sample: Sample, names_units: bool) -> Floats:
    return frames_of(sample.memory.view(np.float64), names_units)


def frames_of(rows: Floats, names_units: bool) -> Floats:
    """Without FDIR's verdicts, a unit that is in use reads as healthy."""
    frames = rows[..., :TELEMETRY_WIDTH].copy()
    frames[..., 0] = frames[..., 0].round(9)
    if not names_units:
        frames[..., STATUSES] *= frames[..., STATUSES] >= Status.ISOLATED
        frames[..., PARAMETERS["warnings"].index] = 0
    return frames
