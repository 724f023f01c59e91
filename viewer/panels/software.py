"""The choice of estimator and controller, and the mode diagram."""

from itertools import pairwise

import numpy as np
from PyQt6.QtCore import QRectF

from physics.flight.controllers.choice import LAW_NAMES
from physics.flight.estimators.choice import Estimator
from physics.keys import names_of
from scenes.dictionary.parameters import PARAMETERS
from scenes.languages import tr
from scenes.schema.training import TRUTHFUL_ESTIMATORS
from scenes.snapshot import Snapshot
from viewer import palette
from viewer.common.words import short_mode
from viewer.panels.base import Cockpit, Panel
from viewer.widgets import Drawing, button, chooser, column, label, row, show_choice
from viewer.widgets.painter import CENTRE, Painter

GRID = (
    ("dormant", "rate_acquisition", "detumble", "attitude_acquisition"),
    ("safe", "desaturate", "nadir", "slew"),
    ("sun", "hold", "target", "scan"),
    ("idle", "manual", "spin_axis", "passive"),
)
ROUTES = (
    ("dormant", "rate_acquisition", "detumble", "attitude_acquisition", "nadir"),
    *(("nadir", mode, "nadir") for mode in ("target", "desaturate", "slew")),
    ("desaturate", "safe"),
)
PLACES = {mode: np.array([across, down]) for down, modes in enumerate(GRID) for across, mode in enumerate(modes)}


class _Diagram(Drawing):
    def __init__(self) -> None:
        super().__init__(
            124,
            "The modes, with the present one lit. Arrows are changes that the spacecraft makes by "
            "itself; it can go safe from any mode that points.",
        )
        self.mode = ""

    def draw(self, painter: Painter) -> None:
        cell, box = np.array([(painter.size[0] + 14) / 4, 34]), np.array([(painter.size[0] + 14) / 4 - 15, 19])
        for start, end in (pair for route in ROUTES for pair in pairwise(route)):
            one, way = PLACES[start] * cell + box / 2, PLACES[end] - PLACES[start]
            painter.arrow(np.array([one + way * (box / 2 + 4), one + way * (cell - box / 2 - 5)]), palette.MUTED, 1.0)
        for mode, place in PLACES.items():
            area, lit = QRectF(*(place * cell), *box), mode == self.mode
            painter.card(area, palette.ACCENT if lit else palette.RAISED, 1.0, 4)
            painter.text(area, tr(short_mode(mode)), 11, palette.BACKGROUND if lit else palette.MUTED, lit, CENTRE)


class SoftwarePanel(Panel):
    def __init__(self, cockpit: Cockpit) -> None:
        super().__init__(cockpit)
        estimators = [
            each for each in names_of(Estimator) if cockpit.may_break_things or each not in TRUTHFUL_ESTIMATORS
        ]
        has_own = self.live.law or self.scene.flight.controller == "custom"  # a playback needs no law
        controllers = [each for each in LAW_NAMES if each != "custom" or has_own]
        self._estimator = chooser(
            estimators,
            lambda name: cockpit.order("set_estimator", estimator=name),
            "The estimator: how the spacecraft works out its attitude.",
        )
        self._controller = chooser(
            controllers,
            lambda name: cockpit.order("set_controller", controller=name),
            "The controller: how it turns an error into a torque.",
        )
        self._autonomy = button(
            "Autonomy", lambda: self._toggle("autonomy"), "May the spacecraft change mode by itself?", checkable=True
        )
        self._recovery = button(
            "Fault recovery",
            lambda: self._toggle("fault_recovery"),
            "May it isolate a failed unit by itself?",
            checkable=True,
        )
        for each in (self._autonomy, self._recovery):
            each.setEnabled(self.scene.drill is None)  # a drill sets these
        for wide in (self._estimator, self._controller, self._autonomy, self._recovery):
            wide.setMinimumWidth(10)
        self._diagram = _Diagram()
        choices = row(
            column(label(tr("Estimator").upper(), "heading"), self._estimator),
            column(label(tr("Controller").upper(), "heading"), self._controller),
        )
        self.setLayout(column(choices, row(self._autonomy, self._recovery), self._diagram, None, margin=4))

    def _toggle(self, key: str) -> None:
        self.cockpit.order("set_autonomy", **{key: not getattr(self.live.latest.sample, key)})

    def refresh(self, now: Snapshot) -> None:
        sample = now.sample
        show_choice(self._estimator, PARAMETERS["estimator"].state_in(sample))
        show_choice(self._controller, PARAMETERS["controller"].state_in(sample))
        for each, name, is_on in (
            (self._autonomy, tr("Autonomy"), sample.autonomy),
            (self._recovery, tr("Fault recovery"), sample.fault_recovery),
        ):
            each.setChecked(bool(is_on))
            each.setText(f"{name}: {tr('on') if is_on else tr('off')}")
        self._diagram.mode = PARAMETERS["mode"].state_in(sample)
        self._diagram.show_if_new(self._diagram.mode)
