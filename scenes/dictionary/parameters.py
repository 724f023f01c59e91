"""Every parameter by its name, and the one place that takes the truth out of a sample."""

from collections import Counter
from collections.abc import Collection, Iterable

import numpy as np

from physics.kernel import Floats
from physics.outputs.sample import SAMPLE_WIDTH, TELEMETRY_WIDTH, Sample
from scenes.dictionary import sensors, telemetry, truth
from scenes.dictionary.entry import Entry, Parameter

GROUPS: dict[str, tuple[Entry, ...]] = {
    "The software's state": telemetry.SOFTWARE,
    "The attitude estimate": (*telemetry.ESTIMATE, *sensors.FILTER),
    "Navigation": telemetry.NAVIGATION,
    "Control": telemetry.CONTROL,
    "Sensors": sensors.SENSORS,
    "Wheels and torquers": telemetry.ACTUATORS,
    "Power": telemetry.POWER,
    "Camera and radio": telemetry.PAYLOAD,
    "Data handling, with a limited link": telemetry.DATA_HANDLING,
    "The seeker": telemetry.SEEKER,
    "The orbit and its surroundings": truth.SURROUNDINGS,
    "Motion": truth.MOTION,
    "Errors": truth.ERRORS,
    "Torques": truth.TORQUES,
    "Faults": truth.FAULTS,
}
_EVERY = [each for entries in GROUPS.values() for entry in entries for each in entry.parameters()]
if _twice := [name for name, count in Counter(each.name for each in _EVERY).items() if count > 1]:
    raise TypeError(f"two parameters are named {_twice[0]}: give the new part another name")
PARAMETERS: dict[str, Parameter] = {each.name: each for each in _EVERY}
_HIDDEN, _STAND_INS = np.array([(each.index, PARAMETERS[each.stand_in].index) for each in _EVERY if each.stand_in]).T


def parameters_of(fitted: Collection[str]) -> list[Parameter]:
    """Those of a spacecraft that has these units."""
    return [each for each in _EVERY if not each.hardware or any(unit in fitted for unit in each.hardware)]


def telemetry_of(fitted: Collection[str]) -> list[Parameter]:
    """Those of them that an operator may be given."""
    return [each for each in parameters_of(fitted) if not each.is_truth]


def grouped(parameters: Iterable[Parameter]) -> list[list[Parameter]]:
    """Those that belong on one plot, such as the three axes of a vector, or the same reading of each wheel."""
    groups: dict[str, list[Parameter]] = {}
    for each in parameters:
        groups.setdefault(each.plot, []).append(each)
    return list(groups.values())


def rows_from_frames(frames: Floats) -> Floats:
    """Whole rows from the telemetry alone: each true value is its stand-in, or NaN if it has none."""
    seen = np.full((*frames.shape[:-1], SAMPLE_WIDTH), np.nan)
    seen[..., :TELEMETRY_WIDTH] = frames
    seen[..., _HIDDEN] = seen[..., _STAND_INS]
    return seen


def rows_without_truth(rows: Floats) -> Floats:
    return rows_from_frames(rows[..., :TELEMETRY_WIDTH])


def without_truth(sample: Sample) -> Sample:
    return Sample.view(rows_without_truth(sample.memory.view(np.float64)).view(np.uint8))
