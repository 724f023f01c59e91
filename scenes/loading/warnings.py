"""Warnings about a scene that can be flown, but is probably not what its author meant."""

import math
from collections.abc import Iterator

import numpy as np

from assets.tables import field_coefficients
from physics.commands.data_handling import ARMED_FOR_S, Arm, Schedule
from physics.commands.faults import fitted_units
from physics.constants import DAY_S, DEGREE, EARTH_RADIUS_M
from physics.design.kepler import Elements
from physics.design.passes import Forecast
from physics.design.sizing import solid_box_inertia
from physics.environment.ash import CloudTrack, aim_point
from physics.flight.actuation import is_slow
from physics.geometry.time import decimal_year
from physics.geometry.vectors import axes_about, scale
from scenes.assembly.cloud import eruption_of
from scenes.assembly.comms import link_budget
from scenes.assembly.own_model import model_warnings
from scenes.assembly.simulation import build_model
from scenes.loading.needs import needs_of
from scenes.schema.conditions import parse_condition
from scenes.schema.link import LinkKeys
from scenes.schema.scene import Scene
from scenes.schema.spacecraft import Power, Spacecraft
from scenes.schema.structure import inertia_of
from scenes.schema.training import Drill
from scenes.schema.world import Environment

ODD_INERTIA_RATIO, SOON_S = 3.0, 3600.0
USUAL_CELLS_W_M2, MOST_CELLS_W_M2 = 235.0, 320.0  # of a whole face: the 3U's own, and the best cells closely packed
LEAST_DENSITY_KG_M3, MOST_DENSITY_KG_M3 = 5.0, 20_000.0  # no satellite is near either, but a wrong unit is beyond


def warnings_about(scene: Scene, pass_was_sought: bool) -> Iterator[str]:
    time = scene.time
    if decimal_year(time.start_utc, time.duration_s) > (last_year := field_coefficients()[0][-1]):
        yield f"IGRF-14 ends in {last_year:.0f}; the magnetic field is extrapolated beyond it."
    if time.step_s > 1.001 * scene.flight.period_s and scene.initial.mode != "dormant":
        yield f"time.step_s is longer than flight.period_s, so the flight software runs only each {time.step_s:g} s."
    yield from _odd_density(scene.spacecraft)
    yield from _odd_inertia(scene.spacecraft)
    yield from _odd_cells(scene.spacecraft)
    yield from _odd_panels(scene)
    yield from _odd_ash(scene)
    yield from _odd_link(scene)
    yield from _odd_orders(scene)
    yield from model_warnings(scene.spacecraft)
    air, usual_air = scene.environment, Environment()
    if air.atmosphere == "us1976" and (air.f107, air.ap) != (usual_air.f107, usual_air.ap):
        yield 'environment.f107 and ap mean nothing to the 1976 atmosphere; set environment.atmosphere = "nrlmsise00".'
    if scene.starts_beyond_its_actuators:
        yield f"this spacecraft cannot fly initial.mode = {scene.initial.mode}, which takes wheels on two axes or more."
    if is_slow(scene.actuation) and scene.flight.controller != "tracking":
        yield "flight.controller has no effect without wheels on two axes; the gains are in [flight.few_wheels]."
    for need in needs_of(scene):
        if not need.is_met:
            yield f"{need.trouble}. {need.name}: it needs {need.needed:.3g}, and has {need.available:.3g}."
    if scene.drill:
        yield from _odd_drill(scene.drill, scene)
    if scene.initial.mode == "target" and time.duration_s < DAY_S and not pass_was_sought and not _has_pass(scene):
        yield (
            f"the target is never {scene.flight.min_elevation_deg:g}° high in this run, so no picture will be taken; "
            "to start at a pass, try time.start_at_pass = true."
        )


def _odd_panels(scene: Scene) -> Iterator[str]:
    craft = scene.spacecraft
    if shut := sorted(scene.never_deployed):
        yield (
            f"no event opens the stowed {'panel' if len(shut) == 1 else 'panels'} {', '.join(map(str, shut))}; "
            'send deploy_panels, or add [[events]] with at_s = 10 and command = "deploy_panels".'
        )
    for number, panel in enumerate(craft.panels, start=1):
        if panel.plate.blocks(np.array(craft.camera.boresight_body)):
            yield f"spacecraft.panels[{number}] lies across the camera's boresight; the pictures take no account of it."
    centre_m = np.array(craft.centre_of_mass_m, float)
    panels_kg_m2 = sum(inertia_of(each.plate, each.weighs_kg, centre_m) for each in craft.panels)
    if np.linalg.eigvalsh(np.subtract(craft.inertia_kg_m2, panels_kg_m2))[0] < 0:
        yield (
            "spacecraft.inertia_kg_m2 is less than that of the panels, which it includes; "
            "raise it, or have it worked out with spacecraft.inertia_from_shape = true."
        )


def _odd_ash(scene: Scene) -> Iterator[str]:
    top_km, target = scene.eruption.top_km if scene.eruption else None, scene.target
    if top_km is not None or (scene.has_true_plume and target.advisory_text is None):
        key, height_km = ("target.height_km", target.height_km) if top_km is None else ("eruption.top_km", top_km)
        if height_km <= (summit_km := eruption_of(target, scene.time.start_utc).summit_m / 1e3):
            yield f"there is no ash: {key} counts from the sea, and the summit is at {summit_km:g} km."
    if scene.flight.seeker and is_slow(scene.actuation):
        yield "this spacecraft cannot turn to follow the ash, so the seeker finds only what drifts through its view."


def _odd_link(scene: Scene) -> Iterator[str]:
    if not scene.link.contact_limited:
        if scene.procedures or scene.link != LinkKeys():
            yield "procedures and the keys of [link] do nothing by themselves; set link.contact_limited = true."
        return
    if not scene.stations:
        yield "the link is limited and there is no station, so nothing will be heard; add [[stations]]."
    orbit, budget = Elements.of(*scene.orbit.state()), link_budget(scene)
    lowest_m = max(1.0, orbit.semi_major_axis_m * (1 - orbit.eccentricity) - EARTH_RADIUS_M)
    best = budget.axis_body if budget.antenna == "patch" else axes_about(budget.axis_body)[0]
    if (margin_db := min(budget.margins_db(scale(lowest_m, best)))) < 0:
        yield (
            f"the link falls {-margin_db:.0f} dB short even straight overhead; "
            "lower spacecraft.radio.downlink_bps, or raise link.station_merit_db_k and link.station_eirp_dbw."
        )


def _odd_orders(scene: Scene) -> Iterator[str]:
    armed_s: dict[str, float] = {}
    for number, event in sorted(enumerate(scene.events, start=1), key=lambda each: each[1].at_s):
        order, is_linked = event.order, event.via == "link" and scene.link.contact_limited
        if isinstance(order, Schedule) and order.execute_at_s <= event.at_s:
            yield f"events[{number}] will be refused, since its execute_at_s is not after its at_s."
        if isinstance(order, Arm):
            armed_s[order.hazard] = event.at_s
        elif (
            is_linked
            and order.acting.is_hazardous
            and armed_s.pop(order.acting.command, -math.inf) < event.at_s - ARMED_FOR_S
        ):
            yield f'events[{number}] is hazardous; just before it, send arm with hazard = "{order.acting.command}".'


def _odd_density(craft: Spacecraft) -> Iterator[str]:
    if not LEAST_DENSITY_KG_M3 < craft.mass_kg / math.prod(craft.size_m) < MOST_DENSITY_KG_M3:
        yield (
            f"no satellite has {craft.mass_kg:g} kg in a box of {' by '.join(f'{each:g}' for each in craft.size_m)} m; "
            "give spacecraft.mass_kg in kilograms, and size_m in metres."
        )


def _odd_cells(craft: Spacecraft) -> Iterator[str]:
    peaks_w, areas_m2 = (
        np.array(craft.power.face_peak_w),
        np.repeat(np.divide(math.prod(craft.size_m), craft.size_m), 2),
    )
    if craft.power.face_peak_w == Power().face_peak_w and peaks_w.sum() > MOST_CELLS_W_M2 * areas_m2[peaks_w > 0].sum():
        likely = ", ".join(f"{each:.2g}" for each in USUAL_CELLS_W_M2 * areas_m2 * (peaks_w > 0))
        yield (
            "the solar cells are still the 3U's, and give more power than a box of this size could; "
            f"set spacecraft.power.face_peak_w to about [{likely}]."
        )


def _odd_inertia(craft: Spacecraft) -> Iterator[str]:
    if craft.inertia_from_shape:
        return
    box_kg_m2, usual = solid_box_inertia(craft.mass_kg, craft.size_m), Spacecraft()
    ratios = np.diag(craft.inertia_kg_m2) / box_kg_m2
    remedy = f"a solid box would have {', '.join(f'{each:.2g}' for each in box_kg_m2)} on the diagonal."
    remedy += " To have it worked out, set spacecraft.inertia_from_shape = true."
    if (ratios.max() > ODD_INERTIA_RATIO and not craft.panels) or ratios.min() < 1 / ODD_INERTIA_RATIO:
        yield f"spacecraft.inertia_kg_m2 does not fit mass_kg and size_m: {remedy}"
    elif craft.inertia_kg_m2 == usual.inertia_kg_m2 and (craft.mass_kg, craft.size_m) != (usual.mass_kg, usual.size_m):
        yield f"the mass or size has changed, but spacecraft.inertia_kg_m2 is still the 3U's: {remedy}"


def _odd_drill(drill: Drill, scene: Scene) -> Iterator[str]:
    duration_s = scene.time.duration_s
    if any(each.at_s + drill.fault_spread_s >= duration_s for each in drill.faults):
        yield "a fault of this drill can come after its end; raise time.duration_s."
    for count, each in enumerate(drill.objectives, start=1):
        closes_s = duration_s if each.by_s is None else min(each.by_s, duration_s)
        if each.after_s + each.for_s > closes_s:
            yield f"drill.objectives[{count}] cannot be met: after_s and for_s take it past {closes_s:g} s."
    if drill.diagnosis and not any("diagnosed" in parse_condition(each.when).facts for each in drill.objectives):
        yield 'the diagnosis of this drill earns no points; add an objective with when = "diagnosed".'
    fitted = fitted_units(build_model(scene, CloudTrack())).keys()
    needs = (each.hardware for text in drill.conditions for each in parse_condition(text).parameters)
    if absent := {unit for units in needs if fitted.isdisjoint(units) for unit in units}:
        yield f"a condition of this drill names {', '.join(sorted(absent))}, which this spacecraft lacks."


def _has_pass(scene: Scene) -> bool:
    orbit, start_utc = Elements.of(*scene.orbit.state()), scene.time.start_utc
    forecast = Forecast.of(lambda t_s: orbit.states(t_s)[0], start_utc, 0.0, max(SOON_S, scene.time.duration_s))
    vertical, height_m, _ = aim_point(eruption_of(scene.target, start_utc).track, 0.0)
    return any(forecast.passes(vertical, height_m, (scene.flight.min_elevation_deg - 3) * DEGREE))  # it drifts
