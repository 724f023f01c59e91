import erfa
import numpy as np
import pytest
from scipy import constants

from physics.imaging.maps import LocalMap, degrees_of, places_at, units, verticals_hit
from physics.imaging.radiance import BANDS


@pytest.mark.parametrize("band", BANDS)
def test_radiance_is_plancks(band):
    length_m, h, c = band.wavelength_um * 1e-6, constants.h, constants.c
    expected = 1e-6 * 2 * h * c**2 / length_m**5 / np.expm1(h * c / (length_m * constants.k * 250))
    assert band.radiance(250.0) == pytest.approx(expected) and band.brightness_temperature_k(expected) == pytest.approx(
        250
    )
    assert band.slope(250.0) == pytest.approx(band.radiance(250.5) - band.radiance(249.5), rel=1e-4)


def test_places_and_rays_agree_with_erfa():
    draw = np.random.default_rng(0)
    verticals = units(draw.normal(size=(50, 3)))
    latitudes, longitudes = np.radians(degrees_of(verticals))
    places_m = erfa.gd2gc(1, longitudes, latitudes, 12e3)
    np.testing.assert_allclose(places_at(verticals, 12e3), places_m, atol=1e-6)
    for vertical, place_m in zip(verticals, places_m, strict=True):
        eye_m = place_m + 6e5 * vertical + 2e5 * units(draw.normal(size=3))
        np.testing.assert_allclose(verticals_hit(eye_m, place_m - eye_m, 12e3), vertical, atol=1e-7)


def test_a_local_map_is_true_in_bearing_and_distance():
    origin, place = erfa.s2c(3.1, 1.2), erfa.s2c(-2.9, 1.35)
    east_m, north_m = point_m = LocalMap(tuple(origin)).points_m(place)
    assert np.hypot(east_m, north_m) == pytest.approx(6371008.8 * erfa.sepp(origin, place))
    assert np.arctan2(east_m, north_m) == pytest.approx(erfa.pap(origin, place))
    np.testing.assert_allclose(LocalMap(tuple(origin)).verticals(point_m), place)
