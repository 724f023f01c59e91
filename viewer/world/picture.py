"""One picture, from back to front. The window, stills and films all come through here."""

from collections.abc import Callable
from dataclasses import dataclass, field
from pathlib import Path

import numpy as np
from PyQt6.QtCore import QPointF, QRectF, Qt
from PyQt6.QtGui import QImage, QPainter

from physics.environment.ash import aim_point
from physics.kernel import Floats
from scenes.assembly.cloud import Eruption
from scenes.schema.scene import Scene
from viewer.world import instruments, paths, sky, vectors
from viewer.world.ash import Ash
from viewer.world.canvas import Canvas
from viewer.world.earth import Earth
from viewer.world.instruments import MARGIN
from viewer.world.overlay import Overlay
from viewer.world.plume import Plume
from viewer.world.pose import Pose
from viewer.world.quality import HIGH, Quality
from viewer.world.satellite import Satellite, Spot
from viewer.world.viewpoint import Viewpoint, payload_viewpoint

OVERLAYS = {
    "labels": "Labels",
    "vectors": "Sun and field arrows",
    "axes": "Body axes",
    "torques": "Push and wheel arcs",
    "ghost": "Estimated attitude",
    "boresight": "Boresight and footprint",
    "field_lines": "Field lines",
    "orbit": "Orbit and ground track",
    "places": "Places and advisory outlines",
    "inset": "Camera inset",
    "reticle": "Reticle",
    "map": "Ground-track map",
    "ball": "Attitude ball",
    "status": "Status",
}
PUFFS, LARGEST_CRAFT_PX = 360, 4096


@dataclass
class Look:
    view: str = "chase"
    shown: set[str] = field(default_factory=lambda: set(OVERLAYS))
    quality: Quality = HIGH
    caption: str = ""
    caption_px: int = 17
    extra: Callable[[Overlay], None] | None = None


class World:
    """What outlives a scene: the OpenGL context and the Earth."""

    def __init__(self, own_map: Path | None = None) -> None:
        self.canvas = Canvas()
        self.earth = Earth(own_map)


class Picture:
    def __init__(self, world: World, scene: Scene, eruption: Eruption) -> None:
        self._canvas, self._earth, self._scene, self._eruption = world.canvas, world.earth, scene, eruption
        world.earth.sharpen_around(aim_point(eruption.track, 0.0)[0], eruption.vent if eruption.summit_m else None)
        self._ash = Ash(Plume(eruption, scene.target, PUFFS), world.earth.detail)
        self._satellite = Satellite(scene.spacecraft)
        self._field_lines = paths.FieldLines(scene.environment.field_degree)
        self._field_of_view_deg = scene.spacecraft.camera.field_of_view_deg
        self.label_areas: list[QRectF] = []

    def close(self) -> None:
        self._canvas.forget([*self._ash.all, *self._satellite.all])

    def scenery(self, viewpoint: Viewpoint, pose: Pose, width: float, height: float, fine: bool = False) -> QImage:
        size = max(8, round(width)), max(8, round(height))
        meshes = [self._earth.mesh(viewpoint, pose, size, fine), *self._ash.meshes(viewpoint, pose, size)]
        image = self._canvas.draw(meshes, *size)
        image.reinterpretAsFormat(QImage.Format.Format_RGB32)
        return image

    def image(
        self, viewpoint: Viewpoint, pose: Pose, look: Look, size: tuple[int, int], density: float = 1.0
    ) -> QImage:
        """`size` is in pixels, and `density` of them make one unit of the layout."""
        image = QImage(*size, QImage.Format.Format_RGB32)
        image.setDevicePixelRatio(density)
        scenery = self.scenery(
            viewpoint, pose, size[0] * look.quality.scale, size[1] * look.quality.scale, look.quality.fine
        )
        with QPainter(image) as qt:
            overlay = Overlay(qt, (size[0] / density, size[1] / density))
            qt.drawImage(QRectF(0, 0, *overlay.size), scenery)
            orbit_km, track = paths.orbit_and_track(pose)
            self._draw_space(overlay, viewpoint, pose, look, orbit_km, track)
            if spot := Spot.of(viewpoint, pose, overlay.size):
                self._draw_spacecraft(overlay, spot, pose, look, density)
            self._draw_instruments(overlay, viewpoint, pose, look, track, density)
            self.label_areas = overlay.place_labels() if "labels" in look.shown else []
        return image

    def _draw_space(
        self, overlay: Overlay, viewpoint: Viewpoint, pose: Pose, look: Look, orbit_km: Floats, track: Floats
    ) -> None:
        shown = look.shown - ({"orbit", "field_lines", "boresight"} if look.view in ("payload", "cutaway") else set())
        shown -= {"places"} if look.view == "cutaway" else set()
        sky.draw_stars(overlay, viewpoint, pose)
        sky.draw_moon(overlay, viewpoint, pose, "places" in shown)
        if "orbit" in shown:
            paths.draw_orbit(overlay, viewpoint, orbit_km, track)
        if "field_lines" in shown:
            self._field_lines.draw(overlay, viewpoint, pose)
        if "boresight" in shown:
            paths.draw_boresight(overlay, viewpoint, pose, self._field_of_view_deg, look.view != "target")
        if "places" in shown:
            paths.draw_outlines(overlay, viewpoint, self._eruption)
            paths.draw_places(overlay, viewpoint, pose, self._eruption, self._scene)

    def _draw_spacecraft(self, overlay: Overlay, spot: Spot, pose: Pose, look: Look, density: float) -> None:
        satellite, cutaway = self._satellite, look.view == "cutaway"
        shown = look.shown - ({"axes", "vectors"} if cutaway else set())
        vectors.draw_vectors(overlay, spot, pose, satellite.half, shown, in_front=False)
        self._draw_body(overlay, spot, pose, look, density)
        core_px = 0.35 * spot.radius_px
        overlay.reserve(QRectF(-core_px, -core_px, 2 * core_px, 2 * core_px).translated(*spot.centre_px))
        if "ghost" in shown and spot.radius_px > 60:
            vectors.draw_ghost(overlay, spot, pose, satellite.half)
        vectors.draw_vectors(overlay, spot, pose, satellite.half, shown, in_front=True)
        if "torques" in shown and spot.radius_px > 60:
            vectors.draw_torques(
                overlay, spot, pose, np.array(self._scene.spacecraft.inertia_kg_m2), self._scene.time.step_s
            )
        if cutaway and "labels" in shown:
            vectors.name_wheels(overlay, spot, pose, satellite)

    def _draw_body(self, overlay: Overlay, spot: Spot, pose: Pose, look: Look, density: float) -> None:
        side = round(2 * self._satellite.reach * spot.radius_px * density)
        samples = min(LARGEST_CRAFT_PX, round(side * (3 if look.quality.fine else 2 if side < 520 else 1.4)))
        image = self._canvas.draw(self._satellite.meshes(spot, pose, look.view == "cutaway"), samples, samples)
        image = image.scaledToWidth(side, Qt.TransformationMode.SmoothTransformation)
        image.setDevicePixelRatio(density)
        overlay.qt.drawImage(QPointF(*np.round(spot.centre_px * density - side / 2) / density), image)

    def _draw_instruments(
        self, overlay: Overlay, viewpoint: Viewpoint, pose: Pose, look: Look, track: Floats, density: float
    ) -> None:
        (width, height), shown = overlay.size, look.shown
        side, right = round(min(0.36 * height, 0.25 * width)), width
        if "status" in shown:
            instruments.draw_status(overlay, pose, self._scene.title)
        if look.view == "payload":
            if "reticle" in shown:
                instruments.draw_reticle(overlay, QRectF(0, 0, width, height), viewpoint, pose)
        elif "inset" in shown:
            area = QRectF(width - side - MARGIN, height - side - MARGIN, side, side)
            payload = payload_viewpoint(pose.position_km, pose.body, self._field_of_view_deg)
            pixels = side * density * min(1.0, 1.3 * look.quality.scale)
            overlay.qt.drawImage(area, self.scenery(payload, pose, pixels, pixels, look.quality.fine))
            instruments.draw_border(overlay, area)
            if "reticle" in shown:
                instruments.draw_reticle(overlay, area, payload, pose)
            right = area.left()
        if "map" in shown and not look.caption:
            instruments.draw_map(
                overlay, QRectF(MARGIN, height - side // 2 - MARGIN, side // 2 * 2, side // 2), pose, track
            )
        if "ball" in shown and width > 640:
            instruments.draw_ball(overlay, QRectF(width - 150 - MARGIN, MARGIN, 150, 66), pose)
        if look.extra:
            look.extra(overlay)
        if look.caption:
            instruments.draw_caption(overlay, look.caption, right, look.caption_px)
