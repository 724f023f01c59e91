"""A drill's objectives, limits and hints."""

from physics.commands.notes import TakeHint
from scenes.schema.training import Objective
from scenes.snapshot import Snapshot
from scenes.training.marks import Mark
from viewer.common.words import clock
from viewer.panels.base import Cockpit, Panel
from viewer.widgets import button, column, label, row


def _progress(objective: Objective, mark: Mark, t_s: float) -> str:
    if mark.reached_s is not None:
        return f"☑ {objective.text}"
    if mark.since_s is None:
        return f"☐ {objective.text}"
    return f"☐ {objective.text} ({t_s - mark.since_s:.0f} of {objective.for_s:g} s)"


class DrillPanel(Panel):
    def __init__(self, cockpit: Cockpit) -> None:
        super().__init__(cockpit)
        self._heading = label(role="heading")
        self._lines = label(wraps=True)
        self._hints = label(role="muted", wraps=True)
        self._hint = button("Hint", lambda: cockpit.send(TakeHint()), "A hint costs points.", small=True)
        self._debrief = button("Debrief", lambda: cockpit.act("debrief"), small=True)
        briefing = button("Briefing", lambda: cockpit.act("briefing"), small=True)
        self.setLayout(
            column(row(self._heading, None, briefing, self._hint, self._debrief), self._lines, self._hints, margin=4)
        )

    def refresh(self, now: Snapshot) -> None:
        drill, marks = self.scene.drill, now.marks
        if not (drill and marks):
            return
        is_over, taken = marks.ended_s is not None, len(marks.hints_s)
        flown = "MODEL ANSWER" if self.live.is_model_answer else "DRILL"
        left = clock(self.scene.time.duration_s - now.t_s)
        self._heading.setText("DRILL OVER" if is_over else f"{flown}, {left} LEFT")
        lines = [_progress(*each, now.t_s) for each in zip(drill.objectives, marks.objectives, strict=True)]
        lines += [
            f"{'Limit:' if mark.reached_s is None else '✕ Broken:'} {each.text}"
            for each, mark in zip(drill.limits, marks.limits, strict=True)
        ]
        self._lines.setText("\n".join(lines))
        self._hints.setText("\n".join(each.text for each in drill.hints[:taken]))
        self._hints.setVisible(taken > 0)
        self._hint.setVisible(not is_over and taken < len(drill.hints))
        if taken < len(drill.hints):
            self._hint.setText(f"Hint, −{drill.hints[taken].cost:g}")
        self._debrief.setVisible(is_over)
