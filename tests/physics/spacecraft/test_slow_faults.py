"""Faults that waste power, or that grow for hours."""

import numpy as np
import pytest

from tests.helpers import events, flown, fly, reports

SLOW = ("time.step_s=0.1", "time.telemetry_s=10", "initial.mode=nadir", "flight.autonomy=false")


def test_a_worn_wheel_draws_the_current_of_its_growing_friction():
    sound, worn = (
        flown(7200, *SLOW, events(*each)) for each in ([], [(0, "fail_wheel", {"wheel": 2, "kind": "wear"})])
    )
    extra_a = np.abs(worn["wheel2_current_a"]) - np.abs(sound["wheel2_current_a"])
    assert 3600 * np.polyfit(worn["t_s"], extra_a, 1)[0] == pytest.approx(0.025 * 3.2e-3 / 5.88e-3, rel=0.05)


def test_a_drifting_gyro_gains_its_bias_steadily_and_a_reset_cures_it():
    fault = (0, "fail_sensor", {"sensor": "gyro", "kind": "drifting", "cured_by_reset": True})
    columns = flown(9000, *SLOW, events(fault, (7200, "reset_unit", {"unit": "gyro"})))
    error, t_s = columns["gyro_x_deg_s"] - columns["wx_deg_s"], columns["t_s"]
    slope, start = np.polyfit(t_s[t_s < 7200], error[t_s < 7200], 1)
    assert 3600 * slope == pytest.approx(0.05, abs=0.01) and error[t_s > 7200].mean() == pytest.approx(start, abs=0.02)


@pytest.mark.parametrize("kind", ["heater", "leak", "charger"])
def test_wasted_power_shows_in_its_own_meter_and_costs_the_battery_that_energy(kind):
    settings = (*SLOW, "time.telemetry_s=1", "initial.battery_percent=50")
    sound, broken = (flown(1000, *settings, events(*each)) for each in ([], [(0, "fail_power", {"kind": kind})]))
    wasted_w = 0.7 * (sound["solar_w"][1:].mean() if kind == "charger" else sound["est_nadir_power_w"][0])
    lost_j = (sound["battery_percent"][-1] - broken["battery_percent"][-1]) / 100 * 40 * 3600
    changes_w = [(broken[name] - sound[name])[1:].mean() for name in ("load_w", "solar_w")]
    assert lost_j == pytest.approx(1000 * wasted_w, rel=1e-6)
    assert changes_w == pytest.approx([wasted_w * (kind == "heater"), -wasted_w * (kind == "charger")], abs=1e-6)


@pytest.mark.parametrize(
    ("kind", "is_open", "reads_open", "gives_power"),
    [("stuck", False, False, False), ("switch", True, False, True), ("cells", True, True, False)],
)
def test_each_fault_of_a_panel_tells_its_own_story(kind, is_open, reads_open, gives_power):
    orders = events((0, "fail_panel", {"panel": 2, "kind": kind}), (1, "deploy_panels", {}))
    flight, rows = fly(*SLOW, "spacecraft.extends=minxss-1", "initial.mode=sun", "time.duration_s=400", orders)
    assert (flight.simulation.state.structure.folded[1] == 0, rows["panel_latched"][-1, 1]) == (is_open, reads_open)
    assert (rows["panel_power_w"][-1, 1] > 1) == gives_power


def test_a_second_release_frees_only_a_hinge_that_a_reset_cures():
    stuck = [(0, "fail_panel", {"panel": number, "cured_by_reset": number == 1}) for number in (1, 2)]
    orders = events(*stuck, (1, "deploy_panels", {}), (30, "deploy_panels", {}))
    flight, _ = fly("spacecraft.extends=minxss-1", "time.duration_s=60", orders)
    assert [(each["panel"], each["t_s"] > 30) for each in reports(flight, "panel_deployed")] == [(1, True)]


def test_a_torquer_that_is_isolated_at_any_moment_stays_off():
    for tenth in range(10):
        orders = (
            (0, "fail_torquer", {"axis": "z", "kind": "reversed"}),
            (5 + tenth / 10, "isolate_unit", {"unit": "torquer_z"}),
        )
        settings = ("initial={mode='detumble',rate_deg_s=[5,-5,4]}", "flight.fault_recovery=false")
        assert flown(8, *SLOW, *settings, "time.telemetry_s=1", events(*orders))["torquer_z_status"][-1] == 4
