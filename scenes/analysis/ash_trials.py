"""Passes over eruptions drawn at random, each judged against the truth."""

import math
from datetime import UTC, datetime, timedelta
from typing import Any, NamedTuple

import erfa
import numpy as np

from assets.tables import volcanoes
from physics.constants import DEGREE, EARTH_GM, MEAN_RADIUS_M, WGS84_RADIUS_M
from physics.design.kepler import Elements
from physics.environment.ephemeris import gcrf_to_fixed
from physics.geometry.frames import latitude_longitude, travelled, vertical_at
from physics.geometry.quaternions import rotate
from physics.geometry.time import terrestrial_time, universal_time
from physics.geometry.vectors import Vec3, as_vector
from physics.imaging.maps import LocalMap, places_at, verticals_hit
from physics.kernel import Floats
from scenes.assembly.cloud import eruption_of
from scenes.assembly.plume import plume_of
from scenes.flying.running import fly_through
from scenes.loading.documents import Document, merged
from scenes.loading.loader import load_document
from scenes.payload.judging import ash_errors
from scenes.results.summary import results_of
from scenes.schema.scene import Scene

PEAK_S, DURATION_S, HIGH_DEG = 400.0, 720.0, 45.0
MOST_ERROR_M, WIND_SIGMA_M_S = 300e3, 3.0
KINDS: dict[str, Document] = {
    "clear": {},
    "cirrus": {"eruption": {"cirrus_cover": 0.3}},
    "wrong wind": {},
    "no star tracker": {"events": [{"at_s": 0, "command": "fail_sensor", "sensor": "star_tracker"}]},
    "weather only": {"eruption": {"duration_s": 0}},
}


def _eruption(summit_km: float, draw: np.random.Generator) -> Document:
    """From a five-minute burst to one that goes on, under a wind that strengthens and turns with height."""
    speed_m_s, from_deg, turn_deg = draw.uniform(5, 35), draw.uniform(0, 360), draw.uniform(-6, 6)
    winds = [
        {"height_km": height_km, "speed_m_s": share * speed_m_s, "from_deg": from_deg + turn_deg * height_km}
        for height_km, share in ((0, 0.3), (11, 1.0), (20, 0.6))
    ]
    eruption = {"top_km": summit_km + draw.uniform(3.5, 10), "age_s": draw.uniform(1800, 14400), "winds": winds}
    duration = {"duration_s": 300 * 12 ** draw.random()} if draw.random() < 0.8 else {}
    return eruption | duration | {"cloud_cover": draw.uniform(0, 0.6)}


def _orbit(vertical: Vec3, start_utc: datetime, draw: np.random.Generator) -> Document:
    """A circular one at any heading, which peaks between about 50° and 90° high."""
    height_m, heading_rad = draw.uniform(400e3, 650e3), draw.uniform(0, 2 * math.pi)
    abeam = travelled(vertical, heading_rad + math.pi / 2, draw.uniform(-0.7, 0.7) * height_m / MEAN_RADIUS_M)
    to_fixed = erfa.rz(erfa.era00(*universal_time(start_utc, PEAK_S)), erfa.c2i06a(*terrestrial_time(start_utc)))
    below_m = places_at(np.array(abeam), 0.0)
    position_m = (WGS84_RADIUS_M + height_m) * below_m / np.linalg.norm(below_m)
    along = np.cross(np.cross(position_m, np.subtract(travelled(vertical, heading_rad, 1e-3), vertical)), position_m)
    velocity_m_s = math.sqrt(EARTH_GM / (WGS84_RADIUS_M + height_m)) * along / np.linalg.norm(along)
    state = Elements.of(position_m @ to_fixed, velocity_m_s @ to_fixed).states(np.array([-PEAK_S]))
    return {"position_m": state[0][0].tolist(), "velocity_m_s": state[1][0].tolist()}


def _true_motion(scene: Scene, t_s: float) -> tuple[Vec3, float, Floats]:
    """The centre's vertical and height, and the mean drift of the ash."""
    plume = plume_of(scene, eruption_of(scene.target, scene.time.start_utc))
    centre = plume.centre(t_s)
    return centre.vertical, centre.height_m, plume.drift_m_s(t_s)


def drawn_scene(seed: int, kind: str) -> Scene:
    draw = np.random.default_rng(seed)
    name, volcano = list(volcanoes().items())[draw.integers(len(volcanoes()))]
    start_utc = datetime(2026, 1, 1, tzinfo=UTC) + timedelta(seconds=int(draw.integers(365 * 86400)))
    document: Document = {
        "seed": seed,
        "time": {"start_utc": start_utc.isoformat(), "duration_s": DURATION_S},
        "flight": {"seeker": True},
        "initial": {"mode": "nadir"},
        "target": {"volcano": name},
        "eruption": _eruption(volcano.summit_km, draw),
    }
    centre, height_m, wind_m_s = _true_motion(load_document(document).scene, PEAK_S)
    document["orbit"] = _orbit(centre, start_utc, draw)
    document["eruption"]["cirrus_km"] = min(20.0, max(12.0, document["eruption"]["top_km"] + 1))
    if kind == "weather only":
        document["eruption"] |= {"cloud_cover": draw.random(), "cirrus_cover": draw.uniform(0, 0.6)}

    wind_m_s = wind_m_s + (15.0 if kind == "wrong wind" else WIND_SIGMA_M_S) * draw.normal(size=2)
    error_m = MOST_ERROR_M * math.sqrt(draw.random()) * np.exp(2j * math.pi * draw.random())
    told = LocalMap(centre).vertical(np.array([error_m.real, error_m.imag]) - PEAK_S * wind_m_s)
    latitude_rad, longitude_rad = latitude_longitude(told)
    forecast = {
        "latitude_deg": latitude_rad / DEGREE,
        "longitude_deg": longitude_rad / DEGREE,
        "height_km": height_m / 1e3 + draw.uniform(-3, 3),
        "wind_m_s": math.hypot(*wind_m_s),
        "wind_from_deg": math.atan2(*-wind_m_s) / DEGREE,
    }
    document = merged(document, KINDS[kind])
    document["events"] = [*document.get("events", []), {"at_s": 0, "command": "uplink_forecast", **forecast}]
    return load_document(document).scene


class Trial(NamedTuple):
    """One pass. Each error comes with the sigma that the seeker gave."""

    seed: int
    verdict: str
    is_by_day: bool
    miss_km: float  # of the boresight, in the median while the cloud is 45° high
    errors: dict[str, tuple[float, float]]


def boresight_misses_km(scene: Scene, rows: Any, ephemeris: Any) -> Floats:
    """Along the ground, at the cloud's height."""
    misses = []
    for row in rows:
        to_fixed = np.array(gcrf_to_fixed(ephemeris, row["t_s"]))
        ray = to_fixed @ rotate(tuple(row["attitude"]), scene.spacecraft.camera.boresight_body)
        hit = verticals_hit(to_fixed @ row["position_m"], ray, 1e3 * row["ash_height_km"])
        centre = vertical_at(row["ash_latitude_deg"] * DEGREE, row["ash_longitude_deg"] * DEGREE)
        misses.append(np.hypot(*LocalMap(centre).points_m(as_vector(hit))) / 1e3)
    return np.array(misses)


def trial(seed: int, kind: str) -> Trial:
    scene = drawn_scene(seed, kind)
    flight, rows = fly_through(scene)
    ash, high = results_of(flight)["ash"], rows[rows["target_elevation_deg"] >= HIGH_DEG]
    misses_km = boresight_misses_km(scene, high, flight.simulation.state.ephemeris)
    is_by_day = bool(rows["target_sun_elevation_deg"][len(rows) // 2] > 0)
    return Trial(
        seed, ash["verdict"], is_by_day, float(np.median(misses_km)) if len(high) else math.nan, ash_errors(flight)
    )
