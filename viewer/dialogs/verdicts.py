"""What `design` says of a spacecraft, in brief: its troubles first, then every need."""

import math
from html import escape

from PyQt6.QtCore import Qt
from PyQt6.QtWidgets import QLabel

from scenes.analysis.endurance import power_budget
from scenes.assembly.capability import Capability
from scenes.loading.needs import Need, needs_of
from scenes.schema.scene import Scene
from viewer import palette
from viewer.common.words import ACTUATIONS, capitalised, figure, long_span


def _coloured(text: str, colour: str) -> str:
    return f'<span style="color: {colour}">{escape(text)}</span>'


def _row(need: Need) -> str:
    mark = _coloured("✓", palette.GOOD) if need.is_met else _coloured("▲", palette.CAUTION)
    available = figure(need.available) if math.isfinite(need.available) else "enough"
    cell = '<td align="right" style="padding-left: 8px"><nobr>{}</nobr></td>'
    figures = "".join(map(cell.format, (figure(need.needed), available)))
    return f"<tr><td>{mark}</td><td>{_coloured(need.name, palette.MUTED)}</td>{figures}</tr>"


class Verdicts(QLabel):
    """It is rich text, and holds none of the user's."""

    def __init__(self) -> None:
        super().__init__()
        self.setTextFormat(Qt.TextFormat.RichText)
        self.setAlignment(Qt.AlignmentFlag.AlignTop)
        self.setWordWrap(True)

    def judge(self, scene: Scene) -> None:
        power, needs = power_budget(scene), needs_of(scene)
        attitude, best_w = max(power.collected_w.items(), key=lambda each: each[1])
        can = Capability(scene)
        lifetime_s = can.lifetime_s(scene.environment, can.tumbling_area_m2)
        troubles = [each.trouble for each in needs if not each.is_met]
        if best_w < power.load_w and not troubles:
            troubles.append("it draws more than it collects, so a longer flight will drain the battery")
        lines = [_coloured(f"▲ {capitalised(each)}.", palette.CAUTION) for each in troubles]
        lines += [
            f"It points with {ACTUATIONS[scene.actuation.name.lower()]}.",
            f"It draws {figure(power.load_w)} W, and collects {figure(best_w)} W {attitude}.",
            f"Its orbit lasts {long_span(lifetime_s)}, if it tumbles.",
        ]
        heads = '<tr><td></td><td></td><th align="right">Needs</th><th align="right">Has</th></tr>'
        self.setText(
            f'{"<br>".join(lines)}<table cellspacing="3" width="100%">{heads}{"".join(map(_row, needs))}</table>'
        )
