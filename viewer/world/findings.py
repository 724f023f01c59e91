"""Marks on the Earth for a flight with the seeker: the vent, the forecast cloud and the one that was found."""

from typing import TYPE_CHECKING

import numpy as np

from physics.environment.ash import aim_point
from physics.imaging.maps import LocalMap
from physics.kernel import Floats
from scenes.assembly.cloud import Eruption
from scenes.languages import tr
from viewer import palette
from viewer.world.overlay import Overlay
from viewer.world.pose import Pose, on_ground
from viewer.world.viewpoint import Viewpoint

if TYPE_CHECKING:
    from physics.flight.seeker.measurement import Measurement

RING_M = 25e3 * np.exp(2j * np.pi * np.linspace(0, 1, 33)).view(float).reshape(-1, 2)
MOST_LINES = 6


class Findings:
    def __init__(self, eruption: Eruption) -> None:
        self._eruption = eruption
        self._outlined: Measurement | None = None
        self._outlines_m: list[Floats] = []

    def draw(self, overlay: Overlay, viewpoint: Viewpoint, pose: Pose) -> None:
        seeker, t_s = pose.snapshot.seeker, pose.t_s
        if seeker and (measured := seeker.latest):
            if measured is not self._outlined:
                self._outlined, self._outlines_m = measured, sorted(measured.outlines_m(), key=len)[-MOST_LINES:]
            height_km = measured.height_m / 1e3
            overlay.pen(palette.GREEN, 0.95, 1.5)
            for line_m in self._outlines_m:
                overlay.curve(viewpoint, on_ground(measured.verticals(line_m, t_s), height_km))
            words = tr(
                "Found: {height:.1f} ± {doubt:.1f} km high", height=height_km, doubt=measured.height_sigma_m / 1e3
            )
            edge_km = on_ground(measured.verticals(np.vstack([measured.centre_m, *self._outlines_m]), t_s), height_km)
            overlay.label_place(viewpoint, words, edge_km[(edge_km @ viewpoint.axes[0]).argmax()], palette.TEXT)
        vertical, height_m, _ = aim_point(pose.snapshot.state.software.targets.forecast, t_s)
        overlay.pen(palette.ORANGE, 0.9, 1.3, dashed=True)
        overlay.curve(viewpoint, on_ground(LocalMap(vertical).verticals(RING_M), height_m / 1e3))
        overlay.label_place(viewpoint, tr("Forecast"), on_ground(np.array(vertical), height_m / 1e3), palette.ORANGE)
        if vent := self._eruption.vent:
            overlay.label_place(viewpoint, self._eruption.name, on_ground(np.array(vent), 1.0), palette.MUTED)
