"""Random cases for the direct tests of the flight software. Nothing here uses the product's own geometry."""

import numpy as np
import pytest
from scipy.spatial.transform import Rotation

from tests.depth import at_depth

EARTH_GM = 3.986004418e14


def over_draws(count):
    """Runs a test that many times, or half as many at the usual depth, each with a generator `rng` of its own seed."""
    return pytest.mark.parametrize("rng", range(at_depth((count + 1) // 2, count)), indirect=True)


def quat(rotation):
    return tuple(rotation.as_quat(scalar_first=True))


def direction(rng):
    vector = rng.normal(size=3)
    return vector / np.linalg.norm(vector)


def attitude(rng):
    return Rotation.from_quat(rng.normal(size=4))


def inertia_kg_m2(rng):
    """From a 1U's to a 16U's, with products of inertia."""
    axes = Rotation.from_rotvec(rng.normal(size=3) * 0.2).as_matrix()
    return axes @ np.diag(rng.uniform(0.5, 1, 3) * 10 ** rng.uniform(-2.5, -0.3)) @ axes.T


def orbit_state(rng):
    """A position and a velocity, on a low orbit that is not quite circular."""
    up, ahead, _ = attitude(rng).as_matrix()
    radius_m = rng.uniform(6.7e6, 7.2e6)
    return radius_m * up, np.sqrt(EARTH_GM / radius_m) * (ahead + 0.01 * rng.normal(size=3))
