"""Panels: their shadows against rays, their forces against Basilisk, and their opening against conservation."""

import numpy as np
import pytest
from scipy.spatial.transform import Rotation

from physics.geometry.shadows import Exposure, expose
from physics.spacecraft.disturbances import drag, sunlight
from scenes import Simulator, load_scene
from scenes.assembly.surfaces import Surfaces
from scenes.common.errors import BadInput
from scenes.flying.flights import new_flight
from scenes.schema.structure import folds_of
from tests.helpers import FREE, REFERENCE, events, fly, reports, rotations, table, wing

ADRIFT = (*FREE, "spacecraft.wheels.axes=[]", "initial={mode='dormant', frame='inertial'}")


def craft_with(**keys):
    return load_scene("etna-pass", table("spacecraft", **keys)).spacecraft


def test_drag_and_sunlight_are_basilisks_where_nothing_is_shaded(record_property):
    keys = {"size_m": [0.1, 0.2, 0.34], "centre_of_mass_m": [0.01, 0.03, -0.02], "specular": 0.3, "diffuse": 0.25}
    scene = load_scene("etna-pass", table("spacecraft", panels=[wing(centre_m=[0.05, 0.25, 0.04])], **keys))
    surface, exposed, misses = new_flight(scene).simulation.model.surface, Exposure(), []
    shape = surface.layout.open_shape
    for direction, *theirs in np.loadtxt(REFERENCE / "facets.csv", delimiter=",", skiprows=1).reshape(-1, 5, 3):
        expose(shape, tuple(direction), exposed)
        ours = (
            *drag(surface, shape, exposed, 1e-12, tuple(7600 * direction)),
            *sunlight(surface, shape, exposed, 1368 / 299792458, tuple(direction)),  # Basilisk's flux
        )
        misses.append(np.linalg.norm(np.subtract(ours, theirs), axis=1) / np.linalg.norm(theirs, axis=1))
    record_property("measured", np.max(misses, axis=0).tolist())
    np.testing.assert_array_less(np.max(misses, axis=0), [1e-9, 3e-3, 1e-9, 3e-3])  # our panel is 0.4 mm thick


def scattered_panels(draw):
    panels = []
    while len(panels) < 6:
        along, _, normal = Rotation.random(rng=draw).as_matrix()
        place = {"size_m": draw.uniform(0.1, 0.4, 2), "centre_m": draw.uniform(-0.3, 0.3, 3), "mass_kg": 0.01}
        try:
            craft_with(panels=[*panels, panel := {**place, "normal": normal, "along": along}])
            panels.append(panel)
        except BadInput:
            continue
    return panels


def cast_rays(craft, direction, count=600):
    """The outline's area, and its moment about the centre of mass."""
    across = np.linalg.svd(direction[None])[2][1:]
    grid = np.linspace(-0.8, 0.8, count)
    starts = np.stack(np.meshgrid(grid, grid), -1).reshape(-1, 2) @ across
    ends = (np.multiply.outer([-0.5, 0.5], craft.size_m)[:, None] - starts) / direction
    hit = ends.min(axis=0).max(axis=1) < ends.max(axis=0).min(axis=1)
    for panel in craft.panels:
        offsets = starts - panel.centre_m
        offsets -= np.outer(offsets @ panel.normal / (direction @ panel.normal), direction)
        sides = np.c_[offsets @ panel.along, offsets @ np.cross(panel.normal, panel.along)]
        hit |= (np.abs(sides) < np.divide(panel.size_m, 2)).all(axis=1)
    cell_m2 = (grid[1] - grid[0]) ** 2
    return cell_m2 * hit.sum(), cell_m2 * np.cross((starts[hit] - craft.centre_of_mass_m).sum(axis=0), direction)


@pytest.mark.parametrize("seed", range(4))
def test_the_exposed_parts_make_up_the_outline_that_rays_find(seed):
    draw = np.random.default_rng(seed)
    craft = craft_with(panels=scattered_panels(draw))
    surfaces, directions = Surfaces(craft), Rotation.random(5, rng=draw).apply([0, 0, 1])
    areas_m2, levers_m3 = zip(*(cast_rays(craft, each) for each in directions), strict=True)
    np.testing.assert_allclose(surfaces.area_m2(directions), areas_m2, rtol=4e-3)
    np.testing.assert_allclose(surfaces.lever_m3(directions), np.linalg.norm(levers_m3, axis=1), atol=1.5e-4)
    plates_m2 = sum(each.area_m2 * np.abs(directions @ each.normal) for each in craft.panels)
    assert (plates_m2 + np.abs(directions) @ [0.034, 0.034, 0.01] > 1.1 * np.array(areas_m2)).any()


@pytest.mark.parametrize(("tangent", "shaded_m"), [(1.0, 0.0), (-1.0, 0.1), (-2.0, 0.2), (-4.0, 0.3)])
def test_the_body_shades_a_wing_by_its_height_times_the_tangent(tangent, shaded_m):
    panel = wing(centre_m=[-0.05, 0.2, 0], peak_w=14)
    surfaces = Surfaces(craft_with(panels=[panel], power={"face_peak_w": [0] * 6}))
    sun = np.array([1, tangent, 0]) / np.hypot(1, tangent)
    assert surfaces.solar_w(sun[None])[0] == pytest.approx(14 * sun[0] * (1 - shaded_m / 0.3), abs=0.02)


def test_a_wing_gives_its_power_and_its_drag_torque_in_flight():
    craft = table("spacecraft", panels=[wing(peak_w=14)], centre_of_mass_m=[0, 0, 0], power={"face_peak_w": [0] * 6})
    _, rows = fly(craft, "flight={estimator='ideal', autonomy=false}", "initial.mode=nadir", "time.duration_s=60")
    row = rows[-1]
    to_body = rotations(row["attitude"]).inv()
    wind = to_body.apply(row["velocity_m_s"] - np.cross([0, 0, 7.292e-5], row["position_m"]))
    force_n = 0.5 * row["air_density_kg_m3"] * 2.2 * 0.06 * wind[0] * wind
    assert row["drag_nm"] == pytest.approx(np.linalg.norm(np.cross([0.05, 0.2, 0], force_n)), rel=0.02)
    _, rows = fly(craft, "flight.autonomy=false", "initial.mode=sun", "time.duration_s=300")
    assert rows["solar_w"][-1] == rows["panel_power_w"][-1, 0] == pytest.approx(14, rel=1e-3)


def inertia_of_points(craft, folded):
    """Of the box and of each panel as a cloud of point masses, about their centre of mass."""
    nodes = np.array([-1, 1]) / 3**0.5  # Gauss's points give a second moment exactly
    cube = np.stack(np.meshgrid(nodes, nodes, nodes), -1).reshape(-1, 3)
    panels_kg = np.array([each.weighs_kg for each in craft.panels])
    box_kg = craft.mass_kg - panels_kg.sum()
    box_m = (craft.mass_kg * np.array(craft.centre_of_mass_m) - panels_kg @ [e.centre_m for e in craft.panels]) / box_kg
    places = [box_m + cube * craft.size_m / 2]
    for panel, fold, share in zip(craft.panels, folds_of(craft.panels, craft.size_m), folded, strict=False):
        plate = fold.of(panel.plate, share)
        places.append(plate.centre_m + cube * plate.half_m @ plate.axes)
    masses = np.repeat([box_kg, *panels_kg], 8) / 8
    return masses, np.vstack(places) - masses @ np.vstack(places) / craft.mass_kg


@pytest.mark.parametrize("stuck", [False, True])
def test_momentum_holds_through_a_deployment(stuck, record_property):
    panels = [
        wing(stowed=True, mass_kg=0.3),
        wing(-1, stowed=True, mass_kg=0.2, centre_m=[0.05, -0.2, 0.05], opening_s=6),
    ]
    script = [(0, "fail_panel", {"panel": 2})] * stuck + [(1, "deploy_panels", {})]
    craft = table("spacecraft", panels=panels, inertia_from_shape=True)
    scene = load_scene("etna-pass", *ADRIFT, craft, "initial.rate_deg_s=[3,-4,5]", "time.step_s=0.01", events(*script))
    flight, steps = new_flight(scene), []
    for tick in range(1, 900):
        flight.advance_ticks(1)
        state = flight.simulation.state
        masses, places = inertia_of_points(scene.spacecraft, state.structure.folded) if tick % 50 < 3 else (0, 0)
        steps.append((masses, places, state.body.attitude, state.body.rate_rad_s))
    momenta = []
    for (_, before, *_), (masses, places, attitude, rate), (_, after, *_) in zip(
        *(steps[k::50] for k in (49, 50, 51)), strict=True
    ):
        velocities = np.cross(rate, places) + (after - before) / 0.02
        momenta.append(rotations(attitude).apply(masses @ np.cross(places, velocities)))
    miss = np.linalg.norm(momenta - momenta[0], axis=1).max() / np.linalg.norm(momenta[0])
    record_property("measured", float(miss))
    assert miss < 1e-3 and np.abs(np.degrees(steps[-1][3]) - [3, -4, 5]).max() > 1
    assert state.structure.folded[:2].tolist() == [0, stuck]


def test_a_stuck_wing_raises_an_alarm_and_opens_once_it_is_freed():
    panels = [wing(side, stowed=True, peak_w=14) for side in (1, -1)]
    script = [(0, "fail_panel", {"panel": 2}), (20, "deploy_panels", {}), (300, "restore_panel", {"panel": 2})]
    craft = table("spacecraft", panels=panels, inertia_from_shape=True, power={"face_peak_w": [0] * 6})
    flight, rows = fly(craft, "flight.autonomy=false", "initial.mode=sun", "time.duration_s=600", events(*script))
    told = [(each["name"], each["panel"]) for each in reports(flight, "panel_deployed", "panel_alarm")]
    assert told == [("panel_deployed", 1), ("panel_alarm", 2), ("panel_deployed", 2)]
    assert rows["panel_latched"][[10, 290, -1], :2].tolist() == [[0, 0], [1, 0], [1, 1]]
    assert rows["panel_power_w"][290, 0] == pytest.approx(14, rel=0.01) and rows["solar_w"][290] < 20
    assert rows["solar_w"][-1] == pytest.approx(28, rel=0.01) and rows["pointing_error_deg"][-1] < 1
    assert not reports(flight, "sensor_isolated", "wheel_isolated", "solar_face_lost")


def test_deploying_what_is_not_stowed_is_refused():
    simulator = Simulator(load_scene("etna-pass", table("spacecraft", panels=[wing()])))
    assert simulator.command("deploy_panels") == "no panel is stowed"
    assert "has panels 1 to 1" in simulator.command("deploy_panels", panel=3)


@pytest.mark.parametrize(
    ("keys", "named"),
    [
        ({"panels": [wing(centre_m=[0, 0.1, 0])]}, r"panels\[1\] cuts into the box.*centre_m"),
        ({"panels": [wing(), wing()]}, r"panels\[2\] cuts or covers panels\[1\]"),
        ({"panels": [wing(along=[1, 1, 0])]}, "along must be square to normal"),
        ({"panels": [wing(normal=[0, 0, 0])]}, r"panels\[1\]\.normal"),
        ({"panels": [wing(size_m=[0.3, -0.2])]}, r"panels\[1\]\.size_m"),
        ({"panels": [wing(peak_w=500)]}, "peak_w is more than"),
        ({"panels": [wing(centre_m=[0.05, 0.2 + 0.4 * each, 0]) for each in range(9)]}, "panels.*8"),
        ({"panels": [wing(stowed=True, mass_kg=2)]}, "inertia_kg_m2 is less than that of the panels"),
        ({"panels": [wing(mass_kg=5)], "inertia_from_shape": True}, "weigh as much as mass_kg"),
        ({"rods": [{"axis": [1, 0, 0], "length_m": 0.3}]}, r"rods\[1\]\.length_m"),
        ({"rods": [{"axis": [1, 0, 0]}] * 7}, "rods.*6"),
        ({"camera": {"boresight": [0, 0, 0]}}, r"camera\.boresight"),
        ({"camera": {"ahead": [0, 0, -1]}}, "ahead lies along boresight"),
    ],
)
def test_impossible_geometry_is_refused_by_its_key(keys, named):
    with pytest.raises(BadInput, match=named):
        craft_with(**keys)


def test_the_software_works_out_the_torque_on_its_wing():
    craft = table("spacecraft", panels=[wing()], centre_of_mass_m=[0, 0, 0], on_board={"ballistic_error": 0})
    state = fly(craft, "initial.mode=hold", "initial.roll_pitch_yaw_deg=[20, 30, 40]", "time.duration_s=60")[
        0
    ].simulation.state
    true_nm = np.add(state.disturbances.drag_nm, state.disturbances.solar_nm)
    assert np.linalg.norm(state.software.estimate.panel_torque_nm - true_nm) < 0.03 * np.linalg.norm(true_nm)
