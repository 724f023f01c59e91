"""The scene of one run. It depends only on the campaign's scene and the run's number."""

from typing import Any

import numpy as np

from physics.commands.faults.family import Fault
from physics.constants import DEGREE
from physics.geometry.quaternions import from_roll_pitch_yaw, from_rotation_vector, multiply, rotate
from physics.geometry.vectors import Z_AXIS, as_vector, cross, norm, scale, unit
from physics.kernel import Floats
from physics.noise import drawn
from scenes.common.explaining import validated
from scenes.loading.writing import document_of
from scenes.schema.scene import Scene


def dispersed(scene: Scene, number: int) -> Scene:
    generator, spread, document = np.random.default_rng([scene.seed, number]), scene.dispersions, document_of(scene)

    def within(bound: float) -> Floats:
        return bound * generator.uniform(-1, 1, 3)

    document |= {"seed": int(generator.integers(2**48)), "title": f"{scene.title[:180]}, run {number}"}
    initial, craft = document["initial"], document["spacecraft"]
    initial.pop("roll_pitch_yaw_deg", None)
    turn = from_roll_pitch_yaw(as_vector(within(spread.attitude_deg * DEGREE)))
    initial["quaternion_wxyz"] = list(multiply(scene.first_attitude, turn))
    middle_deg_s = 0 if spread.rate_about_zero else initial["rate_deg_s"]
    initial["rate_deg_s"] = (within(spread.rate_deg_s) + middle_deg_s).tolist()
    craft["on_board"].setdefault("inertia_kg_m2", craft["inertia_kg_m2"])
    craft["inertia_from_shape"] = False
    craft["inertia_kg_m2"] = _stretched(np.array(craft["inertia_kg_m2"]), 1 + within(spread.inertia)).tolist()
    craft["residual_dipole_a_m2"] = (within(spread.dipole_a_m2) + craft["residual_dipole_a_m2"]).tolist()
    for name, keys in scene.spacecraft.sensors.items():  # each from its own stream, so that a new sensor changes no run
        craft[name][keys.bias_key] *= 1 + spread.biases * float(drawn(document["seed"], f"{name} dispersion", 1)[0])
    orbit_changes = within(1) * (1e3 * spread.altitude_km, spread.along_track_deg, spread.raan_deg)
    identity = scene.orbit.model_dump(include={"name", "designator"}, exclude_none=True)
    document["orbit"] = identity | _moved_orbit(scene, orbit_changes)
    _move_faults(scene, document["events"], generator)
    return validated(lambda: Scene.model_validate(document), lambda _: f"run {number}, as dispersed")


def _stretched(inertia_kg_m2: Floats, factors: Floats) -> Floats:
    """The spread of the mass along each axis is what varies, so the result is always a possible body."""
    moments = np.trace(inertia_kg_m2) / 2 * np.eye(3) - inertia_kg_m2
    moments = moments * np.sqrt(np.outer(factors, factors))
    return np.asarray(np.trace(moments) * np.eye(3) - moments)


def _moved_orbit(scene: Scene, changes: Floats) -> dict[str, list[float]]:
    (position_m, velocity_m_s), (rise_m, along_deg, raan_deg) = scene.orbit.state(), changes.tolist()
    along = from_rotation_vector(scale(along_deg * DEGREE, unit(cross(position_m, velocity_m_s))))
    turn = multiply(from_rotation_vector(scale(raan_deg * DEGREE, Z_AXIS)), along)
    growth = 1 + rise_m / norm(position_m)
    return {
        "position_m": list(scale(growth, rotate(turn, position_m))),
        "velocity_m_s": list(scale(growth**-0.5, rotate(turn, velocity_m_s))),
    }


def _move_faults(scene: Scene, events: list[dict[str, Any]], generator: np.random.Generator) -> None:
    """All alike, so that a repair still follows its fault."""
    spread = scene.dispersions
    delay_s = spread.fault_time_s * generator.uniform(-1, 1)
    wheels = generator.permutation(len(scene.spacecraft.wheels.axes))
    for event, scripted in zip(events, scene.events, strict=True):
        if isinstance(scripted.order, Fault):
            event["at_s"] = max(0.0, event["at_s"] + delay_s)
            if spread.fault_unit and "wheel" in event:
                event["wheel"] = int(wheels[event["wheel"] - 1]) + 1
