"""The ash cloud and its shadow."""

import math

import numpy as np

from physics.environment.plume.puffs import Plume
from physics.environment.weather import Weather
from viewer.graphics.meshes import Cards, Shaded
from viewer.world.earth import Earth
from viewer.world.plume import MOST_DRAWN, looks_of
from viewer.world.pose import RADIUS_KM, Pose
from viewer.world.viewpoint import Viewpoint
from viewer.world.weather import weather_uniforms

KEPT_S = 0.1  # in which the ash moves by metres


class Ash:
    def __init__(self, plume: Plume, weather: Weather | None, earth: Earth) -> None:
        self._plume, self._weather, self._t_s, blank = plume, weather, -math.inf, np.zeros((MOST_DRAWN, 4))
        self._cards = Cards(MOST_DRAWN, place=blank[:, :3], puff=blank, trait=blank[:, :2])
        self.all = [
            Shaded(self._cards.mesh, "ash", "SHADOW", detail=earth.detail),
            Shaded(self._cards.mesh, "ash", "WEATHER", detail=earth.detail, decks=earth.decks)
            if weather
            else Shaded(self._cards.mesh, "ash", detail=earth.detail),
        ]

    def meshes(self, viewpoint: Viewpoint, pose: Pose, size: tuple[int, int]) -> list[Shaded]:
        if not 0 <= pose.t_s - self._t_s < KEPT_S:
            self._t_s, self._looks = pose.t_s, looks_of(self._plume, pose.t_s)
        places_km, looks = self._looks
        if not len(looks):
            return []
        order = np.argsort(np.vecdot(2 * viewpoint.position_km - places_km, places_km))  # the furthest first
        puffs = looks[order, :4] / (RADIUS_KM, RADIUS_KM, 1, 1)
        self._cards.write(place=places_km[order] / RADIUS_KM, puff=puffs, trait=looks[order, 4:])
        if self._weather:
            self.all[1].set(**weather_uniforms(self._weather, pose.t_s))
        uniforms = viewpoint.uniforms(size)
        return [each.set(**uniforms, sun=pose.sun) for each in self.all]
