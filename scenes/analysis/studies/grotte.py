"""Grøtte et al. 2020, Table 4, as medians of seeds."""

from collections.abc import Iterator
from functools import partial
from typing import NamedTuple

import numpy as np
from scipy.spatial.transform import Rotation

from physics.constants import DEGREE
from physics.kernel import Floats
from scenes.analysis.studies.figure import Figure, Rows, flown_on_seeds, lengths, settling_s, worst_axis
from scenes.analysis.studies.verdicts import at_most, near, result
from scenes.loading.loader import load_scene


class Case(NamedTuple):
    title: str
    attitude_settling_s: float
    rate_settling_s: float
    attitude_rms_deg: float
    rate_rms_deg_s: float
    momentum_error_mnms: float
    power_w: float


CASES = {
    "grotte-pointing-a": Case("Pointing A", 16.5, 32.25, 0.054, 0.037, 0.144, 0.574),
    "grotte-pointing-b": Case("Pointing B", 15.75, 32.25, 0.055, 0.038, 0.177, 0.542),
    "grotte-slew": Case("Slew 1A", 17.25, 12.75, 0.058, 0.042, 0.169, 0.597),
    "grotte-slew-1b": Case("Slew 1B", 16.5, 12.5, 0.061, 0.040, 0.185, 0.564),
    "grotte-slew-2a": Case("Slew 2A", 11, 8.25, 0.058, 0.042, 0.091, 0.549),
    "grotte-slew-2b": Case("Slew 2B", 11, 8.25, 0.059, 0.038, 0.112, 0.521),
}


def _rms(values: Floats) -> float:
    return float(np.sqrt(np.mean(values**2)))


def _ground_error_m(rows: Rows) -> Floats:
    """Between where the camera and its reference meet the ground, taken as flat, as in the paper."""
    body = Rotation.from_quat(rows["attitude"], scalar_first=True)
    reference = body * Rotation.from_rotvec(-DEGREE * rows["attitude_error_deg"])
    down = -rows["position_m"] / lengths(rows["position_m"])[:, None]
    sights = [each.apply([0, 0, 1]) for each in (body, reference)]
    one, other = (sight / np.sum(sight * down, axis=1, keepdims=True) for sight in sights)
    return np.asarray(1e3 * rows["altitude_km"] * lengths(one - other))


def _measures(rows: Rows, inertia_kg_m2: Floats) -> list[float]:
    t_s, late = rows["t_s"], rows["t_s"] >= 35
    wanted_rad_s = DEGREE * (rows["orbit_rate_deg_s"] - rows["rate_error_deg_s"])
    return [
        settling_s(t_s, worst_axis(rows["attitude_error_deg"]), 0.09),
        settling_s(t_s, worst_axis(rows["rate_error_deg_s"]), 0.08),
        _rms(lengths(rows["attitude_error_deg"][late])),
        _rms(lengths(rows["rate_error_deg_s"][late])),
        1e3 * float(np.mean(lengths(rows["wheel_momentum_nms"] + wanted_rad_s @ inertia_kg_m2))),
        float(np.mean(rows["actuator_w"][1:])),
        _rms(_ground_error_m(rows[late])),
    ]


def table_row(name: str) -> Iterator[Figure]:
    paper, inertia = CASES[name], np.array(load_scene(name).spacecraft.inertia_kg_m2)
    ours = np.median([_measures(rows, inertia) for rows in flown_on_seeds(name)], axis=0)
    columns = (
        ("attitude settling (s)", result(paper.attitude_settling_s, lower_is_better=True), at_most(19)),
        ("rate settling (s)", result(paper.rate_settling_s, lower_is_better=True), at_most(15)),
        ("attitude RMS (°)", result(paper.attitude_rms_deg, lower_is_better=True), at_most(0.02)),
        ("rate RMS (°/s)", result(paper.rate_rms_deg_s, lower_is_better=True), at_most(0.03)),
        ("wheel momentum error (mN m s)", result(paper.momentum_error_mnms, lower_is_better=True), None),
        ("power (W)", result(paper.power_w), near(paper.power_w, 8)),  # less would be another model, not a better one
        ("ground-track error, RMS (m)", None, None),
    )
    for (title, claim, guard), value in zip(columns, ours, strict=True):
        yield Figure(f"{paper.title}: {title}", value, claim, guard)


STUDIES = tuple(partial(table_row, name) for name in CASES)
