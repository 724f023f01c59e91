"""A drill's briefing and debrief, and the list of attempts."""

from collections.abc import Callable
from functools import partial

from PyQt6.QtCore import QRectF
from PyQt6.QtGui import QMouseEvent
from PyQt6.QtWidgets import QComboBox, QLineEdit, QWidget

from scenes.common.folders import attempts_path
from scenes.flying.seat import Seat
from scenes.training.attempts import Attempt, export_attempts, read_attempts
from scenes.training.debrief import LANES, Debrief
from scenes.training.evidence import Evidence
from viewer import palette
from viewer.common.debriefing import debrief_headline, diagnosis_text, moment_text, reaction_text, rules_text
from viewer.common.words import clock, figure
from viewer.controls.actions import ACTIONS, PUSHES
from viewer.controls.keyboard import Keyboard
from viewer.dialogs.common import Dialog, ask_for_file
from viewer.widgets import Drawing, button, column, label, row, sheet
from viewer.widgets.painter import RIGHT, Painter
from viewer.widgets.plots import TimePlots
from viewer.widgets.tables import fill_table, table

LANE_PX, NAMES_PX, MOST_LEFT_OUT = 20, 84, 6
BRIEFED = (*PUSHES, "take_picture", "acknowledge")
BRIEFED_AT_THE_CONSOLE = ("next_contact", "pause", "faster", "slower", "acknowledge")


class BriefingDialog(Dialog):
    def __init__(
        self,
        parent: QWidget,
        live: Seat,
        trainee: str,
        on_start: Callable[[str], None],
        act: Callable[[str], None],
        keys: Keyboard,
    ) -> None:
        super().__init__(parent, "Briefing")
        scene, drill = live.scene, live.scene.drill
        assert drill
        self.name = QLineEdit(trainee)
        self.name.setPlaceholderText("Your name, for the list of attempts")
        self.name.setMaxLength(80)
        self.name.returnPressed.connect(self.accept)
        self.accepted.connect(lambda: on_start(self.name.text().strip()))
        points = [f"☐ {each.text}" for each in drill.objectives] + [f"Limit: {each.text}" for each in drill.limits]
        self.start = button("Start", self.accept, primary=True)
        watch = button("Watch the model answer", partial(act, "model_answer"))
        watch.setEnabled(drill.has_answer)
        briefed = BRIEFED_AT_THE_CONSOLE if scene.link.contact_limited else BRIEFED
        bound = (f"{ACTIONS[name].title.lower()} [{key}]" for name in briefed if (key := keys.text(name)))
        texts = (
            label(scene.title, "title", True),
            label(drill.briefing, wraps=True),
            label("\n".join(points), "strong", True),
            label(rules_text(scene), "muted", True),
            label(f"Your keys: {', '.join(bound)}.", "muted", True),
        )
        (page := column(*texts, None)).setSpacing(8)
        self.setLayout(column(sheet(page, 504), self.name, row(watch, None, self.start), margin=18))
        self.resize(self.sizeHint())
        self.name.setFocus()


class _Lanes(Drawing):
    def __init__(self, debrief: Debrief, on_click: Callable[[float], object]) -> None:
        super().__init__(LANE_PX * (len(LANES) + 1), "Click to jump to that moment.")
        self._debrief, self._on_click = debrief, on_click

    def _pixels_per_s(self) -> float:
        return (self.width() - NAMES_PX - 8) / max(1.0, self._debrief.ended_s)

    def draw(self, painter: Painter) -> None:
        for down, lane in enumerate(LANES):
            painter.text(QRectF(0, down * LANE_PX, NAMES_PX, LANE_PX), lane, 12, palette.MUTED)
            painter.pen(palette.LINE)
            painter.line([(x, (down + 0.5) * LANE_PX) for x in (NAMES_PX, painter.size[0] - 8)])
        for each in self._debrief.moments:
            painter.brush(palette.LANES[LANES.index(each.lane)])
            painter.circle((NAMES_PX + each.t_s * self._pixels_per_s(), (LANES.index(each.lane) + 0.5) * LANE_PX), 5.5)
        foot = QRectF(NAMES_PX, LANE_PX * len(LANES), painter.size[0] - NAMES_PX, LANE_PX)
        painter.text(foot, "0:00", 10, palette.MUTED)
        painter.text(foot, clock(self._debrief.ended_s), 10, palette.MUTED, align=RIGHT)

    def mousePressEvent(self, event: QMouseEvent | None) -> None:
        if event:
            self._on_click((event.position().x() - NAMES_PX) / self._pixels_per_s())


class DebriefDialog(Dialog):
    def __init__(
        self, parent: QWidget, live: Seat, debrief: Debrief, save: Callable[[], None], act: Callable[[str], None]
    ) -> None:
        super().__init__(parent, "Debrief")
        self.headline = label(debrief_headline(debrief), "title")
        self.moments = table(
            ("Time", "Kind", "What"), ((clock(each.t_s), each.lane, moment_text(each)) for each in debrief.moments)
        )
        self.moments.cellClicked.connect(lambda down: live.jump_to(debrief.moments[down].t_s))
        advice = label(f"{reaction_text(debrief)} Click a line to jump to that moment.", "muted")
        choices = (("Watch the model answer", "model_answer"), ("Attempts…", "attempts"), ("Try again", "restart"))
        buttons = row(
            button("Save as HTML…", save),
            None,
            *(button(text, partial(act, name)) for text, name in choices),
            button("Close", self.accept),
        )
        self.left_out = label("\n".join(debrief.left_out[:MOST_LEFT_OUT]), wraps=True)
        self.left_out.setVisible(bool(debrief.left_out))
        self.plots, self.cause = TimePlots(live.scene), label(role="strong", wraps=True)
        sides = row(column(advice, _Lanes(debrief, live.jump_to), self.moments, self.left_out))
        if evidence := debrief.evidence:
            self._show_evidence(evidence, debrief.ended_s)
            sides.insertLayout(0, column(self.cause, self.plots))
            sides.setStretch(0, 1)
            sides.setStretch(1, 1)
        self.setLayout(column(self.headline, sides, buttons, margin=16))
        self.resize(*((1160, 660) if evidence else (680, 500)))

    def _show_evidence(self, evidence: Evidence, ended_s: float) -> None:
        self.cause.setText(diagnosis_text(evidence))
        self.plots.setMinimumSize(200, 100)
        self.plots.choose(evidence.parameters)
        self.plots.show_columns(evidence.columns)
        self.plots.show_span(0.0, ended_s)
        self.plots.mark([] if evidence.began_s is None else [(evidence.began_s, evidence.began_s)], palette.WARNING)


class AttemptsDialog(Dialog):
    def __init__(self, parent: QWidget) -> None:
        super().__init__(parent, "Attempts")
        self._attempts, self._trainee = read_attempts(attempts_path()), QComboBox()
        self._trainee.addItems(["All trainees", *sorted({each.trainee for each in self._attempts})])
        self._trainee.currentIndexChanged.connect(self._fill)
        self._table = table(("Trainee", "Drill", "When (UTC)", "Score", "Reaction (s)", "Result"))
        export = button(
            "Export as CSV…",
            lambda: ask_for_file(self, "Export", lambda path: export_attempts(path, self._chosen()), "attempts.csv"),
        )
        self.setLayout(column(self._trainee, self._table, row(export, None, button("Close", self.accept)), margin=12))
        self.resize(760, 420)
        self._fill()

    def _chosen(self) -> list[Attempt]:
        return [
            each
            for each in self._attempts
            if self._trainee.currentIndex() == 0 or each.trainee == self._trainee.currentText()
        ]

    def _fill(self) -> None:
        rows = (
            (
                each.trainee,
                each.drill,
                each.utc[:16].replace("T", " "),
                figure(each.score),
                figure(each.reaction_s),
                ("passed" if each.passed else "not passed") + ", rewound" * each.rewound,
            )
            for each in reversed(self._chosen())
        )
        fill_table(self._table, rows)
