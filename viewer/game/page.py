"""Runs the game's levels in turn, and keeps the best scores."""

import secrets
import time
from collections.abc import Sequence
from datetime import datetime

from PyQt6.QtCore import Qt
from PyQt6.QtGui import QResizeEvent
from PyQt6.QtWidgets import QWidget

from physics.commands.operations import TakePicture
from scenes.flying.control_room import ControlRoom
from scenes.training.game import LEVELS, WARM_UP_S, WARP, HoldTheAsh, Level
from scenes.training.mischief import Mischief
from viewer.controls.inputs import Inputs, Press
from viewer.controls.sticks import Device
from viewer.game.hud import INSET_SHARE, LINES_HIGH, Hud
from viewer.game.players import WHEELS, Players
from viewer.game.standing import Stage, Standing
from viewer.widgets import column
from viewer.world.look import Look
from viewer.world.picture import World
from viewer.world.view import View

READY_S, CLEARED_S, RESULT_S, IDLE_S = 5.0, 2.5, 3.0, 30.0
BEST_KEPT, PICTURE_PX = 5, 720
LAST_CHANCE_S = 2.0  # of flight: a player who has taken no picture by then has it taken for them
SHUTTER_REST_S, LEAST_ASPECT = 1.0, 16 / 9
SHOWN = {"labels", "torques", "boresight", "places", "inset"}


class GamePage(QWidget):
    room: ControlRoom
    view: View

    def __init__(self, world: World, inputs: Inputs, pilots_device: Device | None, way_out: str = "") -> None:
        super().__init__()
        self._way_out = way_out
        self._world, self._inputs, self._rows = world, inputs, column()
        self.setLayout(self._rows)
        self._is_flying = False
        self._start(pilots_device)

    @property
    def is_deserted(self) -> bool:
        return time.monotonic() - self._inputs.touched_s > IDLE_S

    @property
    def has_shutter(self) -> bool:
        """Every button of a pad takes a picture in the last level, and may still be pressed just after it."""
        return isinstance(self.standing.level, HoldTheAsh) and self.standing.left_s > 0

    def _start(self, pilots_device: Device | None) -> None:
        self.standing = Standing(Players(self._inputs, pilots_device), self._inputs.settings, self._way_out)
        self._begin(LEVELS[0])

    def _begin(self, kind: type[Level]) -> None:
        self.end()
        standing, seed = self.standing, secrets.randbelow(10**9)
        standing.levels.append(level := kind(seed))
        standing.mischief, self._shot_s = Mischief(seed), -SHUTTER_REST_S
        self.room, self._is_flying = ControlRoom(level.loaded, None), True
        look = Look("game", set(SHOWN), extra=Hud(standing, lambda: self.view.pose()).draw, inset_share=INSET_SHARE)
        self.view = View(self._world, self.room.seat, look, LINES_HIGH)
        self.view.setAttribute(Qt.WidgetAttribute.WA_TransparentForMouseEvents)
        self._rows.addWidget(self.view)
        self.room.pause(True)
        self.room.seat.set_warp(WARP)
        self.room.start()
        self.room.skip_to(WARM_UP_S)
        standing.enter(Stage.READY, READY_S)

    def end(self) -> None:
        if self._is_flying:
            self._is_flying = False
            self.room.close()
            self.view.picture.close()
            self._rows.removeWidget(self.view)
            self.view.hide()
            self.view.deleteLater()

    def resizeEvent(self, _: QResizeEvent | None) -> None:
        """The game is laid out for a wide screen, so a squarer one gets a band above and below."""
        band_px = max(0, round(self.height() - self.width() / LEAST_ASPECT)) // 2
        self._rows.setContentsMargins(0, band_px, 0, band_px)

    def respond(self, presses: Sequence[Press], elapsed_s: float) -> None:
        standing = self.standing
        standing.left_s -= elapsed_s
        self.view.redraw()
        if standing.stage == Stage.PLAY:
            self._play(presses)
        elif standing.stage == Stage.READY and len(standing.levels) == 1:
            standing.players.hand_over(presses)
        if standing.left_s > 0:
            return
        if standing.stage == Stage.READY:
            standing.enter(Stage.PLAY, float("inf"))
            self.room.pause(False)
        elif standing.stage == Stage.CLEARED:
            self._begin(LEVELS[len(standing.levels)])
        elif presses:
            self._start(presses[0].device)

    def _play(self, presses: Sequence[Press]) -> None:
        standing, seat, now = self.standing, self.room.seat, self.room.seat.latest
        level, players, mischief = standing.level, standing.players, standing.mischief
        seat.hold_stick(level.stick(players.push(), now.sample))
        level.count(now.sample)
        throws = (
            mischief.throw(WHEELS.get(each.action or ""), now.state, now.t_s)
            for each in presses
            if players.is_mischief(each)
        )
        for command in filter(None, (mischief.mend(now.t_s), *throws)):
            seat.send(command)
        is_last_chance = not now.sample.pictures_taken and level.span_s - level.flown_s < LAST_CHANCE_S
        is_wanted = isinstance(level, HoldTheAsh) and (is_last_chance or any(map(players.is_shutter, presses)))
        if is_wanted and now.t_s - self._shot_s >= SHUTTER_REST_S:
            self._shot_s = now.t_s
            seat.send(TakePicture())
        if level.is_over or now.halt_message:
            self.room.pause(True)
            standing.enter(Stage.CLEARED, CLEARED_S) if len(standing.levels) < len(LEVELS) else self._conclude()

    def _conclude(self) -> None:
        standing, settings = self.standing, self._inputs.settings
        pictures = [each for each in self.room.seat.latest.events if each["name"] == "picture_taken"]
        if best := max(reversed(pictures), key=lambda each: each["grade"], default=None):
            standing.picture = self.view.develop(best, PICTURE_PX), best["grade"]
        standing.entry = standing.points, f"{datetime.now():%Y-%m-%d %H:%M}"
        settings.best_scores = sorted([*settings.best_scores, standing.entry], key=lambda each: -each[0])[:BEST_KEPT]
        settings.save()
        self.view.look.shown = set()
        standing.enter(Stage.RESULT, RESULT_S)
