"""The dictionary's parameters as named columns, and as `telemetry.csv` and `ground.csv`."""

from datetime import datetime
from pathlib import Path
from typing import Any

import numpy as np
import orjson
from numpy.typing import NDArray

from physics.commands.faults import fitted_units
from physics.geometry.time import utc_texts
from physics.kernel import Floats
from physics.model import Model
from physics.outputs.sample import TELEMETRY_WIDTH
from scenes.common.files import GrowingFile
from scenes.dictionary.parameters import PARAMETERS, parameters_of
from scenes.runtime.extension import Listener

ROWS_A_WRITE = 100  # their text then stays in the processor's cache
MODE_NAMES = np.array(PARAMETERS["mode"].states)
# These fields of `Sample` come first, in this order, since a program may find a released column by its place.
FIRST_FIELDS = """
    position_m velocity_m_s latitude_deg longitude_deg altitude_km attitude rate_deg_s wheel_rpm sun_direction sunlit
    field_nt target_latitude_deg target_longitude_deg target_height_km target_elevation_deg pointing_error_deg
    est_attitude est_rate_deg_s est_sigma_deg est_pointing_error_deg est_spin_deg_s est_attitude_known
    attitude_error_deg rate_error_deg_s knowledge_error_deg position_error_m orbit_rate_deg_s cloud_off_axis_deg
    target_sun_elevation_deg wheel_momentum_nms control_torque_nm dipole_a_m2 gravity_gradient_nm drag_nm solar_nm
    magnetic_nm battery_percent solar_w load_w actuator_w
"""


def numeric_columns(model: Model) -> dict[str, int]:
    """The name of each column after the time and the mode, and its place in a row."""
    ranks = {field: rank for rank, field in enumerate(FIRST_FIELDS.split())}
    every = sorted(parameters_of(fitted_units(model)), key=lambda each: ranks.get(each.field or each.name, len(ranks)))
    return {each.name: each.index for each in every if each.name not in ("t_s", "mode")}


def ground_columns(model: Model) -> dict[str, int]:
    """The same for `ground.csv`, whose rows are a frame and then the time at which it arrived."""
    telemetry = {name: place for name, place in numeric_columns(model).items() if place < TELEMETRY_WIDTH}
    return {"received_s": TELEMETRY_WIDTH, **telemetry}


def columns_of(rows: Floats, columns: dict[str, int]) -> dict[str, NDArray[Any]]:
    numbers = {name: rows[:, index].copy() for name, index in columns.items()}
    return {"t_s": rows[:, 0].round(9), "mode": MODE_NAMES[rows[:, 1].astype(int)], **numbers}


def _as_json(numbers: Floats) -> bytes:
    """orjson writes the shortest digits that round-trip, twenty times as fast as `repr`."""
    return orjson.dumps(numbers, option=orjson.OPT_SERIALIZE_NUMPY)


class TelemetryFile(Listener):
    def __init__(self, path: Path, start_utc: datetime, columns: dict[str, int]) -> None:
        self._start_utc, self._columns = start_utc, list(columns.values())
        self._file = GrowingFile(path)
        self._file.add(",".join(["t_s", "utc", "mode", *columns]).encode() + b"\n")

    def rows(self, rows: Floats) -> None:
        t_s = rows[:, 0].round(9)
        times = _as_json(t_s)[1:-1].split(b",")
        dates = " ".join(utc_texts(self._start_utc, t_s)).encode().split()
        modes = MODE_NAMES.astype("S")[rows[:, 1].astype(int)].tolist()
        starts = list(zip(times, dates, modes, strict=True))
        for first in range(0, len(rows), ROWS_A_WRITE):
            part = slice(first, first + ROWS_A_WRITE)
            numbers = rows[part].take(self._columns, axis=1)
            lines = zip(starts[part], map(_as_json, numbers), strict=True)
            text = b"".join(b"%b,%b,%b,%b\n" % (*start, each[1:-1]) for start, each in lines)
            self._file.add(text if np.isfinite(numbers).all() else text.replace(b"null", b"nan"))

    def close(self) -> None:
        self._file.close()
