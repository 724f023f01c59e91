"""The main window: it holds one flight at a time, and routes each action."""

import secrets
import time
from argparse import Namespace
from collections.abc import Callable
from dataclasses import replace
from functools import partial
from pathlib import Path

from PyQt6.QtCore import QByteArray, QRect, QSize, Qt
from PyQt6.QtGui import QCloseEvent, QDragEnterEvent, QDropEvent
from PyQt6.QtWidgets import QApplication, QDialog

from scenes.common.errors import BadInput
from scenes.flying.live import FROZEN, LiveFlight
from scenes.loading.loader import DEFAULT_SCENE, Options, load
from scenes.loading.resolving import LoadedScene
from scenes.results.recording import Recording, read_recording
from scenes.runtime.user_law import UserLaw
from viewer.app.base_window import BaseWindow
from viewer.app.drilling import Examination
from viewer.app.files import Files
from viewer.app.flight_page import FlightPage
from viewer.app.menus import menu_bar
from viewer.app.notifier import Notifier
from viewer.app.pages import Pages
from viewer.common.storage import AutomaticRecording, take_crashed_recording
from viewer.controls.piloting import FLIGHT_ACTIONS, Hand
from viewer.dialogs.controls import ControlsDialog
from viewer.dialogs.editor import ADVICE, NOT_EDITABLE, SceneEditor
from viewer.dialogs.instructor import InstructorWindow
from viewer.dialogs.training import AttemptsDialog
from viewer.panels.banners import NoticeBanner
from viewer.panels.base import Cockpit
from viewer.world.picture import OVERLAYS, World
from viewer.world.view import View

MARK_EVERY_S, MODEL_ANSWER_WARP = 2.0, 5.0
NEW_FLIGHTS = ("restart", "model_answer")  # actions that bring the flight back into sight
PROMPT_FRAMES = 2  # after an action, every panel is refreshed in each of these
USUAL_SIZE, TITLE_BAR = QSize(1600, 940), QSize(0, 32)
WELCOME = "Push with W A S D Q E. Fail a wheel with F5. V changes the view, and H shows every key."
Actions = dict[str, Callable[[], object]]


def _reseeded(loaded: LoadedScene) -> LoadedScene:
    """Each attempt at a drill has its own seed, so that its fault cannot be learnt by heart."""
    if loaded.scene.drill is None:
        return loaded
    return replace(loaded, scene=loaded.scene.model_copy(update={"seed": secrets.randbelow(10**6)}))


class Window(BaseWindow):
    def __init__(self, world: World, source: LoadedScene | Recording, law: UserLaw | None, options: Namespace) -> None:
        super().__init__(world, options.quality)
        self._law, self._view_size, self._pages = law, options.size, Pages(self.settings, self._choose, self.act)
        self.look.view, self.look.shown = options.view or "chase", set(OVERLAYS) - set(self.settings.hidden_overlays)
        self.files = Files(self, lambda: self.live, self._fly_chosen)
        self._instructor: InstructorWindow | None = None
        self._is_flying = False
        self._marked_s, self._marked_tick, self._prompt_frames = 0.0, 0, 0
        self.setCentralWidget(self._pages)
        self.setAcceptDrops(True)
        self.inputs.on_notice = lambda text: self.live.messages.put(text)
        crashed, is_new_here = take_crashed_recording(), not self.settings.geometry
        self.fly(source, also_record_to=options.record, warp=options.warp)
        if crashed:
            self._crashed = crashed
            self.offer.tell("The last flight was cut off. It was recorded, so it can go on from where it stopped.")
        elif is_new_here and self.live.scene.kind == "free" and not self.live.loaded.notes:
            self.notice.tell(WELCOME)
        is_sized = self._view_size or self.restoreGeometry(QByteArray.fromHex(self.settings.geometry.encode()))
        if not is_sized and (screen := self.screen()):
            self.resize(screen.availableSize().boundedTo(USUAL_SIZE) - TITLE_BAR)
        if getattr(options, "menu", False):
            self._pages.toggle_start_screen()

    def fly(
        self,
        source: LoadedScene | Recording,
        also_record_to: Path | None = None,
        warp: float | None = None,
        model_answer: bool = False,
    ) -> None:
        """The present flight goes on if the new one is refused."""
        if self._is_flying and self.live.is_frozen:
            raise BadInput(FROZEN)
        recording = AutomaticRecording()
        try:
            live = LiveFlight(source, self._law, [recording.path, *filter(None, [also_record_to])], model_answer)
        except BaseException:
            recording.release()
            raise
        instructors_place = self._instructor.geometry() if self._instructor else None
        self._land()
        live.pacer.is_held = True
        live.pacer.start()
        self.live, self._recording, self._hand, self._is_flying = live, recording, Hand(live), True
        self.look.caption = ""
        if live.loaded.own_file:
            self.settings.remember_scene(live.loaded.own_file)
        self._build_page()
        if instructors_place:
            self._show_instructor(instructors_place)
        was_examined = isinstance(source, Recording) and source.results is not None
        self.examination = Examination(self.page, self._cockpit, was_examined) if live.scene.drill else None
        if self.examination and not (model_answer or live.is_replay):
            self.examination.brief()
        self._notifier = Notifier(self.page, live, self.notice)
        live.set_warp(warp or (MODEL_ANSWER_WARP if model_answer else 1.0))

    def _build_page(self) -> None:
        live = self.live
        self.view = View(self.world, live, self.look)
        self._cockpit = Cockpit(live, self.view, self.inputs, self.act)
        self.notice = NoticeBanner()
        self.offer = NoticeBanner("Resume", self._resume)
        self.view.picked.connect(lambda *place: self._edit().target.place_vent(*place))
        if self._view_size:
            self.view.setFixedSize(*self._view_size)
        self.page = FlightPage(self._cockpit, [self.offer, self.notice])
        self._pages.show_flight(self.page)
        self._make_menus()
        self.setWindowTitle(f"{live.scene.title} – Ashwatch")
        self._prompt_frames = PROMPT_FRAMES
        self.setFocus()

    def _land(self) -> None:
        if not self._is_flying:
            return
        self._is_flying = False
        self.live.close()
        self._recording.release()
        for dialog in self.page.findChildren(QDialog):
            dialog.close()
        self.view.picture.close()

    def _make_menus(self) -> None:
        self.setMenuBar(menu_bar(self._cockpit, self.look, self.governor))

    def respond(self, actions: list[str], elapsed_s: float) -> None:
        for name in actions:
            self.act(name)
        if not self._is_flying:
            return
        live = self.live
        is_seen = self.page.isVisible() and not self.view.image.isNull()
        live.pacer.is_held = live.is_frozen or not is_seen
        self._hand.hold(self.inputs.deflection())
        live.predictor.keep_up(live.latest.sample)
        if self.page.tour and not live.pacer.is_held:
            self.page.tour.play(elapsed_s)
        if self.examination:
            self.examination.watch()
        if time.monotonic() - self._marked_s > MARK_EVERY_S and live.tick != self._marked_tick:
            self._marked_s, self._marked_tick = time.monotonic(), live.tick
            live.mark()
        self._notifier.pass_on()
        self.page.refresh(at_once=self._prompt_frames > 0)
        self._prompt_frames -= 1

    def act(self, name: str) -> None:
        self._prompt_frames = PROMPT_FRAMES
        if action := self._window_actions().get(name):
            action()
        elif (action := self._flight_actions().get(name)) and (self.page.isVisible() or name in NEW_FLIGHTS):
            if self.live.is_frozen:
                self.live.messages.put(FROZEN)
            else:
                action()

    def _flight_actions(self) -> Actions:
        """Those that move the flight, so they wait while it is frozen or out of sight."""
        actions: Actions = {name: partial(action, self.live) for name, action in FLIGHT_ACTIONS.items()}
        actions["restart"] = lambda: self.fly(_reseeded(self.live.loaded))
        if tour := self.page.tour:
            actions |= {"tour_next": tour.next, "tour_back": tour.back, "take_controls": tour.let_go_or_resume}
        if self.examination:
            actions["briefing"] = self.examination.brief
            actions["model_answer"] = lambda: self.fly(self.live.loaded, model_answer=True)
        return actions

    def _window_actions(self) -> Actions:
        actions: Actions = {
            "next_view": self.view.next_view,
            "save_still": lambda: self.files.save_still(self.view.still()),
            "full_screen": self.showNormal if self.isFullScreen() else self.showFullScreen,
            "picture_only": self._pages.toggle_panels,
            "save_report": self.files.ask_to_save_report,
            "save_design": self.files.ask_to_save_design,
            "start_screen": self._pages.toggle_start_screen,
            "open": self.files.ask_to_open,
            "paste": lambda: self.files.take(clipboard.mimeData() if (clipboard := QApplication.clipboard()) else None),
            "edit_scene": self._edit,
            "save_recording": self.files.ask_to_save_recording,
            "instructor": self._show_instructor,
            "attempts": lambda: AttemptsDialog(self).show(),
            "controls": self._rebind,
            "help": self._pages.toggle_help,
            "quit": self.close,
        }
        if self.examination:
            actions["debrief"] = self.examination.debrief
        return actions

    def _choose(self, name: str) -> None:
        with self.files.complaints():
            self._fly_chosen(_reseeded(load(name, Options())))

    def _fly_chosen(self, source: LoadedScene | Recording) -> None:
        """The user's own law, if there is one, goes with them to any free flight."""
        if self._law and isinstance(source, LoadedScene) and source.scene.kind == "free":
            source.scene = source.scene.with_custom_law()
        self.fly(source)

    def _resume(self) -> None:
        with self.files.complaints():
            self.fly(recording := read_recording(self._crashed))
            self.live.pacer.paused = True
            self.live.jump_to(recording.end_tick * self.live.step_s)
            self.notice.tell("This is where it stopped. Press Space to fly on.")

    def _edit(self) -> SceneEditor:
        editor = next((each for each in self.findChildren(SceneEditor) if each.isVisible()), None)
        if editor is None:
            is_editable = self.live.scene.kind in ("free", "study")
            loaded = self.live.loaded if is_editable else load(DEFAULT_SCENE, Options())
            editor = SceneEditor(self, loaded, self._fly_chosen, ADVICE if is_editable else NOT_EDITABLE)
        editor.raise_()
        editor.show()
        return editor

    def _show_instructor(self, place: QRect | None = None) -> None:
        if self._instructor is None:
            self._instructor = InstructorWindow(self.page, self._cockpit)
            self._instructor.finished.connect(lambda: setattr(self, "_instructor", None))
        if place:  # it follows to the next flight, and leaves the keys to the trainee
            self._instructor.setAttribute(Qt.WidgetAttribute.WA_ShowWithoutActivating)
            self._instructor.setGeometry(place)
        self._instructor.show()
        self._instructor.raise_()

    def _rebind(self) -> None:
        dialog = ControlsDialog(self, self.inputs)
        dialog.finished.connect(self._make_menus)
        dialog.open()

    def dragEnterEvent(self, event: QDragEnterEvent | None) -> None:
        if event:
            event.acceptProposedAction()

    def dropEvent(self, event: QDropEvent | None) -> None:
        self.files.take(event.mimeData() if event else None)

    def closeEvent(self, event: QCloseEvent | None) -> None:
        self.closing.emit()
        self.settings.hidden_overlays = sorted(set(OVERLAYS) - self.look.shown)
        if not self._view_size:
            self.settings.geometry = self.saveGeometry().toHex().data().decode()
        self._pages.remember_layout()
        self._land()
        self.files.finish()
        super().closeEvent(event)
