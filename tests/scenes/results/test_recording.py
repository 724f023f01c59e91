import pytest

from physics.commands import make_command
from scenes import BadInput, load_scene
from scenes.flying.flights import new_flight, replay_of
from scenes.loading.resolving import LoadedScene
from scenes.results.checksums import departure_of
from scenes.results.recording import Recorder, read_recording


@pytest.fixture
def recorded(tmp_path):
    flight = new_flight(scene := load_scene())
    flight.listen(recorder := Recorder(tmp_path / "a.ashrun", LoadedScene(scene), flight))
    for command in (make_command("fail_wheel", wheel=2), make_command("set_mode", mode="sun")):
        flight.advance_ticks(2000)
        flight.send(command)
    flight.advance_ticks(300)
    recorder.close()
    return recorder.path


def test_a_recording_cut_anywhere_opens(recorded):
    data = recorded.read_bytes()
    for length in range(data.index(b"\n"), len(data), 13):
        recorded.write_bytes(data[:length])
        assert len(read_recording(recorded).commands) >= data[:length].count(b'"}}\n') - 1


def test_a_replay_that_departs_says_when(recorded):
    recorded.write_text(recorded.read_text().replace('"wheel":2', '"wheel":3'))
    flight = replay_of(read_recording(recorded))
    flight.advance_ticks(4300)
    assert departure_of(flight) == 60


def test_a_newer_recording_is_refused(recorded):
    recorded.write_text(recorded.read_text().replace('"ashwatch_recording":1', '"ashwatch_recording":2'))
    with pytest.raises(BadInput, match="upgrade"):
        read_recording(recorded)
