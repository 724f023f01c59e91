"""The dictionary is whole, and its telemetry is right by something independent of it."""

import numpy as np
import pytest

from physics.outputs.sample import TELEMETRY_WIDTH, Sample
from scenes import Simulator, load_scene
from scenes.dictionary.parameters import GROUPS, PARAMETERS, rows_without_truth
from scenes.schema.conditions import parse_condition
from tests.helpers import events, fly, rotations

FACES = [f"{side}_{axis}" for axis in "xyz" for side in ("plus", "minus")]


def flown(seconds, *settings):
    simulator = Simulator(load_scene("etna-pass", *settings))
    simulator.advance(seconds)
    return simulator.telemetry()


def stacked(columns, pattern, parts="xyz"):
    return np.column_stack([columns[pattern.replace("#", part)] for part in parts])


def test_every_field_of_a_sample_is_described_and_no_place_twice():
    assert {each.field or each.name for each in PARAMETERS.values()} == set(Sample.dtype.names)
    assert len({each.index for each in PARAMETERS.values()}) == len(PARAMETERS)
    for each in PARAMETERS.values():
        assert 8 * each.offset < Sample.dtype[each.field or each.name].itemsize and each.meaning.endswith(".")
    assert all(len({each.is_truth for each in entries}) == 1 for entries in GROUPS.values())


def test_a_stand_in_is_telemetry_in_the_same_unit_and_close_to_the_truth_when_all_is_well():
    columns = flown(600)
    for each in (PARAMETERS[name] for name in columns if PARAMETERS[name].stand_in):
        assert not PARAMETERS[each.stand_in].is_truth and PARAMETERS[each.stand_in].unit == each.unit
        truth, seen = columns[each.name][1:], columns[each.stand_in][1:]
        size = max(np.abs(columns[name]).max() for name in columns if PARAMETERS[name].meaning == each.meaning)
        assert np.median(np.abs(seen - truth)) <= 0.05 * size, each.name


def test_rows_without_the_truth_do_not_depend_on_it():
    rows = np.array(fly("time.duration_s=20")[1]).view(float).reshape(21, -1)
    scrambled = rows.copy()
    scrambled[:, TELEMETRY_WIDTH:] = np.random.default_rng(1).normal(size=rows[:, TELEMETRY_WIDTH:].shape)
    np.testing.assert_array_equal(rows_without_truth(rows), rows_without_truth(scrambled))


def test_telemetry_does_not_depend_on_what_the_spacecraft_cannot_sense():
    simulation = fly("time.duration_s=20")[0].simulation
    before, state = simulation.sample.memory.view(float).copy(), simulation.checkpoint()
    state.body.attitude, state.body.rate_rad_s, state.body.momentum_nms = (0, 1, 0, 0), (1, 2, 3), (3, 2, 1)
    state.here.position_m, state.here.field_tesla, state.here.sunlit = (7e6, 0, 0), (1e-5, 0, 0), 0.5
    state.here.velocity_m_s, state.here.sun_direction = (0, 7e3, 0), (0, 0, 1)
    state.body.wheels[1].speed_rad_s = state.body.wheels[1].fault = state.sensors.units[0].fault = 1
    simulation.restore(state)
    after = simulation.sample.memory.view(float)
    assert np.array_equal(before[:TELEMETRY_WIDTH], after[:TELEMETRY_WIDTH])
    assert np.mean(before[TELEMETRY_WIDTH:] != after[TELEMETRY_WIDTH:]) > 0.5


def test_each_raw_reading_is_the_truth_and_its_datasheets_noise():
    columns = flown(3000, "initial.mode=nadir", "flight.autonomy=false", "spacecraft.wheels.bias_rpm=3000")
    to_body = rotations(stacked(columns, "q#", "wxyz")).inv()
    light = (to_body.apply(stacked(columns, "sun_#")) * columns["sunlit"][:, None]).repeat(2, axis=1) * ([1, -1] * 3)
    stars = (to_body * rotations(stacked(columns, "star_tracker_q#", "wxyz"))).as_rotvec(degrees=True)
    errors = {
        0.035: stacked(columns, "gyro_#_deg_s") - stacked(columns, "w#_deg_s"),
        50: stacked(columns, "magnetometer_#_nt") - to_body.apply(stacked(columns, "b_#_nt")),
        0.01: stacked(columns, "sun_sensor_#", FACES) - light.clip(0),
        20 / 3600: stars[columns["star_tracker_activity"] == 0],
        10: stacked(columns, "gnss_#_m") - stacked(columns, "#_m"),
        0.1: stacked(columns, "gnss_v#_m_s") - stacked(columns, "v#_m_s"),
        2: stacked(columns, "wheel#_tachometer_rpm", "1234") - stacked(columns, "wheel#_rpm", "1234"),
    }
    for noise, error in errors.items():
        np.testing.assert_allclose(error.std(axis=0), noise, rtol=0.1)
        assert np.abs(error.mean(axis=0)).max() < 1.6 * noise


@pytest.mark.parametrize(
    ("pattern", "parts", "noise"),
    [
        ("innovation_rate_#_deg_s", "xy", 0.037),
        ("innovation_field_#_nt", "xyz", 50),
        ("innovation_light_#", ["minus_z"], 0.01),
        ("innovation_attitude_#_deg", "xy", 20 / 3600),
        ("innovation_position_#_m", "xyz", 10),
    ],
)
def test_a_healthy_sensors_innovation_is_its_noise(pattern, parts, noise):
    innovations = stacked(flown(900, "initial.mode=nadir", "flight.autonomy=false"), pattern, parts)[100:]
    np.testing.assert_array_less(0.9 * noise, innovations.std(axis=0))
    np.testing.assert_array_less(innovations.std(axis=0), 1.4 * noise)


def test_a_bias_shows_in_the_innovation_with_its_sign():
    biased = events((50, "fail_sensor", {"sensor": "magnetometer", "kind": "biased"}))
    columns = flown(51, "initial.mode=nadir", "flight.fault_recovery=false", biased)
    np.testing.assert_allclose(stacked(columns, "innovation_field_#_nt")[-1], [15e3, -15e3, 15e3], rtol=0.03)


def test_a_wheels_command_and_current_tell_a_dead_motor_from_a_seized_bearing():
    faults = events(
        (10, "fail_wheel", {"wheel": 1, "kind": "coast"}), (10, "fail_wheel", {"wheel": 2, "kind": "seize"})
    )
    simulator = Simulator(load_scene("etna-pass", faults))
    simulator.advance(10)
    simulator.actuate([1e-3, 1e-3, -2e-3, 0])
    simulator.advance(0.5)
    now = simulator.now()
    assert [now[f"wheel{each}_command_nm"] for each in "1234"] == [1e-3, 1e-3, -2e-3, 0]
    currents_a = np.array([0, 1e-3, -2e-3, 0]) / simulator.scene.spacecraft.wheels.motor.torque_constant_nm_a
    np.testing.assert_allclose([now[f"wheel{each}_current_a"] for each in "1234"], currents_a, rtol=0.011)


def test_a_coils_current_gives_its_power_and_shows_a_fault():
    simulator = Simulator(load_scene("etna-pass", events((2, "fail_torquer", {"axis": "x", "kind": "reversed"}))))
    simulator.actuate([0] * 4, [0.5, 0, 0])
    simulator.advance(1.5)
    healthy = simulator.now()
    simulator.advance(1)
    assert 7.4 * healthy["torquer_x_current_a"] == pytest.approx(healthy["actuator_w"], rel=0.011)
    assert simulator.now()["torquer_x_current_a"] == -healthy["torquer_x_current_a"]
    assert simulator.now()["torquer_x_command_a_m2"] == 0.5


def test_the_batterys_current_adds_up_to_its_charge_and_stops_when_it_is_full():
    columns = flown(1500, "initial={mode='sun', battery_percent=97}", "flight.autonomy=false")
    gained_j = (columns["battery_percent"][-1] - columns["battery_percent"][0]) / 100 * 40 * 3600
    assert 7.4 * columns["battery_current_a"][1:].sum() == pytest.approx(gained_j)
    assert columns["battery_current_a"][-1] == 0 < columns["solar_current_a"][-1] - columns["load_current_a"][-1]
    np.testing.assert_allclose(stacked(columns, "face_#_w", FACES).sum(axis=1), 7.4 * columns["solar_current_a"])


def test_the_best_grade_never_falls():
    blind_shots = [(900 + each, "take_picture", {}) for each in range(20)]
    simulator = Simulator(load_scene("etna-pass", events(*blind_shots)))
    simulator.advance(930)
    grades = [each["grade"] for each in simulator.events if each["name"] == "picture_taken"]
    best = simulator.telemetry()["best_grade"]
    assert not any(grades[-20:]) and round(best[-1]) == max(grades) > 90 and np.diff(best).min() >= 0


def test_a_unit_that_is_not_fitted_has_no_columns():
    bare = "spacecraft={wheels={axes=[[1,0,0]]}, gnss={fitted=false}, torquers={max_dipole_a_m2=[0.5,0,0.5]}}"
    gone = flown(0).keys() - flown(0, bare).keys()
    assert {name.split("_")[0] for name in gone} == {"wheel2", "wheel3", "wheel4", "gnss", "innovation", "torquer"}
    assert {"innovation_position_x_m", "torquer_y_current_a"} < gone and "torquer_x_current_a" not in gone


def test_limits_follow_the_scene():
    scene = load_scene("etna-pass", "flight.battery_low_percent=33", "spacecraft.wheels.max_rpm=1000")
    limits = {name: each.limits_in(scene) for name, each in PARAMETERS.items()}
    names = ("battery_percent", "wheel2_tachometer_rpm", "ape_deg", "mpe_deg", "wheel_load_percent")
    assert [limits[name] for name in names] == [(33, None), (-850, 850), (None, 0.65), (None, None), (None, 85)]


def test_a_condition_can_name_any_parameter():
    flight, _ = fly("time.duration_s=5", events((2, "fail_sensor", {"sensor": "gnss"}), (5, "shed_load", {})))
    texts = ("gnss_activity is silent and shedding_load", "wheel1_tachometer_rpm > 9000", "gnss_status is healthy")
    assert [parse_condition(each).holds(flight.simulation.sample) for each in texts] == [True, False, True]
    assert parse_condition("wheel1_current_a > 0 and wheel1_rpm > 0 and sunlit").hidden == {"wheel1_rpm"}
