import pytest

from scenes import FlightStopped, Simulator, load_scene


def test_actuate_returns_its_refusal():
    assert Simulator().actuate([0] * 4) is None
    assert "only the instructor" in Simulator("drill-detumble").actuate([0] * 4)
    stopped = Simulator(load_scene("etna-pass", "initial.rate_deg_s=[3000,0,0]"))
    with pytest.raises(FlightStopped):
        stopped.advance(1)
    assert "has stopped" in stopped.actuate([0] * 4)


def test_a_checkpoint_on_another_branch_brings_back_its_own_events_and_marks():
    simulator = Simulator("drill-seized-wheel")
    start, saved = simulator.checkpoint(), {}
    for name in ("hint", "acknowledge"):
        simulator.restore(start)
        simulator.command(name)
        simulator.advance(5)
        saved[name] = simulator.checkpoint(), simulator.summary()
    for checkpoint, summary in saved.values():
        simulator.restore(checkpoint)
        assert simulator.summary() == summary
    assert saved["hint"][1]["drill"] != saved["acknowledge"][1]["drill"]
