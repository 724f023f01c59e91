"""H-infinity output feedback from the LMI of Scherer, Gahinet and Chilali (1997), weighted as in Pecorilla 2022."""

import warnings
from dataclasses import dataclass
from typing import Any

import numpy as np

from physics.kernel import Floats

RATE_SHARE = np.diag([1, 1, 1, 0.1, 0.1, 0.1])  # of the weights, between the attitude and the rate
BACK_OFF = 1.02  # the controller at the very optimum is ill-conditioned


@dataclass(frozen=True)
class Weights:
    torque: float
    disturbance_nm: tuple[float, ...]
    noise: float
    error: float
    reference: float


@dataclass(frozen=True)
class Plant:
    """Inputs: reference, disturbance and noise (1), torque (2). Outputs: cost (1), measurement (2)."""

    a: Floats
    b1: Floats
    b2: Floats
    c1: Floats
    c2: Floats
    d11: Floats
    d12: Floats
    d21: Floats


def weighted_plant(a: Floats, b: Floats, weights: Weights) -> Plant:
    error, reference = weights.error * RATE_SHARE, weights.reference * RATE_SHARE
    return Plant(
        a=a,
        b1=np.hstack([np.zeros((6, 6)), b * weights.disturbance_nm, np.zeros((6, 6))]),
        b2=b,
        c1=np.vstack([-error, np.zeros((3, 6))]),
        c2=-np.eye(6),
        d11=np.block([[error @ reference, np.zeros((6, 9))], [np.zeros((3, 15))]]),
        d12=np.vstack([np.zeros((6, 3)), weights.torque * np.eye(3)]),
        d21=np.hstack([reference, np.zeros((6, 3)), -weights.noise * np.eye(6)]),
    )


def synthesise(a: Floats, b: Floats, weights: Weights) -> Floats:
    """The controller [[A, B], [C, D]]. Unscaled, the solver calls a wrong answer optimal."""
    p = weighted_plant(a, b, weights)
    x, u, y = weights.reference, np.array(weights.disturbance_nm), weights.noise
    z = weights.torque * u.max()
    scaled = Plant(p.a, p.b1 / x, p.b2 * u / x, p.c1 * x / z, p.c2 * x / y, p.d11 / z, p.d12 * u / z, p.d21 / y)
    controller = _solve(scaled)
    controller[6:] *= u[:, None]
    controller[:, 6:] /= y
    if not np.isfinite(swept_norm(p, controller)):
        raise ValueError("the H-infinity synthesis found no stable controller")
    return controller


def _solve(p: Plant) -> Floats:
    import cvxpy as cp  # slow to import, and seldom needed

    x, y, gamma = cp.Variable((6, 6), symmetric=True), cp.Variable((6, 6), symmetric=True), cp.Variable()
    a, b, c, d = cp.Variable((6, 6)), cp.Variable((6, 6)), cp.Variable((3, 6)), cp.Variable((3, 6))
    storage = cp.bmat([[x, np.eye(6)], [np.eye(6), y]])
    motion = cp.bmat([[p.a @ x + p.b2 @ c, p.a + p.b2 @ d @ p.c2], [a, y @ p.a + b @ p.c2]])
    drive = cp.vstack([p.b1 + p.b2 @ d @ p.d21, y @ p.b1 + b @ p.d21])
    cost, direct = cp.hstack([p.c1 @ x + p.d12 @ c, p.c1 + p.d12 @ d @ p.c2]), p.d11 + p.d12 @ d @ p.d21
    matrix = cp.bmat(
        [
            [storage, motion, drive, np.zeros((12, 9))],
            [motion.T, storage, np.zeros((12, 15)), cost.T],
            [drive.T, np.zeros((15, 12)), gamma * np.eye(15), direct.T],
            [np.zeros((9, 12)), cost, direct, gamma * np.eye(9)],
        ]
    )

    def solve(objective: Any, *limits: Any) -> None:
        try:
            with warnings.catch_warnings(action="ignore"):  # the frequency sweep is the judge of accuracy
                cp.Problem(cp.Minimize(objective), [(matrix + matrix.T) / 2 >> 0, *limits]).solve(cp.CLARABEL)
        except cp.SolverError as error:
            raise ValueError("the H-infinity LMI could not be solved") from error
        if gamma.value is None:
            raise ValueError("the H-infinity LMI has no solution")

    solve(gamma)
    solve(0, gamma == BACK_OFF * gamma.value)
    return _recover(p, *(np.asarray(variable.value) for variable in (x, y, a, b, c, d)))


def _recover(p: Plant, x: Floats, y: Floats, a: Floats, b: Floats, c: Floats, d: Floats) -> Floats:
    left, values, right = np.linalg.svd(np.eye(6) - x @ y)
    m, n = left * np.sqrt(values), right.T * np.sqrt(values)
    c_k = (c - d @ p.c2 @ x) @ np.linalg.inv(m.T)
    b_k = np.linalg.solve(n, b - y @ p.b2 @ d)
    rest = a - n @ b_k @ p.c2 @ x - y @ p.b2 @ c_k @ m.T - y @ (p.a + p.b2 @ d @ p.c2) @ x
    return np.block([[np.linalg.solve(n, rest) @ np.linalg.inv(m.T), b_k], [c_k, d]])


def swept_norm(p: Plant, controller: Floats) -> float:
    """The closed loop's largest gain over frequency; infinite if it is unstable."""
    a_k, b_k, c_k, d_k = controller[:6, :6], controller[:6, 6:], controller[6:, :6], controller[6:, 6:]
    a = np.block([[p.a + p.b2 @ d_k @ p.c2, p.b2 @ c_k], [b_k @ p.c2, a_k]])
    b = np.vstack([p.b1 + p.b2 @ d_k @ p.d21, b_k @ p.d21])
    c, d = np.hstack([p.c1 + p.d12 @ d_k @ p.c2, p.d12 @ c_k]), p.d11 + p.d12 @ d_k @ p.d21
    if np.abs(np.linalg.eigvals(a)).max() >= 1:
        return float("inf")
    circle = np.exp(1j * np.geomspace(1e-5, np.pi, 2000))[:, None, None]
    return float(np.linalg.norm(c @ np.linalg.solve(circle * np.eye(12) - a, b) + d, 2, axis=(1, 2)).max())
