"""The true plume and the weather, from a scene."""

import math

import numpy as np

from assets.earth import land_bits
from physics.constants import DEGREE
from physics.environment.ash import DRIFT_S, aim_point
from physics.environment.plume.column import RELEASE, Column
from physics.environment.plume.layers import Layers, Slab
from physics.environment.plume.puffs import Plume, Source
from physics.environment.plume.winds import Winds
from physics.environment.weather import LOW_DECK_M, Weather, weather_at
from physics.geometry.vectors import Vec3
from physics.imaging.maps import LocalMap, units
from physics.spacecraft.payload.sightlines import Surroundings
from scenes.assembly.cloud import Eruption, Stage
from scenes.schema.eruption import TrueEruption
from scenes.schema.scene import Scene

PLUME_STREAM, WEATHER_STREAM = 11, 12  # set these draws apart from others of the same seed; recordings rely on them
HEAD_START_S = 450.0  # about the time from a scene's start to the peak of its pass


def _origin(forecast: Eruption) -> Vec3:
    return forecast.vent or forecast.track.waypoints[0].vertical


def _winds(scene: Scene, forecast: Eruption) -> Winds:
    """With none of its own, the eruption has the forecast's at every height."""
    if scene.eruption and scene.eruption.winds:
        return Winds((1e3 * each.height_km, each.speed_m_s, each.from_deg * DEGREE) for each in scene.eruption.winds)
    if not forecast.advisory:
        return Winds([(0.0, scene.target.wind_m_s, scene.target.wind_from_deg * DEGREE)])
    vertical, _, drift_m_s = aim_point(forecast.track, forecast.track.waypoints[0].t_s)
    east_m_s, north_m_s = LocalMap(vertical).axes @ drift_m_s
    return Winds([(0.0, math.hypot(east_m_s, north_m_s), math.atan2(-east_m_s, -north_m_s))])


def _slabs(stage: Stage, moved: Vec3 | float = 0.0) -> list[Slab]:
    return [Slab(units(each.outline + moved), each.area_m2, each.base_m, each.top_m) for each in stage.patches]


def _advised(scene: Scene, forecast: Eruption, generator: np.random.Generator) -> Layers:
    keys, first = scene.eruption or TrueEruption(), forecast.stages[0]
    stages = [(each.t_s, _slabs(each)) for each in forecast.stages]
    if len(stages) == 1:  # it drifts as reported
        moved = np.subtract(aim_point(forecast.track, first.t_s + DRIFT_S)[0], first.largest.centre)
        stages.append((first.t_s + DRIFT_S, _slabs(first, tuple(moved))))
    error_m, bearing_rad = 1e3 * keys.forecast_error_km * scene.has_true_plume, generator.uniform(0, 2 * math.pi)
    offset_m = error_m * np.array([math.sin(bearing_rad), math.cos(bearing_rad)])
    return Layers(first.largest.centre, stages, keys.load_g_m2 / 1e3, offset_m, generator)


def _source(scene: Scene, forecast: Eruption) -> Source | None:
    keys, target, summit_m = scene.eruption or TrueEruption(), scene.target, forecast.summit_m
    generator = np.random.default_rng([scene.seed, PLUME_STREAM])
    if forecast.advisory and keys.top_km is None:
        return _advised(scene, forecast, generator) if forecast.has_ash else None
    top_m = summit_m + (1e3 * target.height_km - summit_m) / RELEASE  # which leaves its ash at the forecast height
    if keys.top_km is not None:
        top_m = 1e3 * keys.top_km
    age_s = keys.age_s
    if age_s is None:  # the forecast is then of the centre of its mass
        age_s = 2 * target.cloud_age_s + HEAD_START_S
        age_s = age_s if keys.duration_s is None else min(age_s, target.cloud_age_s + keys.duration_s / 2)
    duration_s = math.inf if keys.duration_s is None else keys.duration_s
    return Column(_origin(forecast), summit_m, top_m, -age_s, duration_s, _winds(scene, forecast), generator)


def plume_of(scene: Scene, forecast: Eruption) -> Plume:
    """One that only illustrates a forecast stops where that does, so that the camera still has it to look at."""
    until_s = math.inf if scene.has_true_plume or forecast.advisory else DRIFT_S
    return Plume(_origin(forecast), forecast.summit_m, _source(scene, forecast), until_s)


def weather_of(scene: Scene, forecast: Eruption) -> Weather:
    keys, winds = scene.eruption or TrueEruption(), _winds(scene, forecast)
    high_m, generator = 1e3 * keys.cirrus_km, np.random.default_rng([scene.seed, WEATHER_STREAM])
    low, high = (keys.cloud_cover, winds.at(LOW_DECK_M)), (keys.cirrus_cover, winds.at(high_m))
    return weather_at(_origin(forecast), low, high, high_m, generator)


def surroundings_of(scene: Scene, forecast: Eruption) -> Surroundings:
    return Surroundings(plume_of(scene, forecast), weather_of(scene, forecast), land_bits())
