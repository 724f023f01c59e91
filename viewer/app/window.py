"""The main window: it lays out the present flight, and routes each action."""

from argparse import Namespace
from collections.abc import Callable
from functools import partial
from typing import TYPE_CHECKING

from PyQt6.QtCore import QRect, QSize, Qt
from PyQt6.QtGui import QCloseEvent, QDragEnterEvent, QDropEvent
from PyQt6.QtWidgets import QApplication, QDialog, QWidget

from physics.commands.torques import Stick
from scenes.flying.control_room import ControlRoom
from scenes.flying.flights import Source
from scenes.flying.manager import FlightManager
from scenes.flying.opening import changed
from scenes.languages import tr
from scenes.languages.terms import title_text
from scenes.loading.loader import Options
from scenes.runtime.user_law import UserLaw
from viewer.app.base_window import BaseWindow
from viewer.app.console_page import ConsolePage
from viewer.app.drilling import DrillDialogs
from viewer.app.editors import Editors
from viewer.app.files import Files
from viewer.app.flight_page import FlightPage
from viewer.app.menus import menu_bar
from viewer.app.notifier import Notifier
from viewer.app.page import Page
from viewer.app.pages import Pages
from viewer.app.placing import remember_place, take_place
from viewer.app.returning import keep_card, left_off, take_up
from viewer.app.simple_page import SimplePage
from viewer.app.teaching import Teaching
from viewer.app.walkthroughs import Walkthroughs
from viewer.app.welcoming import Welcome
from viewer.common.cards import GAME
from viewer.controls.inputs import Press
from viewer.controls.piloting import FLIGHT_ACTIONS, TELECOMMAND_ACTIONS
from viewer.controls.sticks import Device
from viewer.dialogs.common import change_language
from viewer.dialogs.controls import ControlsDialog
from viewer.dialogs.course import CourseDialog
from viewer.dialogs.instructor import InstructorWindow
from viewer.dialogs.stick_set_up import SetUpOffer
from viewer.dialogs.training import AttemptsDialog
from viewer.game.page import GamePage
from viewer.panels.banners import NoticeBanner
from viewer.panels.base import Cockpit
from viewer.world.look import OVERLAYS
from viewer.world.picture import World
from viewer.world.view import View

if TYPE_CHECKING:
    from scenes.packets.port import PacketPort

NEW_FLIGHTS = ("restart", "model_answer")  # actions that bring the flight back into sight
BESIDE_THE_GAME = ("start_screen", "mute", "full_screen", "quit")  # keys that still work during it
OUT_OF_SIGHT = "The flight is not on the screen."
PROMPT_FRAMES = 2  # after an action, every panel is refreshed in each of these
CHARTS_ABOVE_THEIR_LEAST = QSize(0, 20)
CAPTION_PX = {False: 17, True: 21}  # in the full layout, and in the simple one
NO_KEYS = "At the console, a command is sent only from the Commands or the Procedure tab."
Actions = dict[str, Callable[[], object]]


def _has_console(room: ControlRoom) -> bool:
    return room.seat.scene.link.contact_limited and not room.tour


def _needs_instruments(room: ControlRoom) -> bool:
    """Whatever layout the user would like."""
    return room.seat.scene.drill is not None or _has_console(room)


class Window(BaseWindow):
    def __init__(
        self, world: World, source: Source, law: UserLaw | None, options: Namespace, port: "PacketPort | None" = None
    ) -> None:
        super().__init__(world, options)
        self._view_size, self._pages = options.size, Pages(self.inputs, self.choose, self._speak, self.act)
        self.look.view, self.look.shown = options.view or "chase", set(OVERLAYS) - set(self.settings.hidden_overlays)
        self.flights = FlightManager(law, self._show_flight, is_remote=port is not None)
        self.files = Files(self, self.flights)
        self.teaching = Teaching(self, world, self.flights, self.governor)
        self.walkthroughs = Walkthroughs(self.flights, self.files)
        self.editors = Editors(self, world, self.flights, self.files)
        self._instructor: InstructorWindow | None = None
        self._has_page, self._prompt_frames, self._wants_console = False, 0, True
        self._sticks_answered: list[Device] = []
        self.setCentralWidget(self._pages)
        self.setAcceptDrops(True)
        self.inputs.on_notice = lambda text: self.room.seat.messages.put(text)
        is_bare = getattr(options, "is_bare", False)
        if is_bare and self.settings.is_simple is None:
            self.settings.is_simple = True
        self.welcome = Welcome(self.inputs, self.flights, is_bare)
        self.flights.fly(source, also_record_to=options.record, warp=options.warp)
        if port:
            port.follow(lambda: self.flights.room.remote_seat if self.flights.is_flying else None)
        if self.flights.crashed:
            self.offer.tell("The last flight was cut off. It was recorded, so it can go on from where it stopped.")
        elif not self.welcome.coach:
            self._notifier.give_a_hint(self.inputs.keyboard, is_new_here=not self.settings.left_off.recording)
        is_returning = getattr(options, "is_returning", False)
        if is_returning:
            take_up(self.settings.left_off, self.flights, self.view, self.notice, self.inputs.keyboard)
        if self._view_size and not self._is_at_console:
            self.resize(self.minimumSizeHint() + CHARTS_ABOVE_THEIR_LEAST * isinstance(self.page, FlightPage))
        else:
            take_place(self, self.settings)
        if getattr(options, "menu", False) or (is_returning and self.settings.left_off.at_start_screen):
            self._pages.show_start_screen()

    def _show_flight(self, room: ControlRoom) -> None:
        """If it fails, the last flight is still on the screen, or is put back there."""
        last = self.room if self._has_page else None
        self.editors.leave_the_flight()
        try:
            self._replace_page(room)
            self.walkthroughs.abandon()
            self.welcome.greet(room, self.view)
            if room.loaded.own_file:
                self.settings.remember_scene(room.loaded.own_file)
            if self.drill and not (room.seat.is_model_answer or room.is_replay):
                self.drill.brief()
        except Exception:
            if last and self.room is not last:
                self._replace_page(last)
            raise

    def _kind_of_page(self, room: ControlRoom) -> Callable[[Cockpit, list[QWidget]], Page]:
        if _has_console(room) and self._wants_console:
            return ConsolePage
        return SimplePage if self.settings.is_simple and not _needs_instruments(room) else FlightPage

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
            self.look.take_step(None)
            view.rehearse()
            page = self._kind_of_page(room)(cockpit, [*offers, notice])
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
        self.view.picked.connect(lambda *place: self.editors.edit_scene().target.place_vent(*place))
        if self._view_size and not self._is_at_console:
            self.view.setFixedSize(*self._view_size)
        self._end_game()
        self.look.is_simple = isinstance(self.page, SimplePage)
        self.look.caption_px = CAPTION_PX[self.look.is_simple]
        self._pages.show_flight(self.page)
        if self.room.tour:
            self.room.tour.on_step = self.page.show_step
            self.room.tour.show_again()
        self._make_menus()
        self.setWindowTitle(f"{title_text(self.room.seat.scene.title)} – Ashwatch")
        self._has_page, self._prompt_frames = True, PROMPT_FRAMES
        self.setFocus()

    def _clear_page(self) -> None:
        if self._has_page:
            self._has_page = False
            for dialog in self.page.findChildren(QDialog):
                dialog.close()
            keep_card(self.room.loaded, self.view)
            self.view.picture.close()

    def _make_menus(self) -> None:
        self._legends_shown = self.inputs.keyboard.legends.changes
        self.setMenuBar(bar := menu_bar(self._cockpit, self.look, self.governor))
        bar.setVisible(not self.look.is_simple)

    def respond(self, elapsed_s: float) -> None:
        for press in self.inputs.presses:
            if not self._is_taken(press) and press.action:
                self.act(press.action)
        if not self._has_page:
            return
        if start := self._pages.start_screen:
            start.name_buttons(self.inputs.device_in_hand)
        if self.game:
            self.game.respond([each for each in self.inputs.presses if each.action != "mute"], elapsed_s)
        self.room.hold(OUT_OF_SIGHT, not self.page.isVisible() or not self.view.has_shown)
        has_stick = self.page.isVisible() and not self._is_at_console
        self.room.seat.hold_stick(Stick.model_validate(self.inputs.deflection()) if has_stick else Stick())
        self.room.attend(elapsed_s)
        self.welcome.attend(self.page, elapsed_s)
        self.walkthroughs.attend(self.notice)
        self.teaching.attend()
        if self.drill:
            self.drill.show_what_is_due()
        self._notifier.pass_on()
        self.stick_offer.look_for_sticks()
        if self._legends_shown != self.inputs.keyboard.legends.changes and not QApplication.activePopupWidget():
            self._make_menus()
        self.page.refresh(at_once=self._prompt_frames > 0)
        self._prompt_frames -= 1

    def _is_taken(self, press: Press) -> bool:
        """By what stands in front of the flight: the start screen, the game or a briefing."""
        if start := self._pages.start_screen:
            return start.steer(press.control, press.device is None)
        if self.game:
            is_leaving = press.action == "start_screen" and not self.game.has_shutter
            return not (is_leaving if press.device else press.action in BESIDE_THE_GAME)
        return self.drill is not None and self.drill.takes(press)

    def _play_game(self) -> None:
        device = next((each.device for each in self.inputs.presses), None)
        key = self.inputs.controls_text("start_screen")
        self.game = GamePage(self.world, self.inputs, device, f"{key}: {tr('Start screen')}" * bool(key))
        self._pages.cover(self.game)
        self.inputs.presses = []

    def _end_game(self) -> None:
        if game := self.game:
            self.game = None
            game.end()

    def _toggle_start_screen(self) -> None:
        self._end_game()
        self._pages.toggle_start_screen()

    def _toggle_layout(self) -> None:
        if _needs_instruments(self.room):
            self.notice.tell("This scene needs its instruments, so it has no simple layout.")
        else:
            self.settings.is_simple = not self.settings.is_simple
            self._replace_page(self.room)

    def _speak(self, code: str) -> None:
        if change_language(self, self.settings, code):
            self._replace_page(self.room)
            self._pages.show_start_screen()

    def _write_walkthrough(self) -> None:
        self._end_game()
        self._pages.cover(None)
        self.walkthroughs.begin(self.notice)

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
            "start_screen": self._toggle_start_screen,
            "layout": self._toggle_layout,
            "mute": self.toggle_sound,
            "walkthrough": self._write_walkthrough,
            "make_tour": lambda: self.editors.make_tour(lambda: self.view, self.notice, self.settings.remember_scene),
            "open": self.files.ask_to_open,
            "paste": lambda: self.files.take(clipboard.mimeData() if (clipboard := QApplication.clipboard()) else None),
            "edit_scene": self.editors.edit_scene,
            "build_spacecraft": self.editors.build_spacecraft,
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
        if self.welcome.coach:
            actions["skip_lesson"] = self.welcome.coach.skip
        return actions

    @property
    def _is_at_console(self) -> bool:
        return isinstance(self.page, ConsolePage)

    def _toggle_console(self) -> None:
        """The console needs a limited link, which a free flight can start again with."""
        if self.room.tour:
            self.notice.tell("A tour has no console.")
        elif _has_console(self.room):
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

    def choose(self, name: str) -> None:
        """A card of the start screen."""
        with self.files.complaints():
            self._play_game() if name == GAME else self.flights.choose(name)

    def _resume(self) -> None:
        with self.files.complaints():
            self.flights.resume()
            self.notice.tell(
                f"This is where it stopped. Press {self.inputs.keyboard.text('pause') or 'Pause'} to fly on."
            )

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
            remember_place(self, self.settings)
        if self.flights.is_flying:
            self.settings.left_off = left_off(self.flights, self.look.view, not self.page.isVisible())
        self._pages.remember_layout()
        self.teaching.close()
        self.walkthroughs.close()
        self._end_game()
        self.editors.close()
        self.flights.land()
        self._clear_page()
        self.files.finish()
        super().closeEvent(event)
