import pytest

from scenes import load_scene
from scenes.flying.flights import new_flight
from scenes.loading.listing import list_scenes
from scenes.results.rows import RecentRows
from scenes.training.guide import Guide, recorded_step

TOURS = [each.name for each in list_scenes() if each.kind == "tour"]


@pytest.mark.parametrize("name", TOURS)
def test_a_tour_ends_in_minutes_and_can_go_back(name):
    flight = new_flight(load_scene(name))
    guide, total_s, began_s = Guide(flight, flight.scene.tour), 0, []
    while not guide.is_finished:
        shown_s, began_s = 0, [*began_s, flight.t_s]
        while not guide.is_due(shown_s, flight.is_holding):
            flight.advance_ticks(round(guide.step.warp / flight.step_s))
            shown_s += 1
            assert shown_s < 60, guide.step
        total_s += shown_s
        guide.next()
    assert 120 < total_s < 360
    guide.back()
    assert flight.t_s == began_s[-2] and not guide.is_finished
    flight.jump_to(0)
    assert recorded_step(flight) is guide.steps[0]


def test_resuming_a_tour_undoes_what_was_done_in_the_same_instant():
    flight = new_flight(load_scene("tour-mission"))
    guide = Guide(flight, flight.scene.tour)
    guide.next()
    commands, state = list(flight.commands), flight.simulation.checkpoint()
    guide.let_go()
    flight.order("fail_wheel", wheel=1)
    flight.listen(charts := RecentRows(flight.scene.time.telemetry_s))
    guide.resume()
    assert len(charts.between(0, flight.t_s, 1000)) >= int(flight.t_s)
    assert flight.commands == commands and recorded_step(flight) is guide.steps[1]
    assert (flight.simulation.state.memory == state.memory).all()
