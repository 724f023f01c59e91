"""The three models of Mandal 2024, integrated apart from the kernel: Euler angles, quaternion, error quaternion."""

from collections.abc import Callable

import numpy as np
from scipy.integrate import solve_ivp
from scipy.spatial.transform import Rotation

from physics.kernel import Floats

GOAL = Rotation.from_rotvec([0.3, -0.2, 0.4])  # what the error quaternion is taken from; any attitude would do


def _euler_rates(angles_rad: Floats, rate: Floats) -> Floats:
    (sin_roll, sin_pitch), (cos_roll, cos_pitch) = np.sin(angles_rad[:2]), np.cos(angles_rad[:2])
    yaw_rate = (rate[1] * sin_roll + rate[2] * cos_roll) / cos_pitch
    return np.array([rate[0] + yaw_rate * sin_pitch, rate[1] * cos_roll - rate[2] * sin_roll, yaw_rate])


def _quaternion_rates(xyzw: Floats, rate: Floats) -> Floats:
    return np.append(xyzw[3] * rate + np.cross(xyzw[:3], rate), -xyzw[:3] @ rate) / 2


def attitudes_by_model(inertia_kg_m2: Floats, torque_nm: Callable[[float], Floats], t_s: Floats) -> dict[str, Rotation]:
    """From rest at the identity."""

    def integrate(kinematics: Callable[[Floats, Floats], Floats], start: Floats) -> Floats:
        def derivative(time_s: float, state: Floats) -> Floats:
            rate = state[:3]
            spin_up = np.linalg.solve(inertia_kg_m2, torque_nm(time_s) - np.cross(rate, inertia_kg_m2 @ rate))
            return np.append(spin_up, kinematics(state[3:], rate))

        first = np.append(np.zeros(3), start)
        solution = solve_ivp(derivative, (0, t_s[-1]), first, "DOP853", t_s, rtol=1e-11, atol=1e-12, max_step=0.5)
        return np.asarray(solution.y[3:].T)

    return {
        "Euler angles": Rotation.from_euler("xyz", integrate(_euler_rates, np.zeros(3))),
        "quaternion": Rotation.from_quat(integrate(_quaternion_rates, np.array([0, 0, 0, 1.0]))),
        "error quaternion": GOAL * Rotation.from_quat(integrate(_quaternion_rates, GOAL.inv().as_quat())),
    }
