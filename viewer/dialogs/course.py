"""The drills in order, with a trainee's progress, to be flown on any spacecraft that can."""

from pathlib import Path

from PyQt6.QtWidgets import QComboBox, QProgressBar, QWidget

from scenes.common.errors import counted
from scenes.common.folders import attempts_path
from scenes.flying.manager import FlightManager
from scenes.loading.course import course
from scenes.loading.listing import fleet, list_scenes
from scenes.loading.loader import Options, load
from scenes.schema.scene import Scene
from scenes.training.attempts import Attempt, best_by_drill, read_attempts
from viewer import palette
from viewer.common.settings import Settings
from viewer.common.words import capitalised, figure
from viewer.dialogs.common import Dialog, ask_for_file, reason_for
from viewer.widgets import button, column, label, row
from viewer.widgets.tables import LiveTable

UNNAMED, USUAL = "Unnamed", "The drill's own"


def _progress(best: tuple[Attempt, int] | None) -> tuple[str, str]:
    if best is None:
        return "", palette.TEXT
    attempt, tries = best
    mark, colour = ("✓ Passed", palette.GOOD) if attempt.passed else ("Not yet", palette.CAUTION)
    return (
        f"{mark}{', rewound' * attempt.rewound}: {figure(attempt.score)} at best, {counted(tries, 'attempt')}",
        colour,
    )


class CourseDialog(Dialog):
    def __init__(self, parent: QWidget, settings: Settings, flights: FlightManager) -> None:
        super().__init__(parent, "The course")
        self._settings, self._flights, self._attempts = settings, flights, read_attempts(attempts_path())
        listings = {each.name: each for each in list_scenes()}
        self._drills = [(stage.title, listings[name]) for stage in course() for name in stage.drills]
        self.trainee, self.spacecraft, self.bar = QComboBox(), QComboBox(), QProgressBar()
        self.trainee.addItems(
            dict.fromkeys([settings.trainee or UNNAMED, *sorted(each.trainee for each in self._attempts)])
        )
        self.spacecraft.addItem(USUAL)
        if (present := flights.room.loaded.scene).kind == "free":
            self.spacecraft.addItem(f"{present.spacecraft.name}, as it is now flying", present)
        for name in fleet():
            self.spacecraft.addItem(listings[name].title.partition(":")[0], name)
        self.table, self.problem = LiveTable(["Stage", "Drill", "Progress"]), label(wraps=True)
        self.problem.setMinimumHeight(2 * self.problem.fontMetrics().height())
        self.fly = button("Fly it", self._fly, primary=True)
        own = button("From a file…", lambda: ask_for_file(self, "Open a spacecraft or a scene", self.take_file))
        foot = row(label("Spacecraft"), self.spacecraft, own, None, button("Close", self.reject), self.fly)
        self.setLayout(column(row(label("Trainee"), self.trainee, self.bar), self.table, self.problem, foot, margin=12))
        self.resize(720, 600)
        self.trainee.currentIndexChanged.connect(self._fill)
        self.table.itemSelectionChanged.connect(self._describe)
        self.table.cellDoubleClicked.connect(self._fly)
        self._fill()

    def _fill(self) -> None:
        """The first drill that is not yet passed is chosen."""
        best = best_by_drill(self._attempts, self.trainee.currentText())
        progress = [_progress(best.get(each.title)) for _, each in self._drills]
        stages = [stage for stage, _ in self._drills]
        rows = [
            (stage * (stages.index(stage) == place), each.title, progress[place][0])
            for place, (stage, each) in enumerate(self._drills)
        ]
        self.table.show_rows(rows, [colour for _, colour in progress])
        passed = [each.title in best and best[each.title][0].passed for _, each in self._drills]
        self.bar.setRange(0, len(passed))
        self.bar.setValue(sum(passed))
        self.bar.setFormat("%v of %m passed")
        self.table.selectRow(passed.index(False) if False in passed else len(passed) - 1)

    def _describe(self) -> None:
        self.fly.setEnabled((place := self.table.chosen) is not None)
        self.problem.setText("" if place is None else self._drills[place][1].description)

    def take_file(self, path: Path) -> None:
        try:
            scene = load(path, Options()).scene
        except Exception as error:
            self.problem.setText(f"▲ {reason_for(error)}")
            return
        self.spacecraft.addItem(f"{scene.spacecraft.name}, from {path.name}", scene)
        self.spacecraft.setCurrentIndex(self.spacecraft.count() - 1)

    def _fly(self) -> None:
        if (place := self.table.chosen) is None:
            return
        name, craft = self._drills[place][1].name, self.spacecraft.currentData()
        if (trainee := self.trainee.currentText()) != UNNAMED:
            self._settings.trainee = trainee
        try:
            if craft is None:
                self._flights.choose(name)
            else:
                self._flights.choose_on(name, craft if isinstance(craft, Scene) else load(craft, Options()).scene)
        except Exception as error:
            self.problem.setText(f"▲ {capitalised(reason_for(error).rpartition('.toml: drill: ')[2])}")
        else:
            self.accept()
