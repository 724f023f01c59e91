"""Small scenes that each once went wrong. The first line of each says what should happen."""

from pathlib import Path

import numpy as np
import pytest

from physics.flight.modes import Mode
from scenes.results.summary import results_of
from tests.depth import some
from tests.helpers import fly, reports

CASES = Path(__file__).parent / "cases"
TROUBLE = ("sensor_isolated", "wheel_isolated", "torquer_isolated", "estimator_restarted", "attitude_lost")


def case(name, *settings):
    return fly(*settings, scene=CASES / f"{name}.toml")


def modes_of(rows):
    return {Mode(each) for each in np.unique(rows["mode"]).astype(int)}


def settled(rows, mode=Mode.NADIR, after_s=150):
    """The rows in this mode, less the turn that follows each change."""
    changed_s = np.maximum.accumulate(np.where(np.diff(rows["mode"], prepend=-1) != 0, rows["t_s"], 0))
    kept = rows[(rows["mode"] == mode) & (rows["t_s"] - changed_s > after_s)]
    assert len(kept) > len(rows) / 3
    return kept


@pytest.mark.parametrize("stations", some([[], ["stations=[]"]], 1), ids=str)
def test_with_no_gnss_it_holds_nadir_for_three_days(stations):
    flight, rows = case("no-gnss-drift", *stations)
    assert not reports(flight, *TROUBLE) and modes_of(rows) == {Mode.NADIR, Mode.TARGET}
    assert np.percentile(settled(rows)["pointing_error_deg"], 99) < 2
    assert rows["position_error_m"].max() < (40e3 if stations else 3e3)


@pytest.mark.parametrize("stations", [[], ["stations=[]"]], ids=["uplinked", "on its own"])
def test_a_gnss_that_returns_after_a_day_is_taken_back(stations):
    flight, rows = case("gnss-never-taken-back", *stations)
    assert [(each["sensor"], each["t_s"] < 700) for each in reports(flight, *TROUBLE)] == [("gnss", True)]
    assert rows["position_error_m"][rows["t_s"] > 86500].max() < 50


def test_small_wheels_get_small_friction():
    flight, rows = case("small-wheel-friction")
    wheels = flight.scene.spacecraft.wheels
    assert wheels.coulomb_friction_nm + wheels.viscous_friction_nm_s * 8000 * np.pi / 30 < 0.2 * wheels.max_torque_nm
    assert settled(rows)["pointing_error_deg"].max() < 2


def test_a_biased_star_tracker_stays_out_through_eclipse():
    flight, rows = case("biased-sensor-recovers")
    assert [each["name"] for each in reports(flight, "sensor_recovered", *TROUBLE)] == ["sensor_isolated"]
    assert rows["sunlit"].min() == 0 and settled(rows)["pointing_error_deg"].max() < 2


@pytest.mark.parametrize("estimator", ["svd", "svd_ekf", "gyro_mekf"])
def test_a_dead_gyro_is_not_flown_on(estimator):
    flight, rows = case("dead-gyro-still-flown", f"flight.estimator={estimator}")
    assert [each["estimator"] for each in reports(flight, "estimator_changed")] == ["mekf"]
    assert rows["spin_deg_s"][rows["t_s"] > 700].max() < 0.1


def test_a_spacecraft_that_is_mostly_dead_meets_no_requirement():
    results = results_of(case("verdict-met-while-lost")[0])
    assert {each["met"] for each in results["requirements"].values() if each["limit"]} == {False}
    assert results["mission"]["lost"] and results["time_in_mode_s"]["dormant"] > 10_000


def test_a_tumble_that_small_wheels_cannot_hold_is_detumbled():
    _, rows = case("slow-tumble-latches-safe")
    assert Mode.DETUMBLE in modes_of(rows) and Mode.SAFE not in modes_of(rows)
    assert rows["mode"][-1] == Mode.NADIR and rows["pointing_error_deg"][-1] < 2


def test_svd_flies_with_pid():
    flight, rows = case("svd-limit-cycle")
    assert not reports(flight, "mode_changed") and rows["pointing_error_deg"][60:].max() < 2


def test_with_no_power_everything_stops():
    flight, rows = case("flies-on-no-power")
    dead = rows[rows["t_s"] > reports(flight, "power_lost")[0]["t_s"] + 600]
    assert len(dead) and not dead["load_w"].any() and not dead["dipole_a_m2"].any()
    assert np.abs(dead["wheel_rpm"]).max() < 1 and len(np.unique(dead["readings"], axis=0)) == 1
    assert flight.order("set_mode", mode="sun") == "the spacecraft has no power"


def test_wings_face_the_sun_between_passes():
    _, rows = case("wings-battery-cycle")
    assert modes_of(rows[1:]) == {Mode.SUN, Mode.TARGET} and rows["battery_percent"].min() > 50


def test_the_field_and_the_gyro_give_a_first_fix_in_eclipse():
    _, rows = case("no-fix-without-sun")
    dark = rows[rows["sunlit"] == 0]
    assert rows["sunlit"][0] == 0 and dark["est_attitude_known"].any() and dark["pointing_error_deg"][-1] < 3
    assert rows["pointing_error_deg"][rows["mode"] == Mode.NADIR].max() < 20


def test_a_noisy_tachometer_does_not_get_the_gyro_blamed():
    assert not reports(case("good-gyro-isolated")[0], "sensor_alarm", *TROUBLE)


@pytest.mark.parametrize("wheel", [1, 2, 3])
def test_two_wheels_and_torquers_hold_the_camera(wheel):
    fault = f"events=[{{at_s=600, command='fail_wheel', wheel={wheel}, kind='runaway'}}]"
    flight, rows = case("three-wheel-runaway", fault, "flight.min_elevation_deg=90")
    assert [each["wheel"] for each in reports(flight, *TROUBLE)] == [wheel]
    assert rows["pointing_error_deg"][rows["t_s"] > 4000].max() < 10


def test_two_wheels_fly_a_pass():
    _, rows = case("three-wheel-runaway")
    assert modes_of(rows) == {Mode.NADIR, Mode.TARGET} and settled(rows)["pointing_error_deg"].max() < 10


@pytest.mark.parametrize("battery_percent", [90, 28])
def test_wings_released_in_a_tumble_reach_the_sun(battery_percent):
    flight, rows = case("dies-in-detumble", f"initial.battery_percent={battery_percent}", "time.duration_s=40000")
    assert rows["mode"][-1] == Mode.SUN and rows["battery_percent"][-100:].min() > 50
    assert bool(rows["shed_stage"][rows["mode"] == Mode.DETUMBLE].any()) == (battery_percent == 28)
    assert battery_percent == 28 or not reports(flight, "power_lost")
