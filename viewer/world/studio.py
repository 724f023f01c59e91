"""Drawing with no display: the world that it needs, and a camera that follows one flight in it."""

import sys
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

from PyQt6.QtGui import QGuiApplication, QImage

from scenes.assembly.cloud import Eruption
from scenes.assembly.mounting import camera_mounting
from scenes.schema.scene import Scene
from scenes.snapshot import Snapshot
from viewer.common import preparing
from viewer.graphics.canvas import Size
from viewer.graphics.contexts import HeadlessContext, context_for_windows
from viewer.widgets.painter import ensure_a_font
from viewer.world.look import Look
from viewer.world.picture import Picture, World
from viewer.world.pose import Pose
from viewer.world.viewpoint import Director

LAYOUT_HEIGHTS = (480, 720)  # outside these, type and lines are scaled with the picture


@contextmanager
def studio(own_map: Path | None) -> Iterator[World]:
    is_windows = sys.platform == "win32"  # where there is always a desktop, and only that finds the fonts
    preparing.require_opengl(preparing.start(preparing.PROBE), may_use_qt=is_windows)
    application = QGuiApplication(["ashwatch", "-platform", "windows" if is_windows else "offscreen"])
    ensure_a_font()
    world = World(context_for_windows() if is_windows else HeadlessContext(), own_map)
    try:
        yield world
    finally:
        world.canvas.close()
        del application


class Tripod:
    def __init__(self, world: World, scene: Scene, forecast: Eruption, look: Look, size: Size) -> None:
        self.look, self._size, self._mounting = look, size, camera_mounting(scene, True)
        self._picture = Picture(world, scene, forecast)
        self._director = Director(scene.spacecraft.camera.field_of_view_deg, look.view)

    def show(self, view: str, turn_deg: float = 0.0, zoom: float = 1.0, tilt_deg: float | None = None) -> None:
        self.look.view = view
        self._director.show(view, turn_deg, zoom, tilt_deg)

    def frame(self, now: Snapshot, elapsed_s: float) -> QImage:
        pose, height = Pose.of(now, mounting=self._mounting), self._size[1]
        density = height / min(max(height, LAYOUT_HEIGHTS[0]), LAYOUT_HEIGHTS[1])
        return self._picture.image(self._director.viewpoint(pose, elapsed_s), pose, self.look, self._size, density)

    def close(self) -> None:
        self._picture.close()
