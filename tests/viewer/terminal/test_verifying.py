import re

import pytest

from scenes.analysis.studies import Paper
from scenes.analysis.studies.figure import Figure
from scenes.analysis.studies.verdicts import at_most, up_to
from tests.helpers import call

MISSES_THE_PAPER = Figure("Knowledge", 0.85, up_to(0.31), at_most(2.2))
BREAKS_THE_GUARD = Figure("Settling", 2.5, up_to(3), at_most(2))


@pytest.fixture(params=[[], ["--markdown"]], ids=["plain", "markdown"])
def verify(request, monkeypatch, capsys):
    """Gives the status, the cells of each line of output, and the messages."""

    def run(*figures):
        paper = Paper("Someone 2020", ("Albedo is off.",), (lambda: iter(figures),))
        monkeypatch.setattr("viewer.terminal.verifying.PAPERS", (paper,))
        status = call("verify", *request.param)
        printed = capsys.readouterr()
        lines = [re.split(r"\s*\|[\s|]*|\s{2,}", line.strip("| ")) for line in printed.out.splitlines()]
        return status, lines, printed.err

    return run


def test_a_papers_figure_that_is_missed_is_said_so_and_is_no_failure(verify):
    status, lines, _ = verify(MISSES_THE_PAPER, Figure("Dump", float("inf")))
    assert status == 0
    assert ["Knowledge", "0.85", "up to 0.31", "NOT reproduced", "at most 2.2", "holds"] in lines
    assert ["Dump", "never"] in lines
    assert ["- Albedo is off."] in lines


def test_a_broken_guard_fails_though_the_paper_is_reproduced(verify):
    status, lines, messages = verify(MISSES_THE_PAPER, BREAKS_THE_GUARD)
    assert status == 1
    assert ["Settling", "2.5", "up to 3", "reproduced", "at most 2", "BROKEN"] in lines
    assert "Settling" in messages and "Knowledge" not in messages
