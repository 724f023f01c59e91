"""The spacecraft's shape and mass as they are now, and the opening of its panels."""

from typing import Annotated

from physics.geometry.hinges import Layout, arrange, swing_momentum
from physics.geometry.shadows import BOX_FACETS, MAX_PANELS, Exposure, Shape, expose
from physics.geometry.vectors import ZERO, Vec3, add, add_matrix, dot, inverse_symmetric
from physics.kernel import Array, Floats, Record, kernel, seldom
from physics.spacecraft.body import Body, MassProperties

SAME_SHADOW_COSINE = 1 - 6e-6  # shadows are cast afresh once the Sun or the wind has moved by 0.2° in the body


class Panel(Record):
    left: float  # the share of its swing, in time, that is still to come: 1 is stowed, and 0 is latched open
    is_released: bool
    is_stuck: bool
    frees_on_retry: bool  # a second release frees it
    switch_is_broken: bool  # so its latch never reads closed


class Structure(Record):
    mass: MassProperties
    is_opening: bool  # a panel is released, and not yet latched
    shape: Shape
    to_wind: Exposure
    to_sun: Exposure
    panels: Annotated[Array[Panel], MAX_PANELS]
    folded: Annotated[Floats, MAX_PANELS]  # the share of each one's angle


@kernel
def renew_exposure(structure: Structure, direction_body: Vec3, exposure: Exposure) -> None:
    if dot(direction_body, exposure.direction_body) < SAME_SHADOW_COSINE:
        expose(structure.shape, direction_body, exposure)


@kernel
def settle_structure(layout: Layout, open_mass: MassProperties, structure: Structure) -> Vec3:
    """From where the panels are. Returns how far the centre of mass is from its place with all of them open."""
    shift_m, change_kg_m2 = arrange(layout, structure.folded, structure.shape)
    structure.mass.inertia_kg_m2 = add_matrix(open_mass.inertia_kg_m2, 1.0, change_kg_m2)
    free_kg_m2 = add_matrix(inverse_symmetric(open_mass.free_inverse), 1.0, change_kg_m2)
    structure.mass.free_inverse = inverse_symmetric(free_kg_m2)
    structure.to_wind.direction_body = structure.to_sun.direction_body = ZERO
    return shift_m


@seldom
def open_panels(layout: Layout, open_mass: MassProperties, structure: Structure, body: Body, step_s: float) -> None:
    """Each swings smoothly from rest to rest. The total momentum is untouched, so the body turns against them."""
    is_moving, structure.is_opening = False, False
    for index in range(layout.panel_count):
        panel = structure.panels[index]
        if panel.is_released and panel.left > 0:
            structure.is_opening = True
            if not panel.is_stuck:
                panel.left, is_moving = max(0.0, panel.left - step_s / layout.hinges[index].opening_s), True
                structure.folded[index] = panel.left**2 * (3 - 2 * panel.left)
    body.swinging_nms = ZERO
    if not is_moving:
        return
    shift_m = settle_structure(layout, open_mass, structure)
    for index in range(layout.panel_count):
        panel, hinge, front = structure.panels[index], layout.hinges[index], BOX_FACETS + 2 * index
        per_s = -6 * panel.left * (1 - panel.left) / hinge.opening_s * (panel.is_released and not panel.is_stuck)
        swing_nms = swing_momentum(hinge, structure.folded[index], per_s, structure.shape.facets[front], shift_m)
        body.swinging_nms = add(body.swinging_nms, swing_nms)
