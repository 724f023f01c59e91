import numpy as np
import pytest

from physics.outputs.sample import TELEMETRY_WIDTH
from scenes import Simulator, load_scene
from tests.helpers import events, flown, fly, rotations

FACES = [f"{side}_{axis}" for axis in "xyz" for side in ("plus", "minus")]


def stacked(columns, pattern, parts="xyz"):
    return np.column_stack([columns[pattern.replace("#", part)] for part in parts])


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
