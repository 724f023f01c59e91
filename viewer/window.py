"""The main window: it holds one flight at a time, and routes each action."""

import secrets
import sys
import time
from argparse import Namespace
from collections.abc import Callable
from dataclasses import replace
from pathlib import Path

from PyQt6.QtCore import QByteArray, QSize
from PyQt6.QtGui import QCloseEvent, QDragEnterEvent, QDropEvent
from PyQt6.QtWidgets import QApplication, QDialog, QStackedWidget

from scenes.live import LiveFlight
from scenes.loading import DEFAULT_SCENE, Options, load
from scenes.resolving import LoadedScene
from scenes.results.recording import Recording, read_recording
from scenes.user_law import UserLaw
from viewer.controls.piloting import FLIGHT_ACTIONS, Hand
from viewer.deck import Deck
from viewer.dialogs.common import complain
from viewer.dialogs.controls import ControlsDialog
from viewer.dialogs.editor import SceneEditor
from viewer.dialogs.help import HelpCard
from viewer.dialogs.instructor import InstructorWindow
from viewer.dialogs.start import StartScreen
from viewer.dialogs.training import AttemptsDialog
from viewer.drilling import Examination
from viewer.files import Files
from viewer.menus import menu_bar
from viewer.panels.banners import NoticeBanner
from viewer.panels.base import Cockpit
from viewer.shell import Shell
from viewer.storage import AutomaticRecording, take_crashed_recording
from viewer.view import View
from viewer.world.picture import OVERLAYS, World

MARK_EVERY_S, MODEL_ANSWER_WARP = 2.0, 5.0
PROMPT_FRAMES = 2  # after an action, every panel is refreshed in each of these
USUAL_SIZE, TITLE_BAR = QSize(1600, 940), QSize(0, 32)
WELCOME = "Push with W A S D Q E. Fail a wheel with F5. V changes the view, and H shows every key."


class Window(Shell):
    def __init__(self, world: World, source: LoadedScene | Recording, law: UserLaw | None, options: Namespace) -> None:
        super().__init__(world, options.quality)
        self._law, self._view_size, self._pages = law, options.size, QStackedWidget()
        self.look.view, self.look.shown = options.view or "chase", set(OVERLAYS) - set(self.settings.hidden_overlays)
        self.files = Files(self, lambda: self.live, self.fly)
        self._help: HelpCard | None = None
        self._start: StartScreen | None = None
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
            self._toggle_start_screen()

    def fly(
        self,
        source: LoadedScene | Recording,
        also_record_to: Path | None = None,
        warp: float | None = None,
        model_answer: bool = False,
    ) -> None:
        """The present flight goes on if the new one is refused."""
        recording = AutomaticRecording()
        try:
            live = LiveFlight(source, self._law, [recording.path, *filter(None, [also_record_to])], model_answer)
        except BaseException:
            recording.release()
            raise
        self._land()
        live.pacer.is_held = True
        live.pacer.start()
        self.live, self._recording, self._hand, self._is_flying = live, recording, Hand(live), True
        self._told, self.look.caption = set[object](), ""
        self._build_deck()
        was_examined = isinstance(source, Recording) and source.results is not None
        self.examination = Examination(self.deck, self._cockpit, was_examined) if live.scene.drill else None
        if self.examination and not (model_answer or live.is_replay):
            self.examination.brief()
        if live.loaded.notes or live.scene.kind == "study":
            self.notice.tell(" ".join(live.loaded.notes) or live.scene.description)
        live.set_warp(warp or (MODEL_ANSWER_WARP if model_answer else 1.0))

    def _build_deck(self) -> None:
        live = self.live
        self.view = View(self.world, live, self.look)
        self._cockpit = Cockpit(live, self.view, self.inputs, self.act)
        self.notice = NoticeBanner()
        self.offer = NoticeBanner("Resume", self._resume)
        self.view.picked.connect(lambda *place: self._edit().place_vent(*place))
        if self._view_size:
            self.view.setFixedSize(*self._view_size)
        self.deck = Deck(self._cockpit, [self.offer, self.notice])
        self.deck.tabs.setCurrentIndex(self.settings.tab)
        self.deck.splitter.restoreState(QByteArray.fromHex(self.settings.layout.encode()))
        self._pages.setCurrentIndex(self._pages.addWidget(self.deck))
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
        self.settings.tab = self.deck.tabs.currentIndex()
        self.settings.layout = self.deck.splitter.saveState().toHex().data().decode()
        for dialog in self.deck.findChildren(QDialog):
            dialog.close()
        self.view.picture.close()
        self._pages.removeWidget(self.deck)
        self.deck.deleteLater()

    def _make_menus(self) -> None:
        self.setMenuBar(menu_bar(self._cockpit, self.look, self.governor))

    def respond(self, actions: list[str], elapsed_s: float) -> None:
        for name in actions:
            self.act(name)
        if not self._is_flying:
            return
        live = self.live
        live.pacer.is_held = self.view.image.isNull() or not self.deck.isVisible()  # the clock waits to be seen
        self._hand.hold(self.inputs.deflection())
        live.outlook.keep_up(live.latest.sample)
        if self.deck.tour and not live.pacer.is_held:
            self.deck.tour.play(elapsed_s)
        if self.examination:
            self.examination.watch()
        if time.monotonic() - self._marked_s > MARK_EVERY_S and live.tick != self._marked_tick:
            self._marked_s, self._marked_tick = time.monotonic(), live.tick
            live.mark()
        self._pass_on_news()
        self.deck.refresh(at_once=self._prompt_frames > 0)
        self._prompt_frames -= 1

    def _pass_on_news(self) -> None:
        live, halt, departed_s = self.live, self.live.latest.halt_message, self.live.flight.departed_s
        while not live.messages.empty():
            self.notice.tell(live.messages.get())
        self.notice.expire()
        for news in (
            halt and f"{halt} It is recorded: drag the timeline back, or start again.",
            departed_s is not None and f"From {departed_s:g} s this replay departs from the recording's checksums.",
            live.pacer.failure and f"The flight is paused after an error: {live.pacer.failure!r}",
        ):
            if isinstance(news, str) and news not in self._told:
                self._told.add(news)
                print(news, file=sys.stderr)
                complain(self.deck, news, "The flight")

    def act(self, name: str) -> None:
        self._prompt_frames, tour, examination = PROMPT_FRAMES, self.deck.tour, self.examination
        actions: dict[str, Callable[[], object]] = {
            "next_view": self.view.next_view,
            "restart": self._restart,
            "save_still": lambda: self.files.save_still(self.view.still()),
            "full_screen": self.showNormal if self.isFullScreen() else self.showFullScreen,
            "start_screen": self._toggle_start_screen,
            "open": self.files.ask_to_open,
            "paste": lambda: self.files.take(clipboard.mimeData() if (clipboard := QApplication.clipboard()) else None),
            "edit_scene": self._edit,
            "save_recording": self.files.ask_to_save_recording,
            "instructor": lambda: InstructorWindow(self.deck, self._cockpit).show(),
            "attempts": lambda: AttemptsDialog(self).show(),
            "controls": self._rebind,
            "help": self._toggle_help,
            "quit": self.close,
        }
        if tour:
            actions |= {"tour_next": tour.next, "tour_back": tour.back, "take_controls": tour.let_go}
        if examination:
            actions |= {"briefing": examination.brief, "debrief": examination.debrief}
            actions["model_answer"] = lambda: self.fly(self.live.loaded, model_answer=True)
        if name in FLIGHT_ACTIONS and self.deck.isVisible():
            FLIGHT_ACTIONS[name](self.live)
        elif name in actions:
            actions[name]()

    def _choose(self, name: str) -> None:
        with self.files.complaints():
            self._fly_afresh(load(name, Options()))

    def _restart(self) -> None:
        self._fly_afresh(self.live.loaded)

    def _fly_afresh(self, loaded: LoadedScene) -> None:
        """Each attempt at a drill has its own seed, so that its fault cannot be learnt by heart."""
        if loaded.scene.drill:
            loaded = replace(loaded, scene=loaded.scene.model_copy(update={"seed": secrets.randbelow(10**6)}))
        self.fly(loaded)

    def _resume(self) -> None:
        with self.files.complaints():
            self.fly(recording := read_recording(self._crashed))
            self.live.pacer.paused = True
            self.live.jump_to(recording.end_tick * self.live.step_s)
            self.notice.tell("This is where it stopped. Press Space to fly on.")

    def _edit(self) -> SceneEditor:
        def fly(loaded: LoadedScene) -> None:
            with self.files.complaints():
                self.fly(loaded)

        is_editable = self.live.scene.kind in ("free", "study")
        editor = SceneEditor(self, self.live.loaded if is_editable else load(DEFAULT_SCENE, Options()), fly)
        editor.show()
        return editor

    def _rebind(self) -> None:
        dialog = ControlsDialog(self, self.inputs)
        dialog.finished.connect(self._make_menus)
        dialog.open()

    def _toggle_help(self) -> None:
        was_shown = self._help is not None and self._help.isVisible()
        if self._help:
            self._help.deleteLater()
        self._help = HelpCard(self, self.settings.keys)
        self._help.setVisible(not was_shown)

    def _toggle_start_screen(self) -> None:
        if self._help and self._help.isVisible():
            self._help.hide()
        elif self._pages.currentWidget() is self.deck:
            if self._start is None:
                self._start = StartScreen(self._choose, self.act)
                self._pages.addWidget(self._start)
            self._pages.setCurrentWidget(self._start)
        else:
            self._pages.setCurrentWidget(self.deck)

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
        self._land()
        super().closeEvent(event)
