"""One picture, from back to front. The window, stills and films all come through here."""

from pathlib import Path

import numpy as np
from PyQt6.QtCore import QRectF
from PyQt6.QtGui import QImage

from physics.environment.ash import aim_point
from physics.kernel import Floats
from scenes.assembly.cloud import Eruption
from scenes.assembly.plume import plume_of, weather_of
from scenes.schema.scene import Scene
from viewer import palette
from viewer.graphics.canvas import Area, Canvas, Layer, Size
from viewer.graphics.contexts import Context
from viewer.graphics.strokes import Ink
from viewer.world import captions, instruments, paths, sky, vectors
from viewer.world.ash import Ash
from viewer.world.earth import Coast, Earth
from viewer.world.findings import Findings
from viewer.world.infrared import Infrared, fresh_frame
from viewer.world.instruments import MARGIN
from viewer.world.look import Look
from viewer.world.overlay import Overlay
from viewer.world.pose import Pose
from viewer.world.quality import Quality
from viewer.world.satellite import Satellite, Spot
from viewer.world.viewpoint import Viewpoint, payload_viewpoint

SMALL_CRAFT_PX, LARGEST_CRAFT_PX = 520, 4096
LEAST_INSET_PX = 88  # a smaller one is narrower than its own caption
VEIL, BALL_PX = 0.85, 166
UNDRAWN = {
    "payload": {"orbit", "field_lines", "boresight"},
    "cutaway": {"orbit", "field_lines", "boresight", "places"},
}
INSET_FINER = 1.3  # than the view, since it is small and much looked at


class World:
    """What outlives a scene: the OpenGL context, and all that it holds but the spacecraft and the ash."""

    def __init__(self, context: Context, own_map: Path | None = None) -> None:
        self.canvas, self.ink = Canvas(context), Ink()
        self.earth, self.stars, self.flat_map = Earth(own_map), sky.stars(), instruments.flat_map()
        self.coarse_view, self.coarse_inset = self.canvas.layer(), self.canvas.layer()
        self.craft_layer, self.infrared = self.canvas.layer(is_solid=True), Infrared()


class Picture:
    def __init__(self, world: World, scene: Scene, eruption: Eruption) -> None:
        self._world, self._canvas, self._scene, self._eruption = world, world.canvas, scene, eruption
        self._coast = Coast.around(aim_point(eruption.track, 0.0)[0], eruption.vent if eruption.summit_m else None)
        self._weather = weather_of(scene, eruption) if scene.has_true_plume else None
        self._ash, self._findings = Ash(plume_of(scene, eruption), self._weather, world.earth), Findings(eruption)
        self._satellite = Satellite(scene.spacecraft)
        self._orbit = paths.Orbit()
        self._field_lines = paths.FieldLines(scene.environment.field_degree)
        self._field_of_view_deg = scene.spacecraft.camera.field_of_view_deg
        self.label_areas: list[QRectF] = []

    def close(self) -> None:
        self._canvas.forget([*self._ash.all, *self._satellite.all, *self._field_lines.cage])

    def scenery(self, viewpoint: Viewpoint, pose: Pose, width: int, height: int, fine: bool = False) -> QImage:
        """The Earth and the ash alone."""
        with self._canvas.photograph((width, height)) as image:
            self._draw_scenery(viewpoint, pose, Area(0, 0, width, height), fine, is_measured=True)
        return image

    def image(self, viewpoint: Viewpoint, pose: Pose, look: Look, size: Size, density: float = 1.0) -> QImage:
        """What `draw` draws, in so many pixels."""
        with self._canvas.photograph(size) as image:
            self.draw(viewpoint, pose, look, density)
        image.setDevicePixelRatio(density)
        return image

    def draw(self, viewpoint: Viewpoint, pose: Pose, look: Look, density: float) -> None:
        """Over the whole canvas, on which `density` pixels make one unit of the layout."""
        overlay = Overlay(self._canvas, self._world.ink, density)
        (orbit_km, track), is_payload = self._orbit.at(pose), look.view == "payload" and not viewpoint.craft_share
        if is_payload and self._channel(pose, look) != "visible":
            (width, height), side = overlay.size, min(overlay.size)
            overlay.brush(palette.BACKGROUND)
            overlay.box(QRectF(-1, -1, width + 2, height + 2))
            self._draw_infrared(overlay, QRectF((width - side) / 2, (height - side) / 2, side, side), pose, look)
        else:
            whole = Area(0, 0, *self._canvas.size)
            self._draw_scaled(viewpoint, pose, whole, look.quality, self._world.coarse_view)
            self._draw_space(overlay, viewpoint, pose, look, orbit_km, track)
            if spot := Spot.of(viewpoint, pose, overlay.size):
                self._draw_spacecraft(overlay, spot, pose, look)
        if look.is_veiled:
            overlay.brush(palette.BACKGROUND, VEIL)
            overlay.box(QRectF(-1, -1, overlay.size[0] + 2, overlay.size[1] + 2))
        self._draw_instruments(overlay, viewpoint, pose, look, track)
        self.label_areas = overlay.place_labels() if "labels" in look.shown and not look.is_veiled else []
        overlay.flush()

    def _channel(self, pose: Pose, look: Look) -> str:
        return look.channel if fresh_frame(pose, self._scene.spacecraft.imager.interval_s) else "visible"

    def _draw_infrared(self, overlay: Overlay, area: QRectF, pose: Pose, look: Look) -> None:
        if frame := pose.snapshot.frame:
            self._world.infrared.draw(overlay, area, frame, look.channel, pose)

    def _draw_reticle(self, overlay: Overlay, area: QRectF, viewpoint: Viewpoint, pose: Pose, look: Look) -> None:
        if "reticle" in look.shown and self._scene.flight.seeker:
            instruments.draw_seeker_reticle(overlay, area, pose, self._channel(pose, look), is_low=not look.caption)
        elif "reticle" in look.shown:
            instruments.draw_reticle(overlay, area, viewpoint, pose)

    def _draw_scenery(self, viewpoint: Viewpoint, pose: Pose, area: Area, fine: bool, is_measured: bool) -> None:
        """A trainee sees a true plume only in a picture that the camera has taken."""
        size, earth = (area.width, area.height), self._world.earth
        self._canvas.draw([earth.mesh(viewpoint, pose, self._coast, self._weather, size, fine)], area, covers=True)
        if is_measured or pose.snapshot.has_truth or not self._scene.has_true_plume:
            self._canvas.draw(self._ash.meshes(viewpoint, pose, size), area)

    def _draw_scaled(self, viewpoint: Viewpoint, pose: Pose, area: Area, quality: Quality, coarse: Layer) -> None:
        if quality.scale >= 1:
            self._draw_scenery(viewpoint, pose, area, quality.fine, is_measured=False)
            return
        size = max(8, round(area.width * quality.scale)), max(8, round(area.height * quality.scale))
        with self._canvas.onto(coarse, size):
            self._draw_scenery(viewpoint, pose, Area(0, 0, *size), quality.fine, is_measured=False)
        self._canvas.lay(coarse, area, covers=True)

    def _draw_space(
        self, overlay: Overlay, viewpoint: Viewpoint, pose: Pose, look: Look, orbit_km: Floats, track: Floats
    ) -> None:
        shown = look.overlays - UNDRAWN.get(look.view, set())
        sky.draw_stars(overlay, viewpoint, pose, self._world.stars)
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
            if self._scene.flight.seeker:
                self._findings.draw(overlay, viewpoint, pose)

    def _draw_spacecraft(self, overlay: Overlay, spot: Spot, pose: Pose, look: Look) -> None:
        satellite, cutaway = self._satellite, look.is_cut_away
        shown = look.overlays - ({"axes", "vectors"} if cutaway else set())
        arrows = vectors.arrows_of(spot, pose, satellite.half, shown)
        vectors.draw_arrows(overlay, arrows, in_front=False)
        self._draw_body(overlay, spot, pose, look)
        core_px = 0.35 * spot.radius_px
        overlay.reserve(QRectF(-core_px, -core_px, 2 * core_px, 2 * core_px).translated(*spot.centre_px))
        if "ghost" in shown and spot.radius_px > 60:
            vectors.draw_ghost(overlay, spot, pose, satellite.inner_half if cutaway else satellite.half)
        vectors.draw_arrows(overlay, arrows, in_front=True)
        if "torques" in shown and spot.radius_px > 60:
            vectors.draw_torques(
                overlay, spot, pose, np.array(self._scene.spacecraft.inertia_kg_m2), self._scene.time.step_s
            )
        if look.view == "cutaway" and "labels" in shown:
            vectors.name_wheels(overlay, spot, pose, satellite)

    def _draw_body(self, overlay: Overlay, spot: Spot, pose: Pose, look: Look) -> None:
        side, layer = round(2 * self._satellite.reach * spot.radius_px * overlay.density), self._world.craft_layer
        is_small = side < SMALL_CRAFT_PX
        samples = round(side * ((3 if is_small else 2) if look.quality.fine else 2 if is_small else 1.4))
        overlay.flush()
        with self._canvas.onto(layer, (samples := min(LARGEST_CRAFT_PX, samples), samples)):
            self._canvas.draw(self._satellite.meshes(spot, pose, look.is_cut_away), covers=True)
        left, top = (round(each * overlay.density - side / 2) for each in spot.centre_px)
        self._canvas.lay(layer, Area(left, top, side, side))

    def _draw_instruments(self, overlay: Overlay, viewpoint: Viewpoint, pose: Pose, look: Look, track: Floats) -> None:
        (width, height), shown = overlay.size, look.overlays
        area, right = instruments.inset_area(overlay.size, look.inset_share), width
        side = round(area.width())
        shown = shown - {"inset", "map"} if side < LEAST_INSET_PX or look.is_veiled else shown
        if "status" in shown:
            captions.draw_status(overlay, pose, self._scene, look.has_clock)
        captions.draw_news(overlay, look.news)
        if look.view == "payload":
            self._draw_reticle(overlay, QRectF(0, 0, width, height), viewpoint, pose, look)
        elif "inset" in shown:
            payload = payload_viewpoint(pose.position_km, pose.camera, self._field_of_view_deg)
            if self._channel(pose, look) == "visible":
                quality = look.quality._replace(scale=INSET_FINER * look.quality.scale)
                overlay.flush()
                self._draw_scaled(payload, pose, overlay.pixels_of(area), quality, self._world.coarse_inset)
                if look.view == "game":  # by which a player sees the tumble
                    sky.draw_stars(overlay, payload, pose, self._world.stars, overlay.pixels_of(area))
            else:
                self._draw_infrared(overlay, area, pose, look)
            instruments.draw_border(overlay, area)
            self._draw_reticle(overlay, area, payload, pose, look)
            right = area.left()
        if "map" in shown and not look.caption:
            area = QRectF(MARGIN, height - side // 2 - MARGIN, side // 2 * 2, side // 2)
            instruments.draw_map(overlay, area, self._world.flat_map, pose, track)
        if "ball" in shown and width > 640:
            instruments.draw_ball(overlay, QRectF(width - BALL_PX - MARGIN, MARGIN, BALL_PX, 66), pose)
        if look.extra:
            look.extra(overlay)
        if look.caption:
            captions.draw_caption(overlay, look.caption, right, look.caption_px)
