"""The 3D view as a widget. The mouse orbits and zooms; a double click picks a place."""

import math
import time
from dataclasses import replace

import numpy as np
from PyQt6.QtCore import QPointF, QSize, pyqtSignal
from PyQt6.QtGui import QImage, QMouseEvent, QResizeEvent, QWheelEvent

from physics.environment.ephemeris import gcrf_to_fixed
from physics.geometry.frames import latitude_longitude
from physics.geometry.quaternions import as_quaternion
from physics.geometry.vectors import as_vector
from scenes.assembly.mounting import camera_mounting
from scenes.common.events import Event
from scenes.flying.seat import Seat
from scenes.languages import tr
from scenes.payload.pictures import infrared_picture
from scenes.schema.training import CHANNELS, VIEWS, TourStep
from viewer.common.cues import Bulletin, Cue
from viewer.common.memory import trim_heap
from viewer.graphics.viewport import Viewport
from viewer.world.look import ON_CARDS, Look
from viewer.world.picture import Picture, World
from viewer.world.pose import Pose, axes_of
from viewer.world.quality import HIGH
from viewer.world.viewpoint import Director, Viewpoint, payload_viewpoint

RAD_PER_PIXEL, REHEARSAL_PX = 0.005, (160, 90)


class View(Viewport):
    picked = pyqtSignal(float, float, arguments=["latitude_deg", "longitude_deg"])

    def __init__(self, world: World, live: Seat, look: Look, lines_high: int | None = None) -> None:
        """With `lines_high`, type is scaled as if the view were that high."""
        super().__init__(world.canvas)
        self._live, self.look, self._lines_high = live, look, lines_high
        self._world, self._bulletin = world, Bulletin(live.scene)
        self.picture = Picture(world, live.scene, live.eruption)
        self._mountings = {each: camera_mounting(live.scene, each) for each in (False, True)}
        self.director = Director(live.scene.spacecraft.camera.field_of_view_deg, look.view)
        self.has_shown = False
        self._viewpoint: Viewpoint | None = None
        self._drawn: object = None
        self._drawn_s, self._grip = time.perf_counter(), QPointF()
        self.setMinimumSize(64, 64)

    def sizeHint(self) -> QSize:
        return QSize(1020, 540)

    def show_view(self, name: str, turn_deg: float = 0.0, zoom: float = 1.0, tilt_deg: float | None = None) -> None:
        self.look.view = name
        self.director.show(name, turn_deg, zoom, tilt_deg)

    def show_step(self, step: TourStep | None) -> None:
        """None is the end of the tour."""
        self.look.take_step(step)
        if step:
            self.show_view(step.view or self.look.view, step.turn_deg, step.zoom, step.tilt_deg)

    def hear(self, elapsed_s: float) -> list[str]:
        """Keeps the news in the picture up to date, and returns the sounds that go with it."""
        sounds, self.look.news = self._bulletin.follow(self._live.latest, elapsed_s), self._bulletin.shown
        return sounds

    def tell(self, words: str) -> None:
        """Among the news."""
        self._bulletin.post(Cue("", words))

    @property
    def wheel_rpm(self) -> tuple[float, ...]:
        return self._live.latest.sample.wheel_rpm[: len(self._live.scene.spacecraft.wheels.axes)]

    @property
    def is_flying(self) -> bool:
        live = self._live
        return not (live.is_paused or live.is_frozen or live.latest.halt_message)

    def next_view(self) -> None:
        self.show_view(VIEWS[(VIEWS.index(self.look.view) + 1) % len(VIEWS)])

    def next_channel(self) -> None:
        if self._live.scene.flight.seeker:
            self.look.channel = CHANNELS[(CHANNELS.index(self.look.channel) + 1) % len(CHANNELS)]
        else:
            self._live.messages.put(tr("This spacecraft has no infrared imager. The scene ash-search has one."))

    def pose(self) -> Pose:
        earlier, latest, share = self._live.between_snapshots()
        return Pose.of(latest, earlier, share, self._mountings[latest.has_truth])

    def rehearse(self) -> None:
        """Draws once, unseen, so that whatever cannot be drawn fails before the view is shown."""
        pose = self.pose()
        self.picture.image(Director(1.0).viewpoint(pose, 0.0), pose, Look(quality=self.look.quality), REHEARSAL_PX)

    def draw_if_changed(self) -> bool:
        look, latest = self.look, self._live.latest
        content = (latest, look.view, look.channel, frozenset(look.shown), look.caption, look.quality, look.news)
        is_new = content != self._drawn or (self.is_flying and not latest.is_holding) or self.director.is_moving
        if not (self.isVisible() and (is_new or self.is_stale) and self.present()):
            return False
        self._drawn = content
        if not self.has_shown:
            self.has_shown = True
            self._world.earth.release_maps()
            trim_heap()
        return True

    def draw(self) -> None:
        now_s, pose = time.perf_counter(), self.pose()
        self._viewpoint, self._drawn_s = self.director.viewpoint(pose, min(0.25, now_s - self._drawn_s)), now_s
        density = self.size_px[1] / self._lines_high if self._lines_high else self.devicePixelRatioF()
        self.picture.draw(self._viewpoint, pose, self.look, density)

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

    def for_a_card(self, size: tuple[int, int]) -> QImage:
        """The present picture with nothing laid over it, as a card shows it."""
        pose, look = self.pose(), Look(self.look.view, set(ON_CARDS), channel=self.look.channel)
        return self.picture.image(self.director.viewpoint(pose, 0.0), pose, look, size)

    def develop(self, picture: Event, pixels: int) -> QImage:
        """What the camera saw when it took this picture."""
        if self.look.channel != "visible" and (frame := self._live.infrared(picture["picture"])):
            data = infrared_picture(frame, self.look.channel).resize((pixels, pixels)).tobytes()
            return QImage(data, pixels, pixels, 3 * pixels, QImage.Format.Format_RGB888).copy()
        now, picture = self.pose(), self._live.exposure(picture["picture"]) or picture
        if "position_m" not in picture:  # a rewind has just undone it
            return QImage()
        to_fixed = np.array(gcrf_to_fixed(now.snapshot.state.ephemeris, picture["t_s"]))
        pose = replace(now, t_s=picture["t_s"], sun=to_fixed @ now.snapshot.sample.sun_direction)
        body = to_fixed @ axes_of(as_quaternion(picture["quaternion_wxyz"])) @ axes_of(self._mountings[True])
        viewpoint = payload_viewpoint(
            to_fixed @ picture["position_m"] / 1e3, body, self._live.scene.spacecraft.camera.field_of_view_deg
        )
        return self.picture.scenery(viewpoint, pose, pixels, pixels, self.look.quality.fine)

    def resizeEvent(self, event: QResizeEvent | None) -> None:
        """Banners go between the status and the attitude ball, or else under them, and clear of the spacecraft."""
        super().resizeEvent(event)
        if (banners := self.layout()) is not None:
            banners.setContentsMargins(*((372, 12, 190, 0) if self.width() >= 900 else (self.width() // 2, 84, 12, 0)))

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
