"""Run by `test_extending.py`, in a copy of the project that has the new parts."""

import numpy as np
import pytest
from PyQt6.QtWidgets import QComboBox

from physics.commands import make_command
from scenes import BadInput, Simulator, load_scene
from scenes.analysis.campaigns.dispersing import dispersed
from scenes.flying.flights import flown_again
from scenes.recordings.departure import DepartureCheck
from scenes.recordings.recording import read_recording
from tests.helpers import ROOT, during_pass, events, fly, reports, rotations
from tests.viewer.conftest import open_window  # noqa: F401
from viewer.common.sentences import sentence

HORIZON = "spacecraft.horizon_sensor.fitted=true"


def knowledge_deg(*settings):
    _, rows = fly("spacecraft.star_tracker.fitted=false", "flight.estimator=gyro_mekf", *settings)
    return np.percentile(np.abs(rows["knowledge_error_deg"][100:]).max(axis=1), 90)


def test_the_new_sensor_reads_the_nadir_vector():
    simulator = Simulator(load_scene("etna-pass", HORIZON))
    simulator.advance(60)
    now = simulator.now()
    position_m = np.array([now[f"{axis}_m"] for axis in "xyz"])
    down = rotations([now[f"q{part}"] for part in "wxyz"]).inv().apply(-position_m / np.linalg.norm(position_m))
    np.testing.assert_allclose(simulator.measurements().vectors["horizon_sensor"], down, atol=0.025)
    np.testing.assert_allclose([now[f"horizon_sensor_{axis}"] for axis in "xyz"], down, atol=0.025)
    assert 0 < abs(now["innovation_nadir_x"]) < 0.025 and "fine_sun_x" not in now


@pytest.mark.parametrize("sensor", ["horizon_sensor", "fine_sun"])
def test_the_filter_flies_on_a_new_direction_when_the_photodiodes_die(sensor):
    blind = ("initial.mode=nadir", events((20, "fail_sensor", {"sensor": "sun_sensor"})))
    blind += ("spacecraft.gyro.bias_walk_deg_s_per_root_s=0.01", "time.duration_s=400")
    assert knowledge_deg(*blind, f"spacecraft.{sensor}.fitted=true") < knowledge_deg(*blind) / 5


@pytest.mark.parametrize("estimator", ["svd", "mekf"])
def test_a_new_sun_sensor_gives_the_first_fix(estimator):
    no_others = ("spacecraft.star_tracker.fitted=false", "spacecraft.sun_sensor.fitted=false")
    adrift = ("initial.mode=idle", "flight.autonomy=false", "time.duration_s=30")  # smoothing lags in a slew
    _, rows = fly(*no_others, *adrift, "spacecraft.fine_sun.fitted=true", f"flight.estimator={estimator}")
    assert np.abs(rows["knowledge_error_deg"][-1]).max() < 3


def test_a_failed_spare_does_not_restart_the_filter():
    stuck = events((20, "fail_sensor", {"sensor": "spare_gyro", "kind": "stuck"}))
    flight, _ = fly("spacecraft.spare_gyro.fitted=true", "time.duration_s=60", stuck)
    assert reports(flight, "sensor_isolated") and not reports(flight, "estimator_restarted")


@pytest.mark.parametrize("kind", ["stuck", "dead", "biased", "noisy"])
def test_the_new_sensor_is_blamed_for_its_own_faults(kind):
    flight, rows = fly(HORIZON, events((300, "fail_sensor", {"sensor": "horizon_sensor", "kind": kind})))
    (isolated,) = reports(flight, "sensor_isolated")
    assert isolated["sensor"] == "horizon_sensor" and 300 < isolated["t_s"] < 330
    assert during_pass(rows, 390)["pointing_error_deg"].max() < 0.2


def test_a_spare_takes_over():
    dead_gyro = ("time.duration_s=400", events((20, "fail_sensor", {"sensor": "gyro"})))
    dead_gyro += ("flight.estimator=gyro_mekf",)
    assert reports(fly(*dead_gyro)[0], "estimator_changed")
    assert not reports(fly(*dead_gyro, "spacecraft.spare_gyro.fitted=true")[0], "estimator_changed")
    assert knowledge_deg(*dead_gyro, "spacecraft.spare_gyro.fitted=true") < 0.5


def test_the_new_law_flies_with_its_own_keys():
    def error_deg(slope_per_s):
        law = f"flight={{controller='sliding_mode', estimator='ideal', sliding_mode={{slope_per_s={slope_per_s}}}}}"
        _, rows = fly(law, "initial={mode='nadir', roll_pitch_yaw_deg=[2,0,0]}", "time.duration_s=10")
        return rows["pointing_error_deg"][-1]

    assert [error_deg(0.1), error_deg(0.2)] == pytest.approx(2 * np.exp([-1, -2]), rel=0.15)
    with pytest.raises(BadInput, match="did you mean 'slope_per_s'"):
        load_scene("etna-pass", "flight.sliding_mode.slope=1")


def test_the_new_fault_can_be_scripted():
    flight, _ = fly("time.duration_s=20", events((10, "fail_battery", {})))
    assert [sentence(each) for each in flight.events[-3:]] == [
        "Fault: main battery",
        "Load shed: the camera, star tracker and GNSS are off (power is short)",
        "Mode is now safe (battery low)",
    ]


def test_a_campaign_varies_the_new_bias_and_a_stored_flight_is_unchanged():
    assert dispersed(load_scene(), 1).spacecraft.horizon_sensor.bias_deg != 0.05
    recording = read_recording(next((ROOT / "before").glob("*.ashrun")))
    flight = flown_again(recording)
    flight.advance_ticks(recording.end_tick)
    assert len(recording.checksums) > 10 and flight.extension(DepartureCheck).inexact_s is None


def test_the_window_offers_every_new_part(open_window):  # noqa: F811
    driver = open_window("etna-pass", HORIZON)
    window = driver.window
    faults = [each.text() for each in window.menuBar().actions()[2].menu().actions()]
    assert {"Horizon sensor", "Main battery"} <= set(faults) and "Spare gyro" not in faults
    assert any(each.findText("Sliding mode") >= 0 for each in window.findChildren(QComboBox))
    assert window.page.tabs.tabText(4) == "Height"
    window.page.tabs.setCurrentIndex(1)  # the sensors
    window.act("fault_horizon_sensor")
    driver.live.send(make_command("set_controller", controller="sliding_mode"))
    assert driver.wait(lambda: driver.logged("sensor_isolated"))[0]["sensor"] == "horizon_sensor"
