"""The file itself: it is safe from a kill, and damage is found."""

import json
import random

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from hypothesis.extra.numpy import arrays

from physics.commands import make_command
from scenes import BadInput, load_scene
from scenes.flying.flights import new_flight, replay_of
from scenes.loading.resolving import LoadedScene
from scenes.recordings.packing import Precision, packed, unpacked
from scenes.recordings.playback import end_tick_of
from scenes.recordings.recorder import Recorder
from scenes.recordings.recording import FORMAT, read_recording
from scenes.recordings.thinning import recorded_row_s
from scenes.results.rows import KeptRows, fields_of
from tests.depth import some
from tests.helpers import call, events, numbers, read_table, rotations


@pytest.fixture
def recorded(tmp_path):
    flight = new_flight(scene := load_scene())
    recorder = Recorder(tmp_path / "a.ashrun", LoadedScene(scene), flight)
    for command in (make_command("fail_wheel", wheel=2), make_command("set_mode", mode="sun")):
        flight.advance_ticks(15_000)
        flight.send(command)
    flight.advance_ticks(300)
    recorder.close()
    return recorder.path


def test_a_recording_cut_anywhere_opens_and_plays(recorded):
    data, ends = recorded.read_bytes(), []
    breaks = [place for place in range(len(data)) if data[place] == ord("\n")]
    for length in sorted({each + more for each in breaks for more in (0, 1, 9)}):
        recorded.write_bytes(data[:length])
        recording = read_recording(recorded)
        assert len(recording.commands) >= data[:length].count(b'"}}\n') - 1
        ends.append(recording.track.end_tick)
        if ends[-2:-1] != ends[-1:]:
            (replay := replay_of(recording)).jump_to(end_tick_of(replay))
            assert replay.simulation.sample.t_s == replay.t_s
    assert ends == sorted(ends) and sorted(set(ends))[-1] == 30_300 and len(set(ends)) > 3


def test_it_is_only_ever_appended_to(tmp_path):
    flight, earlier = new_flight(scene := load_scene()), b""
    recorder = Recorder(path := tmp_path / "a.ashrun", LoadedScene(scene), flight)
    steps = (
        lambda: flight.advance_ticks(30_000),
        lambda: flight.jump_to(9000),
        lambda: flight.order("set_mode", mode="sun"),
        lambda: flight.advance_ticks(3000),
        recorder.close,
    )
    for step in steps:
        step()
        now = path.read_bytes()
        assert now.startswith(earlier) and len(now) > len(earlier)
        earlier = now
    assert read_recording(path).track.end_tick == 12_000


def test_a_changed_byte_of_the_track_is_found(recorded):
    lines, draw = recorded.read_text().splitlines(), random.Random(1)
    for number in (number for number, line in enumerate(lines) if '"track"' in line):
        for place in draw.sample(range(40, len(lines[number]) - 10), 20):
            line = lines[number][:place] + ("B" if lines[number][place] == "A" else "A") + lines[number][place + 1 :]
            recorded.write_text("\n".join([*lines[:number], line, *lines[number + 1 :]]))
            with pytest.raises(BadInput, match=f"line {number + 1}: it is damaged"):
                read_recording(recorded)


def test_a_missing_line_of_the_track_is_found(recorded):
    lines = recorded.read_text().splitlines()
    lines.remove([each for each in lines if '"track"' in each][1])
    recorded.write_text("\n".join(lines))
    with pytest.raises(BadInput, match="missing"):
        read_recording(recorded)


def test_a_newer_recording_is_refused(recorded):
    recorded.write_text(recorded.read_text().replace(f'_recording":{FORMAT}', f'_recording":{FORMAT + 1}'))
    with pytest.raises(BadInput, match="upgrade"):
        read_recording(recorded)


def test_a_parameter_that_today_lacks_is_passed_over_and_one_that_it_lacked_is_unknown(recorded):
    recorded.write_text(recorded.read_text().replace('"solar_w"', '"renamed_w"'))
    (replay := replay_of(read_recording(recorded))).jump_to(5000)
    assert np.isnan(replay.simulation.sample.solar_w) and replay.simulation.sample.load_w > 1


@given(arrays(float, st.tuples(st.integers(1, 9), st.integers(1, 4)), elements=st.floats(width=32)))
def test_packing_keeps_any_numbers_to_its_share_of_the_largest(rows):
    back, _ = unpacked(packed(rows, Precision(0.25, np.array(2**-16), np.array(2**-8))), *rows.shape)
    finite = np.where(np.isfinite(rows), rows, 0)
    np.testing.assert_array_equal(back[~np.isfinite(rows)], rows[~np.isfinite(rows)])
    assert (np.abs(np.where(np.isfinite(rows), back, 0) - finite) <= np.abs(finite).max(axis=0) * 2**-9).all()


@pytest.mark.parametrize(
    "settings",
    some([("initial={mode='idle', rate_deg_s=[25, -30, 12]}", "flight.autonomy=false"), ()], 1),
    ids=lambda settings: "tumbling" if settings else "calm",
)
def test_a_day_takes_a_few_megabytes_and_keeps_its_motion(settings, tmp_path):
    scene = load_scene("etna-pass", "time.duration_s=86400", "time.step_s=0.1", *settings)
    flight = new_flight(scene)
    flight.listen(flown := KeptRows(5000))
    recorder = Recorder(tmp_path / "a.ashrun", LoadedScene(scene), flight)
    flight.advance_ticks(scene.time.last_tick)
    recorder.close()
    assert recorder.path.stat().st_size < 4.5e6
    (replay := replay_of(read_recording(recorder.path))).listen(played := KeptRows(5000))
    replay.advance_ticks(scene.time.last_tick)
    truly, shown = fields_of(flown.all()), fields_of(played.all())
    assert np.degrees((rotations(truly["attitude"]).inv() * rotations(shown["attitude"])).magnitude()).max() < 0.003
    assert np.abs(truly["position_m"] - shown["position_m"]).max() < 0.3
    assert np.abs(truly["battery_percent"] - shown["battery_percent"]).max() < 0.1
    assert (truly["mode"] == shown["mode"]).all() and replay.events == flight.events


def test_between_its_rows_a_tumble_is_where_it_was(tmp_path):
    scene = load_scene("etna-pass", "initial={mode='idle', rate_deg_s=[15, -20, 12]}", "flight.autonomy=false")
    recorder = Recorder(tmp_path / "a.ashrun", LoadedScene(scene), flight := new_flight(scene))
    flight.advance_ticks(9000)
    recorder.close()
    replay = replay_of(read_recording(recorder.path))
    for tick in np.random.default_rng(2).integers(0, 9000, 40).tolist():
        (truly, shown) = (each.jump_to(tick) or each.simulation.sample for each in (flight, replay))
        assert np.degrees((rotations(truly.attitude).inv() * rotations(shown.attitude)).magnitude()) < 0.1
        assert np.linalg.norm(np.subtract(truly.position_m, shown.position_m)) < 0.5


@pytest.mark.parametrize(("telemetry_s", "step_s"), [(60, 0.02), (7.3, 0.02), (2.5, 0.2), (0.1, 0.02)])
def test_sparse_telemetry_has_its_own_rows_and_the_track_is_still_close(telemetry_s, step_s, tmp_path):
    settings = [f"time.telemetry_s={telemetry_s}", f"time.step_s={step_s}", "time.duration_s=146"]
    assert call("run", "etna-pass", *(f"--set={each}" for each in settings), "--out", tmp_path) == 0
    flight = new_flight(scene := load_scene("etna-pass", *settings))
    flight.listen(kept := KeptRows())
    flight.advance_ticks(scene.time.last_tick)
    written = numbers(read_table(tmp_path / "telemetry.csv"), "t_s")[:, 0]
    assert written.tolist() == sorted({*kept.all()[:, 0].round(9), 146.0})
    assert recorded_row_s(scene.time) <= 1 and read_recording(tmp_path / "run.ashrun").track.next_kept(0) * step_s < 2
    assert json.loads((tmp_path / "summary.json").read_text())["departed_s"] is None


def test_late_in_a_flight_short_modes_are_kept_and_the_on_board_position_moves_smoothly(tmp_path):
    modes = {2001: "sun", 2003: "safe", 2007: "nadir"}
    scene = load_scene("etna-pass", events(*((at_s, "set_mode", {"mode": mode}) for at_s, mode in modes.items())))
    (flight := new_flight(scene)).listen(flown := KeptRows())
    recorder = Recorder(tmp_path / "a.ashrun", LoadedScene(scene), flight)
    flight.advance_ticks(110_000)
    recorder.close()
    (replay := replay_of(read_recording(recorder.path))).listen(played := KeptRows())
    replay.advance_ticks(110_000)
    truly, shown = fields_of(flown.all()), fields_of(played.all())
    assert (truly["mode"] == shown["mode"]).all() and len(set(shown["mode"][2000:2010])) >= 3
    assert np.abs(truly["est_position_m"] - shown["est_position_m"])[100:].max() < 150


def test_a_recording_that_was_cut_off_says_how_much_of_it_plays(recorded):
    lines = recorded.read_text().splitlines()
    recorded.write_text("\n".join(lines[: max(place for place, line in enumerate(lines) if '"track"' in line)]))
    recording = read_recording(recorded)
    assert recording.end_tick == 30_000 > recording.track.end_tick and "to 600 s" in recording.loaded.remarks[0]
