import erfa
import numpy as np
import pytest

from scenes.results.summary import results_of
from tests.depth import at_depth
from tests.helpers import during_pass, events, fly, reports, rotations, table


def towards_cloud_body(flight, rows):
    """From the telemetry and ERFA alone."""
    start = flight.scene.time.start_utc
    day, part = erfa.dtf2d("UTC", *start.timetuple()[:6])
    part = part + rows["t_s"] / 86400
    fixed = erfa.gd2gc(
        1,
        np.radians(rows["target_longitude_deg"]),
        np.radians(rows["target_latitude_deg"]),
        1e3 * rows["target_height_km"],
    )
    sight = erfa.trxp(erfa.c2t06a(day, part + 69.184 / 86400, day, part, 0, 0), fixed) - rows["position_m"]
    return rotations(rows["attitude"]).inv().apply(sight / np.linalg.norm(sight, axis=1, keepdims=True))


def boresight_error_deg(flight, rows):
    x, y, z = towards_cloud_body(flight, rows).T
    return np.degrees(np.arctan2(np.hypot(x, y), z))


@pytest.mark.parametrize("step_s", [0.02, 0.1])
@pytest.mark.parametrize("place", [(37.75, 15), (-17, 179.99), (52, -179.99), (80, -40), (-5, -78)])
def test_the_camera_holds_any_cloud(place, step_s):
    target = f"target={{latitude_deg={place[0]}, longitude_deg={place[1]}, wind_m_s=30}}"
    flight, rows = fly(
        target, "flight.estimator=ideal", f"time={{start_at_pass=true, step_s={step_s}}}", "initial.mode=nadir"
    )
    assert boresight_error_deg(flight, during_pass(rows)).max() < 0.05


@pytest.mark.parametrize(("mode", "blurred"), [("target", False), ("nadir", True)])
def test_smear_is_how_far_the_cloud_crosses_the_camera_in_an_exposure(mode, blurred):
    flight, rows = fly(
        f"initial.mode={mode}", "flight={estimator='ideal', autonomy=false}", events((450, "take_picture", {}))
    )
    picture = min(reports(flight, "picture_taken"), key=lambda each: abs(each["t_s"] - 450))
    before, after = towards_cloud_body(flight, rows[[449, 451]])
    camera = flight.scene.spacecraft.camera
    slip_deg_s = np.degrees(np.linalg.norm(after - before)) / 2
    smear_px = slip_deg_s * camera.exposure_s * camera.pixels / camera.field_of_view_deg
    assert picture["smear_px"] == pytest.approx(smear_px, abs=0.02)
    assert (smear_px > 0.5) == blurred


@pytest.mark.parametrize("seed", [11, 12, 13])
def test_on_its_own_estimate_it_meets_every_requirement(seed):
    flight, rows = fly(f"seed={seed}")
    assert np.percentile(boresight_error_deg(flight, during_pass(rows)), 90) < 0.2
    assert [each["met"] for each in results_of(flight)["requirements"].values() if each["limit"]] == [True] * 4
    assert rows["position_error_m"].max() < 100


@pytest.mark.parametrize("controller", ["quaternion", "pid", "mpc", "h_infinity"])
def test_each_controller_can_take_over_in_flight(controller):
    flight, rows = fly("initial.mode=nadir", events((10, "set_controller", {"controller": controller})))
    assert during_pass(rows)["pointing_error_deg"].max() < 0.2
    assert ("slew" in [each["mode"] for each in reports(flight, "mode_changed")]) == (controller != "quaternion")


def test_h_infinity_flies_at_a_period_too_short_for_its_lmi():
    _, rows = fly("flight.controller=h_infinity", "time.duration_s=300", scene="mandal-pid")
    assert rows["pointing_error_deg"][-1] < 0.01 * rows["pointing_error_deg"][0]


def test_after_many_days_it_is_still_pointing():
    flight, rows = fly(
        table("time", duration_s=at_depth(5, 30) * 86400, step_s=0.5, telemetry_s=600),
        "flight={period_s=0.5, sample_s=0.5}",
        "initial.mode=nadir",
    )
    assert not flight.is_over
    assert np.percentile(rows["pointing_error_deg"][-500:], 90) < 0.2
    assert len(flight._checkpoints) <= 257


def test_from_a_tumble_to_a_tracked_pass_with_no_command():
    flight, rows = fly(scene="deployment")
    modes = [each["mode"] for each in reports(flight, "mode_changed")]
    assert modes == ["rate_acquisition", "detumble", "attitude_acquisition", "nadir", "target", "nadir"]
    assert during_pass(rows, 5000)["pointing_error_deg"].max() < 0.2
    assert reports(flight, "picture_delivered")


def test_a_low_battery_sends_it_safe_and_a_command_is_refused_with_the_reason():
    flight, rows = fly("initial.battery_percent=15", events((100, "set_mode", {"mode": "target"})))
    assert reports(flight, "mode_changed")[0].items() >= {"mode": "safe", "reason": "battery low"}.items()
    assert "battery" in next(each["refused"] for each in flight.events if each["source"] == "script")
    assert rows["battery_percent"][-1] > 16


def test_a_slew_goes_the_short_way_at_a_limited_rate():
    _, rows = fly(
        "flight={estimator='ideal', autonomy=false}",
        "initial={mode='nadir', roll_pitch_yaw_deg=[0,0,-181]}",
        "time.duration_s=120",
    )
    assert -3.1 < rows["orbit_rate_deg_s"][:, 2].min() < -2.9
    assert np.abs(rows["attitude_error_deg"][-1]).max() < 0.05


def test_saturation_keeps_the_direction_of_the_torque():
    heavy = (
        "spacecraft.inertia_kg_m2=[[1,0,0],[0,1,0],[0,0,1]]",
        "spacecraft.wheels.ideal=true",
        "flight.estimator=ideal",
    )
    _, rows = fly(
        *heavy, "initial.mode=manual", "time.duration_s=1", events((0, "stick", {"roll": 1, "pitch": -0.5, "yaw": 0.3}))
    )
    torque = rows["control_torque_nm"][-1]
    np.testing.assert_allclose(torque / torque[0], [1, -0.5, 0.3], atol=0.01)
    assert 0 < torque[0] < 0.8 * np.radians(0.5)


@pytest.mark.parametrize("estimator", ["svd_ekf", "gyro_mekf", "mekf"])
def test_a_filter_that_a_wild_spin_outruns_starts_again(estimator):
    spin, brake = ({"roll": each, "yaw": each} for each in (1, -1))
    _, rows = fly(
        f"flight.estimator={estimator}",
        "flight.autonomy=false",
        "initial.mode=idle",
        events((1, "stick", spin), (330, "stick", brake), (400, "stick", {})),
    )
    assert np.abs(rows["rate_deg_s"]).max() > 300
    assert np.isfinite(rows.view(float)).all()
