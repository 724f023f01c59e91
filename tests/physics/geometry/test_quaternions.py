import numpy as np
from scipy.spatial.transform import Rotation

from physics.geometry.quaternions import into_body, relative
from tests.helpers import rotations


def test_quaternions_turn_as_scipys_rotations_do():
    generator = np.random.default_rng(1)
    for _ in range(100):
        turns, vector = Rotation.random(2, generator), generator.normal(size=3)
        one, other = map(tuple, turns.as_quat(scalar_first=True))
        np.testing.assert_allclose(into_body(one, tuple(vector)), turns[0].inv().apply(vector), atol=1e-14)
        assert rotations(relative(one, other)).approx_equal(turns[0].inv() * turns[1], atol=1e-14)
