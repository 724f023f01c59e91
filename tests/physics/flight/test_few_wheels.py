"""Pointing with a pitch wheel, with coils and with a magnet."""

import numpy as np
import pytest
from scipy.linalg import solve_discrete_are

from physics.flight import magnetic_lqr as lqr
from physics.flight.actuation import Actuation
from physics.flight.modes import Mode
from physics.flight.vehicle import Vehicle
from scenes import Simulator, load_scene
from scenes.results.summary import results_of
from tests.depth import only_thorough, some
from tests.helpers import anywhere, events, fly, reports, rotations
from tools.fleet_figures import CASES, pointing_deg, slowing_days


@pytest.mark.parametrize("seed", some(range(2), 1))
@pytest.mark.parametrize("name", CASES)
def test_each_kind_holds_its_aim(name, seed):
    assert pointing_deg(CASES[name], seed) < CASES[name].most_deg


@only_thorough
def test_the_passive_3u_slows_in_days():
    assert 1 < slowing_days(0) < slowing_days(1) < 18


def test_the_riccati_pass_settles_on_scipys_solution_when_three_torques_are_free():
    inertia = np.array([[0.04, 0.002, 0], [0.002, 0.035, 0.001], [0, 0.001, 0.007]])
    inverse, nadir, orbit_rad_s = np.linalg.inv(inertia), (0.0, 0.0, 1.0), 1.1e-3
    plan, weights = lqr.Plan(torque_cost=1e11), lqr.LqrWeights(twist=0.1, rate=0.2)
    vehicle = Vehicle(inertia_kg_m2=inertia, inverse_inertia=inverse)
    lqr._linearise(vehicle, nadir, (0.0, -orbit_rad_s, 0.0), (0.0, 0.0, 0.0), plan.transition)
    for _ in range(500):
        lqr._step_back(weights, nadir, orbit_rad_s, plan)
        before = plan.cost[:6, :6].copy()
        for axis in inverse:
            lqr._allow_for_dipole(tuple(axis), plan)
    costs = lqr.STEP_S * np.diag(np.kron([1, 0.2 / orbit_rad_s**2], [1, 1, 0.1]))
    inputs = lqr.STEP_S * np.vstack([np.zeros((3, 3)), inverse])
    expected = solve_discrete_are(plan.transition[:6, :6], inputs, costs, lqr.STEP_S * 1e11 * np.eye(3))
    scale = np.sqrt(np.outer(np.diag(expected), np.diag(expected)))
    np.testing.assert_allclose(before / scale, expected / scale, atol=1e-5)


def test_the_plans_model_has_the_textbook_librations():
    x, y, z, orbit_rad_s, plan = 0.035, 0.04, 0.007, 1.1e-3, lqr.Plan()
    vehicle = Vehicle(inertia_kg_m2=np.diag([x, y, z]), inverse_inertia=np.diag([1 / x, 1 / y, 1 / z]))
    lqr._linearise(vehicle, (0.0, 0.0, 1.0), (0.0, -orbit_rad_s, 0.0), (0.0, 0.0, 0.0), plan.transition)
    roll, yaw = (y - z) / x, (y - x) / z
    squares = [3 * (x - z) / y, *np.roots([1, -(1 + 3 * roll + roll * yaw), 4 * roll * yaw])]
    ours = np.sort(np.angle(np.linalg.eigvals(plan.transition[:6, :6])))[3:] / lqr.STEP_S / orbit_rad_s
    np.testing.assert_allclose(ours, np.sort(np.sqrt(squares)), rtol=1e-3)


def test_it_falls_back_as_wheels_fail_says_so_and_comes_back():
    script = [
        (at_s, "fail_wheel", {"wheel": wheel, "kind": "seize"}) for at_s, wheel in ((500, 3), (3000, 1), (40000, 2))
    ]
    script += [
        (80000, name, keys)
        for wheel in (1, 2, 3)
        for name, keys in (("restore_wheel", {"wheel": wheel}), ("reset_unit", {"unit": f"wheel{wheel}"}))
    ]
    square = "spacecraft.wheels.axes=[[1,0,0],[0,1,0],[0,0,1]]"
    day = "time={duration_s=86400, step_s=0.1, telemetry_s=20}"
    flight, rows = fly(square, *anywhere(3), day, "initial.mode=nadir", "flight.cruise=nadir", events(*script))
    assert [each["actuation"] for each in reports(flight, "actuation_chosen")] == ["pitch_wheel", "coils", "wheels"]
    for first_s, last_s, way, most_deg in (
        (20e3, 40e3, "PITCH_WHEEL", 4),
        (60e3, 80e3, "COILS", 12),
        (82e3, 86e3, "WHEELS", 0.1),
    ):
        span = rows[(first_s < rows["t_s"]) & (rows["t_s"] < last_s)]
        assert (span["actuation"] == Actuation[way]).all()
        assert np.percentile(span["pointing_error_deg"], 90) < most_deg


def test_with_no_wheels_it_refuses_to_track_and_its_requirements_are_wider():
    simulator = Simulator(load_scene("etna-pass", "spacecraft.wheels.axes=[]", "initial.mode=nadir"))
    simulator.advance(5)
    assert "needs wheels" in simulator.command("set_mode", mode="target")
    assert simulator.command("set_mode", mode="sun") is None
    assert simulator.command("set_mode", mode="passive") == "it has no magnet"
    assert simulator.scene.requirements.ape_deg == 20 > load_scene("snap-1").requirements.ape_deg > 1
    assert load_scene("estcube-1", "requirements.ape_deg=3").requirements.ape_deg == 3


def test_a_magnet_swings_at_the_rate_of_a_compass_and_its_error_is_from_the_field():
    still = ("spacecraft.rods=[]", "initial.rate_deg_s=[0,0,0]", "time={duration_s=3000, telemetry_s=1}")
    _, rows = fly(*still, "spacecraft.residual_dipole_a_m2=[0,0,0]", scene="csswe")
    field = rotations(rows["attitude"]).inv().apply(rows["field_nt"])
    off_rad = np.arccos(field[:, 2] / np.linalg.norm(field, axis=1))
    np.testing.assert_allclose(rows["pointing_error_deg"][100:], np.degrees(off_rad[100:]), atol=0.2)
    assert rows["mode"][-1] == Mode.PASSIVE
    energy_j = np.radians(rows["rate_deg_s"][:100]) ** 2 @ [0.0222, 0.0218, 0.005] / 2 - 0.55e-9 * field[:100, 2]
    assert np.ptp(energy_j) < 0.3 * np.ptp(0.55e-9 * field[:100, 2])


def test_rolling_for_the_stars_keeps_a_lone_head_off_the_earth():
    errors_deg = []
    for rolls in ("true", "false"):
        flight, rows = fly(f"flight.rolls_for_stars={rolls}", "time.duration_s=20000", scene="minxss-1")
        errors_deg.append(np.percentile(rows["knowledge_error_size_deg"][len(rows) // 2 :], 80))
        assert results_of(flight)["mission"]["outcome"] == "flown"
    assert errors_deg[0] < 0.05 < errors_deg[1]
