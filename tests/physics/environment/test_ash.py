import numpy as np
import pytest

from tests.helpers import fly


def test_the_cloud_drifts_downwind():
    _, rows = fly("target={latitude_deg=0, longitude_deg=179.95, wind_m_s=20, wind_from_deg=270, cloud_age_s=0}")
    assert rows["target_longitude_deg"][-1] == pytest.approx(179.95 - 360 + np.degrees(18e3 / 6378e3), abs=1e-3)
    assert rows["target_latitude_deg"][-1] == pytest.approx(0, abs=1e-6)
