"""The main window: it lays out the present flight, and routes each action."""

from argparse import Namespace
from collections.abc import Callable
from functools import partial
from typing import TYPE_CHECKING

from PyQt6.QtCore import QByteArray, QRect, QSize, Qt
from PyQt6.QtGui import QCloseEvent, QDragEnterEvent, QDropEvent
from PyQt6.QtWidgets import QApplication, QDialog

from physics.commands.torques import Stick
from scenes.flying.control_room import ControlRoom
from scenes.flying.flights import Source
from scenes.flying.manager import FlightManager
from scenes.flying.opening import changed
from scenes.loading.loader import DEFAULT_SCENE, Options, load
from scenes.loading.resolving import LoadedScene
from scenes.runtime.user_law import UserLaw
from viewer.app.base_window import BaseWindow
from viewer.app.console_page import ConsolePage
from viewer.app.drilling import DrillDialogs
from viewer.app.files import Files
from viewer.app.flight_page import FlightPage
from viewer.app.menus import menu_bar
from viewer.app.notifier import Notifier
from viewer.app.pages import Pages
from viewer.app.teaching import Teaching
from viewer.controls.actions import PUSHES
from viewer.controls.piloting import FLIGHT_ACTIONS, TELECOMMAND_ACTIONS
from viewer.controls.sticks import Device
from viewer.dialogs.builder import Builder
from viewer.dialogs.common import TITLE_BAR_PX
from viewer.dialogs.controls import ControlsDialog
from viewer.dialogs.course import CourseDialog
from viewer.dialogs.editor import ADVICE, NOT_EDITABLE, SceneEditor
from viewer.dialogs.instructor import InstructorWindow
from viewer.dialogs.stick_set_up import SetUpOffer
from viewer.dialogs.training import AttemptsDialog
from viewer.panels.banners import NoticeBanner
from viewer.panels.base import Cockpit
from viewer.world.picture import OVERLAYS, World
from viewer.world.view import View

if TYPE_CHECKING:
    from scenes.packets.port import PacketPort

NEW_FLIGHTS = ("restart", "model_answer")  # actions that bring the flight back into sight
OUT_OF_SIGHT = "The flight is not on the screen."
PROMPT_FRAMES = 2  # after an action, every panel is refreshed in each of these
USUAL_SIZE, TITLE_BAR = QSize(1600, 940), QSize(0, TITLE_BAR_PX)
SMALLEST_SIZE, CHARTS_ABOVE_THEIR_LEAST = QSize(640, 400), QSize(0, 20)
WELCOME = "Push with {}. Fail a wheel with {}. {} changes the view, and {} shows every key."
SEEKING = "The search starts when the cloud is 10° high. {} changes the channel, and {} speeds time up."
NO_KEYS = "At the console, a command is sent only from the Commands or the Procedure tab."
OPERATING = "You reach the spacecraft only in a contact. {} skips to the next, and {} stops the clock while you think."
WELCOME_KEYS = (tuple(PUSHES), ("wheel_1",), ("next_view",), ("help",))
Actions = dict[str, Callable[[], object]]


class Window(BaseWindow):
    def __init__(
        self, world: World, source: Source, law: UserLaw | None, options: Namespace, port: "PacketPort | None" = None
    ) -> None:
        super().__init__(world, options.quality)
        self._view_size, self._pages = options.size, Pages(self.inputs, self._choose, self.act)
        self.look.view, self.look.shown = options.view or "chase", set(OVERLAYS) - set(self.settings.hidden_overlays)
        self.flights = FlightManager(law, self._show_flight, is_remote=port is not None)
        self.files = Files(self, self.flights)
        self.teaching = Teaching(self, world, self.flights, self.governor)
        self._instructor: InstructorWindow | None = None
        self._has_page, self._prompt_frames, self._wants_console = False, 0, True
        self._sticks_answered: list[Device] = []
        self.setCentralWidget(self._pages)
        self.setAcceptDrops(True)
        self.inputs.on_notice = lambda text: self.room.seat.messages.put(text)
        is_new_here = not self.settings.geometry
        self.flights.fly(source, also_record_to=options.record, warp=options.warp)
        if port:
            port.follow(lambda: self.flights.room.remote_seat if self.flights.is_flying else None)
        has_room_for_a_hint = self.room.loaded.scene.kind == "free" and not self.room.loaded.notes
        if self.flights.crashed:
            self.offer.tell("The last flight was cut off. It was recorded, so it can go on from where it stopped.")
        elif has_room_for_a_hint and self.room.loaded.scene.link.contact_limited:
            self.notice.tell(OPERATING.format(*map(self.inputs.keyboard.text, ("next_contact", "pause"))))
        elif has_room_for_a_hint and self.room.loaded.scene.flight.seeker:
            self.notice.tell(SEEKING.format(*map(self.inputs.keyboard.text, ("next_channel", "faster"))))
        elif has_room_for_a_hint and is_new_here:
            self.notice.tell(WELCOME.format(*map(self.inputs.keyboard.row, WELCOME_KEYS)))
        self._take_place()
        if getattr(options, "menu", False):
            self._pages.toggle_start_screen()

    def _take_place(self) -> None:
        if self._view_size and not self._is_at_console:
            self.resize(self.minimumSizeHint() + CHARTS_ABOVE_THEIR_LEAST)
            return
        self.setMinimumSize(SMALLEST_SIZE)
        if not self.restoreGeometry(QByteArray.fromHex(self.settings.geometry.encode())) and (screen := self.screen()):
            self.resize(screen.availableSize().boundedTo(USUAL_SIZE) - TITLE_BAR)

    def _show_flight(self, room: ControlRoom) -> None:
        """If it fails, the last flight is still on the screen, or is put back there."""
        last = self.room if self._has_page else None
        try:
            self._replace_page(room)
            if room.loaded.own_file:
                self.settings.remember_scene(room.loaded.own_file)
            if self.drill and not (room.seat.is_model_answer or room.is_replay):
                self.drill.brief()
        except Exception:
            if last and self.room is not last:
                self._replace_page(last)
            raise

    def _replace_page(self, room: ControlRoom) -> None:
        room.hold(OUT_OF_SIGHT, True)
        view, caption = View(self.world, room.seat, self.look), self.look.caption
        cockpit, notice = Cockpit(room.seat, view, self.inputs, self.act), NoticeBanner()
        offers = (
            NoticeBanner("Resume", self._resume),
            SetUpOffer(self.inputs, self._sticks_answered),
            NoticeBanner("Start again with it", self._limit_link),
        )
        try:
            self.look.caption = ""
            view.rehearse()
            has_console = self._wants_console and room.seat.scene.link.contact_limited and not room.tour
            page = (ConsolePage if has_console else FlightPage)(cockpit, [*offers, notice])
        except BaseException:
            self.look.caption = caption
            view.picture.close()
            raise
        instructors_place = self._instructor.geometry() if self._instructor else None
        self._clear_page()
        self.room, self.view, self.page, self._cockpit = room, view, page, cockpit
        self.notice, (self.offer, self.stick_offer, self.offer_console) = notice, offers
        self.drill = DrillDialogs(page, cockpit, room, room.examination) if room.examination else None
        self._notifier = Notifier(page, room, notice)
        self._put_up_page()
        if instructors_place:
            self._show_instructor(instructors_place)

    def _put_up_page(self) -> None:
        self.view.picked.connect(lambda *place: self._edit().target.place_vent(*place))
        if self._view_size and not self._is_at_console:
            self.view.setFixedSize(*self._view_size)
        self._pages.show_flight(self.page)
        self._make_menus()
        self.setWindowTitle(f"{self.room.seat.scene.title} – Ashwatch")
        self._has_page, self._prompt_frames = True, PROMPT_FRAMES
        self.setFocus()

    def _clear_page(self) -> None:
        if self._has_page:
            self._has_page = False
            for dialog in self.page.findChildren(QDialog):
                dialog.close()
            self.view.picture.close()

    def _make_menus(self) -> None:
        self._legends_shown = self.inputs.keyboard.legends.changes
        self.setMenuBar(menu_bar(self._cockpit, self.look, self.governor))

    def respond(self, actions: list[str], elapsed_s: float) -> None:
        for name in actions:
            self.act(name)
        if not self._has_page:
            return
        self.room.hold(OUT_OF_SIGHT, not self.page.isVisible() or not self.view.has_shown)
        self.room.seat.hold_stick(Stick() if self._is_at_console else Stick.model_validate(self.inputs.deflection()))
        self.room.attend(elapsed_s)
        self.teaching.attend()
        if self.drill:
            self.drill.debrief_if_due()
        self._notifier.pass_on()
        self.stick_offer.look_for_sticks()
        if self._legends_shown != self.inputs.keyboard.legends.changes and not QApplication.activePopupWidget():
            self._make_menus()
        self.page.refresh(at_once=self._prompt_frames > 0)
        self._prompt_frames -= 1

    def act(self, name: str) -> None:
        self._prompt_frames = PROMPT_FRAMES
        if action := self._window_actions().get(name):
            action()
        elif action := self._flight_actions().get(name):
            is_in_sight = self.page.isVisible() or name in NEW_FLIGHTS
            if is_in_sight and self.room.seat.may_act():
                with self.files.complaints():
                    action()

    def _flight_actions(self) -> Actions:
        """Those that move the flight, so they wait while it is frozen or out of sight."""
        actions: Actions = {name: partial(action, self.room.seat) for name, action in FLIGHT_ACTIONS.items()}
        actions["restart"] = self.flights.restart
        if self._is_at_console:  # a stray key must not send a command
            actions |= dict.fromkeys(TELECOMMAND_ACTIONS, partial(self.notice.tell, NO_KEYS))
        if tour := self.room.tour:
            actions |= {"tour_next": tour.next, "tour_back": tour.back, "take_controls": tour.let_go_or_resume}
        if self.drill:
            actions |= {"briefing": self.drill.brief, "model_answer": self.flights.fly_model_answer}
        return actions

    def _window_actions(self) -> Actions:
        actions: Actions = {
            "next_view": self.view.next_view,
            "console": self._toggle_console,
            "course": lambda: CourseDialog(self, self.settings, self.flights).show(),
            "next_channel": self.view.next_channel,
            "save_still": lambda: self.files.save_still(self.view.still()),
            "full_screen": lambda: self.setWindowState(self.windowState() ^ Qt.WindowState.WindowFullScreen),
            "picture_only": self._pages.toggle_panels,
            "save_report": self.files.ask_to_save_report,
            "save_design": self.files.ask_to_save_design,
            "start_screen": self._pages.toggle_start_screen,
            "open": self.files.ask_to_open,
            "paste": lambda: self.files.take(clipboard.mimeData() if (clipboard := QApplication.clipboard()) else None),
            "edit_scene": self._edit,
            "build_spacecraft": self._build,
            "save_recording": self.files.ask_to_save_recording,
            "instructor": self._show_instructor,
            "classroom": self.teaching.show,
            "attempts": lambda: AttemptsDialog(self).show(),
            "controls": self._rebind,
            "help": self._pages.toggle_help,
            "quit": self.close,
        }
        if self.drill:
            actions["debrief"] = self.drill.debrief
        return actions

    @property
    def _is_at_console(self) -> bool:
        return isinstance(self.page, ConsolePage)

    def _toggle_console(self) -> None:
        """The console needs a limited link, which a free flight can start again with."""
        if self.room.seat.scene.link.contact_limited:
            self._wants_console = not self._is_at_console
            self._replace_page(self.room)
        elif self.room.loaded.scene.kind == "free":
            self.offer_console.tell("The console is for a link that works only in contact. This scene can have one.")
        else:
            self.notice.tell("The console is for a link that works only in contact, as in the later drills.")

    def _limit_link(self) -> None:
        self._wants_console = True
        with self.files.complaints():
            self.flights.fly_chosen(changed(self.room.loaded, Options(settings=["link.contact_limited=true"])))

    def _choose(self, name: str) -> None:
        with self.files.complaints():
            self.flights.choose(name)

    def _resume(self) -> None:
        with self.files.complaints():
            self.flights.resume()
            self.notice.tell(
                f"This is where it stopped. Press {self.inputs.keyboard.text('pause') or 'Pause'} to fly on."
            )

    def _editable(self) -> LoadedScene:
        loaded = self.room.loaded
        return loaded if loaded.scene.kind in ("free", "study") else load(DEFAULT_SCENE, Options())

    def _build(self) -> None:
        if builder := next((each for each in self.findChildren(Builder) if each.isVisible() or each.is_edited), None):
            builder.review()
        builder = builder or Builder(self, self.world, self._editable(), self.flights.fly_chosen)
        builder.raise_()
        builder.show()

    def _edit(self) -> SceneEditor:
        editor = next((each for each in self.findChildren(SceneEditor) if each.isVisible()), None)
        if editor is None:
            loaded = self._editable()
            editor = SceneEditor(
                self, loaded, self.flights.fly_chosen, ADVICE if loaded is self.room.loaded else NOT_EDITABLE
            )
        editor.raise_()
        editor.show()
        return editor

    def _show_instructor(self, place: QRect | None = None) -> None:
        if self._instructor is None:
            self._instructor = InstructorWindow(self.page, self._cockpit, self.room)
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
        self.teaching.close()
        self.flights.land()
        for builder in self.findChildren(Builder):  # it holds meshes, which must go before the context does
            builder.reject()
        self._clear_page()
        self.files.finish()
        super().closeEvent(event)
