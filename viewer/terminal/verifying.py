"""The `verify` command: the papers' figures beside ours."""

import math
import textwrap
from argparse import Namespace

from scenes.analysis.studies import PAPERS, Paper
from scenes.analysis.studies.figure import Figure
from scenes.common.errors import Failure
from viewer.common.words import figure
from viewer.terminal.console import print_table, progress_bar, ready_kernel

HEADS = ("Figure", "Ours", "Paper", "Against the paper", "Our guard", "Against the guard")
DEPARTURES = "We depart from its set-up in these ways."
LINE_WIDTH = 120  # as the manual has


def _cells(row: Figure) -> tuple[str, ...]:
    ours = "never" if row.ours == math.inf else figure(row.ours, 4)
    paper = (row.paper.text, str(row.reproduction)) if row.paper else ("", "")
    guard = (row.guard.text, "BROKEN" if row.is_broken else "holds") if row.guard else ("", "")
    return row.name, ours, *paper, *guard


def _print_paper(paper: Paper, rows: list[Figure], as_markdown: bool) -> None:
    departures = (
        textwrap.fill(each, LINE_WIDTH, initial_indent="- ", subsequent_indent="  ", break_on_hyphens=False)
        for each in paper.departures
    )
    print(f"### {paper.title}" if as_markdown else paper.title, "", DEPARTURES, "", *departures, "", sep="\n")
    if as_markdown:
        print(*(f"| {' | '.join(line)} |" for line in (HEADS, ("---",) * len(HEADS), *map(_cells, rows))), "", sep="\n")
    else:
        print_table("", HEADS, map(_cells, rows))


def verify(arguments: Namespace) -> None:
    """Only a broken guard fails: a paper's figure that is not reproduced is a finding."""
    ready_kernel()
    rows: dict[Paper, list[Figure]] = {paper: [] for paper in PAPERS}
    studies = [(paper, study) for paper in PAPERS for study in paper.studies]
    with progress_bar("Flying the papers") as progress:
        for count, (paper, study) in enumerate(studies, start=1):
            rows[paper] += study()
            progress(count / len(studies))
    for paper, each in rows.items():
        _print_paper(paper, each, arguments.markdown)
    if broken := [row.name for each in rows.values() for row in each if row.is_broken]:
        raise Failure(f"broken guards: {'; '.join(broken)}")
