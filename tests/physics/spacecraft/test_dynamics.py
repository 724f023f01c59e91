"""Against conservation laws and closed forms. Each checks a whole vector, so a wrong sign fails."""

import numpy as np
import pytest

from assets.tables import numbers
from physics.bus import Demands
from physics.constants import EARTH_GM, EARTH_RATE_RAD_S, RPM
from physics.spacecraft.wheels import Drive, Motor, Wheel, WheelDesign, WheelSet, drive_wheel
from scenes import Simulator, load_scene
from tests.helpers import FREE, events, fly, rotations

INERTIA = np.diag([0.041, 0.041, 0.0067])
SIZE_M, CENTRE_OF_MASS_M = np.array([0.1, 0.1, 0.34]), np.array([0.002, 0.002, 0.01])
ADRIFT = ("spacecraft.wheels.axes=[]", "initial={mode='dormant', frame='inertial', roll_pitch_yaw_deg=[20,-35,70]}")


def total_momentum_nms(flight, rows):
    wheels = flight.scene.spacecraft.wheels
    in_wheels = wheels.spin_inertia_kg_m2 * RPM * rows["wheel_rpm"][:, :4] @ np.array(wheels.axes)
    return rotations(rows["attitude"]).apply(np.radians(rows["rate_deg_s"]) @ INERTIA + in_wheels)


@pytest.mark.parametrize("kind", ["seize", "coast", "runaway", "friction"])
def test_a_wheel_fault_creates_no_momentum(kind):
    flight, rows = fly(
        *FREE,
        "initial={mode='idle', rate_deg_s=[1,-2,3]}",
        "time.duration_s=200",
        events((20, "fail_wheel", {"wheel": 2, "kind": kind})),
    )
    momentum = total_momentum_nms(flight, rows)
    assert np.abs(momentum - momentum[0]).max() < 1e-7 * np.linalg.norm(momentum[0])
    assert (abs(rows["wheel_rpm"][21, 1]) < 1e-6) == (kind == "seize")


def disturbance_torque(*settings):
    """From the rate that one short step gives a body at rest."""
    _, rows = fly(*FREE, *ADRIFT, "time={duration_s=0.02, telemetry_s=0.02}", *settings)
    return INERTIA @ np.radians(rows["rate_deg_s"][1]) / 0.02, rows[0], rotations(rows["attitude"][0]).inv()


def assert_same_vector(ours, expected, share):
    assert np.linalg.norm(ours - expected) < share * np.linalg.norm(expected), (ours, expected)


def test_the_residual_dipole_turns_towards_the_field():
    torque, row, to_body = disturbance_torque(
        'environment.torques=["magnetic"]', "spacecraft.residual_dipole_a_m2=[0.1,-0.2,0.3]"
    )
    assert_same_vector(torque, np.cross([0.1, -0.2, 0.3], to_body.apply(1e-9 * row["field_nt"])), 1e-3)


def air(row):
    heights, densities = numbers("us_standard_atmosphere_1976").T
    wind = np.cross([0, 0, EARTH_RATE_RAD_S], row["position_m"]) - row["velocity_m_s"]
    return np.exp(np.interp(row["altitude_km"], heights, np.log(densities))), wind


def test_drag_acts_at_the_centre_of_the_box():
    torque, row, to_body = disturbance_torque('environment.torques=["drag"]')
    density, wind = air(row)
    wind = to_body.apply(wind)
    force = 0.5 * density * 2.2 * (np.abs(wind) @ (SIZE_M.prod() / SIZE_M)) * wind
    assert_same_vector(torque, np.cross(-CENTRE_OF_MASS_M, force), 0.02)


def test_sunlight_pushes_a_black_box_away():
    torque, row, to_body = disturbance_torque(
        'environment.torques=["solar_pressure"]', "spacecraft={specular=0, diffuse=0}"
    )
    sun = to_body.apply(row["sun_direction"])
    force = -1361 / 299792458 / 1.0163**2 * (np.abs(sun) @ (SIZE_M.prod() / SIZE_M)) * sun  # in June
    assert_same_vector(torque, np.cross(-CENTRE_OF_MASS_M, force), 0.005)


def test_drag_takes_the_energy_that_it_should():
    _, rows = fly(
        *FREE,
        'environment.forces=["drag"]',
        "orbit={altitude_km=300, inclination_deg=0}",
        "initial.mode=nadir",
        "flight.autonomy=false",
    )
    energy = (rows["velocity_m_s"] ** 2).sum(axis=1) / 2 - EARTH_GM / np.linalg.norm(rows["position_m"], axis=1)
    density, wind = air(rows[0])
    power = -0.5 * density * 2.2 * 0.034 / 4.5 * (wind @ wind) * np.linalg.norm(rows["velocity_m_s"][0])
    assert energy[-1] - energy[0] == pytest.approx(900 * power, rel=0.03)


@pytest.mark.parametrize(("shape", "impulse_s"), [("pulse", 2), ("step", 2), ("doublet", 0)])
def test_a_commanded_torque_gives_its_impulse(shape, impulse_s):
    _, rows = fly(
        *FREE,
        *ADRIFT,
        "time.duration_s=6",
        events((1, "torque", {"torque_nm": [0, 1e-4, 0], "for_s": 2, "shape": shape})),
    )
    np.testing.assert_allclose(
        INERTIA @ np.radians(rows["rate_deg_s"][[2, -1]]).T, [[0, 0], [1e-4, 1e-4 * impulse_s], [0, 0]], atol=1e-12
    )


def test_outside_software_drives_a_wheel_and_the_body_turns_the_other_way():
    simulator = Simulator(
        load_scene(
            "etna-pass",
            *FREE,
            "spacecraft.wheels={ideal=true, axes=[[1,0,0]]}",
            "initial={mode='idle', frame='inertial'}",
        )
    )
    simulator.actuate([1e-3])
    simulator.advance(2)
    assert np.radians(simulator.now()["wx_deg_s"]) == pytest.approx(-2e-3 / (0.041 - 2.2984e-5), rel=1e-6)
    assert simulator.measurements().wheel_rad_s[0] == pytest.approx(2e-3 / 2.2984e-5, rel=1e-3)


def test_the_battery_holds_the_difference_of_the_powers():
    _, rows = fly("initial={mode='sun', battery_percent=40}", "flight.autonomy=false")
    assert rows["solar_w"][-1] == pytest.approx(8, rel=0.04)
    gained_j = (rows["battery_percent"][-1] - rows["battery_percent"][0]) / 100 * 40 * 3600
    assert gained_j == pytest.approx((rows["solar_w"] - rows["load_w"])[1:].sum(), rel=0.01)


def test_sensor_noise_is_white_independent_and_as_large_as_stated():
    simulator = Simulator(
        load_scene(
            "etna-pass",
            *FREE,
            "initial={mode='idle', frame='inertial'}",
            "spacecraft.wheels.axes=[]",
            "spacecraft.gyro.resolution_deg_s=0",
        )
    )
    readings = []
    for _ in range(2000):
        simulator.advance(0.1)
        now = simulator.measurements()
        readings.append([*np.degrees(now.gyro_rad_s), now.photodiodes[4]])
    readings = np.array(readings)
    np.testing.assert_allclose(readings.std(axis=0), [0.035, 0.035, 0.035, 0.01], rtol=0.06)
    assert np.abs(np.corrcoef(np.hstack([readings[1:], readings[:-1]]).T) - np.eye(8)).max() < 0.09


@pytest.mark.parametrize(
    ("setting", "words"), [("initial.rate_deg_s=[3000,0,0]", "too fast"), ("orbit.altitude_km=115", "re-entered")]
)
def test_a_flight_that_cannot_go_on_stops_and_says_why(setting, words):
    flight, rows = fly(setting, "time.duration_s=20000")
    assert words in flight.halt_message
    assert np.isfinite(rows["position_m"]).all()


@pytest.mark.parametrize("step_s", [0.02, 0.002])
def test_a_current_loop_errs_by_its_calibration_error_whatever_the_step(step_s):
    motor = Motor(
        drive=Drive.CURRENT_LOOP,
        torque_constant_nm_a=0.01,
        resistance_ohm=1,
        max_voltage_v=5,
        current_bandwidth_rad_s=20,
    )
    design = WheelDesign(torque_gain=1.03, spin_inertia_kg_m2=1e-4, max_torque_nm=3e-3, max_speed_rad_s=600)
    wheels, wheel = WheelSet(count=1, each=[design], motor=motor), Wheel()
    demands = Demands(wheel_torque_nm=[1e-4], wheel_powered=[True])
    for _ in range(round(1 / step_s)):
        drive_wheel(wheels, 0, wheel, demands, step_s)
    assert wheel.torque_nm == pytest.approx(1.03e-4, rel=1e-6)
