"""The on-board orbit, against the truth's own propagator, closed forms and the Kalman filter's matrix form."""

import numpy as np
import pytest

from physics.constants import EARTH_RATE_RAD_S
from physics.flight.estimate import Estimate
from physics.flight.navigation import correct_orbit, drag_acceleration
from tests.depth import some
from tests.helpers import events, fly, reports

ALONE = ("spacecraft.gnss.fitted=false", "stations=[]", "initial.mode=nadir", "flight.min_elevation_deg=90")


def coasting(seed, *settings, duration_s=30_000):
    rng = np.random.default_rng(seed)
    orbit = f"orbit={{altitude_km={rng.uniform(300, 380)}, inclination_deg={rng.uniform(0, 180)}}}"
    return fly(
        *ALONE, orbit, f"seed={seed}", f"time={{duration_s={duration_s}, step_s=0.1, telemetry_s=60}}", *settings
    )


def test_drag_is_half_the_density_times_the_airspeed_squared_over_the_ballistic_coefficient():
    settings = fly("time.duration_s=0", "spacecraft.on_board.ballistic_error=0")[0].simulation.model.software.navigation
    radius_m = 6378137.0 + 400e3
    estimate = Estimate(attitude=(1, 0, 0, 0), has_attitude=True)
    airspeed_m_s = 7670 - EARTH_RATE_RAD_S * radius_m
    expected = -0.5 * 2.803e-12 * airspeed_m_s**2 * 2.2 * 0.1 * 0.34 / 4.5  # the 1976 standard's density at 400 km
    found = drag_acceleration(settings, (radius_m, 0, 0), (0, 7670, 0), estimate)
    np.testing.assert_allclose(found, [0, expected, 0], rtol=2e-3, atol=1e-15)


@pytest.mark.parametrize("seed", some(range(3), 1))
def test_the_drift_is_in_proportion_to_the_drag_that_is_missed(seed):
    exact = "spacecraft.on_board.uplink_error_m=0"
    unmodelled_m = coasting(seed, exact, "spacecraft.on_board.models_drag=false")[1]["position_error_m"][-1]
    flight, rows = coasting(seed, exact, "spacecraft.on_board.ballistic_error=0.5")
    believed = flight.simulation.model.software.navigation.ballistic_m2_kg[0] / (2.2 * 0.1 * 0.34 / 4.5)
    assert believed != 1 and unmodelled_m > 2e3
    assert rows["position_error_m"][-1] / unmodelled_m == pytest.approx(abs(believed - 1), abs=0.02)


def test_the_doubt_bounds_the_error_and_is_not_far_above_the_worst():
    ends = [coasting(seed)[1][-1] for seed in range(10, 18)]
    shares = [each["position_error_m"] / each["est_position_doubt_m"] for each in ends]
    assert 0.4 < max(shares) < 1


@pytest.mark.parametrize("seed", range(3))
def test_an_uncertain_position_gets_no_sensor_blamed(seed):
    flight, rows = coasting(seed, "spacecraft.on_board={uplink_error_m=3e5, ballistic_error=0.5}", duration_s=12_000)
    assert rows["est_position_doubt_m"].max() > 500e3 and not reports(flight, "sensor_isolated", "solar_face_lost")


def test_an_orbit_is_uplinked_on_command():
    flight, rows = coasting(4, "spacecraft.on_board.models_drag=false", events((29_000, "uplink_orbit", {})))
    assert [round(each["t_s"]) for each in reports(flight, "orbit_uplinked")] == [29_001]
    assert rows["position_error_m"][rows["t_s"] < 29_000].max() > 1e3 and 0 < rows["position_error_m"][-1] < 200


def test_an_orbit_is_uplinked_at_each_contact_unless_gnss_has_a_fix():
    day = ("time={duration_s=20000, step_s=0.1, telemetry_s=60}", "initial.mode=nadir")
    flight, _ = fly(*day, "spacecraft.gnss.fitted=false")
    contacts_s = [each["t_s"] for each in reports(flight, "contact_started") if each["t_s"] > 60]
    assert contacts_s and [each["t_s"] for each in reports(flight, "orbit_uplinked")] == contacts_s
    assert not reports(fly(*day)[0], "orbit_uplinked")


def test_a_fix_is_weighed_as_the_matrix_form_weighs_it():
    simulation = fly("time.duration_s=30.5")[0].simulation
    software = simulation.state.software
    navigation, here, fix = software.navigation, software.estimate.here, simulation.state.measured.sensors[4]
    covariance = np.array(
        [[navigation.position_variance, navigation.covariance], [navigation.covariance, navigation.velocity_variance]]
    )
    gain, before_m, step_m = covariance[0] / (covariance[0, 0] + 10**2), np.array(here.position_m), [30, -20, 5]
    fix.vector = before_m + step_m
    correct_orbit(simulation.model.software.forces, simulation.state.ephemeris, navigation, 30.5, fix, 10, here)
    np.testing.assert_allclose(here.position_m - before_m, gain[0] * np.array(step_m), rtol=1e-5)
    after = [navigation.position_variance, navigation.covariance, navigation.velocity_variance]
    np.testing.assert_allclose(after, (covariance - np.outer(gain, covariance[0])).flat[[0, 1, 3]], rtol=1e-6)


def test_the_covariance_of_the_position_is_neither_too_small_nor_too_large():
    flight, rows = fly("time={duration_s=12000, step_s=0.1}", "spacecraft.gnss.bias_m=0")
    variance = flight.simulation.state.software.navigation.position_variance
    assert 0.5 < np.mean(rows["position_error_m"][600:] ** 2) / (3 * variance) < 1.5
