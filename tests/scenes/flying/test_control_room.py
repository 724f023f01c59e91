"""All that must hold of a live flight holds with no window."""

import shutil
import time

import numpy as np
import pytest

from physics.commands import make_command
from physics.commands.torques import Stick
from scenes import BadInput
from scenes.flying.automatic_recordings import AutomaticRecording, take_crashed_recording
from scenes.flying.instructor import FROZEN
from scenes.flying.manager import FlightManager
from scenes.loading.loader import Options, load
from scenes.recordings.recording import read_recording
from scenes.training.attempts import read_attempts
from tests.helpers import RELEASE, until


@pytest.fixture
def flights(data_folder):
    yield (manager := FlightManager(None))
    manager.land()


def settled(room):
    """All that was submitted has been done."""
    return room.as_recording()


def seen_by_a_trainee(flights, *faults):
    """In safe mode the star tracker is asleep, so nothing on board can tell of its fault."""
    flights.fly(load("drill-detumble", Options(settings=["initial={mode='safe', rate_deg_s=[0,0,0]}", "seed=3"])))
    room = flights.room
    room.pause(True)
    room.seat.jump_to(0)
    for each in faults:
        room.instructor.schedule(0, each)
    room.skip_to(1.5)
    settled(room)
    now = room.seat.latest
    assert room.instructors_seat.latest.sample.faults == len(faults)
    return (
        now.sample.memory.tobytes(),
        now.state.memory.tobytes(),
        now.events,
        room.seat.samples_between(0, 1.5, 9).tobytes(),
    )


def test_a_fault_that_the_spacecraft_cannot_sense_leaves_no_trace_in_what_a_trainee_is_handed(flights):
    fault = make_command("fail_sensor", sensor="star_tracker", kind="biased")
    assert seen_by_a_trainee(flights, fault) == seen_by_a_trainee(flights)


def test_a_trainee_sees_the_estimate_until_the_drill_is_over_and_the_attempt_is_kept(flights, data_folder):
    flights.fly(load("drill-seized-wheel", Options()), warp=20)
    room, seat = flights.room, flights.room.seat
    until(lambda: seat.latest.t_s > 2)
    for now in (seat.latest, *seat.between_snapshots()[:2]):
        assert now.sample.attitude == now.sample.est_attitude and np.isnan(now.sample.knowledge_error_deg).all()
        assert not (now.has_truth or now.state.body.memory.any() or now.state.here.memory.any())
    rows = seat.samples_between(0, 2, 9)
    assert np.array_equal(rows["wheel_rpm"], rows["wheel_tachometer_rpm"])
    seat.set_warp(5000)
    until(lambda: room.examination.has_just_ended("Trainee 1"))
    assert seat.is_paused and seat.latest.has_truth and seat.latest.t_s == seat.scene.time.duration_s
    assert "fail_wheel" in [each["name"] for each in seat.latest.events]
    assert [(each.trainee, each.passed) for each in read_attempts(data_folder / "attempts.jsonl")] == [
        ("Trainee 1", False)
    ]


def test_a_freeze_stops_the_clock_and_the_user_and_not_the_instructor(flights):
    flights.choose("tour-wheels")
    room, seat = flights.room, flights.room.seat
    until(lambda: seat.latest.t_s > 0.1)
    room.instructor.freeze(True)
    frozen = settled(room)
    moves = [seat.single_step, seat.warp_to_pass, room.tour.next, room.tour.back, room.tour.let_go_or_resume]
    moves += [lambda: seat.jump_to(0), lambda: seat.pause(True), lambda: seat.toggle_fault("wheel1")]
    moves += [lambda: seat.send(make_command("shed_load")), lambda: seat.set_warp(9), lambda: seat.shift_warp(1)]
    for move in moves:
        move()
        assert seat.messages.get_nowait() == FROZEN
    seat.hold_stick(Stick(roll=1.0))
    with pytest.raises(BadInput, match="frozen"):
        flights.restart()
    time.sleep(0.1)
    assert settled(room) == frozen and not seat.is_paused
    room.instructors_seat.toggle_fault("wheel1")
    assert settled(room).commands[-1].source == "script"
    room.instructor.freeze(False)
    until(lambda: settled(room).end_tick > frozen.end_tick)


def test_a_fault_that_is_refused_says_so(flights):
    flights.fly(load("etna-pass", Options(settings=["time.step_s=1", "initial.rate_deg_s=[60,0,0]"])), warp=100)
    seat = flights.room.seat
    until(lambda: seat.latest.halt_message)
    seat.toggle_fault("wheel1")
    settled(flights.room)
    assert seat.messages.get_nowait().startswith("Refused: the flight has stopped")


def test_a_scheduled_fault_comes_at_its_tick_whatever_the_warp(flights):
    flights.choose("etna-pass")
    room = flights.room
    room.pause(True)
    start_tick = settled(room).end_tick
    room.instructor.schedule(12.34, make_command("fail_wheel", wheel=1))
    room.seat.set_warp(5000)
    settled(room)
    room.pause(False)
    assert until(lambda: settled(room).commands)[0].tick == start_tick + 617


def test_a_jump_over_a_scheduled_fault_forgets_nothing_and_the_fault_comes_on_flying_on(flights):
    flights.choose("etna-pass")
    room, seat = flights.room, flights.room.seat
    room.pause(True)
    room.skip_to(600)
    seat.jump_to(100)
    room.instructor.schedule(20, make_command("fail_wheel", wheel=1))
    for t_s in (590, 110, 200):
        seat.jump_to(t_s)
    assert not settled(room).commands and seat.latest.furthest_s == 600
    seat.single_step()
    assert [each.tick for each in settled(room).commands] == [10_001]


def test_a_trainee_is_handed_a_pictures_grade_and_not_its_geometry(flights):
    flights.fly(load("drill-seized-wheel", Options()))
    flights.room.seat.send(make_command("take_picture"))
    seen, true = (
        until(lambda seat=seat: [each for each in seat.latest.events if each["name"] == "picture_taken"])[0]
        for seat in (flights.room.seat, flights.room.instructors_seat)
    )
    assert seen.keys() == {"t_s", "source", "name", "picture", "grade"} and true["off_axis_deg"] > 10


def test_a_panel_of_the_release_finds_its_flight_by_the_old_names(flights):
    flights.fly(load("drill-seized-wheel", Options()))
    room, live = flights.room, flights.room.seat
    live.pacer.paused, live.pacer.warp = True, 5
    room.skip_to(130)
    live.send(make_command("set_mode", mode="sun"), "user")
    settled(room)
    names = [each["name"] for each in live.events(0, live.latest.event_count)]
    assert "set_mode" in names and "fail_wheel" not in names
    rows = live.recent.between(120, 130, 10)
    assert len(rows) > 5 and np.array_equal(rows["attitude"], rows["est_attitude"])
    assert live.tick * live.step_s == 130 and live.pacer.warp == 5 and not (live.is_over or live.guide)
    assert live.outlook.next_pass(0).name == "Etna" and live.loaded.scene is live.scene
    assert live.breakables["wheel2"].failing().wheel == 2
    room.instructor.freeze(True)
    live.pacer.paused = False
    assert live.pacer.paused


def test_an_error_in_taking_a_snapshot_is_not_lost(flights, monkeypatch):
    flights.choose("etna-pass")
    flights.room.pause(True)
    settled(flights.room)
    monkeypatch.setattr("scenes.snapshot.departure_of", lambda _: 1 / 0)
    flights.room.seat.publish_again()
    assert isinstance(until(lambda: flights.room.failure), ZeroDivisionError)


def test_an_error_in_a_job_pauses_the_flight_and_bad_input_does_not(flights, monkeypatch):
    flights.choose("etna-pass")
    room, seat = flights.room, flights.room.seat
    seat.send(make_command("fail_wheel", wheel=6))
    assert "does not exist" in seat.messages.get(timeout=60) and not seat.is_paused
    monkeypatch.setattr(Stick, "apply", lambda *_: 1 / 0)
    seat.send(Stick())
    assert isinstance(until(lambda: room.failure), ZeroDivisionError) and seat.is_paused


def test_a_flight_that_cannot_start_leaves_the_last_one_going(flights, data_folder):
    flights.choose("etna-pass")
    room = flights.room
    with pytest.raises(BadInput, match="no law of your own"):
        flights.fly(load("etna-pass", Options(settings=["flight.controller=custom"])))
    assert flights.room is room and until(lambda: room.seat.latest.t_s > 0.1)
    assert len(list((data_folder / "recordings").glob("*.lock"))) == 1


def test_the_recording_keeps_up_by_itself(flights, data_folder, monkeypatch):
    monkeypatch.setattr("scenes.flying.live.MARK_EVERY_S", 0.05)
    flights.choose("etna-pass")
    until(lambda: flights.room.seat.latest.t_s > 0.1)
    flights.room.pause(True)
    (path,) = (data_folder / "recordings").glob("*.ashrun")
    until(lambda: read_recording(path).end_tick == settled(flights.room).end_tick)
    assert take_crashed_recording() is None  # its lock is held


def test_a_crash_of_the_release_is_offered_once_and_resumes(flights, data_folder):
    path = shutil.copy(RELEASE / "hand-flown.ashrun", data_folder / "recordings" / "flight-1.ashrun")
    path.with_suffix(".ashrun.lock").write_text("4321\npython\nhost\n")
    flights.crashed = take_crashed_recording()
    assert flights.crashed == path and take_crashed_recording() is None
    flights.resume()
    settled(flights.room)
    assert flights.room.seat.latest.t_s == 551.84 and flights.room.seat.is_paused


def test_only_the_last_fifty_recordings_are_kept(data_folder):
    for _ in range(55):
        (recording := AutomaticRecording()).path.touch()
        recording.release()
    assert len(list(recording.path.parent.iterdir())) == 50 and recording.path.exists()
