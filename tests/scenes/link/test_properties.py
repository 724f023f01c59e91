"""Whatever is sent, lost, broken or rewound: the link's three promises."""

import tempfile
from collections import Counter
from dataclasses import replace
from pathlib import Path

import numpy as np
from hypothesis import example, given, settings
from hypothesis import strategies as st

from physics.commands import make_command
from scenes.flying.flights import flown_again, new_flight
from scenes.link.link import Link
from scenes.loading.resolving import LoadedScene
from scenes.recordings.recorder import Recorder
from scenes.recordings.recording import read_recording
from scenes.snapshot import Snapshot
from tests.depth import at_depth
from tests.helpers import reports, table
from tests.scenes.link.linked import fly_to, linked

END_S = 700  # past both contacts
FAULTS = [
    *({"command": "fail_radio", "kind": kind} for kind in ("transmitter", "receiver", "antenna")),
    {"command": "restore_radio"},
    {"command": "fail_station", "station": 2},
    {"command": "restore_station", "station": 2},
    {"command": "upset"},
]
links = st.tuples(
    st.integers(0, 10**6), st.sampled_from([0, 0.2, 1.7, 9]), st.sampled_from([0.7, 0.3, 0]), st.sampled_from([0, 7])
)
moves = st.lists(
    st.tuples(
        st.sampled_from([17, 0, 1, 3, 60, 250, 900]),  # ticks to wait first
        st.sampled_from(["now", "now", "now", "stored", "stored", "delete", "fault", "rewind"]),
        st.integers(1, 60),
    ),
    min_size=6,
    max_size=25,
)


def opened(link):
    seed, delay_s, loss, spin_deg_s = link
    start = table("initial", mode="rate_acquisition" if spin_deg_s else "nadir", rate_deg_s=[spin_deg_s, 0, spin_deg_s])
    return linked(f"seed={seed}", f"link.delay_s={delay_s}", f"link.loss={loss}", start, at_s=(100, 170, 540)[seed % 3])


def play(flight, script, look=lambda: None):
    """Each forecast has a height of its own, by which the spacecraft's acts are told apart."""
    for count, (ticks, move, size) in enumerate(script):
        flight.advance_ticks(ticks)
        order = {"command": "uplink_forecast", "latitude_deg": 37, "longitude_deg": 15, "height_km": count}
        if move == "now":
            flight.send(make_command(**order))
        elif move == "stored":
            flight.order("schedule", execute_at_s=flight.t_s + size, order=order)
        elif move == "delete":
            flight.order("unschedule", entry=size % 3 + 1)
        elif move == "fault":
            flight.send(make_command(**FAULTS[size % len(FAULTS)]), "script")
        else:
            flight.jump_to(max(0, flight.tick - size**2 // 4))
        look()


def on_the_console(flight):
    seen = Snapshot.of(flight).for_trainee
    frames = flight.extension(Link).archive.received.until(flight.t_s)
    state = seen.state.memory.tobytes()
    return seen.sample.memory.tobytes(), state, seen.events, seen.operations.ground.history, frames.tobytes()


@settings(max_examples=at_depth(8, 30))
@given(links, moves, st.integers(0, 2**32))
def test_nothing_reaches_the_console_before_it_is_downlinked(link_keys, script, seed):
    flight, link = opened(link_keys)
    delay_s = max(0.1, link_keys[1])

    def look():
        """Nothing but what has come down may bear on what is shown, so all else is scrambled."""
        now, scrambled = Snapshot.of(flight), Snapshot.of(flight)
        scrambled.sample.memory.view(float)[:] = np.random.default_rng(seed).normal(size=len(now.sample.memory) // 8)
        scrambled.state.memory[:] = 7
        scrambled.state.tick, scrambled.state.ephemeris = now.state.tick, now.state.ephemeris
        seen, other = now.for_trainee, replace(scrambled, events=()).for_trainee
        assert seen.sample.memory.tobytes() == other.sample.memory.tobytes() and seen.events == other.events
        assert seen.state.memory.tobytes() == other.state.memory.tobytes()
        assert link.ground.age_s(flight.t_s) >= delay_s - 1e-6
        assert all(each.get("received_s", 0) <= flight.t_s for each in seen.events)

    play(flight, script, look)
    fly_to(flight, max(flight.t_s, END_S))
    frames, ground = link.archive.received.until(flight.t_s), link.ground
    on_board = [each for each in ground.events if each["source"] == "flight"]
    taken_s = np.r_[frames[:, 0], [each["t_s"] for each in on_board]]
    sent_s = np.r_[frames[:, -1], [each["received_s"] for each in on_board]] - delay_s
    assert (taken_s <= sent_s + 1e-6).all() and len(set(frames[:, 0])) == len(frames)
    assert not [each for each in ground.events if each["source"] == "script"]
    for t_s in np.unique(sent_s.round(6)):
        done = [each for each in flight.events if each["t_s"] < t_s and each["source"] == "script"]
        radio, station = ([each for each in done if each["name"].endswith(unit)][-1:] for unit in ("radio", "station"))
        is_dumb, is_down = (
            radio and radio[0].get("kind") == "transmitter",
            station and station[0]["name"] == "fail_station",
        )
        assert not is_dumb and (t_s < 123 or (180 <= t_s < 597 and not is_down))


@settings(max_examples=at_depth(10, 40))
@given(links, moves)
@example(
    (1, 0.2, 0, 0), [(900, "fault", 7), (3, "now", 1), (60, "stored", 9)]
)  # no answer comes, so each is sent again
def test_no_command_acts_twice_out_of_order_or_unannounced(link_keys, script):
    flight, link = opened(link_keys)
    play(flight, script)
    fly_to(flight, max(flight.t_s, END_S))
    ever_lost = {each["number"] for each in link.ground.events if each["name"] == "command_lost"}
    for order in ({"command": "restore_radio"}, {"command": "restore_station", "station": 2}):
        flight.send(make_command(**order), "script")
    fly_to(flight, max(flight.t_s, 5500))  # the next contact brings down every report
    history, accepted = link.ground.history, [each["number"] for each in reports(flight, "command_accepted")]
    done = [each for each in reports(flight, "command_done") if each["order"]["command"] == "uplink_forecast"]
    sent = [each for each in flight.events if each["source"] == "user" and "refused" not in each]
    assert flight.simulation.state.software.targets.uplinks == 1 + len(done)  # the kernel's own count of them
    assert max(Counter(each["order"]["height_km"] for each in done).values(), default=1) == 1
    assert accepted == sorted(set(accepted)) and not ever_lost & set(accepted) and len(sent) == len(history.commands)
    assert {each["number"] for each in done} == {
        each.number for each in history.commands if each.state == "done" and each.command.command != "unschedule"
    }
    assert all((each.state == "lost") != (each.number in accepted) for each in history.commands)
    assert not history.queue and {each.state for each in history.commands} <= {"done", "failed", "lost"}


@settings(max_examples=at_depth(8, 30))
@given(links, moves, st.lists(st.floats(0, 1), min_size=1, max_size=4))
def test_rewind_and_resume_are_exact_with_commands_in_flight(link_keys, script, shares):
    begun, _ = opened(link_keys)
    flight = new_flight(begun.scene)
    with tempfile.TemporaryDirectory() as folder:
        recorder = Recorder(path := Path(folder) / "cut-off.ashrun", LoadedScene(flight.scene), flight)
        flight.advance_ticks(begun.tick)
        play(flight, [*script, (0, "now", 1)])  # so it is cut off with that one on its way
        recording, cut_tick = read_recording(path), flight.tick
        flight.advance_ticks(300)
        recorder.close()
    resumed, seen = flown_again(recording, row_s=0.7), {}  # it stops in other places than the first flight did
    for tick in sorted({round(share * cut_tick) for share in shares} | {cut_tick, cut_tick + 300}):
        resumed.advance_ticks(tick - resumed.tick)
        seen[tick] = on_the_console(resumed), resumed.simulation.checksum(), resumed.events
    for tick in [*sorted(seen, reverse=True), *sorted(seen)]:
        flight.jump_to(tick)
        assert (on_the_console(flight), flight.simulation.checksum(), flight.events) == seen[tick]
