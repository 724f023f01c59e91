"""Defaults that follow the hardware. Each is the schema's own for the 3U, and is scaled from there for any other."""

import math
from typing import TypeVar

import numpy as np

from physics.constants import DEGREE
from physics.keys import Table
from physics.spacecraft.sensors.gyro import GyroKeys
from scenes.assembly.capability import Capability
from scenes.assembly.hardware import bias_rpm
from scenes.schema.scene import Scene
from scenes.schema.software import Software
from scenes.schema.spacecraft import Spacecraft

Key = tuple[str, ...]
SomeTable = TypeVar("SomeTable", bound=Table)
TUMBLE_SHARE, DETUMBLED_SHARE = 0.5, 0.2  # of the rate that the wheels can hold
USUAL_SURFACE_DEG_S2 = 5e-5  # the most that drag and sunlight give the 3U above 460 km, which the filter is tuned for
LEAST_DIPOLE_SHARE = 0.1  # the torquers' own errors look like a dipole too
UNCANCELLED = 0.3  # of the residual dipole, by the torquers' pauses and the part that is not known
TOLERABLE_SHARE = 0.03  # of the wheels' reach, for the momentum which that leaves in them


def _wheels(craft: Spacecraft) -> dict[str, float]:
    wheels, usual_craft = craft.wheels, Spacecraft()
    usual = usual_craft.wheels
    speed = wheels.max_rpm / usual.max_rpm
    size = min(
        1.0, wheels.max_torque_nm / usual.max_torque_nm, speed * wheels.spin_inertia_kg_m2 / usual.spin_inertia_kg_m2
    )
    # A wheel that is heavy for its spacecraft needs a finer tachometer, or its dead zone would hide a fast turn.
    leverage, usual_leverage = (
        each.wheels.spin_inertia_kg_m2 / np.linalg.eigvalsh(each.inertia_kg_m2)[0] for each in (craft, usual_craft)
    )
    # Wheels that no bias can keep off zero speed are taken to have encoders, which read all the way down.
    is_biased = bool(bias_rpm(wheels.model_copy(update={"bias_rpm": 1.0})).round(6).all())
    return {
        "viscous_friction_nm_s": usual.viscous_friction_nm_s * min(1.0, size / speed),
        "coulomb_friction_nm": usual.coulomb_friction_nm * size,
        "jitter_nm": usual.jitter_nm * size,
        "bias_rpm": usual.bias_rpm * min(1.0, speed),
        "dead_zone_rpm": is_biased * usual.dead_zone_rpm * min(1.0, speed, usual_leverage / leverage),
    }


def _filter(craft: Spacecraft, can: Capability) -> dict[str, float]:
    usual, residual_a_m2 = Software().mekf, math.hypot(*craft.residual_dipole_a_m2)
    rough = max(1.0, 3 * can.surface_torque_nm / np.trace(craft.inertia_kg_m2) / DEGREE / USUAL_SURFACE_DEG_S2)
    magnetic = min(1.0, max(LEAST_DIPOLE_SHARE, residual_a_m2 / math.hypot(*Spacecraft().residual_dipole_a_m2)))
    return {
        "torque_noise_deg_s2": rough * usual.torque_noise_deg_s2,
        "steady_torque_deg_s2": rough * usual.steady_torque_deg_s2,
        "torque_walk_deg_s2": rough * usual.torque_walk_deg_s2,
        "dipole_a_m2": max(magnetic * usual.dipole_a_m2, (1 - craft.on_board.dipole_known_share) * residual_a_m2),
        "dipole_walk_a_m2": magnetic * usual.dipole_walk_a_m2,
    }


def suited_defaults(scene: Scene) -> dict[Key, float | bool]:
    """What each such key would be for this spacecraft and orbit, if the scene did not set it."""
    craft, can, usual = scene.spacecraft, Capability(scene), Software().detumbling
    gyro, usual_gyro = craft.table(GyroKeys), GyroKeys()
    held_deg_s = can.held_rate_rad_s / DEGREE or math.inf  # with no wheels to hand over to, the usual ones serve
    left_nms = UNCANCELLED * can.residual_torque_nm / scene.flight.dumping.gain_per_s
    tables: dict[Key, dict[str, float] | dict[str, bool]] = {
        ("spacecraft", "wheels"): _wheels(craft),
        ("spacecraft", "gyro"): {
            "resolution_deg_s": usual_gyro.resolution_deg_s * min(1.0, gyro.noise_deg_s / usual_gyro.noise_deg_s or 1.0)
        },
        ("flight", "detumbling"): {
            "starts_above_deg_s": min(usual.starts_above_deg_s, TUMBLE_SHARE * held_deg_s),
            "ends_below_deg_s": min(usual.ends_below_deg_s, DETUMBLED_SHARE * held_deg_s),
        },
        ("flight", "mekf"): _filter(craft, can),
        ("flight", "dumping"): {"cancels_learnt_dipole": bool(0 < TOLERABLE_SHARE * can.reach_nms < left_nms)},
    }
    return {
        (*table, key): value if isinstance(value, bool) else float(f"{value:.4g}")
        for table, keys in tables.items()
        for key, value in keys.items()
    }


def _filled(table: SomeTable, key: Key, value: float | bool) -> SomeTable:
    name = key[0]
    if len(key) > 1:
        return table.model_copy(update={name: _filled(getattr(table, name), key[1:], value)})
    return table if name in table.model_fields_set else table.model_copy(update={name: value})


def with_suited_defaults(scene: Scene) -> Scene:
    for key, value in suited_defaults(scene).items():
        scene = _filled(scene, key, value)
    return scene
