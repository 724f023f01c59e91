"""Pecorilla 2022: the flights."""

import math
from collections.abc import Iterator, Sequence

import numpy as np

from physics.constants import DEGREE
from physics.design.h_infinity import swept_norm, weighted_plant
from physics.design.kepler import Elements
from physics.design.linear_model import nadir_model, zero_order_hold
from physics.flight.controllers.h_infinity import HInfinityDesign, HInfinityKeys
from physics.flight.controllers.mpc import MpcMemory
from physics.flight.modes import Mode
from scenes.analysis.studies.figure import (
    GEOMETRIES,
    Figure,
    Rows,
    flown,
    flown_on_each,
    flown_over_geometries,
    lengths,
    median_and_worst,
    settling_s,
    worst_axis,
)
from scenes.analysis.studies.verdicts import Claim, Guard, at_least, at_most, over, result, up_to
from scenes.flying.flights import new_flight
from scenes.loading.loader import load_scene

FAST = "time.step_s=0.1"
PRINTED_EKF = "flight.ekf={process_variances=[2e-5, 5e-6, 1e-4], attitude_variance=0.4, gyro_variance=0.005}"
FINER_ACTUATORS = ("spacecraft.wheels.calibration_error=0.01", "spacecraft.torquers.calibration_error=0.01")
THESIS_SAMPLING = "flight.sample_s=0.5"  # Tables 5.2 and 6.2
FIVE_ORBITS = "time.duration_s=28200"  # so that a flight that misses the thesis's three still gives a number
ALBEDO = "spacecraft.sun_sensor.albedo=0.3"
HARD_GEOMETRY = ("orbit.raan_deg=300", "seed=103")  # on the scene's own date; harder in eclipse than any of the eight
KNOWLEDGE_DEG = CONTROL_ERROR_DEG = up_to(0.31)
POINTING_DEG = up_to(0.65)
MOST_WHILE_KNOWN_DEG = 8  # past this, an estimator should say that it does not know the attitude
UNGUARDED = (None, None)


def _guards(median: float, worst: float) -> tuple[Guard, Guard]:
    return at_most(median), at_most(worst)


def orbits_to_detumble(rows: Rows) -> float:
    calm = np.flatnonzero(worst_axis(rows["orbit_rate_deg_s"]) < 0.2)
    period_s = Elements.of(rows["position_m"][0], rows["velocity_m_s"][0]).period_s
    return float(rows["t_s"][calm[0]]) / period_s if calm.size else math.inf


def detumbling() -> Iterator[Figure]:
    for title, name, settings, paper, guards in (
        ("ideal", "silva-detumble-ideal", (THESIS_SAMPLING,), up_to(2), _guards(2, 2.1)),
        ("noisy, 0.5 s samples", "silva-detumble", (THESIS_SAMPLING, FIVE_ORBITS), up_to(3), _guards(4, 4.3)),
        ("noisy, 0.1 s samples", "silva-detumble", (), up_to(3), _guards(2.7, 3)),
        ("700 km, ideal", "silva-detumble-700-ideal", (THESIS_SAMPLING,), None, UNGUARDED),
        ("700 km, noisy, 0.5 s samples", "silva-detumble-700", (THESIS_SAMPLING, FIVE_ORBITS), up_to(3), UNGUARDED),
        ("700 km, noisy, 0.1 s samples", "silva-detumble-700", (), up_to(3), UNGUARDED),
        ("our tuning", "silva-detumble-fast", (), None, _guards(0.75, 1)),
    ):
        orbits = map(orbits_to_detumble, flown_over_geometries(name, FAST, *settings))
        yield from median_and_worst(f"Detumble, {title} (orbits)", orbits, paper, guards)


def _rate_error_rad_s(rows: Rows) -> float:
    return DEGREE * float(np.abs(rows["est_rate_deg_s"] - rows["rate_deg_s"])[rows["t_s"] >= 200].max())


def rate_estimator() -> Iterator[Figure]:
    printed = "flight.rate_estimator={follows_direction=false, process_variance=1e-4, measurement_variance=1e-3}"
    for title, settings, paper, guards in (
        ("as printed", (printed,), up_to(0.005), UNGUARDED),
        ("as printed, no noise", (printed, "spacecraft.magnetometer.noise_nt=0"), None, UNGUARDED),
        ("our form", (), up_to(0.005), _guards(0.005, 0.066)),
    ):
        errors_rad_s = map(_rate_error_rad_s, flown_over_geometries("silva-rate-estimator", *settings))
        yield from median_and_worst(f"Peak rate error, {title} (rad/s)", errors_rad_s, paper, guards)


def dumping() -> Iterator[Figure]:
    stored_nms = (lengths(rows["wheel_momentum_nms"]) for rows in flown_over_geometries("silva-dump", FAST))
    dumped = (100 * (1 - each[-1] / each[0]) for each in stored_nms)
    paper, guards = over(90).worded("nearly all"), (at_least(90), at_least(90))
    yield from median_and_worst("Momentum dumped in an orbit (%)", dumped, paper, guards, higher_is_better=True)


def knowledge_deg(rows: Rows, sunlit: bool) -> float:
    """Worst axis, 90th percentile, from 600 s after the Sun is first seen. Sunlit leaves out 300 s after an eclipse."""
    t_s, dark = rows["t_s"], rows["sunlit"] < 1
    since_dark_s = t_s - np.maximum.accumulate(np.where(dark, t_s, -np.inf))
    counted = (t_s >= t_s[~dark][0] + 600) & (since_dark_s > 300 if sunlit else dark)
    return float(np.percentile(worst_axis(rows["knowledge_error_deg"][counted]), 90))


def _sunlit_knowledge(
    title: str, runs: list[Rows], paper: Claim | None, guards: Sequence[Guard | None]
) -> Iterator[Figure]:
    errors_deg = (knowledge_deg(rows, sunlit=True) for rows in runs)
    return median_and_worst(f"Knowledge, {title}, sunlit (°)", errors_deg, paper, guards)


def error_while_known(name: str, runs: list[Rows]) -> Figure:
    errors_deg = np.concatenate([rows["knowledge_error_size_deg"][rows["est_attitude_known"] == 1] for rows in runs])
    worst_deg = float(errors_deg.max()) if errors_deg.size else math.nan  # never knowing must not pass the guard
    return Figure(name, worst_deg, guard=at_most(MOST_WHILE_KNOWN_DEG))


def _while_known(estimator: str, runs: list[Rows]) -> Iterator[Figure]:
    """With the time known beside it, since an estimator could keep its peak error low by seldom claiming to know."""
    yield error_while_known(f"Peak error while known, {estimator} (°), worst", runs)
    known = (100 * float(np.mean(rows["est_attitude_known"])) for rows in runs)
    yield from median_and_worst(f"Time known, {estimator} (%)", known, higher_is_better=True)


def _share_inside_3_sigma(rows: Rows) -> float:
    known = rows[rows["est_attitude_known"] == 1]
    return float(np.mean(np.abs(known["knowledge_error_deg"]) <= 3 * known["est_sigma_deg"]))


def knowledge() -> Iterator[Figure]:
    for estimator, paper, guards in (
        ("svd", None, UNGUARDED),
        ("svd_ekf", KNOWLEDGE_DEG, _guards(1.1, 2.2)),
        ("gyro_mekf", None, _guards(1.6, 2.5)),
    ):
        runs = flown_over_geometries("silva-nadir-mekf", FAST, f"flight.estimator={estimator}")
        yield from _sunlit_knowledge(estimator, runs, paper, guards)
        yield from _while_known(estimator, runs)


def mekf_knowledge() -> Iterator[Figure]:
    runs = flown_over_geometries("silva-nadir-mekf", FAST)
    yield from _sunlit_knowledge("mekf", runs, KNOWLEDGE_DEG, _guards(0.36, 0.63))
    dark_deg = (knowledge_deg(rows, sunlit=False) for rows in runs)
    yield from median_and_worst("Knowledge, mekf, eclipse (°)", dark_deg, None, _guards(1.1, 5))
    yield from _while_known("mekf", runs)
    hard = flown("silva-nadir-mekf", FAST, *HARD_GEOMETRY)
    yield Figure("Knowledge, mekf, eclipse, hard geometry (°)", knowledge_deg(hard, sunlit=False))
    yield error_while_known("Peak error while known, mekf, hard geometry (°)", [hard])
    inside, guards = (100 * _share_inside_3_sigma(rows) for rows in runs), (at_least(95), at_least(95))
    yield from median_and_worst("Errors inside 3σ, mekf (%)", inside, None, guards, higher_is_better=True)
    runs = flown_over_geometries("silva-nadir-mekf", FAST, *FINER_ACTUATORS)
    yield from _sunlit_knowledge("mekf, 1 % actuators", runs, KNOWLEDGE_DEG, _guards(0.38, 0.66))
    runs = flown_over_geometries("silva-nadir-mekf", FAST, ALBEDO)
    yield from _sunlit_knowledge("mekf, albedo 0.3", runs, KNOWLEDGE_DEG, _guards(0.75, 1))


def from_dawn(geometry: tuple[str, ...]) -> tuple[str, ...]:
    """Start a quarter of an orbit before noon, since the thesis's estimators need the Sun throughout a short flight."""
    start = flown("silva-nadir", *geometry, "time.duration_s=0")[0]
    up, ahead = (start[name] / np.linalg.norm(start[name]) for name in ("position_m", "velocity_m_s"))
    noon_deg = math.degrees(math.atan2(ahead @ start["sun_direction"], up @ start["sun_direction"]))
    return *geometry, f"orbit.true_anomaly_deg={noon_deg - 90:.1f}"


def _control_error_deg(rows: Rows) -> float:
    believed_deg = rows["attitude_error_deg"] + rows["knowledge_error_deg"]
    return float(np.percentile(worst_axis(believed_deg[rows["t_s"] >= 200]), 90))


def _swept_norm() -> float:
    """Of the controller that flies, on the exact orbit."""
    scene = load_scene("silva-nadir-ekf-hinf")
    settings, inertia = new_flight(scene).simulation.model.software, np.array(scene.spacecraft.inertia_kg_m2)
    a, b = zero_order_hold(
        *nadir_model(inertia, Elements.of(*scene.orbit.state()).mean_motion_rad_s), settings.vehicle.period_s
    )
    plant = weighted_plant(a, b, scene.flight.table(HInfinityKeys).weights(inertia))
    return swept_norm(plant, settings.controllers.each.part(HInfinityDesign).system)


def controllers() -> Iterator[Figure]:
    yield Figure("H-infinity, swept norm", _swept_norm(), result(3.5e-6, lower_is_better=True), at_most(4.3e-6))
    dawns = [from_dawn(each) for each in GEOMETRIES]
    for title, name, settings, paper, guards in (
        ("printed EKF and H-infinity", "silva-nadir-ekf-hinf", (PRINTED_EKF,), CONTROL_ERROR_DEG, UNGUARDED),
        ("retuned EKF and H-infinity", "silva-nadir-ekf-hinf", (), CONTROL_ERROR_DEG, _guards(0.45, 0.87)),
        ("retuned EKF and MPC", "silva-nadir", (), CONTROL_ERROR_DEG, UNGUARDED),
        ("SVD and H-infinity", "silva-nadir-svd-hinf", (), over(0.31), UNGUARDED),
    ):
        errors_deg = map(_control_error_deg, flown_on_each(name, dawns, FAST, *settings))
        yield from median_and_worst(f"Control error, {title} (°)", errors_deg, paper, guards)
    for form in ("exponential", "terminal"):
        yield from _mpc(form)


def _mpc(form: str) -> Iterator[Figure]:
    flight, torques_nm, errors_deg = new_flight(load_scene(f"silva-mpc-{form}")), [np.zeros(3)], []
    for _ in range(240):
        torques_nm.append(flight.simulation.state.software.controllers.each.part(MpcMemory).features[12:].copy())
        errors_deg.append(flight.simulation.sample.attitude_error_deg)
        flight.advance_ticks(flight.simulation.model.software.control_ticks)
    settled_s = settling_s(0.5 * np.arange(240.0), worst_axis(np.array(errors_deg)), 0.1)
    used = max(np.abs(torques_nm).max() / 7e-3, np.abs(np.diff(torques_nm, axis=0)).max() / 1e-3)
    yield Figure(f"MPC, {form}: settles to 0.1° (s)", settled_s, up_to(100).worded("converges"), at_most(100))
    yield Figure(f"MPC, {form}: largest share of a limit", round(used, 9), up_to(1), at_most(1))


def _pass_error_deg(rows: Rows) -> float:
    tracked = rows[(rows["mode"] == Mode.TARGET) & (rows["target_elevation_deg"] > 0)]
    return float(np.percentile(worst_axis(tracked["attitude_error_deg"]), 90)) if tracked.size else math.nan


def target_pointing() -> Iterator[Figure]:
    for estimator in ("svd_ekf", "mekf"):
        runs = flown_over_geometries("silva-target", FAST, "time.start_at_pass=true", f"flight.estimator={estimator}")
        yield from median_and_worst(f"Target pointing (APE), {estimator} (°)", map(_pass_error_deg, runs), POINTING_DEG)


STUDIES = (detumbling, rate_estimator, dumping, knowledge, mekf_knowledge, controllers, target_pointing)
