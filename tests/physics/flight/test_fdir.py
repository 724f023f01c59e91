import numpy as np
import pytest

from tests.helpers import during_pass, events, fly, reports

ALARMS = (
    "wheel_alarm",
    "wheel_isolated",
    "sensor_alarm",
    "sensor_isolated",
    "torquer_alarm",
    "torquer_isolated",
    "solar_face_lost",
    "estimator_restarted",
)


@pytest.mark.parametrize("estimator", ["ideal", "mekf"])
@pytest.mark.parametrize("ideal_wheels", ["true", "false"])
@pytest.mark.parametrize("kind", ["seize", "coast", "runaway", "friction"])
def test_a_failed_wheel_is_found_and_the_pass_goes_on(kind, ideal_wheels, estimator):
    for wheel in range(1, 5):
        at_s = 330 + 37 * wheel
        settings = (f"flight.estimator={estimator}", f"spacecraft.wheels.ideal={ideal_wheels}", f"seed={20 + wheel}")
        flight, rows = fly(*settings, events((at_s, "fail_wheel", {"wheel": wheel, "kind": kind})))
        isolated = reports(flight, "wheel_isolated")
        assert [each["wheel"] for each in isolated] == [wheel] * (kind != "friction")
        assert all(at_s <= each["t_s"] < at_s + 30 for each in isolated)
        assert during_pass(rows, at_s + 60)["pointing_error_deg"].max() < 0.1


@pytest.mark.parametrize("sensor", ["gyro", "magnetometer", "sun_sensor", "star_tracker", "gnss"])
@pytest.mark.parametrize("kind", ["stuck", "dead", "biased", "noisy"])
def test_a_failed_sensor_is_blamed_and_flown_through(sensor, kind):
    flight, rows = fly(events((300, "fail_sensor", {"sensor": sensor, "kind": kind})))
    assert {each["sensor"] for each in reports(flight, "sensor_alarm", "sensor_isolated")} == {sensor}
    assert during_pass(rows, 390)["pointing_error_deg"].max() < 0.65


@pytest.mark.parametrize(
    ("order", "report"),
    [
        (("fail_torquer", {"axis": "y", "kind": "dead"}), "torquer_isolated"),
        (("fail_torquer", {"axis": "y", "kind": "reversed"}), "torquer_reversed"),
        (("fail_solar_face", {"face": "+x"}), "solar_face_lost"),
    ],
)
def test_other_faults_are_found(order, report):
    flight, _ = fly("initial.mode=sun", events((100, *order)))
    assert [each["name"] for each in reports(flight, report, *ALARMS)] == [report]


def test_with_two_wheels_lost_it_says_so_and_keeps_rough_pointing():
    flight, rows = fly(
        "time.duration_s=6000", events((100, "fail_wheel", {"wheel": 1}), (150, "fail_wheel", {"wheel": 2}))
    )
    assert "torquers stand in" in reports(flight, "pointing_degraded")[0]["reason"]
    assert np.percentile(rows["pointing_error_deg"][300:], 90) < 10


def test_full_wheels_are_not_taken_for_broken_ones():
    flight, rows = fly("flight.autonomy=false", events((50, "torque", {"torque_nm": [1.5e-3, 0, 0], "for_s": 25})))
    assert np.abs(rows["wheel_rpm"]).max() > 6300
    assert not reports(flight, "wheel_isolated")


def test_a_healthy_day_raises_no_alarm_and_the_filter_is_honest():
    flight, rows = fly("time={duration_s=86400, step_s=0.1}", "initial.mode=nadir", "seed=77")
    assert not reports(flight, *ALARMS)
    assert np.mean(np.abs(rows["knowledge_error_deg"]) < 3 * rows["est_sigma_deg"]) > 0.95
    assert np.abs(rows["wheel_rpm"][:, :4]).min() > 100


@pytest.mark.parametrize("degree", [1, 3])
def test_a_rough_on_board_model_is_not_blamed_on_a_sensor(degree):
    flight, rows = fly(f"spacecraft.on_board={{field_degree={degree}, inertia_error=0.1}}", "time.duration_s=12000")
    assert not reports(flight, "sensor_isolated", "wheel_isolated")
    assert during_pass(rows)["pointing_error_deg"].max() < 0.2
