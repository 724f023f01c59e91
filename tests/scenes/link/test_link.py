import json
import re

import numpy as np
import pytest

from scenes import Simulator, load_scene
from scenes.dictionary.parameters import PARAMETERS
from scenes.ground import archive
from scenes.ground.packets import FRAME_BITS
from scenes.link import frame_store
from scenes.snapshot import Snapshot
from tests.helpers import anywhere, call, events, numbers, read_table, reports, rotations, table
from tests.scenes.link.linked import LIMITED, SUN, fly_to, linked, states


def received(link):
    """When each frame was taken, and when it arrived."""
    return link.archive.received.until(np.inf)[:, [0, -1]].T


def test_run_writes_what_the_ground_received_and_a_command_out_of_contact_never_acts(tmp_path):
    orders = [
        table("", at_s=at_s, via="link", command="schedule", execute_at_s=at_s + 1000, order=SUN)[1:]
        for at_s in (150, 200)
    ]
    settings = [
        word for each in (*LIMITED, "time.duration_s=5600", f"events=[{','.join(orders)}]") for word in ("--set", each)
    ]
    assert call("run", "etna-pass", *settings, "--out", tmp_path / "a") == 0
    summary, ground = json.loads((tmp_path / "a/summary.json").read_text()), read_table(tmp_path / "a/ground.csv")
    assert [bool(each.get("refused")) for each in summary["events"] if each["name"] == "schedule"] == [True, False]
    assert [each["t_s"] for each in summary["events"] if each["name"] == "mode_changed"] == [1200]
    assert [each["state"] for each in summary["link"]["commands"]] == ["done"]
    assert not [name for name in ground[0] if name not in ("utc", "received_s") and PARAMETERS[name].is_truth]
    truth = {row["t_s"]: row for row in read_table(tmp_path / "a/telemetry.csv")}
    assert all(row[name] == truth[row["t_s"]][name] for row in ground for name in ("battery_percent", "est_qx", "utc"))
    t_s, received_s = numbers(ground, "t_s", "received_s").T
    assert set(range(0, 5500, 10)) <= set(t_s) and len(set(t_s)) == len(t_s)
    assert (received_s - t_s).min() == pytest.approx(0.2) and not ((received_s > 598) & (received_s < 5245)).any()
    assert call("replay", tmp_path / "a/run.ashrun", "--out", tmp_path / "b") == 0
    assert (tmp_path / "a/ground.csv").read_bytes() == (tmp_path / "b/ground.csv").read_bytes()


def test_with_no_limit_a_command_by_the_link_acts_at_once_and_there_is_no_ground_file(tmp_path):
    order = events((150, "set_mode", {"mode": "sun", "via": "link"}))
    assert call("run", "etna-pass", "--set", order, "--set", "time.duration_s=151", "--out", tmp_path) == 0
    assert read_table(tmp_path / "telemetry.csv")[-1]["mode"] == "sun" and not (tmp_path / "ground.csv").exists()


def test_check_lists_the_contacts_and_warns_of_orders_that_cannot_work(capsys):
    late = table("", at_s=200, command="schedule", execute_at_s=100, order=SUN)[1:]
    unarmed = table("", at_s=300, via="link", command="reset_computer")[1:]
    assert call("check", "etna-pass", "--set", LIMITED[0], "--set", f"events=[{late},{unarmed}]") == 0
    said = capsys.readouterr()
    assert "events[1] will be refused" in said.err and "events[2] is hazardous" in said.err
    assert [float(each) for each in re.findall(r"Turin, from (\d+) to (\d+)", said.out)[0]] == pytest.approx(
        [180, 597], abs=3
    )
    assert call("check", "etna-pass", "--set", "link.loss=0.5") == 0 and "contact_limited" in capsys.readouterr().err


def test_a_command_takes_the_delay_each_way_and_a_failure_brings_its_reason():
    flight, link = linked("link={contact_limited=true,delay_s=3,loss=0}", at_s=300)
    flight.order("set_mode", mode="sun")
    flight.order("set_mode", mode="passive")
    fly_to(flight, 306)
    assert states(link) == ["sent", "sent"] and reports(flight, "mode_changed")[0]["t_s"] == 303.1
    fly_to(flight, 306.2)
    assert states(link) == ["done", "failed"] and link.ground.history[2].reason == "it has no magnet"
    fly_to(flight, 308)
    assert (link.ground.sample.commands_accepted, link.ground.sample.commands_rejected) == (2, 1)


def test_a_hazardous_command_needs_its_own_arming_once_and_within_the_minute():
    flight, link = linked("link.loss=0", at_s=200)
    isolate = {"command": "isolate_unit", "unit": "gnss"}
    script = [
        (200, isolate, "failed"),
        (202, {"command": "arm", "hazard": "reset_computer"}, "done"),
        (204, isolate, "failed"),
        (206, {"command": "arm", "hazard": "isolate_unit"}, "done"),
        (267, isolate, "failed"),
        (268, {"command": "schedule", "execute_at_s": 400, "order": isolate}, "failed"),
        (270, {"command": "arm", "hazard": "isolate_unit"}, "done"),
        (272, {"command": "schedule", "execute_at_s": 400, "order": isolate}, "done"),
        (274, isolate, "failed"),
    ]
    for at_s, keys, _ in script:
        fly_to(flight, at_s)
        flight.order(keys["command"], **{key: keys[key] for key in keys if key != "command"})
    fly_to(flight, 399)
    assert not flight.simulation.sample.units_out_of_use
    fly_to(flight, 402)
    assert states(link) == [each[2] for each in script] and flight.simulation.sample.units_out_of_use


def test_commands_go_up_at_the_uplinks_rate_and_a_stick_not_at_all():
    flight, _ = linked("link.loss=0", "spacecraft.radio.uplink_bps=256", at_s=300)
    for _ in range(3):
        flight.order("list_schedule")
    assert "stick" in flight.order("stick", roll=1.0) and not any(flight.simulation.state.software.stick_nm)
    fly_to(flight, 320)
    assert [each["t_s"] for each in reports(flight, "command_accepted")] == [302.2, 304.2, 306.2]


def test_what_follows_a_reset_in_the_same_tick_stands_and_the_smallest_recorder_loses_no_report():
    settings = ("spacecraft.radio.uplink_bps=1e4", "spacecraft.computer={recorder_events=1,stored_commands=1}")
    flight, link = linked("link.loss=0", *settings, at_s=300)
    flight.order("arm", hazard="reset_computer")
    flight.order("reset_computer")
    flight.order("schedule", execute_at_s=310, order=SUN)
    for _ in range(20):
        flight.order("list_schedule")
    fly_to(flight, 315)
    assert states(link) == ["done"] * 23 and link.ground.sample.commands_accepted == 21


def test_frames_that_have_gone_to_disk_play_back_the_same(monkeypatch):
    in_memory = linked(at_s=5400)[1].archive.received.until(np.inf)
    monkeypatch.setattr(frame_store, "IN_MEMORY_BYTES", 10_000)
    np.testing.assert_array_equal(linked(at_s=5400)[1].archive.received.until(np.inf), in_memory)


def test_a_deaf_spacecraft_loses_commands_and_plays_nothing_back():
    flight, link = linked(events((130, "fail_radio", {"kind": "receiver"})), at_s=200)
    flight.order("take_picture")
    fly_to(flight, 230)
    t_s, _ = received(link)
    assert states(link) == ["lost"] and not reports(flight, "picture_taken") and not ((t_s > 125) & (t_s < 180)).any()


def test_a_dumb_spacecraft_can_be_reset_blind_and_then_accounts_for_every_command():
    flight, link = linked(events((130, "fail_radio", {"cured_by_reset": True})), at_s=200)
    flight.order("take_picture")
    fly_to(flight, 260)
    assert states(link) == ["sent"] and not link.ground.has_signal(flight.t_s)
    flight.order("arm", hazard="reset_computer")
    flight.order("reset_computer")
    fly_to(flight, 270)
    assert states(link) == ["done"] * 3 and len(reports(flight, "picture_taken")) == 1


def test_a_station_that_is_down_hears_nothing_and_sends_nothing():
    flight, link = linked(
        events((150, "fail_station", {"station": 2}), (400, "restore_station", {"station": 2})), at_s=300
    )
    assert "no contact" in flight.order("take_picture") and received(link)[1].max() < 124
    assert len(reports(flight, "contact_started")) == 2 and link.ground.events[-2]["name"] == "station_down"
    fly_to(flight, 420)
    assert set(range(0, 410, 10)) <= set(received(link)[0])


@pytest.mark.parametrize("seed", range(4))
def test_a_tumbling_spacecraft_fades_when_its_wire_points_at_the_station(seed):
    draw = np.random.default_rng(seed)
    start = table(
        "initial", mode="rate_acquisition", rate_deg_s=draw.uniform(3, 8, 3), roll_pitch_yaw_deg=draw.uniform(0, 360, 3)
    )
    heard = []
    for settings in ((), (start,), (start, "spacecraft.radio.antenna=isotropic")):
        _, link = linked("link.loss=0", f"seed={seed}", *settings, at_s=597)
        t_s, received_s = received(link)
        heard.append(np.isin(np.arange(181, 596), t_s[received_s - t_s < 1]))
    assert heard[0].all() and heard[2].all() and np.count_nonzero(np.diff(heard[1])) >= 4 and heard[1].mean() > 0.6


def test_loss_takes_its_share_of_live_frames_and_none_of_the_recorded():
    _, link = linked("link.loss=0.3", at_s=597)
    t_s, received_s = received(link)
    assert np.isin(np.arange(181, 596), t_s[received_s - t_s < 0.3]).mean() == pytest.approx(0.7, abs=0.09)
    assert set(range(0, 590, 10)) <= set(t_s)


@pytest.mark.parametrize("rate_bps", [1200, 9600, 57600])
def test_a_backlog_fills_the_data_rate_and_no_more(rate_bps):
    _, link = linked(
        "link.loss=0", f"spacecraft.radio.downlink_bps={rate_bps}", "spacecraft.computer.record_s=1", at_s=5500
    )
    _, received_s = received(link)
    assert FRAME_BITS * np.count_nonzero(received_s > 5300) / 200 == pytest.approx(rate_bps, rel=0.04)


@pytest.mark.parametrize("priority", [["events", "telemetry", "pictures"], ["pictures", "telemetry", "events"]])
def test_playback_goes_by_priority_and_waits_if_the_scene_says_so(priority):
    flight, link = linked("link.playback=[]", events((700, "take_picture", {}), (800, "take_picture", {})), at_s=5300)
    assert not link.ground.pictures and not ((received(link)[0] > 600) & (received(link)[0] < 5240)).any()
    flight.order("play_back", priority=priority)
    fly_to(flight, 5450)
    t_s, received_s = received(link)
    arrivals_s = {
        "events": [each["received_s"] for each in link.ground.events if each["name"] == "picture_taken"],
        "telemetry": received_s[(t_s > 600) & (t_s < 5240)],
        "pictures": [each["t_s"] for each in link.ground.events if each["name"] == "picture_delivered"],
    }
    first, second, third = (arrivals_s[name] for name in priority)
    assert max(first) <= min(second) and max(second) <= min(third) and link.ground.pictures == 2
    assert np.diff(arrivals_s["pictures"]) == pytest.approx(15.5, abs=1.6)


def test_a_full_recorder_keeps_the_newest():
    orders = events(*((700 + 10 * each, "take_picture", {}) for each in range(5)))
    flight, link = linked("spacecraft.computer={recorder_frames=50,recorder_events=2}", orders, at_s=5400)
    t_s, _ = received(link)
    assert sorted(t_s[(t_s > 600) & (t_s < 5245)]) == list(range(4750, 5250, 10))
    assert [each["picture"] for each in link.ground.events if each["name"] == "picture_taken"] == [4, 5]
    assert link.results(flight.t_s, False)["link"]["frames_overwritten"] == (4750 - 600) // 10


@pytest.mark.parametrize("names_units", [True, False])
def test_the_ground_can_be_left_with_symptoms_alone(names_units):
    alarm = 'link.alarms=[{text="Off the mark",when="highest(est_pointing_error_deg) > 1"}]'
    settings = (f"link.names_units={str(names_units).lower()}", alarm, "flight.fault_recovery=false")
    _, link = linked(*settings, events((140, "fail_wheel", {"wheel": 3})), at_s=300)
    alarms = [(each["name"], each["t_s"] > 180) for each in link.ground.events if each["name"].endswith("alarm")]
    assert [each for each in alarms if each[0] != "limit_alarm"] == [("wheel_alarm", False)] * names_units + [
        ("ground_alarm", True)
    ]
    assert link.ground.shows("wheel3 is warning and warnings > 0") == names_units


@pytest.mark.parametrize("seed", range(3))
def test_the_ground_predicts_the_orbit_and_the_attitude_between_contacts(seed):
    flight, link = linked(*anywhere(seed), "time.duration_s=30000")
    flight.advance_ticks(300_000, lambda: link.ground.frame is not None and link.ground.age_s(flight.t_s) > 4000)
    now = Snapshot.of(flight)
    truth, seen = now.sample, now.for_trainee.sample
    assert link.ground.age_s(flight.t_s) > 4000 and seen.battery_percent == link.ground.sample.battery_percent
    assert np.linalg.norm(np.subtract(seen.position_m, truth.position_m)) < 40e3  # 5 s of flight
    assert np.degrees((rotations(seen.attitude).inv() * rotations(truth.attitude)).magnitude()) < 0.4


def test_trends_are_those_of_the_recorded_frames_over_whole_orbits():
    flight, link = linked(events((6000, "fail_power", {})), "initial.battery_percent=60", at_s=16700)
    load, trends = PARAMETERS["load_w"], link.ground.trends
    t_s, values = link.archive.columns([load.index], flight.t_s).T
    t_s, values, bin_s = t_s[t_s % 10 == 0], values[t_s % 10 == 0], trends.orbit_s / 12
    end_s = t_s.max() // bin_s * bin_s
    first, last = values[t_s < trends.orbit_s], values[(t_s >= end_s - trends.orbit_s) & (t_s < end_s)]
    wanted = {
        "lowest": values.min(),
        "highest": values.max(),
        "mean": last.mean(),
        "spread": last.std(),
        "change": last.mean() - first.mean(),
        "growth": np.sqrt(np.mean(last**2) / np.mean(first**2)),
    }
    assert {name: trends(name, load) for name in wanted} == pytest.approx(wanted) and wanted["growth"] > 1.5
    early = linked(at_s=300)[1].ground
    assert not early.shows("mean(load_w) > 0") and not early.shows("not mean(load_w) > 0")


def test_the_archive_is_bounded_and_keeps_both_its_ends(monkeypatch):
    monkeypatch.setattr(archive, "MOST_KEPT", 800)
    t_s, _ = received(linked(at_s=11400)[1])
    assert len(t_s) <= 800 and t_s.min() == 0 and np.isin(np.arange(11300, 11399), t_s).mean() > 0.95


def test_a_simulator_restores_what_the_ground_had_on_either_branch():
    simulator = Simulator(load_scene("etna-pass", *LIMITED))
    simulator.advance(200)
    fork, ends = simulator.checkpoint(), []
    for mode in ("sun", "hold"):
        simulator.restore(fork)
        assert simulator.command("set_mode", mode=mode) is None
        simulator.advance(50)
        ends.append((simulator.checkpoint(), simulator.ground()))
    simulator.restore(ends[0][0])
    np.testing.assert_equal(simulator.ground(), ends[0][1])
    assert [each["mode"][-1] for _, each in ends] == ["sun", "hold"]
