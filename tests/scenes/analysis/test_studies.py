import pytest

from scenes import load_scene
from scenes.analysis.studies import STUDIES
from scenes.flying.flights import new_flight
from scenes.loading.loader import list_scenes


@pytest.mark.parametrize("study", [study for each in STUDIES.values() for study in each])
def test_the_papers_figures_are_reached(study):
    figures = list(study())
    assert figures
    assert [each for each in figures if each.met is False] == []


@pytest.mark.parametrize("name", [each.name for each in list_scenes()])
def test_every_built_in_scene_flies(name):
    flight = new_flight(load_scene(name))
    flight.advance_ticks(500)
    assert flight.tick == 500
    assert not [each for each in flight.events if "refused" in each]
