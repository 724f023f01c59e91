import math

import numpy as np
import pytest

from scenes import load_scene
from scenes.analysis.studies import PAPERS
from scenes.analysis.studies.figure import GEOMETRIES, Figure, flown_on_each, flown_over_geometries, median_and_worst
from scenes.analysis.studies.silva import error_while_known, from_dawn, knowledge_deg
from scenes.analysis.studies.verdicts import Reproduction, at_least, at_most, between, near, over, result, up_to
from scenes.flying.flights import new_flight
from scenes.loading.listing import list_scenes
from tests.helpers import ROOT

YES, NO, BETTER = Reproduction.YES, Reproduction.NO, Reproduction.BETTER
PAGE = " ".join((ROOT / "docs" / "validation.md").read_text(encoding="utf-8").split())


@pytest.mark.parametrize(
    "study",
    [study for paper in PAPERS for study in paper.studies],
    ids=lambda study: getattr(study, "__name__", None) or study.args[0],
)
def test_our_guards_hold_and_each_row_is_in_the_manual(study):
    figures = list(study())
    assert figures
    assert [each.name for each in figures if f"| {each.name} |" not in PAGE] == []
    assert [each for each in figures if each.is_broken] == []


def test_each_departure_is_in_the_manual():
    assert [each for paper in PAPERS for each in paper.departures if f"- {each}" not in PAGE] == []


def test_the_peak_error_counts_only_what_was_called_known_and_never_knowing_does_not_pass():
    def judged(*runs):
        columns = [("knowledge_error_size_deg", float), ("est_attitude_known", int)]
        figure = error_while_known("", [np.array(each, columns) for each in runs])
        return figure.ours, figure.is_broken

    assert judged([(170, 0), (3, 1)], [(7.9, 1)]) == (7.9, False)
    assert judged([(3, 1)], [(1, 1), (8.1, 1)]) == (8.1, True)
    assert judged([(1, 0)])[1]


def test_knowledge_leaves_out_the_wait_for_the_sun_and_the_settling():
    rows = np.zeros(3000, [("t_s", float), ("sunlit", float), ("knowledge_error_deg", float, 3)])
    rows["t_s"] = np.arange(3000)
    for from_s, sunlit, error_deg in ((0, 0, 90), (800, 1, 50), (1400, 1, 1), (1800, 0, 4), (2300, 1, 9), (2600, 1, 1)):
        rows["sunlit"][from_s:], rows["knowledge_error_deg"][from_s:] = sunlit, (0.5, -error_deg, 0)
    assert (knowledge_deg(rows, sunlit=True), knowledge_deg(rows, sunlit=False)) == (1, 4)


@pytest.mark.parametrize(
    ("claim", "verdicts"),
    [
        (up_to(0.31), {0.01: YES, 0.31: YES, 0.311: NO, 0.85: NO}),
        (over(0.31), {0.31: NO, 0.32: YES}),
        (result(100), {94.9: NO, 95.1: YES, 104.9: YES, 105.1: NO, math.inf: NO}),
        (result(100, lower_is_better=True), {94.9: BETTER, 95.1: YES, 105.1: NO, math.inf: NO}),
        (between(50, 60, lower_is_better=True), {49: BETTER, 55: YES, 61: NO}),
        (over(90).worded("nearly all"), {89: NO, 91: YES}),
    ],
)
def test_the_verdict_on_a_paper_follows_from_the_numbers(claim, verdicts):
    assert {ours: claim.verdict(ours) for ours in verdicts} == verdicts
    assert claim.verdict(math.nan) == NO


@pytest.mark.parametrize(
    ("guard", "inside", "outside"),
    [(at_most(2), 2, [2.01]), (at_least(2), 2, [1.99]), (near(2, 5), 2.09, [1.89, 2.11])],
)
def test_a_guard_breaks_outside_its_bounds_and_on_no_number(guard, inside, outside):
    assert not Figure("", inside, guard=guard).is_broken
    assert all(Figure("", ours, guard=guard).is_broken for ours in [*outside, math.nan])


def test_a_good_median_does_not_hide_a_bad_case():
    def judged(*arguments, **options):
        return [(each.ours, each.reproduction) for each in median_and_worst("", *arguments, **options)]

    assert judged([0.2, 0.9, 0.3], up_to(0.31)) == [(0.3, YES), (0.9, NO)]
    assert judged([95, 60, 99], over(90), higher_is_better=True) == [(95, YES), (60, NO)]
    assert [verdict for _, verdict in judged([0.2, math.nan, 0.3], up_to(0.31))] == [NO, NO]


def test_the_geometries_spread_over_nodes_seasons_and_lighting():
    scenes = [load_scene("silva-nadir", *each) for each in GEOMETRIES]
    assert sorted(each.orbit.raan_deg for each in scenes) == list(range(0, 360, 45))
    assert len({each.seed for each in scenes}) == len({each.time.start_utc.month for each in scenes}) == 8
    starts = np.array([rows[0] for rows in flown_over_geometries("silva-nadir", "time.duration_s=0")])
    normals = np.cross(starts["position_m"], starts["velocity_m_s"])
    sines = np.sum(normals * starts["sun_direction"], axis=1) / np.linalg.norm(normals, axis=1)
    betas_deg = np.sort(np.degrees(np.arcsin(sines)))
    assert betas_deg[0] < -60 and betas_deg[-1] > 60 and np.diff(betas_deg).max() < 36
    assert set(starts["sunlit"]) == {0, 1}


def test_a_short_flight_from_dawn_sees_no_eclipse():
    runs = flown_on_each("silva-nadir", map(from_dawn, GEOMETRIES), "time.step_s=0.1", "flight.controller=tracking")
    assert [rows["sunlit"].min() for rows in runs] == [1] * 8


@pytest.mark.parametrize("name", [each.name for each in list_scenes()])
def test_every_built_in_scene_flies(name):
    flight = new_flight(load_scene(name))
    flight.advance_ticks(500)
    assert flight.tick == 500
    assert not [each for each in flight.events if "refused" in each]
