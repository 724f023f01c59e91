import itertools
import json

import numpy as np
import pytest

from scenes import load_scene
from scenes.analysis.proving.judging import ProvingJob, false_isolations, judged
from scenes.analysis.proving.missions import draw_mission
from scenes.analysis.proving.tally import tally
from scenes.assembly.capability import Capability
from scenes.loading.loader import load_document
from scenes.loading.needs import needs_of
from tests.depth import at_depth
from tests.helpers import call, read_table

pytestmark = pytest.mark.long


def test_random_missions_point(tmp_path):
    """At the rate of failure in the manual, one among three, or two among twelve, would be a change for the worse."""
    count, least = at_depth((3, 3), (12, 11))
    call("prove", "--missions", count, "--days", 1, "--seed", 0, "--workers", 1, "--out", tmp_path)
    summary = json.loads((tmp_path / "summary.json").read_text())
    assert summary["flown"] == count and summary["pointed"] >= least
    assert not summary["false_isolations"] and not summary["falsely_good"]


def test_a_mission_that_its_hardware_cannot_do_is_set_aside_and_another_is_drawn(tmp_path, capsys):
    def is_hopeless(seed):
        return any(not each.is_met for each in needs_of(load_document(draw_mission(seed, 1)).scene))

    seed = next(filter(is_hopeless, itertools.count()))
    call("prove", "--missions", 1, "--days", 1, "--seed", seed, "--workers", 1, "--out", tmp_path)
    summary, rows = json.loads((tmp_path / "summary.json").read_text()), read_table(tmp_path / "missions.csv")
    aside = [int(row["run"]) for row in rows if row["set_aside"]]
    assert len(rows) == summary["drawn"] == 1 + len(aside) and "Set aside" in capsys.readouterr().out
    assert aside
    for number in aside:
        assert call("design", tmp_path / "set-aside" / f"mission-{number}.toml") == 0
        assert "MISSED" in capsys.readouterr().out.partition("Worst-case")[0]


def test_the_missions_span_what_the_manual_says_and_leave_every_gain_unset():
    documents = [draw_mission(5, number) for number in range(200)]
    scenes = [load_document(each).scene for each in documents]
    assert documents[7] == draw_mission(5, 7) != draw_mission(6, 7)
    assert {key for each in documents for key in each["flight"]} == {"wake_after_s", "period_s", "sample_s"}
    assert {each.spacecraft.name for each in scenes} >= {"1U", "3U", "6U", "16U"}
    assert {len(each.spacecraft.wheels.axes) for each in scenes} == {0, 1, 3, 4, 5, 6}
    assert {each.actuation.name for each in scenes} == {"WHEELS", "PITCH_WHEEL", "COILS", "MAGNET"}
    assert {each.environment.atmosphere for each in scenes} == {"us1976", "nrlmsise00"}
    assert {len(each.spacecraft.panels) for each in scenes} == {0, 2}
    commands = [[event.order.command for event in each.events] for each in scenes]
    assert {sum(name.startswith("fail_") for name in each) for each in commands} >= {0, 1, 2}
    assert {name for each in commands for name in each} >= {"storm", "deploy_panels", "fail_panel"}
    assert len({frozenset(each.spacecraft.fitted_sensors) for each in scenes}) == 8
    wheeled = [each for each in scenes if each.spacecraft.wheel_rank == 3]
    held_deg_s = [np.degrees(Capability(each).held_rate_rad_s) for each in wheeled]
    days = [each.time.duration_s / 86400 for each in wheeled]
    assert min(held_deg_s) < 2.3 and max(held_deg_s) > 35 and 1 <= min(days) < 1.1 and 6 < max(days) <= 7
    assert 0 < np.mean([not all(need.is_met for need in needs_of(each)) for each in scenes]) < 0.3


def test_the_judge_fails_a_flight_that_does_not_point_and_names_the_cause():
    short = ("initial.mode=nadir", "time={duration_s=6000, step_s=0.1}")
    assert judged(load_scene("etna-pass", *short))["points"]
    flat = judged(load_scene("etna-pass", *short, "spacecraft.power={battery_wh=2, face_peak_w=[0,0,0,0,0,0]}"))
    assert (flat["points"], flat["cause"], flat["falsely_good"]) == (False, "the battery ran low", False)
    lax = ("requirements.ape_deg=20", "flight.estimator=observer", "spacecraft.observer.attitude_bias_deg=10")
    fooled = judged(load_scene("etna-pass", *short, *lax))
    assert (fooled["cause"], fooled["falsely_good"]) == ("the attitude was not known", True)


def test_an_isolation_is_false_unless_that_unit_was_broken_before_it():
    names = [
        ("sensor_isolated", "gyro"),
        ("fail_sensor", "gyro"),
        ("sensor_isolated", "gyro"),
        ("sensor_isolated", "gnss"),
    ]
    events = [{"name": name, "sensor": sensor} for name, sensor in names]
    assert false_isolations(events) == [events[0], events[3]]


def test_the_tally_is_proven_only_if_all_three_hold():
    good = {"run": 1, "set_aside": "", "points": True, "cause": "", "false_isolations": "", "falsely_good": False}
    good |= {"star_tracker": True, "gyro": True, "gnss": True, "wheels": 4, "faults": 0}
    good |= {"actuation": "wheels", "panels": 0, "mountings": False, "atmosphere": "us1976"}
    failed, aside = good | {"points": False, "cause": "why"}, {"run": 2, "set_aside": "power"}
    assert tally([good] * 97 + [failed] * 3 + [aside] * 50)["proven"]
    assert not tally([good] * 96 + [failed] * 4)["proven"]
    assert not tally([good] * 99 + [good | {"false_isolations": "gyro"}])["proven"]
    assert not tally([good] * 99 + [failed | {"falsely_good": True}])["proven"]
    assert ProvingJob(1, 7.0).fingerprints() != ProvingJob(2, 7.0).fingerprints()
