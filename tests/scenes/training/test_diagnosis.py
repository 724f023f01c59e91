"""The drills that are flown over a limited link. `make drill-figures` sits them on many more seeds."""

import itertools
import random
from collections import Counter

import numpy as np
import pytest

from physics.commands import make_command
from scenes import BadInput, load_scene
from scenes.analysis.drill_trials import sit
from scenes.flying.flights import new_flight
from scenes.loading.course import course
from scenes.loading.editing import on_spacecraft
from scenes.loading.listing import list_scenes
from scenes.snapshot import Snapshot
from scenes.training.attempts import Attempt, best_by_drill
from scenes.training.debrief import debrief_of
from scenes.training.examiner import Examiner
from tests.depth import at_depth, some
from viewer.common.sentences import sentence

DRILLS = [name for stage in course()[2:] for name in stage.drills]
FIRST_SEED = 1000


def drawn(scene, seed):
    cause = Examiner(scene.drill, scene.time, seed).cause
    return cause and cause.name


def with_cause(scene, name):
    seed = next(seed for seed in itertools.count(FIRST_SEED) if drawn(scene, seed) == name)
    return scene.model_copy(update={"seed": seed})


def test_the_course_has_every_drill_once_and_the_start_screen_follows_it():
    assert [name for stage in course() for name in stage.drills] == [
        each.name for each in list_scenes() if each.kind == "drill"
    ]


@pytest.mark.parametrize("name", DRILLS)
def test_the_model_answer_passes_whatever_the_cause(name):
    scene = load_scene(name)
    causes = some(random.Random(name).sample(scene.drill.causes, len(scene.drill.causes)), 1)
    scenes = [with_cause(scene, each.name) for each in causes] or [with_cause(scene, None)]
    for each in scenes:
        sitting = sit(each, "model")
        assert sitting.result.score == 100 and sitting.result.passed, sitting
        assert bool(sitting.alarms) == bool(sitting.cause), sitting


@pytest.mark.parametrize("name", some(DRILLS, 3))
def test_doing_nothing_fails(name):
    scene = load_scene(name)
    cause = random.Random(name).choice(scene.drill.causes).name if scene.drill.causes else None
    assert not sit(with_cause(scene, cause), "nothing").result.passed


@pytest.mark.parametrize("name", some([each for each in DRILLS if load_scene(each).drill.diagnosis], 2))
def test_neither_one_answer_nor_isolating_what_alarms_will_do(name):
    scene = load_scene(name)
    counts = Counter(drawn(scene, seed) for seed in range(1000))
    assert len(counts) == len(scene.drill.causes) and max(counts.values()) < 300
    assert not sit(with_cause(scene, scene.drill.causes[1].name), "same", 0).result.passed
    failures = (each for each in scene.drill.causes if not sit(with_cause(scene, each.name), "isolate").result.passed)
    assert len(list(itertools.islice(failures, most := at_depth(1, len(counts) // 2 + 1)))) == most


def test_the_right_answer_by_rote_does_pass_so_those_failures_mean_something():
    scene = load_scene("drill-worn-wheel")
    assert sit(with_cause(scene, scene.drill.causes[2].name), "same", 2).result.passed


def test_a_trainee_hears_no_culprit_sees_no_marks_and_has_one_statement():
    scene = load_scene("drill-worn-wheel")
    right, wrong = (each.name for each in scene.drill.causes[:2])
    flight = new_flight(with_cause(scene, right))
    flight.advance_ticks(173_000)
    assert "not one of the causes" in flight.order("diagnose", cause="Gremlins")
    assert flight.order("diagnose", cause=right.upper()) is None and "already" in flight.order("diagnose", cause=wrong)
    flight.advance_ticks(50)
    now = Snapshot.of(flight)
    alarms = [sentence(each) for each in now.for_trainee.events if each["name"].endswith("alarm")]
    assert alarms == ["The load is higher than it was"] and "wheel_alarm" in [each["name"] for each in now.events]
    assert now.marks.objectives[0].reached_s and not now.for_trainee.marks.objectives[0].reached_s
    assert now.sample.wheel_status[0] and not now.for_trainee.sample.wheel_status[0]


def test_a_drill_is_not_passed_until_the_ground_can_see_it():
    scene = load_scene("drill-power-drain")
    flight = new_flight(with_cause(scene, scene.drill.causes[0].name))
    flight.advance_ticks(170_500)
    flight.send(make_command("fail_radio"), "script")
    flight.order("diagnose", cause=scene.drill.causes[0].name)
    flight.order("set_mode", mode="nadir")
    flight.advance_ticks(2000)
    examiner = flight.extension(Examiner)
    assert all(each.reached_s for each in examiner.memory.objectives) and not examiner.is_finished()
    flight.send(make_command("restore_radio"), "script")
    flight.advance_ticks(50)
    assert examiner.is_finished()


def test_a_skipped_step_is_not_a_procedure_followed():
    flight = new_flight(load_scene("drill-first-pass"), model_answer=True)
    flight.advance_ticks(900, lambda: "open_procedure" in [each["name"] for each in flight.events])
    assert flight.order("step", outcome="skip") is None
    flight.advance_ticks(flight.scene.time.last_tick)
    assert [each.reason[:13] for each in debrief_of(flight).result.losses] == ["Not met: Walk"]


def test_the_debrief_plots_the_evidence_and_times_the_reaction_from_the_ground():
    scene = load_scene("drill-worn-wheel")
    flight = new_flight(with_cause(scene, scene.drill.causes[2].name), model_answer=True)
    flight.advance_ticks(scene.time.last_tick)
    debrief = debrief_of(flight)
    evidence = debrief.evidence
    names, (t_s, *columns) = [each.name for each in evidence.parameters], evidence.columns.T
    rises = [np.abs(each[t_s > 16000]).mean() / np.abs(each[t_s < evidence.began_s]).mean() for each in columns]
    assert names[np.argmax(rises)] == "wheel3_current_a" and evidence.stated == evidence.cause
    assert 5800 <= evidence.began_s <= 6700 and debrief.reaction_s < 60 and not debrief.left_out


def test_the_model_operator_flies_on_after_rewinds_as_if_there_had_been_none():
    scene = load_scene("drill-first-contact", "seed=41", "link.loss=0.5")
    unbroken, flight = (new_flight(scene, model_answer=True) for _ in range(2))
    unbroken.advance_ticks(scene.time.last_tick)
    generator = random.Random(1)
    for goal in range(61_500, 66_500, 97):
        flight.advance_ticks(goal - flight.tick)
        flight.jump_to(goal - generator.randrange(600))
    flight.advance_ticks(unbroken.tick - flight.tick)
    assert flight.events == unbroken.events and debrief_of(flight) == debrief_of(unbroken)
    assert debrief_of(flight).result.passed


def test_a_drill_goes_on_another_spacecraft_as_far_as_its_hardware_allows():
    own = load_scene("minxss-1")
    scene = on_spacecraft("drill-worn-wheel", own).scene
    assert scene.spacecraft.name == "MinXSS-1" and not any(each.stowed for each in scene.spacecraft.panels)
    assert len(scene.drill.causes) == 4 and sit(scene, "model").result.passed
    with pytest.raises(BadInput, match="needs cells on a stowed panel 1, which this spacecraft lacks"):
        on_spacecraft("drill-stuck-wing", load_scene())
    for name in (name for stage in course() for name in stage.drills):
        assert on_spacecraft(name, own).scene.spacecraft.mass_kg == own.spacecraft.mass_kg


@pytest.mark.parametrize(
    ("scene", "setting", "words"),
    [
        ("drill-worn-wheel", "link.contact_limited=false", "contact_limited"),
        ("drill-worn-wheel", "drill.procedure='Helth check'", "did you mean 'Health check'"),
        ("drill-worn-wheel", "drill.diagnosis.causes=[{name='a'},{name='A'}]", "the same name"),
        (
            "drill-worn-wheel",
            "drill.diagnosis.causes=[{name='a',evidence=['faults']},{name='b'}]",
            "not in the telemetry",
        ),
        ("drill-worn-wheel", "drill.diagnosis.causes=[{name='a',shown_by='faults > 0'},{name='b'}]", "cannot see"),
        ("drill-first-pass", "drill.forbidden=['sun']", "sends set_mode, but sun is not allowed"),
        ("tour-wheels", "tour.steps=[{caption='a',until='mean(load_w) > 0'}]", "only for a parameter"),
        ("drill-first-pass", "drill.objectives=[{text='a',when='cured'}]", "without a cause"),
    ],
)
def test_a_bad_drill_is_refused(scene, setting, words):
    with pytest.raises(BadInput, match=words):
        load_scene(scene, setting)


def test_progress_is_each_trainees_best_attempt():
    rest = {"drill": "A", "utc": "", "seed": 1, "reaction_s": None, "points_lost": ""}
    marks = [("me", False, 90, False), ("me", True, 70, False), ("me", True, 100, True), ("you", True, 99, False)]
    attempts = [
        Attempt(trainee=who, passed=passed, score=score, rewound=rewound, **rest)
        for who, passed, score, rewound in marks
    ]
    assert best_by_drill(attempts, "me") == {"A": (attempts[1], 3)} and not best_by_drill(attempts, "nobody")
