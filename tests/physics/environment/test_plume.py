import math

import numpy as np
import pytest
from scipy.integrate import solve_ivp

from physics.environment.plume.column import Column, eruption_rate_kg_s
from physics.environment.plume.grains import DIAMETERS_M, SHARES, settling_m_s
from physics.environment.plume.layers import Layers, Slab
from physics.environment.plume.puffs import Plume
from physics.environment.plume.winds import Winds
from physics.geometry.frames import vertical_at
from physics.imaging.maps import LocalMap

VENT = vertical_at(0.7, -2.0)
CHART = LocalMap(VENT)
STEADY = Winds([(0.0, 20.0, math.radians(300))])


def column(seed, duration_s, winds=STEADY, top_m=12e3):
    return Column(VENT, 2e3, top_m, 0.0, duration_s, winds, np.random.default_rng(seed))


def test_the_rate_is_mastins():
    for rock_m3_s in (2.0, 80.0, 4000.0):
        assert eruption_rate_kg_s(2e3 * rock_m3_s**0.241) == pytest.approx(2500 * rock_m3_s)
    assert eruption_rate_kg_s(-100.0) == 0


def test_grains_fall_as_wilson_and_huang_have_them():
    speeds_m_s = settling_m_s(1e-6 * np.array([10, 30, 63, 125]), 9e3)
    np.testing.assert_allclose(speeds_m_s, [0.0042, 0.038, 0.17, 0.62], rtol=0.04)


@pytest.mark.parametrize("seed", range(6))
def test_all_that_is_released_is_in_the_air_or_on_the_ground(seed):
    draw = np.random.default_rng(seed)
    duration_s = [60.0, 5000.0, math.inf][seed % 3]
    source = column(seed, duration_s)
    for t_s in 10 ** draw.uniform(0, 5.4, 60):
        puffs = source.puffs(t_s)
        released_kg = 0.05 * 2500 * 5 ** (1 / 0.241) * min(t_s, duration_s)
        assert puffs.mass_kg.sum() + puffs.fallen_kg.sum() == pytest.approx(released_kg, rel=1e-12)
        assert len(puffs.mass_kg) < 2600


def test_the_coarsest_ash_falls_out_when_it_should():
    source, fall_s = column(0, 60.0), 10.5e3 / settling_m_s(DIAMETERS_M, 10.5e3)[-1]
    early, late = (source.puffs(share * fall_s) for share in (0.4, 1.8))
    assert early.fallen_kg.sum() < 1e-4 * early.mass_kg.sum()
    assert late.fallen_kg.sum() / (late.fallen_kg + late.mass_kg).sum() == pytest.approx(SHARES[-1], rel=0.01)


@pytest.mark.parametrize("seed", range(3))
@pytest.mark.parametrize("duration_s", [300.0, math.inf])
def test_the_centre_drifts_with_the_wind(seed, duration_s):
    plume = Plume(VENT, 2e3, column(seed, duration_s))
    mean_age_s = 7200 - min(duration_s, 7200) / 2
    wind_m_s = 20 * np.array([math.sin(math.radians(120)), math.cos(math.radians(120))])
    np.testing.assert_allclose(CHART.points_m(plume.centre(7200.0).vertical), mean_age_s * wind_m_s, atol=2)
    assert np.hypot(*plume.drift_m_s(7200.0)) == pytest.approx(20, abs=0.01)


@pytest.mark.parametrize("age_s", [2000.0, 9000.0])
def test_a_burst_spreads_and_settles_by_its_closed_forms(age_s):
    puffs = column(1, 2.0, Winds([(0.0, 0.0, 0.0)])).puffs(age_s + 1)
    variance_m2 = np.average(CHART.points_m(puffs.verticals) ** 2 + puffs.width_m[:, None] ** 2, 0, puffs.mass_kg)
    np.testing.assert_allclose(variance_m2, 250**2 + 1200**2 + 2 * 1e4 * age_s, rtol=1e-3)
    sunk_m = age_s * SHARES @ settling_m_s(DIAMETERS_M, 10.5e3)
    assert np.average(puffs.height_m, 0, puffs.mass_kg) == pytest.approx(2e3 + 0.85 * 10e3 - sunk_m, abs=0.1)


def test_in_shear_each_puff_goes_where_an_integrator_takes_it():
    heights_m, east_m_s, north_m_s = [0.0, 9e3, 10.5e3], [5.0, 30.0, 0.0], [0.0, 0.0, 25.0]
    winds = Winds([(0.0, 5.0, -math.pi / 2), (10.5e3, 25.0, math.pi), (9e3, 30.0, -math.pi / 2)])
    blown, calm = (column(2, 2.0, each).puffs(20_000.0) for each in (winds, Winds([(0.0, 0.0, 0.0)])))
    moved_m = CHART.points_m(blown.verticals) - CHART.points_m(calm.verticals)
    for puff in range(0, 30, 3):
        fall_m_s, age_s = settling_m_s(DIAMETERS_M, 10.5e3)[blown.grain[puff]], blown.age_s[puff]

        def wind(t_s, _, end_m=blown.height_m[puff], fall_m_s=fall_m_s, age_s=age_s):
            return [np.interp(end_m + fall_m_s * (age_s - t_s), heights_m, each) for each in (east_m_s, north_m_s)]

        np.testing.assert_allclose(moved_m[puff], solve_ivp(wind, (0, age_s), [0, 0], max_step=50).y[:, -1], atol=2)
    assert np.ptp(moved_m, axis=0).min() > 300e3


def test_layers_fill_their_outlines_and_keep_their_mass():
    def square(west_m, side_m):
        corners_m = np.array([[0, 0], [1, 0], [1, 1], [0, 1]]) * side_m + (west_m, 0)
        return [Slab(CHART.verticals(corners_m), side_m**2, 0.0, 9e3)]

    stages = [(0.0, square(0.0, 1e5)), (1000.0, square(3e5, 2e5))]
    layers = Layers(VENT, stages, 2e-3, np.array([0.0, 5e4]), np.random.default_rng(0))
    for t_s, west_m, side_m in ((-50.0, 0.0, 1e5), (500.0, 1.5e5, 1.5e5), (2000.0, 3e5, 2e5)):
        puffs = layers.puffs(t_s)
        shares = (CHART.points_m(puffs.verticals) - (west_m, 5e4)) / side_m
        assert shares.min() >= 0 and shares.max() <= 1 and puffs.mass_kg.sum() == pytest.approx(2e-3 * 1e10)
        np.testing.assert_allclose(shares.std(axis=0), 12**-0.5, rtol=0.08)  # even, so their paths have not crossed
