"""Whole flights, for what the estimators claim and what the software is told."""

import numpy as np
import pytest

from scenes import Simulator, load_scene
from tests.helpers import events, fly, reports, rotations

COARSE = ("spacecraft.star_tracker.fitted=false", "initial.mode=nadir", "flight.min_elevation_deg=90")


def anywhere(seed, duration_s, lowest_inclination_deg=0):
    rng = np.random.default_rng(seed)
    inclination_deg = rng.uniform(lowest_inclination_deg, 180 - lowest_inclination_deg)
    node, place = rng.uniform(0, 360, 2)
    orbit = f"orbit={{inclination_deg={inclination_deg}, raan_deg={node}, true_anomaly_deg={place}}}"
    return orbit, f"seed={seed}", f"time={{duration_s={duration_s}, step_s=0.1, telemetry_s=2}}"


@pytest.mark.parametrize("estimator", ["mekf", "gyro_mekf"])
@pytest.mark.parametrize("stars", ["true", "false"])
def test_the_covariance_is_neither_too_small_nor_too_large(estimator, stars):
    settings = (*COARSE, f"spacecraft.star_tracker.fitted={stars}", f"flight.estimator={estimator}")
    rows = np.concatenate([fly(*settings, *anywhere(seed, 12_000))[1][300:] for seed in range(4)])
    rows = rows[rows["est_attitude_known"] == 1]
    sigmas = rows["knowledge_error_deg"] / rows["est_sigma_deg"]
    assert 0.5 < np.sqrt(np.mean(sigmas**2)) < 1.4


@pytest.mark.parametrize("seed", range(5))
def test_the_field_and_the_gyro_alone_find_any_attitude(seed):
    attitude = f"initial.quaternion_wxyz={np.random.default_rng(seed).normal(size=4).tolist()}"
    _, rows = fly(*COARSE, "spacecraft.sun_sensor.fitted=false", attitude, *anywhere(seed, 4000, 40))
    known = rows[rows["est_attitude_known"] == 1]
    assert not rows["est_attitude_known"][:20].any() and len(known) and known["knowledge_error_size_deg"].max() < 8


def test_a_filter_that_is_lost_says_so_and_stops_claiming_to_point():
    blinded = [(100, "fail_sensor", {"sensor": each}) for each in ("magnetometer", "sun_sensor")]
    mended = [(8000, "restore_sensor", {"sensor": each}) for each in ("magnetometer", "sun_sensor")]
    flight, rows = fly(*COARSE, "flight.estimator=gyro_mekf", events(*blinded, *mended), *anywhere(1, 12_000))
    assert [each["name"] for each in reports(flight, "attitude_lost", "attitude_found")] == [
        "attitude_lost",
        "attitude_found",
    ]
    assert [each["mode"] for each in reports(flight, "mode_changed")] == ["attitude_acquisition", "nadir"]
    assert rows["knowledge_error_size_deg"][rows["est_attitude_known"] == 1].max() < 8


@pytest.mark.parametrize("seed", range(3))
def test_with_nothing_to_measure_the_rate_the_wheels_do_not_chase_the_last_one(seed):
    blind = ("spacecraft={gyro.fitted=false, sun_sensor.fitted=false}", "initial.mode=attitude_acquisition")
    blind += (f"initial.rate_deg_s={np.random.default_rng(seed).normal(size=3).tolist()}",)
    _, rows = fly(*COARSE, *blind, events((8, "fail_sensor", {"sensor": "magnetometer"})), *anywhere(seed, 2000))
    assert not rows["est_attitude_known"].any() and rows["wheel_load_percent"].max() < 70


@pytest.mark.parametrize("seed", range(3))
def test_a_star_tracker_that_is_the_only_hope_is_turned_out_of_the_sun(seed):
    start = ("initial.mode=attitude_acquisition", "flight.min_elevation_deg=90")
    start += ("orbit={inclination_deg=90, raan_deg=90, altitude_km=700}", "time.start_utc=2026-03-20T12:00:00Z")
    attitude = np.random.default_rng(seed).normal(size=4).tolist()
    start += (f"initial.quaternion_wxyz={attitude}", "spacecraft.magnetometer.fitted=false", "environment.torques=[]")
    start += ("initial.frame=inertial", "spacecraft.gyro={bias_deg_s=0, bias_walk_deg_s_per_root_s=0}")
    first = fly(*start, "time.duration_s=1")[1][0]
    sun_body = rotations(first["attitude"]).inv().apply(first["sun_direction"]).tolist()
    _, rows = fly(*start, f"spacecraft.star_tracker.boresights=[{sun_body}]", "time={duration_s=3000, step_s=0.1}")
    assert not rows["est_attitude_known"][:60].any() and rows["est_attitude_known"].any()


@pytest.mark.parametrize("sensor", ["gyro", "magnetometer", "sun_sensor", "star_tracker", "gnss"])
@pytest.mark.parametrize("seed", range(2))
def test_a_biased_or_noisy_sensor_costs_no_more_than_a_dead_one_and_stays_out(sensor, seed):
    at_s, worst_deg = np.random.default_rng(seed).uniform(3100, 6000), {}
    settings = (*COARSE, f"spacecraft.{sensor}.fitted=true", *anywhere(seed, 9000))
    for kind in ("dead", "biased", "noisy"):
        flight, rows = fly(*settings, events((at_s, "fail_sensor", {"sensor": sensor, "kind": kind})))
        worst_deg[kind] = rows["pointing_error_deg"][rows["t_s"] > at_s].max()
        assert {each["sensor"] for each in reports(flight, "sensor_isolated", "sensor_alarm")} == {sensor}
        assert not reports(flight, "sensor_recovered", "estimator_restarted")
    assert max(worst_deg.values()) < 1.5 * worst_deg["dead"] + 0.5


@pytest.mark.parametrize("seed", range(3))
def test_a_push_is_not_taken_for_a_gyros_bias(seed):
    rng = np.random.default_rng(seed)
    pushes = [
        (at_s, "torque", {"torque_nm": rng.normal(0, 3e-4, 3).tolist(), "for_s": 2}) for at_s in (4000, 4500, 5000)
    ]
    flight, rows = fly(*COARSE, events(*pushes), *anywhere(seed, 5500))
    assert (
        not reports(flight, "sensor_alarm", "sensor_isolated") and rows["est_gyro_bias_size_deg_s"][1900:].max() < 0.15
    )


@pytest.mark.parametrize("controller", ["tracking", "quaternion", "pid", "mpc", "h_infinity"])
@pytest.mark.parametrize("estimator", ["ideal", "observer", "svd", "svd_ekf", "gyro_mekf", "mekf"])
def test_every_estimator_flies_with_every_controller(estimator, controller):
    flight, rows = fly(*COARSE[1:], "time.step_s=0.1", f"flight={{estimator='{estimator}', controller='{controller}'}}")
    assert not reports(flight, "mode_changed") and rows["pointing_error_deg"][120:].max() < 2


def test_the_software_is_told_neither_the_true_friction_nor_the_true_dipole():
    def shares(*settings):
        simulation = fly("time.duration_s=10.2", *settings)[0].simulation
        state, told, wheels = (
            simulation.state,
            simulation.model.software.vehicle.wheels[0],
            simulation.model.wheels.each[0],
        )
        dipoles = np.divide(state.measured.dipole_a_m2, state.torquers.dipole_a_m2)
        return np.abs(np.r_[told.viscous_nm_s / wheels.viscous_nm_s, told.coulomb_nm / wheels.coulomb_nm, dipoles] - 1)

    errors = np.array([shares(f"seed={seed}") for seed in range(12)])
    bounds = np.array([0.2, 0.2, 0.02, 0.02, 0.02])
    assert errors.all() and (errors <= bounds).all() and (errors.max(axis=0) > bounds / 2).all()
    assert not shares("spacecraft.on_board.friction_error=0", "spacecraft.torquers.probe_error=0").any()


@pytest.mark.parametrize("rate_hz", [2, 5])
def test_the_classic_filter_keeps_its_attitude_on_a_gyro_that_is_slower_than_the_samples(rate_hz):
    sensors = f"spacecraft.gyro.rate_hz={rate_hz}", "spacecraft.star_tracker.fitted=false"
    simulator = Simulator(load_scene("etna-pass", "flight.estimator=gyro_mekf", "time.step_s=0.1", *sensors))
    simulator.advance(6000)
    assert simulator.summary()["requirements"]["ake_deg"]["measured"] < 3
