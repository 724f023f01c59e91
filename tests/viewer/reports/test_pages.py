import json
from contextlib import nullcontext

import pytest
from matplotlib.figure import Figure

from tests.helpers import call
from viewer.reports.campaign import add_histogram
from viewer.reports.page import Page


def test_a_report_stands_alone_and_keeps_text_as_text(tmp_path):
    assert (
        call(
            "run",
            "drill-seized-wheel",
            "--solution",
            "--out",
            tmp_path,
            "--report",
            "--set",
            "title='<script>$x_$</script>'",
        )
        == 0
    )
    page = (tmp_path / "report.html").read_text()
    assert "<script" not in page and "&lt;script&gt;" in page and "http" not in page.replace("http-equiv", "")[:3000]
    assert page.count("data:image/svg") > 8 and "Reaction time" in page
    assert json.loads((tmp_path / "summary.json").read_text())["drill"]["passed"]


@pytest.mark.parametrize("values", [[0.0093, 0.01], [0.01], [0.0], [0.5, 0.5001], [2.0, 2.001], [0.01, 180.0], []])
def test_a_histograms_bars_are_wide_enough_to_see_wherever_the_limit_is(values, monkeypatch):
    axes = Figure().subplots()
    monkeypatch.setattr(Page, "plot", lambda *_: nullcontext(axes))
    add_histogram(Page(""), "Pointing", values, 0.65)
    left, right = axes.get_xlim()
    assert axes.patches[0].get_width() > (right - left) / 50
    assert sum(each.get_height() for each in axes.patches) == len(values)


def test_a_report_shows_nothing_of_wheels_that_are_not_there(tmp_path, monkeypatch):
    titles = []
    monkeypatch.setattr("viewer.reports.flight._add_plot", lambda page, fields, title, *_, **__: titles.append(title))
    assert call("run", "estcube-1", "--out", tmp_path, "--report", "--set", "time.duration_s=10") == 0
    assert "Torquer dipole" in titles and "Wheel speeds" not in titles
    assert "and the torquers alone, from" in (tmp_path / "report.html").read_text()
