"""Condense the MPC problem to a quadratic programme in the torques of the coming moves.

Its data are the features: the error state now, the same a period ago, and the last torque.
"""

from dataclasses import dataclass

import numpy as np
from scipy.linalg import solve_discrete_are

from physics.kernel import Floats


@dataclass(frozen=True)
class MpcProblem:
    """Minimise U' hessian U / 2 + U' coupling features."""

    hessian: Floats
    coupling: Floats

    @property
    def free_gain(self) -> Floats:
        """From the features to the optimum without limits."""
        return np.asarray(-np.linalg.solve(self.hessian, self.coupling).T, float)

    @property
    def response(self) -> Floats:
        """How the optimum moves with each dual variable: of the limits on torques, then of those on their changes."""
        count = len(self.hessian)
        limits = np.vstack([np.eye(count), np.eye(count) - np.eye(count, k=-3)])
        response = np.linalg.solve(self.hessian, limits.T).T
        return np.asarray(response / np.sum(response * limits, axis=1, keepdims=True))


def _selectors(moves: int, horizon: int) -> tuple[Floats, Floats, Floats, list[Floats]]:
    """Rows that pick, from [torques; features], the two states, the last torque and each step's torque."""
    every = np.eye(3 * moves + 6 + 6 + 3)
    features = every[3 * moves :]
    torques = [every[3 * min(step, moves - 1) :][:3] for step in range(horizon)]
    return features[:6], features[6:12], features[12:], torques


def _problem(cost: Floats, moves: int) -> MpcProblem:
    return MpcProblem(cost[: 3 * moves, : 3 * moves], cost[: 3 * moves, 3 * moves :])


def terminal_cost_form(
    a: Floats, b: Floats, state_weight: float, torque_weight: float, horizon: int, moves: int
) -> MpcProblem:
    """The Riccati solution stands for all that lies past the horizon."""
    state, _, _, torques = _selectors(moves, horizon)
    q, r = state_weight * np.eye(6), torque_weight * np.eye(3)
    cost = np.zeros((state.shape[1],) * 2)
    for step, torque in enumerate(torques, start=1):
        state = a @ state + b @ torque
        cost += torque.T @ r @ torque + state.T @ (q if step < horizon else solve_discrete_are(a, b, q, r)) @ state
    return _problem(cost, moves)


def exponential_form(
    a: Floats, b: Floats, state_weight: float, torque_weight: float, horizon: int, moves: int, decay: float
) -> MpcProblem:
    """Wang's (2009) weighting, on the model in increments, which gives integral action."""
    now, before, last_torque, torques = _selectors(moves, horizon)
    a_more = np.block([[a, np.zeros((6, 3))], [a[:3], np.eye(3)]])
    b_more = np.vstack([b, b[:3]])
    q, r = state_weight * np.eye(9), torque_weight * np.eye(3)
    q = q / decay**2 + (1 - decay**-2) * solve_discrete_are(a_more, b_more, q, r)
    state = np.vstack([now - before, now[:3]])
    cost = np.zeros((state.shape[1],) * 2)
    for step, torque in enumerate(torques, start=1):
        change, last_torque = torque - last_torque, torque
        state = a_more @ state + b_more @ change
        cost += (change.T @ r @ change + state.T @ q @ state) / decay ** (2 * step)
    return _problem(cost, moves)
