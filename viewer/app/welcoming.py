"""Shows a newcomer the lessons of the first flight, in terms of the keys or the pad in their hands."""

from scenes.flying.coaching import TASKS, Coach, Lesson
from scenes.flying.control_room import ControlRoom
from scenes.flying.manager import FlightManager
from scenes.languages import phrase, tr
from scenes.loading.loader import FIRST_FLIGHT
from viewer.app.page import Page
from viewer.controls.inputs import Inputs
from viewer.panels.visitor import AIMS, VisitorBar
from viewer.world.view import View

LESSONS = {  # its words, the action that it asks for, and the buttons that it lights
    "push": (
        phrase("Etna is erupting, and your satellite is watching the ash.\nGive it a push: {control}"),
        "",
        "push",
    ),
    "pushed": (phrase("Your push turns it. Wheels inside spin up, and turn it back to the ash."), "", None),
    "sun": (phrase("Give it a new job.\nPoint its solar cells at the Sun: {control}"), "mode_sun", "aim"),
    "turning": (phrase("It turns by its wheels alone, with no fuel. The camera leaves the ash."), "", None),
    "ash": (phrase("Now send the camera back to the ash: {control}"), "mode_target", "aim"),
    "returning": (phrase("Watch the camera's picture, in the corner."), "", None),
    "fail": (phrase("These are its four wheels.\nBreak one: {control}"), "wheel_1", "wheels"),
    "failed": (
        phrase("The wheel has seized, with a jolt. The satellite notices, and carries on with the others."),
        "",
        None,
    ),
    "done": (
        phrase(
            "You have flown a satellite!\n{scenes} opens the game, tours and more. {layout} shows every instrument."
        ),
        "",
        None,
    ),
}
BUTTONS = {"mode_sun": AIMS["sun"][1], "mode_target": AIMS["target"][1], "wheel_1": "1 ✓"}
VIEWS = {"fail": "cutaway", "done": "chase"}


def _control(inputs: Inputs, action: str, has_bar: bool) -> str:
    """Of the pad or stick too, if there is one."""
    device, keys = inputs.device_in_hand, inputs.keyboard
    if action:
        ways = [tr("press the key {key}", key=keys.text(action))] * bool(keys.text(action))
        ways += [tr("click “{button}”", button=tr(BUTTONS[action]))] * has_bar
        button = device and device.layout.buttons.get(action)
        return tr(", or ").join([*ways, *([device.button_name(button)] if device and button else [])]) + "."
    ways = [tr("hold {one} or {other}", one=keys.row(("pitch_up",)), other=keys.row(("pitch_down",)))]
    ways += [tr("hold the button “{button}”", button="↑")] * has_bar
    return tr(", or ").join([*ways, *([tr("move the stick")] if device and device.layout.axes else [])]) + "."


class Welcome:
    def __init__(self, inputs: Inputs, flights: FlightManager, is_bare: bool) -> None:
        """Only a bare `ashwatch` takes the lessons up where they were left."""
        self._inputs, self._flights, self._is_bare = inputs, flights, is_bare
        self.coach: Coach | None = None  # while there are lessons
        self._shown: tuple[Lesson | None, Page] | None = None

    @property
    def task(self) -> int:
        """That which is still to do, or 0."""
        lesson = self.coach and self.coach.lesson
        return lesson.task if lesson and lesson.name != "done" else 0

    def greet(self, room: ControlRoom, view: View) -> None:
        """Each new flight. Choosing another in place of the first flight ends its lessons."""
        settings, is_first_flight = self._inputs.settings, room.loaded.built_in == FIRST_FLIGHT and not room.is_replay
        if (self.coach or self._is_bare) and not is_first_flight:
            settings.first_flight_task = 0
        task = settings.first_flight_task if self._is_bare else self.task
        self._is_bare, self._shown = False, None  # or the last page would keep its flight alive
        self.coach = Coach(task or 1) if is_first_flight else None
        if is_first_flight:
            view.show_view("chase")

    def attend(self, page: Page, elapsed_s: float) -> None:
        if not (self.coach and page.isVisible()):
            return
        seat, settings = self._flights.room.seat, self._inputs.settings
        self.coach.attend(seat.latest, elapsed_s * (not seat.is_paused))
        self._show(page, self.coach.lesson)
        settings.first_flight_task = settings.first_flight_task and self.task
        if self.coach.lesson is None:
            self.coach = None
        elif self.coach.needs_a_fresh_start(seat.latest) and not seat.is_frozen:
            self._flights.restart()
            self._flights.room.seat.messages.put(tr("Back to the start of the pass"))

    def _show(self, page: Page, lesson: Lesson | None) -> None:
        text, action, lit = LESSONS[lesson.name] if lesson else ("", "", None)
        key_of = self._inputs.controls_text
        keys = {"scenes": key_of("start_screen") or tr("Scenes"), "layout": key_of("layout") or tr("All instruments")}
        count = f"{lesson.task}/{TASKS}   " if lesson and lit else ""
        control = _control(self._inputs, action, "bar" in page.panels)
        page.view.look.caption = count + tr(text, control=control, **keys) if lesson else ""
        if self._shown != (lesson, page):
            self._shown = lesson, page
            if lesson and lesson.name in VIEWS:
                page.view.show_view(VIEWS[lesson.name])
            if isinstance(bar := page.panels.get("bar"), VisitorBar):
                bar.teach(lit, lesson is not None)
