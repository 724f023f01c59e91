import math

import numpy as np
import pytest

from physics.geometry.frames import vertical_at
from physics.imaging.maps import places_at, verticals_hit
from physics.spacecraft.payload.sightlines import ash_veil, sightlines_of
from tests.physics.sky import PACIFIC, frame, looking, sky


def by_hand_k(wavelength_um, below_k, cloud_k, depth):
    def planck(temperature_k):
        return 1 / (math.exp(14387.77 / (wavelength_um * temperature_k)) - 1)

    clear = math.exp(-depth)
    return 14387.77 / wavelength_um / math.log(1 + 1 / (clear * planck(below_k) + (1 - clear) * planck(cloud_k)))


@pytest.mark.parametrize("zenith_deg", [0, 50])
@pytest.mark.parametrize("load_g_m2", [0.0, 0.5, 4.0, 100.0])
def test_brightness_temperatures_equal_a_hand_calculation(load_g_m2, zenith_deg):
    world = sky(load_g_m2 / 1e3 * 2 * math.pi * 15e3**2, 15e3)
    seen_k = frame(world, looking(zenith_deg, pixels=255))[:, 127, 127]
    slant_g_m2 = load_g_m2 / math.cos(math.radians(zenith_deg))
    expected_k = [by_hand_k(band, 301, 301 - 6.5 * 9, k * slant_g_m2) for band, k in ((10.8, 0.224), (12, 0.165))]
    np.testing.assert_allclose(seen_k, expected_k, atol=0.4)  # the puff's peak is rounded by the pixels
    assert seen_k[0] - seen_k[1] == pytest.approx(expected_k[0] - expected_k[1], abs=0.07)


@pytest.mark.parametrize("width_m", [500.0, 4e3, 20e3])
@pytest.mark.parametrize("zenith_deg", [0, 60])
def test_a_picture_holds_all_of_a_puff_where_it_is(width_m, zenith_deg):
    camera = looking(zenith_deg)
    depth = ash_veil(camera, sky(1e6, width_m).plume.puffs(0.0)).depth[0]
    rays = camera.rays(np.moveaxis(np.indices(depth.shape), 0, -1))
    lines_m = places_at(verticals_hit(camera.position_m, rays, 9e3), 9e3) - camera.position_m
    mass_kg = depth / 224 * (lines_m**2).sum(axis=-1) * (rays @ camera.axes[2]) ** 3 / camera.focal_px**2
    assert mass_kg.sum() == pytest.approx(1e6, rel=0.02)
    centre_m = camera.position_m + np.tensordot(mass_kg, lines_m, 2) / mass_kg.sum()
    assert np.linalg.norm(centre_m - places_at(np.array(PACIFIC), 9e3)) < 150


@pytest.mark.parametrize("weather", ["low", "high"])
def test_weather_has_its_cover_and_never_the_sign_of_ash(weather):
    worlds = [sky(**{weather: 0.35}, seed=seed) for seed in range(12)]
    covers = [(sightlines_of(each, looking(), (1, 0, 0), 0.0).decks[0].depth[0] > 0).mean() for each in worlds]
    short_k, long_k = frame(worlds[0], looking())
    assert np.mean(covers) == pytest.approx(0.35, abs=0.04)
    assert (short_k - long_k).min() > -1e-3 and (short_k - long_k).max() > 0.8


def test_thick_cirrus_hides_the_ash_below_it_and_not_the_ash_above():
    below, above = (
        frame(sky(4e6, height_m=each, high=1.0), looking(height_m=each))[:, 128, 128] for each in (9e3, 16e3)
    )
    assert below[0] - below[1] > 0 and above[0] - above[1] < -1


def test_land_is_warmer_than_the_sea_by_day_and_cooler_by_night():
    coast = vertical_at(math.radians(-23), math.radians(-70.5))  # Chile, with the sea to the west
    day_k, night_k = (frame(sky(at=coast), looking(at=coast), sun=tuple(way * np.array(coast)))[0] for way in (1, -1))
    assert (
        day_k[:, :90].mean()
        == night_k[:, :90].mean()
        == pytest.approx(301 - 35 * math.sin(math.radians(23)) ** 2, abs=0.1)
    )
    assert day_k[:, 170:].mean() - day_k[:, :90].mean() == pytest.approx(12, abs=1)
    assert night_k[:, 170:].mean() - night_k[:, :90].mean() == pytest.approx(-3, abs=1)


def test_the_noise_is_the_datasheets():
    np.testing.assert_allclose(frame(sky(), looking(), 0.25).std(axis=(1, 2)), 0.25, rtol=0.02)


def test_a_turn_smears_the_picture_along_it():
    camera, world, turn = looking(), sky(3e3, 1500.0), 20 / looking().focal_px
    down, right, ahead = camera.axes
    later = camera._replace(axes=np.array([down, right - turn * ahead, ahead + turn * right]))

    def variances_px2(image_k):
        dip, steps = (image_k[80, 80] - image_k[100:156, 100:156] - 0.002).clip(0), np.arange(56) - 27.5
        return np.array([np.average(steps**2, weights=dip.sum(axis=each)) for each in (1, 0)])

    added_px2 = variances_px2(frame(world, camera, later=later)[0]) - variances_px2(frame(world, camera)[0])
    np.testing.assert_allclose(added_px2, [0, 20**2 / 12], atol=2.5)
