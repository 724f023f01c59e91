"""A page is a list of tables, plots, galleries and paragraphs."""

import base64
import io
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from pathlib import Path
from typing import Any, NamedTuple

import matplotlib
from cycler import cycler
from jinja2 import Environment, FileSystemLoader
from matplotlib.figure import Figure

from scenes.common.files import write_whole
from viewer import palette

STYLE: dict[Any, Any] = {
    **dict.fromkeys(("figure.facecolor", "axes.facecolor", "savefig.facecolor"), palette.PANEL),
    **dict.fromkeys(("text.color", "axes.labelcolor", "xtick.color", "ytick.color"), palette.MUTED),
    **dict.fromkeys(("axes.edgecolor", "grid.color"), palette.LINE),
    "axes.prop_cycle": cycler(color=palette.SERIES),
    "axes.grid": True,
    "axes.axisbelow": True,
    "lines.linewidth": 1.1,
    "legend.frameon": False,
    "lines.markersize": 8,
    "font.size": 9,
    "figure.constrained_layout.w_pad": 0.12,  # a browser may set the labels in a wider font
    "text.parse_math": False,
    "axes.formatter.use_mathtext": False,
    "svg.fonttype": "none",
}
TEMPLATES = Environment(loader=FileSystemLoader(Path(__file__).parent / "templates"), autoescape=True)


class Table(NamedTuple):
    title: str
    heads: Sequence[str]
    rows: Sequence[Sequence[str]]


class Plot(NamedTuple):
    title: str
    image: str


class Gallery(NamedTuple):
    title: str
    pictures: Sequence[tuple[str, str]]  # a caption, and a JPEG in Base64


class Page:
    def __init__(self, title: str, *paragraphs: str) -> None:
        self._title, self._paragraphs = title, paragraphs
        self.parts: list[Table | Plot | Gallery] = []

    @contextmanager
    def plot(
        self, title: str, height_in: float = 2.5, rows: int = 1, columns: int = 1, **options: Any
    ) -> Iterator[Any]:
        """Yields the axes to draw on."""
        with matplotlib.rc_context(STYLE):
            figure, image = Figure(figsize=(10, height_in), layout="constrained"), io.BytesIO()
            yield figure.subplots(rows, columns, **options)
            for axes in figure.axes:
                if axes.get_legend_handles_labels()[0]:
                    axes.legend(loc="upper left", bbox_to_anchor=(1, 1))
            figure.savefig(image, format="svg", metadata=dict.fromkeys(("Date", "Creator", "Format", "Type")))
        self.parts.append(Plot(title, base64.b64encode(image.getvalue()).decode()))

    def write(self, path: Path) -> None:
        page = TEMPLATES.get_template("page.html")
        write_whole(
            path, page.render(title=self._title, paragraphs=self._paragraphs, parts=self.parts, palette=palette)
        )


def logarithmic(axes: Any, which: str = "y") -> None:
    getattr(axes, f"set_{which}scale")("log")
    axis = getattr(axes, f"{which}axis")
    axis.set_major_formatter("{x:g}")
    axis.set_minor_formatter("")


def requirement_line(axes: Any, limit: float | None) -> None:
    if limit:
        axes.axhline(limit, color=palette.TEXT, linestyle="--", label="requirement")
