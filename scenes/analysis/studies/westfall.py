"""Westfall 2015."""

from collections.abc import Iterator

import numpy as np
from scipy.spatial.transform import Rotation

from physics.design.margins import outer_loop
from physics.kernel import Floats
from scenes.analysis.studies.figure import Figure, Rows, at_most, flown, lengths, near, reported, settling_s, within
from scenes.loading.loader import load_scene

TABLE_3 = ((0.0052, 0.0126, 1.34, 8.0), (0.129, 0.0627, 0.27, 1.6), (0.52, 0.126, 0.13, 0.8))  # K, Kd, rise, settling
COARSE = ("time.step_s=0.1", "flight.period_s=0.1")


def margins() -> Iterator[Figure]:
    scene = load_scene("westfall-initiation")
    craft, gains = scene.spacecraft, scene.flight.feedback
    stiffness_nm, damping_nm_s = (gains.stiffness_nm or 0) / 2, gains.damping_nm_s or 0
    loop = outer_loop(craft.inertia_kg_m2[2][2], stiffness_nm, damping_nm_s, craft.wheels.motor.current_bandwidth_rad_s)
    yield within("Phase margin (°)", 67.7, loop.phase_margin_deg, 67.7, 0.5)
    yield within("Gain margin (dB)", 43.2, loop.gain_margin_db, 43.2, 0.5)


def steps() -> Iterator[Figure]:
    for stiffness, damping, rise_s, settle_s in TABLE_3:
        gains = (f"flight.pid.proportional={[stiffness] * 3}", f"flight.pid.derivative={[damping] * 3}")
        rows = flown("westfall-step", *gains, "time.telemetry_s=0.001")[1:]
        t_s, left = rows["t_s"], rows["attitude_error_deg"][:, 2]
        yield near(f"K {stiffness}: rise (s)", rise_s, t_s[np.argmax(left < 0.1)] - t_s[np.argmax(left < 0.9)], 5)
        yield near(f"K {stiffness}: settling (s)", settle_s, settling_s(t_s, np.abs(left), 0.02), 5)


def _peak_mnms(rows: Rows) -> float:
    return 1e3 * float(np.abs(rows["wheel_momentum_nms"][:, 2]).max())


def turns() -> Iterator[Figure]:
    rows = flown("westfall-initiation")
    yield at_most("Initiation, to 0.1° (s)", "50 to 60", settling_s(rows["t_s"], rows["pointing_error_deg"], 0.1), 60)
    yield near("Initiation, peak momentum (mN m s)", 4.48, _peak_mnms(rows), 5)
    rows = flown("westfall-roll")
    yield at_most("Roll, to 0.1° (s)", 40, settling_s(rows["t_s"], rows["pointing_error_deg"], 0.1), 42)
    yield near("Roll, peak momentum (mN m s)", 1.43, _peak_mnms(rows), 5)
    yield near("Roll, peak torque (mN m)", 0.387, 1e3 * np.abs(rows["control_torque_nm"]).max(), 5)


def _holding_arcsec(rows: Rows) -> Floats:
    """While the relay is open, and has been for a row."""
    dumping = lengths(rows["dipole_a_m2"]) > 0
    return np.asarray(3600 * rows["pointing_error_deg"][~(dumping | np.roll(dumping, 1) | np.roll(dumping, 2))])


def holding() -> Iterator[Figure]:
    rows = flown("westfall-hold", *COARSE)
    yield at_most("Hold, no noise, peak (arcsec)", "13.7 ± 16.7", _holding_arcsec(rows).max(), 32)
    switches_s = rows["t_s"][np.flatnonzero(np.diff(lengths(rows["dipole_a_m2"]) > 0))]
    dumps_s = switches_s[1::2] - switches_s[: len(switches_s) // 2 * 2 : 2]
    yield at_most("Dump, longest (h)", 1.47, dumps_s.max() / 3600, 2.2)
    yield at_most("Dump, peak error (arcmin)", 4.22, 60 * rows["pointing_error_deg"].max(), 4.5)
    for name, title in (
        ("noise", "wheel noise"),
        ("friction", "no compensator"),
        ("noise-friction", "noise and no compensator"),
    ):
        yield reported(
            f"Hold, {title}, peak (arcsec)", "", _holding_arcsec(flown(f"westfall-hold-{name}", *COARSE)).max()
        )


def three_axes() -> Iterator[Figure]:
    rows = flown("westfall-three-axes", *COARSE)
    nose = Rotation.from_quat(rows["attitude"], scalar_first=True).apply([0, 0, 1])
    off_deg = np.degrees(np.arccos(np.sum(nose * rows["velocity_m_s"], axis=1) / lengths(rows["velocity_m_s"])))
    yield at_most("Three axes: furthest from the track, from 5° (°)", "", off_deg.max(), 10)
    yield reported("Three axes: spin error after 100 s (°)", "", rows["pointing_error_deg"][100:].max())


STUDIES = (margins, steps, turns, holding, three_axes)
