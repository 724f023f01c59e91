"""Westfall 2015."""

import math
from collections.abc import Iterator

import numpy as np
from scipy.spatial.transform import Rotation

from physics.design.margins import outer_loop
from physics.kernel import Floats
from scenes.analysis.studies.figure import Figure, Rows, flown, lengths, settling_s
from scenes.analysis.studies.verdicts import at_most, between, near, result, within
from scenes.loading.loader import load_scene

TABLE_3 = ((0.0052, 0.0126, 1.34, 8.0), (0.129, 0.0627, 0.27, 1.6), (0.52, 0.126, 0.13, 0.8))  # K, Kd, rise, settling
COARSE = ("time.step_s=0.1", "flight.period_s=0.1")
INCLINED = "orbit.inclination_deg=51.6"  # as the thesis has it; our scenes are equatorial
THESIS_DIPOLE = "spacecraft.residual_dipole_a_m2=[0.01, 0, 0]"  # the size that it assumes, across the long axis
SILVA_DIPOLE = "spacecraft.residual_dipole_a_m2=[0.0462, 0.0462, 0.0462]"


def _result(name: str, paper: float, ours: float) -> Figure:
    return Figure(name, ours, result(paper), near(paper, 5))


def margins() -> Iterator[Figure]:
    scene = load_scene("westfall-initiation")
    craft, gains = scene.spacecraft, scene.flight.feedback
    stiffness_nm, damping_nm_s = (gains.stiffness_nm or 0) / 2, gains.damping_nm_s or 0
    loop = outer_loop(craft.inertia_kg_m2[2][2], stiffness_nm, damping_nm_s, craft.wheels.motor.current_bandwidth_rad_s)
    yield Figure("Phase margin (°)", loop.phase_margin_deg, result(67.7), within(67.7, 0.5))
    yield Figure("Gain margin (dB)", loop.gain_margin_db, result(43.2), within(43.2, 0.5))


def steps() -> Iterator[Figure]:
    for stiffness, damping, rise_s, settle_s in TABLE_3:
        gains = (f"flight.pid.proportional={[stiffness] * 3}", f"flight.pid.derivative={[damping] * 3}")
        rows = flown("westfall-step", *gains, "time.telemetry_s=0.001")[1:]
        t_s, left = rows["t_s"], rows["attitude_error_deg"][:, 2]
        yield _result(f"K {stiffness}: rise (s)", rise_s, t_s[np.argmax(left < 0.1)] - t_s[np.argmax(left < 0.9)])
        yield _result(f"K {stiffness}: settling (s)", settle_s, settling_s(t_s, np.abs(left), 0.02))


def _peak_mnms(rows: Rows) -> float:
    return 1e3 * float(np.abs(rows["wheel_momentum_nms"][:, 2]).max())


def _turned_s(rows: Rows) -> float:
    return settling_s(rows["t_s"], rows["pointing_error_deg"], 0.1)


def turns() -> Iterator[Figure]:
    rows = flown("westfall-initiation")
    yield Figure("Initiation, to 0.1° (s)", _turned_s(rows), between(50, 60, lower_is_better=True), at_most(60))
    yield _result("Initiation, peak momentum (mN m s)", 4.48, _peak_mnms(rows))
    rows = flown("westfall-roll")
    yield Figure("Roll, to 0.1° (s)", _turned_s(rows), result(40, lower_is_better=True), at_most(42))
    yield _result("Roll, peak momentum (mN m s)", 1.43, _peak_mnms(rows))
    yield _result("Roll, peak torque (mN m)", 0.387, 1e3 * np.abs(rows["control_torque_nm"]).max())


def _holding_arcsec(rows: Rows) -> Floats:
    """While the relay is open, and has been for a row."""
    dumping = lengths(rows["dipole_a_m2"]) > 0
    return np.asarray(3600 * rows["pointing_error_deg"][~(dumping | np.roll(dumping, 1) | np.roll(dumping, 2))])


def _longest_dump_h(rows: Rows) -> float:
    """Of those that end within the flight."""
    switches_s = rows["t_s"][np.flatnonzero(np.diff(lengths(rows["dipole_a_m2"]) > 0))]
    dumps_s = switches_s[1::2] - switches_s[: len(switches_s) // 2 * 2 : 2]
    return float(dumps_s.max()) / 3600 if dumps_s.size else math.inf


def holding() -> Iterator[Figure]:
    rows = flown("westfall-hold", *COARSE)
    peak = result(13.7 + 16.7, lower_is_better=True).worded("13.7 ± 16.7")
    yield Figure("Hold, no noise, peak (arcsec)", _holding_arcsec(rows).max(), peak, at_most(32))
    dump_h, inclined = result(1.47, lower_is_better=True), flown("westfall-hold", *COARSE, INCLINED)
    yield Figure("Dump, longest, equatorial (h)", _longest_dump_h(rows), dump_h, at_most(2.2))
    yield Figure("Dump, longest, at 51.6° (h)", _longest_dump_h(inclined), dump_h)
    peak_arcmin = 60 * rows["pointing_error_deg"].max()
    yield Figure("Dump, peak error, equatorial (arcmin)", peak_arcmin, result(4.22, lower_is_better=True), at_most(4.5))
    for name, title in (
        ("noise", "wheel noise"),
        ("friction", "no compensator"),
        ("noise-friction", "noise and no compensator"),
    ):
        yield Figure(f"Hold, {title}, peak (arcsec)", _holding_arcsec(flown(f"westfall-hold-{name}", *COARSE)).max())


def _off_track_deg(rows: Rows) -> Floats:
    nose = Rotation.from_quat(rows["attitude"], scalar_first=True).apply([0, 0, 1])
    cosine = np.sum(nose * rows["velocity_m_s"], axis=1) / lengths(rows["velocity_m_s"])
    return np.asarray(np.degrees(np.arccos(cosine)))


def three_axes() -> Iterator[Figure]:
    for title, settings, most_deg in (
        ("no dipole", (), 5.5),
        ("0.01 A m²", (THESIS_DIPOLE,), 8.2),
        ("0.01 A m², at 51.6°", (THESIS_DIPOLE, INCLINED), 13),
        ("0.08 A m²", (SILVA_DIPOLE,), 15.5),
    ):
        rows, case = flown("westfall-three-axes", *COARSE, *settings), f"Three axes, {title}"
        furthest_deg = _off_track_deg(rows).max()
        yield Figure(f"{case}: furthest from the track, from 5° (°)", furthest_deg, guard=at_most(most_deg))
        yield Figure(f"{case}: spin error after 100 s (°)", rows["pointing_error_deg"][100:].max())


STUDIES = (margins, steps, turns, holding, three_axes)
