import numpy as np
import pytest

from physics.design.sizing import WorstCase, envelope_radius, overhead_pass


def test_the_momentum_envelope_of_known_layouts():
    tetrahedron = np.array([[1, 1, 1], [1, -1, -1], [-1, 1, -1], [-1, -1, 1]]) / 3**0.5
    assert [envelope_radius(each) for each in (np.eye(3), tetrahedron, np.eye(3)[:2])] == pytest.approx(
        [1, (8 / 3) ** 0.5, 0]
    )


def test_an_overhead_pass_turns_as_fast_as_its_geometry_says():
    case, t_s = WorstCase(500e3, *[0.0] * 8), np.linspace(-200, 200, 4001)
    rate_rad_s = np.gradient(np.arctan(7612.6 * t_s / 500e3), t_s)
    assert overhead_pass(case) == pytest.approx((rate_rad_s.max(), np.gradient(rate_rad_s, t_s).max()), rel=1e-4)
