"""Gains and designs for each control law, worked out for the spacecraft where the scene gives none."""

import hashlib
import math
import os

import numpy as np

from physics.constants import DEGREE
from physics.design.kepler import Elements
from physics.flight.controllers.choice import Controller, ControllerDesigns
from physics.flight.controllers.feedback import FeedbackGains
from physics.flight.controllers.pid import PidGains
from physics.flight.vehicle import Vehicle
from physics.kernel import Floats
from physics.kernel.compiler import cache_folder
from scenes.errors import BadInput
from scenes.schema.scene import Scene

SILVA_INERTIA_KG_M2 = 0.041  # the default weights are the thesis's, scaled from this


def bandwidth_rad_s(scene: Scene, vehicle: Vehicle) -> float:
    return scene.flight.feedback.bandwidth_rad_s or min(1.0, 0.25 / vehicle.period_s)


def torque_capacity_nm(vehicle: Vehicle) -> float:
    return vehicle.max_body_torque_nm or vehicle.max_wheel_torque_nm


def feedback_gains(scene: Scene, vehicle: Vehicle) -> FeedbackGains:
    table, inertia, bandwidth = scene.flight.feedback, np.array(vehicle.inertia_kg_m2), bandwidth_rad_s(scene, vehicle)
    stiffness = table.stiffness_nm * np.eye(3) if table.stiffness_nm else 2 * bandwidth**2 * inertia
    damping = table.damping_nm_s * np.eye(3) if table.damping_nm_s else 2 * table.damping_ratio * bandwidth * inertia
    heaviest = np.linalg.eigvalsh(inertia)[-1]
    slew_rad_s = table.max_slew_deg_s * DEGREE
    if not vehicle.max_body_torque_nm and not table.stiffness_nm:  # a slew may borrow half of one wheel's momentum
        slew_rad_s = min(slew_rad_s, 0.5 * vehicle.spin_inertia_kg_m2 * vehicle.max_wheel_speed_rad_s / heaviest)
    return FeedbackGains(
        stiffness_nm=stiffness,
        damping_nm_s=damping,
        closing_rate_rad_s=np.trace(stiffness) / np.trace(damping),
        max_slew_rad_s=slew_rad_s,
        braking_rad_s2=table.braking_deg_s2 * DEGREE
        if table.braking_deg_s2
        else 0.4 * torque_capacity_nm(vehicle) / heaviest,
    )


def pid_gains(scene: Scene, vehicle: Vehicle) -> PidGains:
    table, bandwidth = scene.flight.pid, 0.7 * bandwidth_rad_s(scene, vehicle)
    inertia = np.diag(vehicle.inertia_kg_m2) * (1 if table.error == "euler_angles" else 2)
    return PidGains(
        proportional=table.proportional or bandwidth**2 * inertia,
        integral=table.integral or 0.15 * bandwidth**3 * inertia,
        derivative=table.derivative or 1.8 * bandwidth * inertia,
        filter_share=1 - np.exp(-vehicle.period_s * np.array(table.filter_rad_s or [12 * bandwidth] * 3)),
        on_euler_angles=table.error == "euler_angles",
        filter_starts_at_zero=table.filter_starts_at_zero,
    )


def basic_designs(scene: Scene, vehicle: Vehicle) -> ControllerDesigns:
    return ControllerDesigns(
        feedback=feedback_gains(scene, vehicle),
        pid=pid_gains(scene, vehicle),
        linear_limit=math.sin(scene.flight.feedback.linear_limit_deg * DEGREE / 2),
    )


def design_on_demand(scene: Scene, vehicle: Vehicle, designs: ControllerDesigns, chosen: Controller) -> None:
    """These two take a while, and most flights never use them."""
    try:
        if chosen == Controller.MPC and not designs.mpc.moves:
            _design_mpc(scene, vehicle, designs)
        elif chosen == Controller.H_INFINITY and not designs.h_infinity.system.any():
            designs.h_infinity.system = h_infinity_controller(scene, vehicle)
    except ValueError as error:
        name = chosen.name.lower()
        raise BadInput(
            f"flight.{name}: no design was found ({error}); change its weights, or flight.period_s"
        ) from None


def sampled_model(scene: Scene, vehicle: Vehicle) -> tuple[Floats, Floats]:
    from physics.design.linear_model import held, nadir_model  # SciPy is slow to import

    orbit_rate_rad_s = Elements.of(*scene.orbit.state()).mean_motion_rad_s
    return held(*nadir_model(np.array(vehicle.inertia_kg_m2), orbit_rate_rad_s), vehicle.period_s)


def _design_mpc(scene: Scene, vehicle: Vehicle, designs: ControllerDesigns) -> None:
    from physics.design.mpc import exponential_form, terminal_cost_form

    table, (a, b) = scene.flight.mpc, sampled_model(scene, vehicle)
    lightness = (SILVA_INERTIA_KG_M2 / np.max(vehicle.inertia_kg_m2)) ** 2
    exponential = table.form == "exponential"
    torque_weight = table.torque_weight or table.state_weight * lightness * (1e4 if exponential else 300)
    arguments = (a, b, table.state_weight, torque_weight, table.horizon, table.moves)
    decay = math.exp(table.decay_per_s * vehicle.period_s)
    problem = exponential_form(*arguments, decay) if exponential else terminal_cost_form(*arguments)
    most_nm = table.max_torque_nm or 0.7 * torque_capacity_nm(vehicle)
    designs.mpc = problem.design(most_nm, table.max_change_nm or most_nm * min(1.0, 2 * vehicle.period_s))


def h_infinity_weights(scene: Scene, vehicle: Vehicle) -> tuple[float, tuple[float, ...], float, float, float]:
    table = scene.flight.h_infinity
    disturbance_nm = tuple(table.disturbance_nm or (7.5e-3 * np.diag(scene.spacecraft.inertia_kg_m2)).tolist())
    torque_weight = table.torque_weight or 3e-6 / max(disturbance_nm)
    return torque_weight, disturbance_nm, table.noise_weight, table.error_weight, table.reference_weight


def h_infinity_controller(scene: Scene, vehicle: Vehicle) -> Floats:
    """Designed for the nominal spacecraft and a rounded orbit, so that every seed shares one cached design."""
    from physics.design.h_infinity import Weights, synthesise
    from physics.design.linear_model import held, nadir_model

    inertia = np.array(scene.spacecraft.on_board.inertia_kg_m2 or scene.spacecraft.inertia_kg_m2)
    rate_rad_s = float(f"{Elements.of(*scene.orbit.state()).mean_motion_rad_s:.2g}")
    weights = Weights(*h_infinity_weights(scene, vehicle))
    key = repr((inertia.tolist(), rate_rad_s, vehicle.period_s, weights))
    path = cache_folder() / f"h-infinity-{hashlib.sha256(key.encode()).hexdigest()[:16]}.bin"
    data = path.read_bytes() if path.exists() else b""
    if hashlib.sha256(data[32:]).digest() != data[:32]:
        body = synthesise(*held(*nadir_model(inertia, rate_rad_s), vehicle.period_s), weights).tobytes()
        data, partial = hashlib.sha256(body).digest() + body, path.with_suffix(f".{os.getpid()}")
        partial.write_bytes(data)
        partial.replace(path)
    return np.frombuffer(data[32:]).reshape(9, 12)
