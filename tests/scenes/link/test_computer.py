"""The time-tagged queue, which needs no limited link."""

import pytest

from physics.commands import make_command
from scenes import BadInput, Simulator, load_scene
from tests.helpers import events, table
from tests.scenes.link.linked import SUN

PICTURE = {"command": "take_picture"}


def named(simulator, name):
    return [each for each in simulator.events if each["name"] == name]


def test_stored_commands_run_at_their_times_in_order_unless_deleted():
    simulator = Simulator()
    for at_s, order in ((30, PICTURE), (10.5, SUN), (20, PICTURE), (30, {"command": "set_mode", "mode": "hold"})):
        assert simulator.command("schedule", execute_at_s=at_s, order=order) is None
    assert simulator.command("unschedule", entry=3) is simulator.command("list_schedule") is None
    assert [each["entry"] for each in named(simulator, "schedule_listed")[0]["entries"]] == [2, 1, 4]
    simulator.advance(40)
    assert [(each["t_s"], each["entry"]) for each in named(simulator, "command_done")] == [(10.5, 2), (30, 1), (30, 4)]
    assert [(each["t_s"], each["mode"]) for each in named(simulator, "mode_changed")] == [
        (10.5, "sun"),
        (30, "hold"),
    ]
    assert len(named(simulator, "picture_taken")) == 1


def test_the_queue_says_why_it_refuses():
    simulator = Simulator(load_scene("etna-pass", "spacecraft.computer.stored_commands=1"))
    simulator.advance(5)
    assert "has passed" in simulator.command("schedule", execute_at_s=5, order=SUN)
    assert simulator.command("schedule", execute_at_s=6, order={"command": "deploy_panels"}) is None
    assert "full, with 1" in simulator.command("schedule", execute_at_s=7, order=SUN)
    assert "no stored command" in simulator.command("unschedule", entry=2)
    assert "contact_limited" in simulator.command("play_back")
    simulator.advance(5)
    assert [each["reason"] for each in named(simulator, "command_failed")] == ["no panel is stowed"]


@pytest.mark.parametrize("cause", ["upset", "reset_computer"])
def test_a_restart_loses_the_queue_and_stays_safe(cause):
    simulator = Simulator()
    simulator.command("schedule", execute_at_s=20, order=SUN)
    simulator.command(cause)
    simulator.advance(600)
    assert "restarted" in named(simulator, "command_failed")[0]["reason"] and not named(simulator, "command_done")
    assert set(simulator.telemetry()["mode"][1:]) <= {"safe", "slew"} and simulator.now()["mode"] == "safe"


def test_a_stored_reset_takes_with_it_what_was_due_at_the_same_time_and_a_blackout_loses_the_queue():
    simulator = Simulator()
    for order in ({"command": "reset_computer"}, SUN):
        simulator.command("schedule", execute_at_s=2, order=order)
    simulator.advance(3)
    assert [each["order"] for each in named(simulator, "command_failed")] == [SUN]
    simulator = Simulator(load_scene("etna-pass", "spacecraft.power.bus_w=50", "initial.battery_percent=0.1"))
    simulator.command("schedule", execute_at_s=100, order=SUN)
    simulator.advance(20)
    assert named(simulator, "command_failed")[0]["reason"] == "lost in a blackout"


@pytest.mark.parametrize(
    ("keys", "words"),
    [
        ({"order": {"command": "fail_wheel", "wheel": 1}}, "fail_wheel cannot be stored"),
        ({"order": {"command": "stick"}}, "stick cannot be stored"),
        ({"order": {"command": "schedule"}}, "schedule cannot be stored"),
        ({"order": {"command": "set_mode", "mode": "sunn"}}, "order: mode: 'sunn' is unknown"),
        ({"order": {"command": "set_mode"}}, "mode"),
        ({"order": {}}, "`command` is missing"),
        ({"order": {"command": "reset_unit", "unit": "wheel5"}}, "wheel 5 does not exist"),
        ({"order": {"command": "deploy_panels", "panel": 1}}, "panel 1 does not exist"),
        ({"order": "sun"}, "order"),
        ({"order": SUN, "via": "pigeon"}, "via"),
    ],
)
def test_a_bad_schedule_is_refused_as_the_scene_loads(keys, words):
    event = table("", at_s=1, command="schedule", execute_at_s=5, **keys)[1:]
    with pytest.raises(BadInput, match=words):
        load_scene("etna-pass", f"events=[{event}]")


def test_what_needs_a_limited_link_or_cannot_cross_one_is_refused_as_the_scene_loads():
    for order, settings, words in (
        (("fail_radio", {}), (), "contact_limited"),
        (("fail_station", {"station": 4}), ("link.contact_limited=true",), "stations 1 to 3"),
        (("upset", {"via": "link"}), (), "cannot go by the link"),
        (("stick", {"via": "link"}), (), "cannot go by the link"),
    ):
        with pytest.raises(BadInput, match=words):
            load_scene("etna-pass", *settings, events((1, *order)))
    with pytest.raises(ValueError, match="not a hazardous command"):
        make_command("arm", hazard="set_mode")


def test_a_trainee_cannot_restart_the_computer_to_reach_a_forbidden_mode():
    assert Simulator("drill-detumble").command("reset_computer") == "safe is not allowed in this drill"


def test_a_trainee_cannot_store_what_a_trainee_cannot_send():
    simulator = Simulator("drill-detumble")
    for order in (SUN, {"command": "set_estimator", "estimator": "ideal"}, {"command": "set_autonomy"}):
        assert simulator.command("schedule", execute_at_s=9, order=order)
