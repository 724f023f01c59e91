"""For an open day: a tour in a loop, and a game for whoever touches a control. Nothing here reaches a file."""

import time
from argparse import Namespace
from datetime import datetime

from PyQt6.QtCore import QRectF, Qt
from PyQt6.QtGui import QCloseEvent, QKeyEvent

from scenes.flying.live import LiveFlight
from scenes.flying.touring import TourPlayer
from scenes.loading.loader import Options, load
from scenes.loading.resolving import LoadedScene
from scenes.runtime.user_law import UserLaw
from scenes.schema.training import TourStep
from scenes.training.game import GAME_S, GAME_SCENE, START_S, Score
from viewer import palette
from viewer.app.base_window import BaseWindow
from viewer.controls.piloting import Hand
from viewer.widgets.painter import CENTRE, RIGHT, Painter
from viewer.world.picture import World
from viewer.world.view import View

READY_S, RESULT_S, IDLE_S, BEST_KEPT = 5.0, 4.0, 25.0, 5
SHOWN = {"labels", "vectors", "torques", "boresight", "orbit", "places", "inset", "reticle"}
RULES = (
    "Keep the camera on the ash cloud. Steer with the stick, or W A S D. There is "
    "no friction in space: push back to stop!"
)


class Kiosk(BaseWindow):
    def __init__(self, world: World, source: LoadedScene, law: UserLaw | None, options: Namespace) -> None:
        super().__init__(world, options.quality)
        self._show, self._game, self._law = source, load(GAME_SCENE, Options()), law
        self.look.shown, self.look.caption_px, self.look.extra = SHOWN, 21, self._draw_gauges
        self.stage, self._stage_s, self.score = "", 0.0, Score()
        self._tour: TourPlayer | None = None
        self.setWindowTitle("Ashwatch")
        self.setCursor(Qt.CursorShape.BlankCursor)
        if screen := self.screen():
            self.setGeometry(screen.geometry())
        self.setWindowState(Qt.WindowState.WindowFullScreen)
        self._attract()

    def _begin(self, stage: str, loaded: LoadedScene | None = None, view: str = "chase") -> None:
        if loaded:
            if self.stage:
                self.live.close()
                self.view.picture.close()
            self.live, self.look.view = LiveFlight(loaded, self._law), view
            self.view, self._hand = View(self.world, self.live, self.look, lines_high=640), Hand(self.live)
            self.view.setAttribute(Qt.WidgetAttribute.WA_TransparentForMouseEvents)
            self.setCentralWidget(self.view)
            self.live.pacer.start()
        self.stage, self._stage_s = stage, time.monotonic()

    def _attract(self) -> None:
        self._begin("tour", self._show)
        self.look.caption = ""
        self._tour = TourPlayer(self.live, self.live.guide, self._show_step) if self.live.guide else None

    def _show_step(self, step: TourStep | None) -> None:
        if step:
            self.view.show_step(step)

    def _get_ready(self) -> None:
        self._begin("ready", self._game, "payload")
        self.live.pacer.paused, self.look.caption, self.score = True, RULES, Score()
        self.live.submit(lambda: self.live.flight.advance_ticks(self.live.scene.time.tick_at(START_S)))

    def respond(self, actions: list[str], elapsed_s: float) -> None:
        now_s, latest = time.monotonic(), self.live.latest
        age_s, idle_s = now_s - self._stage_s, now_s - self.inputs.touched_s
        if self.stage == "tour":
            if self._tour:
                self._tour.play(elapsed_s)
            is_over = self._tour.guide.is_finished if self._tour else latest.t_s > self.live.scene.time.duration_s
            if idle_s < age_s:
                self._get_ready()
            elif is_over or self.live.is_over:
                self._attract()
        elif self.stage == "ready":
            self.view.redraw()
            if age_s > READY_S:
                self._begin("game")
                self.live.pacer.paused, self.look.caption = False, ""
        elif self.stage == "game":
            self._play(idle_s)
        elif idle_s < age_s - RESULT_S:
            self._get_ready()
        elif age_s > IDLE_S / 2:
            self._attract()

    def _play(self, idle_s: float) -> None:
        stick, latest = self.inputs.deflection(), self.live.latest
        sideways = min(1.0, max(-1.0, stick["roll"] - stick["yaw"]))  # a visitor only aims; twisting would confuse
        self._hand.hold({"roll": sideways, "pitch": stick["pitch"]})
        self.score.count(latest.sample)
        if idle_s > IDLE_S:
            self._attract()
        elif latest.t_s >= START_S + GAME_S or self.live.is_over:
            self._begin("result")
            self.live.pacer.paused = True
            self.look.caption = f"You scored {self.score.points}. Touch any control to play again."
            best = [*self.settings.best_scores, (self.score.points, f"{datetime.now():%a %H:%M}")]
            self.settings.best_scores = sorted(best, key=lambda each: -each[0])[:BEST_KEPT]
            self.settings.save()

    def _draw_gauges(self, painter: Painter) -> None:
        width, sample, wheels = painter.size[0], self.live.latest.sample, self.live.scene.spacecraft.wheels
        headline = {
            "tour": "Touch any control to play",
            "ready": f"Get ready: {max(1, round(READY_S + 0.5 - time.monotonic() + self._stage_s))}",
            "game": f"{max(0, START_S + GAME_S - sample.t_s):.0f} s · {self.score.points} points",
            "result": f"{self.score.points} points",
        }[self.stage]
        painter.card(area := QRectF(12, 12, 370, 48))
        painter.text(area, headline, 23, bold=True, align=CENTRE)
        painter.card(QRectF(width - 192, 12, 180, 34 + 18 * len(wheels.axes)))
        painter.text(QRectF(width - 180, 16, 160, 22), "Wheels", 15, palette.MUTED)
        for index, rpm in enumerate(sample.wheel_rpm[: len(wheels.axes)]):
            painter.card(QRectF(width - 180, 42 + 18 * index, 156, 10), palette.LINE, 1.0, 5)
            painter.card(
                QRectF(width - 180, 42 + 18 * index, 156 * min(1.0, abs(rpm) / wheels.max_rpm), 10), palette.SKY, 1.0, 5
            )
        if self.stage == "result":
            painter.card(QRectF(12, 72, 370, 56 + 32 * len(self.settings.best_scores)), opacity=0.85)
            painter.text(QRectF(30, 82, 330, 30), "Best scores", 20, palette.MUTED)
            for place, (points, when) in enumerate(self.settings.best_scores):
                line = QRectF(30, 116 + 32 * place, 330, 32)
                colour = palette.YELLOW if points == self.score.points else palette.TEXT
                painter.text(line, f"{place + 1}.  {points}", 22, colour, bold=True)
                painter.text(line, when, 18, palette.MUTED, align=RIGHT)

    def keyPressEvent(self, event: QKeyEvent | None) -> None:
        leaving = Qt.KeyboardModifier.ControlModifier | Qt.KeyboardModifier.ShiftModifier
        if event and event.key() == Qt.Key.Key_Q and event.modifiers() == leaving:
            self.close()
        else:
            super().keyPressEvent(event)

    def closeEvent(self, event: QCloseEvent | None) -> None:
        if event and event.spontaneous():  # Alt+F4
            event.ignore()
            return
        self.closing.emit()
        self.live.close()
        self.view.picture.close()
        super().closeEvent(event)
