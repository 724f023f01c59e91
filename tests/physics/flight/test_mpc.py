"""Against an independent solver."""

import numpy as np
import osqp
import pytest
from scipy import sparse

from physics.design.linear_model import nadir_model, zero_order_hold
from physics.design.mpc import exponential_form, terminal_cost_form
from physics.flight.controllers.mpc import MpcDesign, MpcMemory, solve_plan

INERTIA = [[0.041, 0.001, -0.002], [0.001, 0.038, 0.0005], [-0.002, 0.0005, 0.0067]]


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
