"""Mandal 2024."""

from collections.abc import Iterator

import numpy as np
from scipy.spatial.transform import Rotation

from physics.design.attitude_models import attitudes_by_model
from physics.kernel import Floats
from scenes.analysis.studies.figure import Figure, Rows, flown, lengths, settling_s
from scenes.analysis.studies.verdicts import at_least, at_most, near, over, result, up_to
from scenes.loading.loader import load_scene

# Times to 2 % and 5 % from a separate model of the same loops. The thesis's "6 s" still has 14 % error.
EXPECTED_SETTLING_S = {"mandal-pid": (13.5, 10.1), "mandal-pid-euler": (25.2, 9.7)}


def _attitudes(rows: Rows) -> Rotation:
    return Rotation.from_quat(rows["attitude"], scalar_first=True)


def models() -> Iterator[Figure]:
    def torque_nm(t_s: float) -> Floats:
        return np.asarray(0.01 * np.sin(t_s * np.array([0.1, 0.2, 0.3])) + [0, 1.0 * (1 <= t_s < 2), 0])

    rows, inertia = flown("mandal-pulse-sine"), load_scene("mandal-pulse-sine").spacecraft.inertia_kg_m2
    for name, attitudes in attitudes_by_model(np.array(inertia), torque_nm, rows["t_s"]).items():
        apart_rad = np.max((attitudes.inv() * _attitudes(rows)).magnitude())
        yield Figure(
            f"Model by {name}, against the kernel (rad)", apart_rad, up_to(1e-6).worded("agree"), at_most(1e-6)
        )


def coupling() -> Iterator[Figure]:
    for shape in ("step", "pulse", "doublet"):
        alone, coupled = (np.abs(flown(f"mandal-{shape}{end}")["rate_deg_s"]).max(axis=0) for end in ("-diagonal", ""))
        still, moved = alone[[0, 2]].max() / alone[1], coupled[[0, 2]].min() / coupled[1]
        ratio = "x and z rate over y rate"
        yield Figure(f"A y {shape}, diagonal: {ratio}", still, up_to(1e-12).worded("none"), at_most(1e-12))
        yield Figure(f"A y {shape}, coupled: {ratio}", moved, over(1e-4).worded("some"), at_least(1e-4))


def _settling_s(name: str, share: float) -> float:
    rows = flown(name)
    error = lengths(_attitudes(rows).as_euler("xyz") if "euler" in name else rows["attitude"][:, 1:])
    return settling_s(rows["t_s"], error, share * error[0])


def settling() -> Iterator[Figure]:
    for name, expected in EXPECTED_SETTLING_S.items():
        title = "PID on Euler angles" if "euler" in name else "PID on the quaternion"
        for share, expected_s in zip((0.02, 0.05), expected, strict=True):
            ours_s, paper = _settling_s(name, share), result(6, lower_is_better=True)
            yield Figure(f"{title}, to {100 * share:g} % (s)", ours_s, paper, near(expected_s, 10))
        yield Figure(f"{title}, diagonal, to 2 % (s)", _settling_s(f"{name}-diagonal", 0.02))
    yield Figure("Our MPC, held to 2 N m, to 2 % (s)", _settling_s("mandal-mpc", 0.02))


STUDIES = (models, coupling, settling)
