import math

import numpy as np
import pytest

from physics.flight.seeker.detection import detect
from physics.flight.seeker.parallax import DRIFT, HEIGHT, PLACE, STATES, Fit
from tests.physics.sky import frame, looking, sky


def found_in(world, zenith_deg=0.0, noise_k=0.25, seed=0):
    return detect(frame(world, looking(zenith_deg), noise_k, seed=seed), looking(zenith_deg), 0.0, 9e3)


@pytest.mark.parametrize(("peak_g_m2", "is_opaque", "factor"), [(1, False, 1.5), (5, False, 1.4), (150, True, 1.8)])
def test_ash_is_weighed_even_with_an_opaque_core(peak_g_m2, is_opaque, factor):
    mass_kg = peak_g_m2 / 1e3 * 2 * math.pi * 15e3**2
    found = found_in(sky(mass_kg, 15e3))
    assert found.is_ash[60:68, 60:68].all() and found.is_opaque.any() == is_opaque
    assert 1 / factor < found.load_kg_m2[found.is_ash].sum() * (600e3 / found.camera.focal_px) ** 2 / mass_kg < factor


@pytest.mark.parametrize("seed", range(12))
def test_weather_and_noise_are_not_ash_however_thick_or_great(seed):
    draw = np.random.default_rng(seed)
    world = sky(low=draw.random(), high=draw.uniform(0.3, 1), seed=seed)
    found = found_in(world, draw.uniform(0, 75), [0.25, 2.5][seed % 2], seed)
    assert not found.is_ash.any() and found.is_hidden.any()


def test_drift_along_the_track_passes_for_height_as_the_geometry_says():
    """Over a flat Earth, a wind that is wrong by w adds w H / v to the height."""
    fit, speed_m_s, orbit_m = Fit.start(-60.0, np.zeros(2), 5e3, 3e4), 7e3, 4e5
    for t_s in np.arange(-60.0, 61.0, 5.0):
        jacobian, lean = np.zeros((2, STATES)), np.array([-speed_m_s * t_s / orbit_m, 0.3])
        jacobian[:, PLACE], jacobian[:, HEIGHT] = np.eye(2), lean
        fit = fit.at(t_s).updated(jacobian, 9e3 * lean + t_s * np.array([10.0, 4.0]), 100 * np.eye(2))
    right, wrong = (fit.given_wind(np.array([each, 4.0]), 0.01, 1 - 1e-9).state[HEIGHT] for each in (10.0, 12.0))
    assert right == pytest.approx(9e3, abs=2) and wrong - right == pytest.approx(2 * orbit_m / speed_m_s, rel=0.01)
    assert fit.given_wind(np.array([10.0, 30.0]), 3.0, 0.97).state[DRIFT][1] == pytest.approx(4.0, abs=0.01)
