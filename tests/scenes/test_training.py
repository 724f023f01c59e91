import pytest

from physics.commands import make_command
from scenes import load_scene
from scenes.loading.loader import list_scenes
from scenes.results.rows import RecentRows
from scenes.runtime.flight import Flight
from scenes.schema.conditions import parse_condition
from scenes.training.answer import ModelAnswer
from scenes.training.attempts import Attempt, export_attempts, keep_attempt, read_attempts
from scenes.training.debrief import debrief_of
from scenes.training.guide import Guide, recorded_step
from tests.helpers import read_table

DRILLS, TOURS = ([each.name for each in list_scenes() if each.kind == kind] for kind in ("drill", "tour"))


def sat(name, seed, answered):
    flight = Flight(load_scene(name, f"seed={seed}"))
    flight.answer = ModelAnswer(flight.scene.drill) if answered else None
    flight.advance_ticks(flight.scene.time.last_tick)
    return flight


@pytest.mark.parametrize("name", DRILLS)
def test_doing_nothing_fails_and_the_model_answer_passes(name):
    for seed in range(31, 37):
        assert not sat(name, seed, answered=False).drill_result.passed
        flight = sat(name, seed, answered=True)
        assert flight.drill_result.passed, (seed, flight.drill_result)
        assert not [each for each in flight.events if "refused" in each]


def test_a_trainee_cannot_mend_a_wheel_or_fly_on_the_truth():
    flight = Flight(load_scene("drill-detumble"))
    assert flight.order("restore_wheel", wheel=1)
    assert flight.order("set_estimator", estimator="ideal")
    assert flight.order("set_mode", mode="detumble")
    assert flight.order("reset_unit", unit="gyro") is None


def test_isolated_covers_a_unit_that_the_trainee_isolates():
    flight = Flight(load_scene())
    flight.order("isolate_unit", unit="wheel3")
    texts = ("wheel3 is isolated", "wheel3 is switched_off", "wheel3 is not isolated", "not wheel2 is not isolated")
    held = [parse_condition(each).holds(flight.simulation.state, flight.simulation.sample) for each in texts]
    assert held == [True, True, False, False]


def test_the_debrief_times_the_reaction_and_explains_each_point():
    flight = Flight(load_scene("drill-seized-wheel", "seed=5"))
    flight.advance_ticks(4000)
    alarm = next(each for each in flight.events if each["name"] == "wheel_alarm")
    flight.send(None)
    flight.jump_to(round((alarm["t_s"] + 7) / 0.02))
    for command in (
        None,
        make_command("isolate_unit", unit=f"wheel{alarm['wheel']}"),
        make_command("set_mode", mode="target"),
    ):
        flight.send(command)
    flight.advance_ticks(25_000)
    debrief = debrief_of(flight)
    assert (debrief.result.passed, debrief.result.score, debrief.rewound) == (True, 95, True)
    assert (debrief.reaction_s, debrief.reaction_from) == (pytest.approx(7), "alarm")
    assert [each.lane for each in debrief.moments][:3] == ["fault", "alarm", "action"]


def test_attempts_survive_a_cut_line_and_names_never_become_formulas(tmp_path):
    flight, path = sat("drill-detumble", 1, answered=True), tmp_path / "attempts.jsonl"
    names = ["=1+1", "Zoë, <b>", "@x", "-2"]
    for name in names:
        keep_attempt(path, Attempt.of(name, flight.scene, debrief_of(flight)))
        path.write_bytes(path.read_bytes() + b'\n{"trainee": "cut')
    assert [each.trainee for each in read_attempts(path)] == names
    export_attempts(tmp_path / "a.csv", read_attempts(path))
    assert [row["trainee"] for row in read_table(tmp_path / "a.csv")] == ["'=1+1", "Zoë, <b>", "'@x", "'-2"]


@pytest.mark.parametrize("name", TOURS)
def test_a_tour_ends_in_minutes_and_can_go_back(name):
    flight = Flight(load_scene(name))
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
    flight = Flight(load_scene("tour-mission"))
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
