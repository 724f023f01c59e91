"""The ash cloud and its shadow."""

from typing import Any

import numpy as np

from viewer.world.canvas import Shaded, triangles
from viewer.world.earth import view_uniforms
from viewer.world.plume import Plume
from viewer.world.pose import RADIUS_KM, Pose
from viewer.world.viewpoint import Viewpoint

CARD = np.array([[-1, -1], [1, -1], [1, 1], [-1, -1], [1, 1], [-1, 1]])


class Ash:
    def __init__(self, plume: Plume, detail: Any) -> None:
        self._plume, self._t_s, self._puffs = plume, 0.0, plume.at(0.0)
        count = len(self._puffs.looks)
        blank = np.zeros((len(CARD) * count, 4))
        self.all: list[Shaded] = []
        if count:
            self._cards = triangles(blank[:, :3], corner=np.tile(CARD, (count, 1)), puff=blank, trait=blank[:, :2])
            self.all = [Shaded(self._cards, "ash", *switches, detail=detail) for switches in (["SHADOW"], [])]

    def meshes(self, viewpoint: Viewpoint, pose: Pose, size: tuple[int, int]) -> list[Shaded]:
        if pose.t_s != self._t_s:
            self._t_s, self._puffs = pose.t_s, self._plume.at(pose.t_s)
        places_km, looks = self._puffs
        if not viewpoint.sees(places_km[::8]).any():
            return []
        order = np.repeat(np.argsort(-np.linalg.norm(places_km - viewpoint.position_km, axis=1)), len(CARD))
        self._cards.points[:] = places_km[order] / RADIUS_KM
        self._cards["puff"][:] = looks[order, :4] / (RADIUS_KM, RADIUS_KM, 1, 1)
        self._cards["trait"][:] = looks[order, 4:]
        uniforms = view_uniforms(viewpoint, pose, size)
        return [each.set(**uniforms) for each in self.all]
