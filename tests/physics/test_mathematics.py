"""The solver and the filter, against independent ones."""

import numpy as np
import osqp
import pytest
from scipy import sparse
from scipy.spatial.transform import Rotation

from physics.design.linear_model import nadir_model, zero_order_hold
from physics.design.mpc import exponential_form, terminal_cost_form
from physics.design.sizing import WorstCase, envelope_radius, overhead_pass
from physics.environment.field_lines import field_line
from physics.environment.harmonics import potential_gradient
from physics.flight.controllers.mpc import MpcDesign, MpcMemory, solve_plan
from physics.flight.estimators.euler_dynamics import predict_rate
from physics.flight.estimators.kalman import Kalman, observe, propagate
from physics.flight.estimators.mekf import linearise, momentum_rate
from physics.flight.estimators.wahba import best_attitude
from tests.helpers import fly, rotations

INERTIA = [[0.041, 0.001, -0.002], [0.001, 0.038, 0.0005], [-0.002, 0.0005, 0.0067]]


@pytest.fixture
def vehicle():
    return fly(f"spacecraft.inertia_kg_m2={INERTIA}", "time.duration_s=0")[0].simulation.model.software.vehicle


@pytest.mark.parametrize("form", ["exponential", "terminal_cost"])
@pytest.mark.parametrize("seed", range(3))
def test_hildreths_method_finds_what_osqp_finds(form, seed):
    model = (*zero_order_hold(*nadir_model(np.array(INERTIA), 1.1e-3), 0.5), 1000, 1e5, 10, 7)
    problem = exponential_form(*model, 1.05) if form == "exponential" else terminal_cost_form(*model)
    state = np.random.default_rng(seed).normal(size=6) * [0.2, 0.2, 0.2, 0.03, 0.03, 0.03]
    memory = MpcMemory(features=[*state, *state, 2e-4, 0, -1e-4])
    design = MpcDesign(
        moves=7, max_torque_nm=2e-3, max_change_nm=1e-3, free_gain=problem.free_gain, response=problem.response
    )
    solve_plan(design, memory, 200_000, 1e-10)

    limits = np.vstack([np.eye(21), np.eye(21) - np.eye(21, k=-3)])
    centre, reach = np.r_[np.zeros(21), 0.2, 0, -0.1, np.zeros(18)], np.repeat([2, 1], 21)  # in mN m
    solver, size = osqp.OSQP(), np.abs(problem.hessian).max()
    cost = sparse.csc_matrix(problem.hessian / size), 1e3 * problem.coupling @ memory.features / size
    solver.setup(
        *cost,
        sparse.csc_matrix(limits),
        centre - reach,
        centre + reach,
        eps_abs=1e-11,
        eps_rel=1e-11,
        max_iter=10**6,
        verbose=False,
    )
    expected = solver.solve(raise_error=True).x
    assert np.isclose(np.abs(limits @ expected - centre), reach).any()
    np.testing.assert_allclose(1e3 * memory.plan_nm[:21], expected, atol=1e-4)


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
        kalman.transition[:, :15] / vehicle.sample_s, differences(growth, np.full(15, 1e-6)), rtol=1e-5, atol=1e-12
    )


def test_the_rate_filters_jacobian_equals_finite_differences(vehicle):
    rate, wheels, kalman = np.array([0.1, -0.2, 0.15]), (1e-3, 5e-4, 2e-4), Kalman()
    expected = differences(
        lambda error: np.array(predict_rate(vehicle, Kalman(), 0, rate + error, wheels, (0, 0, 0), 1e-4)),
        np.full(3, 1e-3),
    )
    predict_rate(vehicle, kalman, 0, rate, wheels, (0, 0, 0), 1e-4)
    np.testing.assert_allclose(kalman.transition[:3, :3], expected - np.eye(3), atol=5e-9)


def test_the_kalman_steps_equal_their_matrix_forms():
    generator = np.random.default_rng(1)
    root = generator.normal(size=(15, 15))
    transition = generator.normal(size=(6, 15))
    jacobian = np.r_[1, 2, 3, 0, 0, 0, -1, 0.5, 2, np.zeros(6)]
    kalman = Kalman(covariance=root @ root.T, transition=transition)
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


def test_a_field_line_follows_the_field_from_ground_to_ground():
    field = fly("time.duration_s=0")[0].simulation.state.ephemeris.field
    line = field_line(field, 13, (9e6, 2e6, 1e6))
    chords = np.diff(line, axis=0)
    along = np.array([potential_gradient(field, 13, each) for each in (line[1:] + line[:-1]) / 2])
    assert (
        np.sum(chords * along, axis=1) / np.linalg.norm(chords, axis=1) / np.linalg.norm(along, axis=1)
    ).min() > 0.9999
    assert line[0, 2] < 0 < line[-1, 2] and np.linalg.norm(line[[0, -1]], axis=1).max() < 6.4e6


def test_the_momentum_envelope_of_known_layouts():
    tetrahedron = np.array([[1, 1, 1], [1, -1, -1], [-1, 1, -1], [-1, -1, 1]]) / 3**0.5
    assert [envelope_radius(each) for each in (np.eye(3), tetrahedron, np.eye(3)[:2])] == pytest.approx(
        [1, (8 / 3) ** 0.5, 0]
    )


def test_an_overhead_pass_turns_as_fast_as_its_geometry_says():
    case, t_s = WorstCase(500e3, *[0.0] * 8), np.linspace(-200, 200, 4001)
    rate_rad_s = np.gradient(np.arctan(7612.6 * t_s / 500e3), t_s)
    assert overhead_pass(case) == pytest.approx((rate_rad_s.max(), np.gradient(rate_rad_s, t_s).max()), rel=1e-4)
