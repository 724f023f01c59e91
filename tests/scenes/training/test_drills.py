import random

import pytest

from physics.commands import make_command
from scenes import load_scene
from scenes.flying.flights import new_flight
from scenes.loading.course import course
from scenes.schema.conditions import parse_condition
from scenes.training.attempts import Attempt, export_attempts, keep_attempt, read_attempts
from scenes.training.debrief import debrief_of
from tests.depth import at_depth, some
from tests.helpers import read_table

DRILLS = [name for stage in course()[:2] for name in stage.drills]  # the rest are in test_diagnosis.py


def sat(name, seed, answered):
    flight = new_flight(load_scene(name, f"seed={seed}"), model_answer=answered)
    flight.advance_ticks(flight.scene.time.last_tick)
    return flight


@pytest.mark.parametrize("name", DRILLS)
def test_doing_nothing_fails_and_the_model_answer_passes(name):
    for seed in some(range(31, 37), 2):
        assert not debrief_of(sat(name, seed, answered=False)).result.passed
        flight = sat(name, seed, answered=True)
        assert debrief_of(flight).result.passed, (seed, debrief_of(flight).result)
        assert not [each for each in flight.events if "refused" in each]


def test_the_next_contact_mends_an_orbit_that_a_receiver_spoilt_before_it_was_isolated():
    fault = "drill.faults=[{at_s=80, command='fail_sensor', sensor='gnss', kind='biased'}]"
    flight = new_flight(load_scene("drill-unknown-fault", fault, "drill.fault_spread_s=0"), model_answer=True)
    flight.advance_ticks(flight.scene.time.last_tick)
    assert debrief_of(flight).result.passed and flight.simulation.sample.position_error_m < 200


def test_a_trainee_cannot_mend_a_wheel_or_fly_on_the_truth():
    flight = new_flight(load_scene("drill-detumble"))
    assert flight.order("restore_wheel", wheel=1)
    assert flight.order("set_estimator", estimator="ideal")
    assert flight.order("set_mode", mode="detumble")
    assert flight.order("reset_unit", unit="gyro") is None


def test_isolated_covers_a_unit_that_the_trainee_isolates():
    flight = new_flight(load_scene())
    flight.order("isolate_unit", unit="wheel3")
    texts = ("wheel3 is isolated", "wheel3 is switched_off", "wheel3 is not isolated", "not wheel2 is not isolated")
    held = [parse_condition(each).holds(flight.simulation.sample) for each in texts]
    assert held == [True, True, False, False]


def test_the_debrief_times_the_reaction_and_explains_each_point():
    flight = new_flight(load_scene("drill-seized-wheel", "seed=5"))
    flight.advance_ticks(4000)
    alarm = next(each for each in flight.events if each["name"] == "wheel_alarm")
    flight.order("hint")
    flight.jump_to(round((alarm["t_s"] + 7) / 0.02))
    for command in (
        make_command("hint"),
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


@pytest.mark.parametrize("name", some(DRILLS, 4))
def test_a_model_answer_flies_on_after_a_rewind_as_if_there_had_been_none(name):
    unbroken = sat(name, 41, answered=True)
    flight, generator = new_flight(unbroken.scene, model_answer=True), random.Random(name)
    end_tick = round(debrief_of(unbroken).ended_s / flight.step_s)
    while flight.tick < end_tick:
        flight.jump_to(generator.randrange(flight.tick + 1))
        flight.advance_ticks(min(end_tick, flight.furthest_tick + 1 + end_tick // at_depth(10, 40)) - flight.tick)
    flight.advance_ticks(unbroken.tick - flight.tick)
    assert flight.events == unbroken.events and debrief_of(flight) == debrief_of(unbroken)


def test_a_model_answer_goes_on_from_a_branch():
    flight = sat("drill-seized-wheel", 41, answered=True)
    flight.jump_to(500)
    flight.order("acknowledge")
    flight.advance_ticks(flight.scene.time.last_tick)
    assert debrief_of(flight).result.passed and [each["name"] for each in flight.events].count("isolate_unit") == 1


def test_a_refused_command_is_no_reaction():
    flight = new_flight(load_scene("drill-seized-wheel", "seed=5"))
    flight.advance_ticks(3400)
    alarm = next(each for each in flight.events if each["name"] == "wheel_alarm")
    assert flight.order("restore_wheel", wheel=alarm["wheel"])
    assert debrief_of(flight).reaction_s is None
    flight.advance_ticks(1000)
    flight.order("isolate_unit", unit=f"wheel{alarm['wheel']}")
    assert debrief_of(flight).reaction_s == pytest.approx(88 - alarm["t_s"])


def test_a_trainees_stick_drives_the_wheels_and_never_pushes():
    for scene, pushes in (("etna-pass", True), ("drill-detumble", False)):
        flight = new_flight(load_scene(scene))
        assert flight.order("stick", roll=1.0) is None
        state = flight.simulation.state
        assert any(state.software.stick_nm) and any(state.pushes.stick_nm) == pushes


def test_hints_run_out_and_a_free_flight_has_none():
    flight = new_flight(load_scene("drill-track-by-hand"))
    assert [flight.order("hint") for _ in range(3)] == [None, None, "there are no more hints"]
    assert new_flight(load_scene()).order("hint") == "there are no more hints"
