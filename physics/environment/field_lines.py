"""Trace a line of the same magnetic field that the spacecraft feels."""

from typing import Annotated

import numpy as np

from physics.constants import EARTH_RADIUS_M
from physics.environment.harmonics import Harmonics, potential_gradient
from physics.geometry.vectors import Vec3, add_scaled, norm, unit
from physics.kernel import Array, Floats, Record, entry_point
from physics.kernel.compiler import call_healing

MOST_POINTS = 200
STEP_SHARE = 0.04  # of the distance from the Earth's centre


class _Line(Record):
    count: int
    points_m: Annotated[Array[Vec3], MOST_POINTS]


@entry_point
def _trace(field: Harmonics, degree: int, way: float, line: _Line) -> None:
    place_m = line.points_m[0]
    while line.count < MOST_POINTS and norm(place_m) > EARTH_RADIUS_M:
        step_m = way * STEP_SHARE * norm(place_m)
        middle_m = add_scaled(place_m, step_m / 2, unit(potential_gradient(field, degree, place_m)))
        place_m = add_scaled(place_m, step_m, unit(potential_gradient(field, degree, middle_m)))
        line.points_m[line.count] = place_m
        line.count += 1


def field_line(field: Harmonics, degree: int, through_m: Vec3) -> Floats:
    """Earth-fixed points along the field, from the ground to the ground."""
    halves = []
    for way in (-1.0, 1.0):
        line = _Line(count=1, points_m=[through_m])
        call_healing(_trace, field, degree, way, line)
        halves.append(line.memory[8:].view(np.float64).reshape(-1, 3)[: line.count])
    return np.vstack([halves[0][:0:-1], halves[1]])
