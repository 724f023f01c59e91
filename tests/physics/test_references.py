"""Against orbits, attitudes and fields from independent libraries. `docs/validation.md` names them."""

import json

import erfa
import numpy as np
import pytest

from physics.constants import RPM
from physics.environment.ephemeris import moon_position
from tests.helpers import FREE, REFERENCE, fly, numbers, read_table, rotations

XYZ = ("x_m", "y_m", "z_m")


def case(name):
    return json.loads((REFERENCE / f"{name}.json").read_text()), read_table(REFERENCE / f"{name}.csv")


def angle_deg(one, other):
    return np.degrees(np.arctan2(np.linalg.norm(np.cross(one, other)), np.dot(one, other)))


@pytest.mark.parametrize("orbit", ["iss", "sso"])
@pytest.mark.parametrize(("model", "most_m"), [("twobody", 0.002), ("8x8_sun_moon", 0.012)])
def test_a_day_in_orbit(orbit, model, most_m, record_property):
    inputs, expected = case(f"orbit_{orbit}_{model}")
    forces = [] if model == "twobody" else ["environment.gravity_degree=8", 'environment.forces=["sun","moon"]']
    state = f"orbit={{position_m={inputs['r0_m']}, velocity_m_s={inputs['v0_m_s']}}}"
    time = f"time={{start_utc='{inputs['epoch_utc']}', duration_s=86400, step_s=0.1, telemetry_s=600}}"
    _, rows = fly(*FREE, *forces, state, time, "initial.mode=dormant")
    worst_m = np.linalg.norm(rows["position_m"] - numbers(expected, *XYZ), axis=1).max()
    record_property("measured", float(worst_m))
    assert worst_m < most_m


@pytest.mark.parametrize(("step_s", "most_deg"), [(0.02, 1e-6), (0.1, 6e-4)])
@pytest.mark.parametrize("name", ["tumble", "wheels", "gravity_gradient"])
def test_attitude(name, step_s, most_deg, record_property):
    inputs, expected = case(f"attitude_{name}")
    settings = [
        f"spacecraft.inertia_kg_m2={inputs['inertia_kg_m2']}",
        f"spacecraft.wheels={{ideal=true, axes={inputs.get('wheel_axes_body', [])}}}",
        f"initial={{mode='dormant', frame='inertial', quaternion_wxyz={inputs['q0_wxyz']}}}",
        f"initial.rate_deg_s={np.degrees(inputs['w0_rad_s']).tolist()}",
        f"initial.wheel_rpm={[each / RPM for each in inputs.get('wheel_speeds0_rad_s', [])]}",
        f"time={{duration_s={inputs['duration_s']}, telemetry_s={inputs['output_step_s']}, step_s={step_s}}}",
    ]
    if "r0_m" in inputs:
        settings += [
            f"orbit={{position_m={inputs['r0_m']}, velocity_m_s={inputs['v0_m_s']}}}",
            'environment.torques=["gravity_gradient"]',
        ]
    _, rows = fly(*FREE, *settings)
    apart_deg = np.degrees(
        (rotations(rows["attitude"]).inv() * rotations(numbers(expected, "qw", "qx", "qy", "qz"))).magnitude()
    )
    record_property("measured", float(apart_deg.max()))
    assert apart_deg.max() < most_deg
    np.testing.assert_allclose(np.radians(rows["rate_deg_s"]), numbers(expected, "wx", "wy", "wz"), atol=most_deg / 200)


def test_field_sun_moon_shadow_and_ground_position(record_property):
    misses = []
    for place in read_table(REFERENCE / "environment.csv"):
        position_m = numbers([place], *XYZ)[0]
        velocity = np.cross(position_m, [0.3, 0.8, 0.1])
        velocity = (7700 * velocity / np.linalg.norm(velocity)).tolist()
        state = f"orbit={{position_m={position_m.tolist()}, velocity_m_s={velocity}}}"
        flight, (row,) = fly(state, f"time={{start_utc='{place['utc']}', duration_s=0}}")
        ours, theirs = (
            erfa.gd2gc(1, np.radians(longitude), np.radians(latitude), height_m)
            for longitude, latitude, height_m in (
                (row["longitude_deg"], row["latitude_deg"], 1e3 * row["altitude_km"]),
                numbers([place], "lon_deg", "lat_deg", "alt_m")[0],
            )
        )
        misses.append(
            [
                np.linalg.norm(row["field_nt"] - 1e9 * numbers([place], "b_x_T", "b_y_T", "b_z_T")[0]),
                angle_deg(row["sun_direction"], numbers([place], *(f"sun_{each}" for each in XYZ))[0] - position_m),
                angle_deg(
                    moon_position(flight.simulation.state.ephemeris, 0.0),
                    numbers([place], *(f"moon_{each}" for each in XYZ))[0],
                ),
                np.linalg.norm(ours - theirs),
                abs(row["sunlit"] - float(place["sunlit_fraction"])),
            ]
        )
    record_property("measured", np.max(misses, axis=0).tolist())
    np.testing.assert_array_less(np.max(misses, axis=0), [0.3, 6e-5, 0.004, 0.2, 1e-4])
