"""Warnings about a scene that can be flown, but is probably not what its author meant."""

from collections.abc import Iterator

import numpy as np

from assets.tables import field_coefficients
from physics.constants import DEGREE
from physics.design.kepler import Elements
from physics.design.passes import DAY_S, Forecast
from physics.environment.ash import aim_point
from physics.geometry.time import decimal_year
from scenes.cloud import eruption_of
from scenes.schema.scene import Scene
from scenes.schema.spacecraft import Spacecraft

ODD_INERTIA_RATIO, SOON_S = 4.0, 3600.0


def doubts_about(scene: Scene, pass_was_sought: bool) -> Iterator[str]:
    time = scene.time
    if decimal_year(time.start_utc, time.duration_s) > (last_year := field_coefficients()[0][-1]):
        yield f"IGRF-14 ends in {last_year:.0f}; the magnetic field is extrapolated beyond it."
    if time.step_s > 1.001 * scene.flight.period_s and scene.initial.mode != "dormant":
        yield f"time.step_s is longer than flight.period_s, so the flight software runs only each {time.step_s:g} s."
    yield from _odd_inertia(scene.spacecraft)
    if scene.drill and any(each.at_s + scene.drill.fault_spread_s >= time.duration_s for each in scene.drill.faults):
        yield "a fault of this drill can come after its end; raise time.duration_s."
    if scene.initial.mode == "target" and time.duration_s < DAY_S and not pass_was_sought and not _has_pass(scene):
        yield (
            f"the target is never {scene.flight.min_elevation_deg:g}° high in this run, so no picture will be taken; "
            "to start at a pass, try time.start_at_pass = true."
        )


def _odd_inertia(craft: Spacecraft) -> Iterator[str]:
    squares = np.square(craft.size_m)
    box_kg_m2 = craft.mass_kg * (squares.sum() - squares) / 12
    if not 1 / ODD_INERTIA_RATIO < np.trace(craft.inertia_kg_m2) / box_kg_m2.sum() < ODD_INERTIA_RATIO:
        moments = ", ".join(f"{each:.2g}" for each in box_kg_m2)
        yield f"spacecraft.inertia_kg_m2 does not fit mass_kg and size_m: a solid box would have {moments}."


def _has_pass(scene: Scene) -> bool:
    orbit, start_utc = Elements.of(*scene.orbit.state()), scene.time.start_utc
    forecast = Forecast.of(lambda t_s: orbit.states(t_s)[0], start_utc, 0.0, max(SOON_S, scene.time.duration_s))
    vertical, height_m, _ = aim_point(eruption_of(scene.target, start_utc).track, 0.0)
    return any(forecast.passes(vertical, height_m, (scene.flight.min_elevation_deg - 3) * DEGREE))  # it drifts
