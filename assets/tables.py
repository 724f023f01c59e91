"""Small tables of facts. `docs/credits.md` names their sources; `derive.py` rebuilds those that are derived."""

import csv
from functools import cache
from pathlib import Path
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

DATA = Path(__file__).parent / "data"


class Volcano(NamedTuple):
    name: str
    latitude_deg: float
    longitude_deg: float
    summit_km: float


@cache
def numbers(name: str) -> NDArray[np.float64]:
    """The rows of `data/NAME.csv` below its header."""
    return np.loadtxt(DATA / f"{name}.csv", delimiter=",", skiprows=1)


@cache
def gravity_coefficients() -> NDArray[np.float64]:
    """EGM96, fully normalised, indexed [cosine or sine, order, degree]."""
    rows = numbers("egm96")
    degree, order = rows[:, :2].astype(int).T
    coefficients = np.zeros((2, degree.max() + 1, degree.max() + 1))
    coefficients[:, order, degree] = rows[:, 2:].T
    return coefficients


@cache
def field_coefficients() -> tuple[NDArray[np.float64], NDArray[np.float64], NDArray[np.float64]]:
    """IGRF-14: the years, then g and h in nT, indexed [year, order, degree]."""
    years = np.loadtxt(DATA / "igrf14.csv", delimiter=",", max_rows=1, dtype=str)[2:].astype(float)
    rows = numbers("igrf14")
    degree, order = rows[:, :2].astype(int).T
    coefficients = np.zeros((2, degree.max() + 1, degree.max() + 1, len(years)))
    coefficients[(order < 0).astype(int), abs(order), degree] = rows[:, 2:]  # a negative order marks an h
    g_nt, h_nt = np.moveaxis(coefficients, 3, 1)
    return years, g_nt, h_nt


@cache
def volcanoes() -> dict[str, Volcano]:
    """By name in lower case."""
    with (DATA / "volcanoes.csv").open(encoding="utf-8") as file:
        rows = list(csv.reader(file))[1:]
    return {name.lower(): Volcano(name, *map(float, rest)) for name, *rest in rows}
