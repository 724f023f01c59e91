"""The dictionary is whole, and keeps the truth apart from the telemetry."""

import numpy as np

from physics.outputs.sample import TELEMETRY_WIDTH, Sample
from scenes import load_scene
from scenes.dictionary.parameters import GROUPS, PARAMETERS, rows_without_truth
from scenes.schema.conditions import parse_condition
from tests.helpers import events, flown, fly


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
