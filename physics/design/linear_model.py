"""Small motions about nadir (Pecorilla 2022, eq. 5.8). The state is the quaternion's vector part and the rate."""

import numpy as np
from scipy.linalg import expm

from physics.kernel import Floats


def nadir_model(inertia_kg_m2: Floats, orbit_rate_rad_s: float) -> tuple[Floats, Floats]:
    x, y, z = np.diag(inertia_kg_m2)
    n = orbit_rate_rad_s
    a = np.zeros((6, 6))
    a[:3, 3:] = np.eye(3) / 2
    a[3, 0], a[3, 5] = -8 * n**2 * (y - z) / x, n * (z + x - y) / x
    a[4, 1] = -6 * n**2 * (x - z) / y
    a[5, 2], a[5, 3] = -2 * n**2 * (y - x) / z, -n * (z + x - y) / z
    return a, np.vstack([np.zeros((3, 3)), np.linalg.inv(inertia_kg_m2)])


def zero_order_hold(a: Floats, b: Floats, period_s: float) -> tuple[Floats, Floats]:
    """The exact discrete model for a torque that is constant over each period."""
    both = expm(np.block([[a, b], [np.zeros((b.shape[1], sum(b.shape)))]]) * period_s)
    return both[: len(a), : len(a)], both[: len(a), len(a) :]
