"""The 3D view as a widget. The mouse orbits and zooms; a double click picks a place."""

import math
import time
from dataclasses import replace

import numpy as np
from PyQt6.QtCore import QPointF, QSize, Qt, pyqtSignal
from PyQt6.QtGui import QImage, QMouseEvent, QPainter, QPaintEvent, QResizeEvent, QWheelEvent
from PyQt6.QtWidgets import QWidget

from physics.environment.ephemeris import gcrf_to_fixed
from physics.geometry.frames import latitude_longitude
from physics.geometry.quaternions import as_quaternion
from physics.geometry.vectors import as_vector
from scenes.flying.seat import Seat
from scenes.runtime.log import Event
from scenes.schema.training import VIEWS, TourStep
from viewer.common.memory import trim_heap
from viewer.world.picture import Look, Picture, World
from viewer.world.pose import Pose, axes_of
from viewer.world.quality import HIGH
from viewer.world.viewpoint import Director, Viewpoint, payload_viewpoint

RAD_PER_PIXEL = 0.005


class View(QWidget):
    picked = pyqtSignal(float, float, arguments=["latitude_deg", "longitude_deg"])

    def __init__(self, world: World, live: Seat, look: Look, lines_high: int | None = None) -> None:
        """With `lines_high`, type is scaled as if the view were that high."""
        super().__init__()
        self._live, self.look, self._lines_high = live, look, lines_high
        self._world = world
        self.picture = Picture(world, live.scene, live.eruption)
        self.director = Director(live.scene.spacecraft.camera.field_of_view_deg, look.view)
        self.image = QImage()
        self._viewpoint: Viewpoint | None = None
        self._drawn: object = None
        self._drawn_s, self._grip = time.perf_counter(), QPointF()
        self.setAttribute(Qt.WidgetAttribute.WA_OpaquePaintEvent)
        self.setMinimumSize(64, 64)

    def sizeHint(self) -> QSize:
        return QSize(1020, 540)

    def show_view(self, name: str, turn_deg: float = 0.0, zoom: float = 1.0) -> None:
        self.look.view = name
        self.director.show(name, turn_deg, zoom)

    def show_step(self, step: TourStep) -> None:
        self.look.caption = step.caption
        self.show_view(step.view or self.look.view, step.turn_deg, step.zoom)

    def redraw(self) -> None:
        self._drawn = None

    def next_view(self) -> None:
        self.show_view(VIEWS[(VIEWS.index(self.look.view) + 1) % len(VIEWS)])

    def pose(self) -> Pose:
        earlier, latest, share = self._live.between_snapshots()
        return Pose.of(latest, self._live.eruption.track, earlier, share)

    def draw_if_changed(self) -> bool:
        live, density, look = self._live, self.devicePixelRatioF(), self.look
        size = round(self.width() * density), round(self.height() * density)
        latest = live.latest
        content = (latest, size, look.view, frozenset(look.shown), look.caption, look.quality)
        is_flying = not (live.is_paused or live.is_frozen or latest.is_holding or latest.halt_message)
        if not self.isVisible() or (content == self._drawn and not is_flying and not self.director.is_moving):
            return False
        now_s, pose = time.perf_counter(), self.pose()
        self._viewpoint = self.director.viewpoint(pose, min(0.25, now_s - self._drawn_s))
        self._drawn, self._drawn_s, is_first = content, now_s, self.image.isNull()
        self.image = self.picture.image(
            self._viewpoint, pose, look, size, size[1] / self._lines_high if self._lines_high else density
        )
        self.image.setDevicePixelRatio(density)
        self.update()
        if is_first:
            self._world.earth.release_maps()
            trim_heap()
        return True

    def still(self) -> QImage:
        """The present picture, at the best quality and twice the size."""
        pose = self.pose()
        return self.picture.image(
            self.director.viewpoint(pose, 0.0),
            pose,
            replace(self.look, quality=HIGH),
            (2 * self.width(), 2 * self.height()),
            2.0,
        )

    def develop(self, picture: Event, pixels: int) -> QImage:
        """What the camera saw when it took this picture."""
        now, picture = self.pose(), self._live.exposure(picture["picture"]) or picture
        if "position_m" not in picture:  # a rewind has just undone it
            return QImage()
        to_fixed = np.array(gcrf_to_fixed(now.snapshot.state.ephemeris, picture["t_s"]))
        pose = replace(now, t_s=picture["t_s"], sun=to_fixed @ now.snapshot.sample.sun_direction)
        body = to_fixed @ axes_of(as_quaternion(picture["quaternion_wxyz"]))
        viewpoint = payload_viewpoint(
            to_fixed @ picture["position_m"] / 1e3, body, self._live.scene.spacecraft.camera.field_of_view_deg
        )
        return self.picture.scenery(viewpoint, pose, pixels, pixels, self.look.quality.fine)

    def resizeEvent(self, _: QResizeEvent | None) -> None:
        """Banners go between the status and the attitude ball, or under them if there is no room."""
        if (banners := self.layout()) is not None:
            banners.setContentsMargins(*((372, 12, 174, 0) if self.width() >= 900 else (12, 84, 12, 0)))

    def paintEvent(self, _: QPaintEvent | None) -> None:
        with QPainter(self) as painter:
            if self.image.deviceIndependentSize().toSize() != self.size():
                painter.fillRect(self.rect(), Qt.GlobalColor.black)
            painter.drawImage(0, 0, self.image)

    def mousePressEvent(self, event: QMouseEvent | None) -> None:
        self._grip = event.position() if event else self._grip

    def mouseMoveEvent(self, event: QMouseEvent | None) -> None:
        if event:
            moved, self._grip, self._drawn = event.position() - self._grip, event.position(), None
            self.director.nudge(RAD_PER_PIXEL * moved.x(), RAD_PER_PIXEL * moved.y())

    def wheelEvent(self, event: QWheelEvent | None) -> None:
        if event:
            self.director.nudge(closer=event.angleDelta().y() / 900)

    def mouseDoubleClickEvent(self, event: QMouseEvent | None) -> None:
        if event and self._viewpoint:
            vertical = self._viewpoint.ground_at(
                event.position().x(), event.position().y(), (self.width(), self.height())
            )
            if vertical is not None:
                self.picked.emit(*map(math.degrees, latitude_longitude(as_vector(vertical))))
