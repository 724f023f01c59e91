"""Shows a newcomer the lessons of the first flight, in terms of the keys or the pad in their hands."""

from scenes.flying.coaching import TASKS, Coach
from scenes.languages import phrase, tr
from scenes.snapshot import Snapshot
from viewer.app.page import Page
from viewer.controls.inputs import Inputs
from viewer.panels.visitor import VisitorBar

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
VIEWS = {"fail": "cutaway", "done": "chase"}


def _control(inputs: Inputs, action: str) -> str:
    """Of the pad or stick too, if there is one."""
    device, keys = inputs.device_in_hand, inputs.keyboard
    if action:
        ways = [tr("press {key}", key=keys.text(action))] * bool(keys.text(action))
        button = device and device.layout.buttons.get(action)
        return tr(", or ").join([*ways, *([device.button_name(button)] if device and button else [])]) + "."
    ways = [tr("hold {one} or {other}", one=keys.row(("pitch_up",)), other=keys.row(("pitch_down",)))]
    return tr(", or ").join([*ways, *([tr("move the stick")] if device and device.layout.axes else [])]) + "."


class Welcome:
    def __init__(self, inputs: Inputs, task: int) -> None:
        self.coach, self._inputs = Coach(task), inputs
        self._shown: tuple[object, Page] | None = None

    @property
    def task(self) -> int:
        """That which is still to do, or 0."""
        lesson = self.coach.lesson
        return lesson.task if lesson and lesson.name != "done" else 0

    def attend(self, page: Page, now: Snapshot, elapsed_s: float) -> None:
        self.coach.attend(now, elapsed_s)
        lesson, look = self.coach.lesson, page.view.look
        text, action, lit = LESSONS[lesson.name] if lesson else ("", "", None)
        keys = {"scenes": self._inputs.keyboard.text("start_screen"), "layout": self._inputs.keyboard.text("layout")}
        count = f"{lesson.task}/{TASKS}   " if lesson and lit else ""
        look.caption = count + tr(text, control=_control(self._inputs, action), **keys) if lesson else ""
        if self._shown != (lesson, page):
            self._shown = lesson, page
            if lesson and lesson.name in VIEWS:
                page.view.show_view(VIEWS[lesson.name])
            if isinstance(bar := page.panels.get("bar"), VisitorBar):
                bar.teach(lit, lesson is not None)
