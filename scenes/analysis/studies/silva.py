"""Pecorilla 2022: the flights."""

import math
from collections.abc import Iterator

import numpy as np

from physics.constants import DEGREE
from physics.design.h_infinity import swept_norm, weighted_plant
from physics.design.kepler import Elements
from physics.design.linear_model import nadir_model, zero_order_hold
from physics.flight.controllers.h_infinity import HInfinityDesign, HInfinityKeys
from physics.flight.controllers.mpc import MpcMemory
from physics.flight.modes import Mode
from scenes.analysis.studies.figure import (
    Figure,
    Rows,
    at_least,
    at_most,
    flown,
    flown_on_seeds,
    lengths,
    reported,
    settling_s,
    worst_axis,
)
from scenes.flying.flights import new_flight
from scenes.loading.loader import load_scene

FAST = "time.step_s=0.1"
PRINTED_EKF = "flight.ekf={process_variances=[2e-5, 5e-6, 1e-4], attitude_variance=0.4, gyro_variance=0.005}"
FINER_ACTUATORS = ("spacecraft.wheels.calibration_error=0.01", "spacecraft.torquers.calibration_error=0.01")


def orbits_to_detumble(rows: Rows) -> float:
    calm = np.flatnonzero(worst_axis(rows["orbit_rate_deg_s"]) < 0.2)
    period_s = Elements.of(rows["position_m"][0], rows["velocity_m_s"][0]).period_s
    return float(rows["t_s"][calm[0]]) / period_s if calm.size else math.inf


def detumbling() -> Iterator[Figure]:
    def slowest(name: str) -> float:
        return max(map(orbits_to_detumble, flown_on_seeds(name, FAST)))

    yield at_most("Detumble, ideal (orbits)", 2, orbits_to_detumble(flown("silva-detumble-ideal", FAST)), 2.1)
    yield at_most("Detumble, noisy, slowest seed (orbits)", 3, slowest("silva-detumble"), 3)
    yield reported(
        "Detumble at 700 km, ideal (orbits)", "", orbits_to_detumble(flown("silva-detumble-700-ideal", FAST))
    )
    yield reported("Detumble at 700 km, noisy, slowest seed (orbits)", 3, slowest("silva-detumble-700"))
    yield at_most("Detumble, our tuning, slowest seed (orbits)", "", slowest("silva-detumble-fast"), 1)


def rate_estimator() -> Iterator[Figure]:
    def worst_rad_s(*settings: str) -> float:
        runs = [rows[rows["t_s"] >= 200] for rows in flown_on_seeds("silva-rate-estimator", *settings)]
        return DEGREE * float(np.median([np.abs(rows["est_rate_deg_s"] - rows["rate_deg_s"]).max() for rows in runs]))

    printed = "flight.rate_estimator={follows_direction=false, process_variance=1e-4, measurement_variance=1e-3}"
    yield at_most("Rate estimator, our form, worst after 200 s (rad/s)", 0.005, worst_rad_s(), 0.005)
    yield reported("Rate estimator, as printed (rad/s)", 0.005, worst_rad_s(printed))
    yield reported(
        "Rate estimator, as printed, no noise (rad/s)", "", worst_rad_s(printed, "spacecraft.magnetometer.noise_nt=0")
    )


def dumping() -> Iterator[Figure]:
    stored_nms = lengths(flown("silva-dump", FAST)["wheel_momentum_nms"])
    yield at_least("Momentum dumped in an orbit (%)", "nearly all", 100 * (1 - stored_nms[-1] / stored_nms[0]), 90)


def knowledge_deg(rows: Rows, sunlit: bool) -> float:
    """Worst axis, 90th percentile. Sunlit leaves out the first 600 s, and 300 s after each eclipse."""
    t_s, dark = rows["t_s"], rows["sunlit"] < 1
    since_dark_s = t_s - np.maximum.accumulate(np.where(dark, t_s, -np.inf))
    counted = (t_s >= 600) & (since_dark_s > 300 if sunlit else dark)
    return float(np.percentile(worst_axis(rows["knowledge_error_deg"][counted]), 90))


def knowledge() -> Iterator[Figure]:
    def median(runs: list[Rows], sunlit: bool = True) -> float:
        return float(np.median([knowledge_deg(rows, sunlit) for rows in runs]))

    for estimator, paper, most in (("svd_ekf", 0.31, 2.2), ("gyro_mekf", "", 1.6)):
        runs = flown_on_seeds("silva-nadir-mekf", FAST, f"flight.estimator={estimator}")
        yield at_most(f"Knowledge, {estimator}, sunlit (°)", paper, median(runs), most)
    runs = flown_on_seeds("silva-nadir-mekf", FAST)
    yield at_most("Knowledge, mekf, sunlit (°)", "", median(runs), 0.4)
    yield at_most("Knowledge, mekf, eclipse (°)", "", median(runs, sunlit=False), 1.3)
    inside = min(np.mean(np.abs(rows["knowledge_error_deg"]) <= 3 * rows["est_sigma_deg"]) for rows in runs)
    yield at_least("mekf errors inside 3σ, worst seed (%)", "", 100 * inside, 95)
    runs = flown_on_seeds("silva-nadir-mekf", FAST, *FINER_ACTUATORS)
    yield at_most("Knowledge, mekf, 1 % actuators, sunlit (°)", "", median(runs), 0.31)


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
    yield at_most("H-infinity, swept norm", 3.5e-6, _swept_norm(), 4.3e-6)

    def median(name: str, *settings: str) -> float:
        return float(np.median([_control_error_deg(rows) for rows in flown_on_seeds(name, FAST, *settings)]))

    yield at_most("Control error, EKF and H-infinity (°)", 0.31, median("silva-nadir-ekf-hinf"), 0.35)
    yield reported(
        "The same, Sun and field nearly in line (°)", "", median("silva-nadir-ekf-hinf", "orbit.raan_deg=60")
    )
    yield reported("The same, the EKF's printed covariances (°)", 0.31, median("silva-nadir-ekf-hinf", PRINTED_EKF))
    yield reported("Control error, EKF and MPC (°)", 0.31, median("silva-nadir"))
    yield reported("Control error, SVD and H-infinity (°)", "over 0.31", median("silva-nadir-svd-hinf"))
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
    yield at_most(f"MPC, {form}: settles to 0.1° (s)", "converges", settled_s, 100)
    yield at_most(f"MPC, {form}: largest share of a limit", 1, round(used, 9), 1)


def target_pointing() -> Iterator[Figure]:
    for estimator in ("svd_ekf", "mekf"):
        runs = flown_on_seeds("silva-target", FAST, f"flight.estimator={estimator}")
        tracked = [rows[(rows["mode"] == Mode.TARGET) & (rows["target_elevation_deg"] > 0)] for rows in runs]
        errors_deg = [np.percentile(worst_axis(rows["attitude_error_deg"]), 90) for rows in tracked]
        yield reported(f"Target pointing (APE), {estimator} (°)", "under 0.65", float(np.median(errors_deg)))


STUDIES = (detumbling, rate_estimator, dumping, knowledge, controllers, target_pointing)
