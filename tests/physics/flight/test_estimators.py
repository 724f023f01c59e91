"""Against finite differences, the matrix forms, and SciPy."""

import numpy as np
import pytest
from scipy.spatial.transform import Rotation

from physics.flight.estimators.euler_dynamics import predict_rate
from physics.flight.estimators.kalman import Kalman, observe, propagate
from physics.flight.estimators.mekf import linearise, momentum_rate
from physics.flight.estimators.wahba import best_attitude
from tests.helpers import fly, rotations

INERTIA = [[0.041, 0.001, -0.002], [0.001, 0.038, 0.0005], [-0.002, 0.0005, 0.0067]]


@pytest.fixture
def vehicle():
    return fly(f"spacecraft.inertia_kg_m2={INERTIA}", "time.duration_s=0")[0].simulation.model.software.vehicle


def differences(function, steps):
    return np.array([(function(step) - function(-step)) / (2 * step.sum()) for step in np.diag(steps)]).T


def test_the_mekfs_jacobian_equals_finite_differences(vehicle):
    momentum, wheels, dipole = np.array([2e-3, -1e-3, 4e-4]), np.array([1e-3, 5e-4, 2e-4]), np.array([0.1, -0.05, 0.2])
    field = np.array([2e-5, -1e-5, 3e-5])
    place = np.array([3e6, -4e6, 4.5e6])
    inverse = np.array(vehicle.inverse_inertia)
    rate = inverse @ (momentum - wheels)

    def growth(error):
        back, true_rate = Rotation.from_rotvec(-error[:3]), inverse @ (momentum + error[3:6] - wheels)
        torque = momentum_rate(
            vehicle, momentum + error[3:6], true_rate, dipole + error[9:12], back.apply(field), back.apply(place)
        )
        return np.r_[true_rate - back.apply(rate), torque + error[12:]]

    linearise(vehicle, kalman := Kalman(), momentum, rate, dipole, field, place)
    np.testing.assert_allclose(
        kalman.transition.T[:6, :15] / vehicle.sample_s, differences(growth, np.full(15, 1e-6)), rtol=1e-5, atol=1e-12
    )


def test_the_rate_filters_jacobian_equals_finite_differences(vehicle):
    rate, wheels, kalman = np.array([0.1, -0.2, 0.15]), (1e-3, 5e-4, 2e-4), Kalman()
    expected = differences(
        lambda error: np.array(predict_rate(vehicle, Kalman(), 0, rate + error, wheels, (0, 0, 0), 1e-4)),
        np.full(3, 1e-3),
    )
    predict_rate(vehicle, kalman, 0, rate, wheels, (0, 0, 0), 1e-4)
    np.testing.assert_allclose(kalman.transition.T[:3, :3], expected - np.eye(3), atol=5e-9)


def test_the_kalman_steps_equal_their_matrix_forms():
    generator = np.random.default_rng(1)
    root = generator.normal(size=(15, 15))
    transition = generator.normal(size=(6, 15))
    jacobian = np.r_[1, 2, 3, 0, 0, 0, -1, 0.5, 2, np.zeros(6)]
    kalman = Kalman(covariance=root @ root.T, transition=transition.T)
    transition = np.eye(15) + np.vstack([transition, np.zeros((9, 15))])
    propagate(kalman)
    observe(kalman, 0, jacobian[:3], 6, jacobian[6:9], 0.7, 2.0, np.inf)
    covariance = transition @ root @ root.T @ transition.T
    gain = covariance @ jacobian / (jacobian @ covariance @ jacobian + 2)
    np.testing.assert_allclose(kalman.correction[:15], 0.7 * gain)
    np.testing.assert_allclose(
        kalman.covariance[:15, :15], covariance - np.outer(gain, jacobian @ covariance), atol=1e-9
    )


@pytest.mark.parametrize("turn", [[0.3, -1, 0.5], [np.pi, 0, 0], [0, 0, np.pi], [0, 0, 0]])
def test_wahbas_problem_is_solved_as_scipys_svd_solves_it(turn):
    outside = np.array([[0.6, 0.8, 0], [0, 0.6, 0.8]])
    body = Rotation.from_rotvec(turn).inv().apply(outside) + np.random.default_rng(2).normal(0, 0.05, (2, 3))
    body /= np.linalg.norm(body, axis=1, keepdims=True)
    expected, _ = Rotation.align_vectors(outside, body, [1, 0.3])
    assert (expected.inv() * rotations(best_attitude(body[0], outside[0], body[1], outside[1], 0.3))).magnitude() < 1e-7
