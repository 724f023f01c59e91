"""All that the game lays over the picture."""

import math
from collections.abc import Callable

import numpy as np
from PyQt6.QtCore import QRectF, Qt

from scenes.languages import tr
from scenes.languages.terms import angle_text
from scenes.training.game import LEVELS, ON_THE_ASH_DEG, STILL_DEG_S, WARP, HoldTheAsh, StopTheTumble
from viewer import palette
from viewer.game import devices
from viewer.game.players import WHEELS
from viewer.game.result import Result
from viewer.game.standing import Stage, Standing
from viewer.game.wheels import Wheels
from viewer.widgets.painter import CENTRE, RIGHT, text_width
from viewer.world.instruments import MARGIN, inset_area
from viewer.world.overlay import Overlay
from viewer.world.pose import Pose, unit

LINES_HIGH, INSET_SHARE, BAR_PX = 640, 0.7, 66
WRAPPED = CENTRE | Qt.TextFlag.TextWordWrap
FLASH_S = 0.5  # of flight


class Hud:
    def __init__(self, standing: Standing, pose: Callable[[], Pose]) -> None:
        self._standing, self._pose, self._result = standing, pose, Result(standing)
        self._wheels = Wheels()

    def draw(self, overlay: Overlay) -> None:
        standing, inset = self._standing, inset_area(overlay.size, INSET_SHARE)
        if standing.stage == Stage.RESULT:
            self._result.draw(overlay)
            return
        pose = self._pose()
        self._draw_bar(overlay)
        (self._draw_spin if isinstance(standing.level, StopTheTumble) else self._draw_aim)(overlay, inset, pose)
        top = overlay.size[1] - devices.HEIGHT - MARGIN
        devices.draw_device(overlay, standing.players, MARGIN, top, isinstance(standing.level, HoldTheAsh))
        left = devices.WIDTH + 2 * MARGIN
        self._wheels.draw(overlay, QRectF(left, top, inset.left() - MARGIN - left, devices.HEIGHT), pose)
        self._draw_second_player(overlay, inset.left() - 2 * MARGIN, top - 6, pose.t_s)
        self._draw_words(overlay, inset)

    def _draw_bar(self, overlay: Overlay) -> None:
        standing, level = self._standing, self._standing.level
        overlay.card(bar := QRectF(MARGIN, MARGIN, overlay.size[0] - 2 * MARGIN, BAR_PX), opacity=0.78, radius=12)
        line, left_s = bar.adjusted(18, 4, -18, -18), level.span_s - level.flown_s
        overlay.text(line, f"{len(standing.levels)}/{len(LEVELS)}   {tr(level.title)}", 26, bold=True)
        points = tr("Points: {points}", points=standing.points)
        overlay.text(line, f"{math.ceil(left_s / WARP)} s      {points}", 24, palette.YELLOW, True, RIGHT)
        track = QRectF(line.left(), line.bottom() + 2, line.width(), 7)
        overlay.card(track, palette.LINE, 1.0, 4)
        track.setWidth(track.width() * left_s / level.span_s)
        overlay.card(track, palette.ACCENT, 1.0, 4)

    def _draw_ring(self, overlay: Overlay, inset: QRectF, radius: float, is_in: bool, words: str) -> None:
        centre, colour = (inset.center().x(), inset.center().y()), palette.GOOD if is_in else palette.TEXT
        for ink, width in ((palette.BACKGROUND, 6.0), (colour, 3.0)):
            overlay.pen(ink, 0.9, width)
            overlay.circle(centre, radius)
        width = text_width(words := "✓ " * is_in + words, 17, True) + 24
        overlay.card(tag := QRectF(centre[0] - width / 2, inset.bottom() - 42, width, 30), opacity=0.75)
        overlay.text(tag, words, 17, colour, True, CENTRE)

    def _draw_arrow(self, overlay: Overlay, inset: QRectF, way: np.ndarray, start: float, end: float) -> None:
        """Which way to push: right and up. Its ends are shares of the way to the picture's edge."""
        centre = np.array([inset.center().x(), inset.center().y()])
        points = centre + inset.height() / 2 * np.outer([start, end], unit(way) * (1, -1))
        overlay.arrow(points, palette.ORANGE, 11.0)

    def _draw_spin(self, overlay: Overlay, inset: QRectF, pose: Pose) -> None:
        roll, pitch, _ = pose.snapshot.sample.rate_deg_s
        spin = math.hypot(roll, pitch)
        self._draw_ring(overlay, inset, 22, spin < STILL_DEG_S, tr("Turning at {spin:.1f}° a second", spin=spin))
        if spin >= STILL_DEG_S:
            reach = 0.22 + 0.35 * min(1.0, spin / StopTheTumble.SPIN_DEG_S)
            self._draw_arrow(overlay, inset, np.array([roll, -pitch]), 0.15, reach)

    def _draw_aim(self, overlay: Overlay, inset: QRectF, pose: Pose) -> None:
        now, camera = pose.snapshot, self._standing.level.loaded.scene.spacecraft.camera
        ring = math.tan(math.radians(ON_THE_ASH_DEG)) / math.tan(math.radians(camera.field_of_view_deg / 2))
        off_deg = now.sample.cloud_off_axis_deg
        words = tr("{angle} from the ash", angle=angle_text(off_deg))
        self._draw_ring(overlay, inset, ring * inset.height() / 2, off_deg < ON_THE_ASH_DEG, words)
        if off_deg >= ON_THE_ASH_DEG:
            up, right, _ = (pose.cloud_km - pose.position_km) @ pose.camera
            self._draw_arrow(overlay, inset, np.array([right, up]), ring + 0.06, ring + 0.1 + min(0.16, off_deg / 90))
        taken_s = next((each["t_s"] for each in reversed(now.events) if each["name"] == "picture_taken"), -FLASH_S)
        if 0 <= (age_s := now.t_s - taken_s) < FLASH_S:
            overlay.brush(palette.TEXT, 0.6 * (1 - age_s / FLASH_S))
            overlay.box(inset)

    def _draw_second_player(self, overlay: Overlay, width: float, bottom: float, t_s: float) -> None:
        standing, keys = self._standing, self._standing.players.inputs.keyboard
        if device := standing.players.second_device:
            controls = {
                "wheels": device.hat_name,
                "shove": device.button_name(device.layout.buttons.get("mode_target", "")),
            }
        else:
            controls = {
                "wheels": " / ".join(keys.row((each,)) for each in WHEELS),
                "shove": keys.row(("mode_detumble",)),
            }
        words = tr("Second player: break a wheel with {wheels}, or give a shove with {shove}.", **controls)
        height = overlay.typeset(words, 14, False, width - 24, WRAPPED).height + 18
        overlay.card(area := QRectF(MARGIN, bottom - height, width, height), opacity=0.78, radius=12)
        overlay.text(area.adjusted(12, 0, -12, -6), words, 14, align=WRAPPED)
        ready = standing.mischief.readiness(t_s)
        overlay.card(QRectF(2 * MARGIN, bottom - 8, (width - 24) * ready, 3), palette.PURPLE, 1.0, 2)

    def _draw_words(self, overlay: Overlay, inset: QRectF) -> None:
        """The rule stays over the camera's picture. Before and after the level, a card stands on that picture."""
        standing, level = self._standing, self._standing.level
        top = 2 * MARGIN + BAR_PX
        overlay.card(
            area := QRectF(inset.left(), top, inset.width(), min(84, inset.top() - top - 6)), opacity=0.78, radius=12
        )
        overlay.text(area.adjusted(12, 0, -12, 0), tr(level.rule), 17, align=WRAPPED)
        if standing.stage == Stage.READY:
            words = tr("Get ready: {count}", count=max(1, math.ceil(standing.left_s)))
        elif standing.stage == Stage.CLEARED:
            words = f"{tr('Well done!') if level.is_won else tr('Time is up.')}  +{level.points}"
        else:
            return
        width = min(inset.width(), text_width(words, 28, True) + 48)
        overlay.card(
            area := QRectF(inset.center().x() - width / 2, inset.top() + 16, width, 56), opacity=0.88, radius=12
        )
        overlay.text(area, words, 28, palette.GOOD if level.is_won else palette.TEXT, True, CENTRE)
