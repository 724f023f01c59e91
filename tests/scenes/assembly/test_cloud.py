import numpy as np
import pytest

from physics.environment.ash import DRIFT_S
from scenes import load_scene
from scenes.assembly.cloud import eruption_of


@pytest.mark.parametrize(("wind_from_deg", "towards"), [(0, [0, 0, -1]), (270, [0, 1, 0]), (135, [0, -1, 1])])
def test_the_cloud_goes_downwind_on_a_great_circle(wind_from_deg, towards):
    wind = f"wind_m_s=30, wind_from_deg={wind_from_deg}, cloud_age_s=0"
    scene = load_scene("etna-pass", f"target={{latitude_deg=0, longitude_deg=0, {wind}}}")
    track = eruption_of(scene.target, scene.time.start_utc).track
    angle_rad = 30 * DRIFT_S / 6371e3
    expected = np.cos(angle_rad) * np.array([1, 0, 0]) + np.sin(angle_rad) * np.array(towards) / np.linalg.norm(towards)
    np.testing.assert_allclose(track.waypoints[track.count - 1].vertical, expected, atol=1e-6)
