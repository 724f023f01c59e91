"""The geometry of flying on two wheels, against NumPy and SciPy."""

import numpy as np
import pytest
from scipy.spatial.transform import Rotation

from physics.flight.controllers.error import ControlError
from physics.flight.estimate import Estimate
from physics.flight.two_wheels import held_axis, stand_in_dipole, within_wheels_plane, without_twist
from physics.flight.vehicle import Vehicle
from tests.helpers import rotations
from tests.physics.flight.draws import over_draws

draws = over_draws(8)


def directions(rng, count):
    return Rotation.random(count, rng).apply([0, 0, 1])


@draws
def test_what_is_left_of_the_error_is_the_least_turn_that_restores_the_axis(rng):
    (axis,), error = directions(rng, 1), Rotation.random(rng=rng)
    whole = ControlError(tuple(error.as_quat(canonical=True, scalar_first=True)), tuple(rng.normal(size=3)), (0, 0, 0))
    left = without_twist(Vehicle(), tuple(axis), Estimate(), whole)
    tilt = rotations(left.rotation)
    np.testing.assert_allclose(tilt.inv().apply(axis), error.inv().apply(axis), atol=1e-12)
    assert [tilt.as_rotvec() @ axis, np.dot(left.rate_rad_s, axis)] == pytest.approx([0, 0], abs=1e-12)


@draws
def test_the_wheels_torque_accelerates_the_held_axis_as_the_whole_torque_would(rng):
    (missing, aim), frame, torque_nm = directions(rng, 2), Rotation.random(rng=rng).as_matrix(), rng.normal(size=3)
    inertia = frame @ np.diag(rng.uniform(1, 1.5, 3)) @ frame.T
    axis = held_axis(tuple(missing), tuple(aim))
    given_nm = np.array(within_wheels_plane(Vehicle(inertia_kg_m2=inertia), tuple(missing), axis, tuple(torque_nm)))
    assert given_nm @ missing == pytest.approx(0, abs=1e-12)
    np.testing.assert_allclose(np.cross(np.linalg.solve(inertia, given_nm - torque_nm), axis), 0, atol=1e-12)


@draws
def test_the_torquers_give_the_twist_first_and_dump_with_what_is_left(rng):
    missing, across = Rotation.random(rng=rng).as_matrix()[:2]
    field = 3e-5 * (across + rng.uniform(-0.5, 0.5) * missing)
    dump = 100 * np.cross(field, np.cross(field, missing)) / 9e-10
    dipole = stand_in_dipole(tuple(missing), 3e-6, tuple(field), (0, 0, 0), tuple(dump), (0.3, 0.3, 0.3))
    assert np.cross(dipole, field) @ missing == pytest.approx(3e-6, rel=0.03)
    assert np.abs(dipole).max() == pytest.approx(0.3)
