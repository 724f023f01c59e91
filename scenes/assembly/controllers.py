"""Designs each control law for a scene's spacecraft, when it is first chosen: some take a while."""

import hashlib
import math
from collections.abc import Callable
from contextlib import suppress

import numpy as np

from physics.constants import DEGREE
from physics.design.kepler import Elements
from physics.flight.controllers.choice import LAW_NAMES, LAWS, ControllerDesigns
from physics.flight.controllers.feedback import TRACKING
from physics.flight.controllers.law import Basis
from physics.flight.vehicle import Vehicle
from physics.kernel.compiler import cache_folder
from scenes.common.errors import BadInput
from scenes.common.files import write_whole
from scenes.schema.scene import Scene

SEAL_BYTES = hashlib.sha256().digest_size
USUAL_BANDWIDTH_RAD_S = 1.0  # far above the motion of a pass, and well below a wheel's own loop
PHASE_IN_A_PERIOD_RAD = 0.25  # at the bandwidth, so that a slow controller keeps its phase margin
LINEAR_RAD = 4 * DEGREE  # the error that takes all of a wheel's torque, so that noise does not saturate a weak one


def _remembered(key: object, work: Callable[[], bytes]) -> bytes:
    """Kept in the cache behind its own hash, so that a damaged one is worked out again."""
    path = cache_folder() / f"design-{hashlib.sha256(repr(key).encode()).hexdigest()[:16]}.bin"
    with suppress(OSError):
        kept = path.read_bytes()
        if hashlib.sha256(kept[SEAL_BYTES:]).digest() == kept[:SEAL_BYTES]:
            return kept[SEAL_BYTES:]
    result = work()
    with suppress(OSError):
        write_whole(path, hashlib.sha256(result).digest() + result)
    return result


def _bandwidth_rad_s(vehicle: Vehicle) -> float:
    torque_nm = vehicle.max_body_torque_nm or vehicle.max_wheel_torque_nm
    by_torque_rad_s = math.sqrt(torque_nm / np.linalg.eigvalsh(vehicle.inertia_kg_m2)[-1] / LINEAR_RAD)
    return min(USUAL_BANDWIDTH_RAD_S, PHASE_IN_A_PERIOD_RAD / vehicle.period_s, by_torque_rad_s)


def basis_of(scene: Scene, vehicle: Vehicle, custom_address: int = 0) -> Basis:
    craft = scene.spacecraft
    return Basis(
        vehicle=vehicle,
        nominal_inertia_kg_m2=np.array(craft.on_board.inertia_kg_m2 or craft.inertia_kg_m2),
        orbit_rate_rad_s=Elements.of(*scene.orbit.state()).mean_motion_rad_s,
        bandwidth_rad_s=scene.flight.feedback.bandwidth_rad_s or _bandwidth_rad_s(vehicle),
        remembered=_remembered,
        custom_address=custom_address,
    )


def slew_designs(scene: Scene, vehicle: Vehicle) -> ControllerDesigns:
    """What every flight needs, whatever its law."""
    designs = ControllerDesigns(linear_limit=math.sin(scene.flight.feedback.linear_limit_deg * DEGREE / 2))
    design_law(scene, basis_of(scene, vehicle), designs, TRACKING.name)
    return designs


def design_law(scene: Scene, basis: Basis, designs: ControllerDesigns, name: str) -> None:
    law = LAWS[LAW_NAMES.index(name)]
    if getattr(designs.each, law.part_name).memory.any():
        return
    try:
        design = law.make_design(law.keys and getattr(scene.flight, law.table_name), basis)
    except ValueError as error:
        remedy = f"; change [flight.{law.table_name}], or flight.period_s" if law.keys else ""
        raise BadInput(f"flight.controller: {name} cannot be used: {error}{remedy}") from None
    setattr(designs.each, law.part_name, design)
