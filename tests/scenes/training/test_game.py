import pytest

from physics.spacecraft.wheels import WheelFault
from scenes.flying.flights import new_flight
from scenes.training.game import LEVELS, HoldTheAsh
from scenes.training.mischief import REST_S, SHOVE_DEG_S, Mischief
from tests.scenes.training.players import idle, newcomer, play, practised


@pytest.mark.parametrize("seed", range(3))
def test_doing_nothing_scores_badly_and_a_first_try_scores_something(seed):
    nothing, first, best = ([play(kind, seed, each) for kind in LEVELS] for each in (idle, newcomer, practised))
    assert not any(each.is_won for each in nothing) and all(each.is_won for each in best[:2])
    totals = [sum(each.points for each in levels) for levels in (nothing, first, best)]
    assert totals[0] < 100 and 500 < totals[1] < totals[2] <= 1000 and totals[2] > 940


def test_the_last_level_fails_a_wheel_that_differs_from_game_to_game():
    failures = [HoldTheAsh(seed).loaded.scene.events for seed in range(12)]
    assert all(len(each) == 1 and 0 < each[0].at_s < HoldTheAsh.span_s for each in failures)
    assert {each[0].order.wheel for each in failures} == {1, 2, 3, 4}


def test_the_second_player_has_one_fault_at_a_time():
    flight, mischief = new_flight(LEVELS[1](0).loaded.scene), Mischief(0)
    state = flight.simulation.state
    flight.send(mischief.throw(2, state, 0.0))
    assert state.body.wheels[1].fault != WheelFault.NONE
    assert mischief.throw(3, state, REST_S - 1) is None and mischief.mend(REST_S - 1) is None
    flight.send(mischief.mend(REST_S))
    assert state.body.wheels[1].fault == WheelFault.NONE

    flight = new_flight(LEVELS[1](0).loaded.scene)
    before = flight.simulation.sample.copy().rate_deg_s
    flight.send(mischief.throw(None, flight.simulation.state, REST_S))
    flight.advance_ticks(flight.scene.time.tick_at(2))
    kick_deg_s = sum((a - b) ** 2 for a, b in zip(flight.simulation.sample.rate_deg_s, before, strict=True)) ** 0.5
    assert kick_deg_s == pytest.approx(SHOVE_DEG_S, rel=0.05)
