"""The air against `pymsis`, and orbits through it against SciPy."""

import erfa
import numpy as np
import pymsis
import pytest
from scipy.integrate import solve_ivp

from physics.constants import EARTH_GM, EARTH_RADIUS_M, EARTH_RATE_RAD_S
from scenes import load_scene
from scenes.analysis.endurance import lifetimes_s
from scenes.common.errors import BadInput
from tests.depth import some
from tests.helpers import FREE, anywhere, events, fly, rotations, table, wing

ADRIFT = (
    *FREE,
    "spacecraft.wheels.axes=[]",
    "initial={mode='dormant', frame='inertial'}",
    "flight={period_s=1, sample_s=1}",
)


def air(f107, ap=12):
    return table("environment", atmosphere="nrlmsise00", f107=f107, ap=ap)


def msis(scene, t_s, longitude_deg, latitude_deg, height_km):
    when = np.datetime64(scene.time.start_utc.replace(tzinfo=None)) + (1e3 * t_s).astype("timedelta64[ms]")
    f107, aps = np.full(len(t_s), scene.environment.f107), np.full((len(t_s), 7), scene.environment.ap)
    return pymsis.calculate(when, longitude_deg, latitude_deg, height_km, f107, f107, aps, version=0)[:, 0].astype(
        float
    )


@pytest.mark.parametrize(("f107", "ap"), [(70, 4), (150, 12), (250, 12), (250, 100)])
def test_the_density_along_an_orbit(f107, ap, record_property):
    misses, draw = [], np.random.default_rng(f107 + ap)
    for seed in draw.integers(10**6, size=12).tolist():
        orbit = anywhere(seed, draw.uniform(250, 900), draw.uniform(0, 100))
        flight, rows = fly(*ADRIFT, *orbit, air(f107, ap), "time={duration_s=6000, step_s=1, telemetry_s=30}")
        theirs = msis(flight.scene, *(rows[key] for key in ("t_s", "longitude_deg", "latitude_deg", "altitude_km")))
        misses.append(np.sqrt(np.mean((rows["air_density_kg_m3"] / theirs - 1) ** 2)))
    record_property("measured", [float(np.median(misses)), float(max(misses))])
    assert max(misses) < 0.15 and np.median(misses) < 0.07


def test_a_storm_thickens_the_air_as_its_index_says_and_then_fades():
    day = (*ADRIFT, *anywhere(1, 420, 51.6), "time={duration_s=216000, step_s=1, telemetry_s=120}")
    quiet, stormy, stormed = (
        fly(*day, *each)[1]["air_density_kg_m3"]
        for each in ([air(100)], [air(100, 250)], [air(100), events((3600, "storm", {"ap": 250, "for_s": 43200}))])
    )
    np.testing.assert_array_equal(stormed[:30], quiet[:30])
    np.testing.assert_allclose(stormed[330:390], stormy[330:390], rtol=0.01)
    np.testing.assert_allclose(stormed[-50:], quiet[-50:], rtol=0.01)
    assert stormy.mean() > 1.8 * quiet.mean()
    with pytest.raises(BadInput, match=r"environment\.atmosphere"):
        load_scene("etna-pass", events((10, "storm", {})))


def propagated(scene, row, area_m2, step_s):
    """A body that keeps its attitude, under a point mass, NRLMSISE-00 and sunlight, with a cylindrical shadow."""
    craft, start = scene.spacecraft, scene.time.start_utc
    utc = erfa.dtf2d("UTC", *start.timetuple()[:6])
    tt, to_body = erfa.taitt(*erfa.utctai(*utc)), rotations(row["attitude"]).inv()
    to_equator = erfa.c2i06a(*tt)

    def rates(t_s, state):
        position, velocity = state[:3], state[3:]
        fixed = erfa.rz(erfa.era00(utc[0], utc[1] + t_s / 86400), to_equator) @ position
        longitude, latitude, height_m = erfa.gc2gd(1, fixed)
        density = msis(scene, np.array([t_s]), *np.degrees([[longitude], [latitude]]), [height_m / 1e3])[0]
        wind = np.cross(EARTH_RATE_RAD_S * to_equator[2], position) - velocity
        force = density * craft.drag_coefficient * (np.abs(to_body.apply(wind)) @ area_m2) * wind / 2
        sun_au = -erfa.epv00(tt[0], tt[1] + t_s / 86400)[0]["p"]
        sun = sun_au / np.linalg.norm(sun_au)
        if position @ sun > 0 or np.linalg.norm(np.cross(position, sun)) > EARTH_RADIUS_M:
            force -= 1361 / 299792458 / (sun_au @ sun_au) * (np.abs(to_body.apply(sun)) @ area_m2) * sun
        return np.r_[velocity, force / craft.mass_kg - EARTH_GM * position / np.linalg.norm(position) ** 3]

    first = np.r_[row["position_m"], row["velocity_m_s"]]
    steps = {"first_step": step_s, "max_step": step_s, "rtol": 1, "atol": 1e3}
    return solve_ivp(rates, (0, 86400), first, "DOP853", np.arange(25) * 3600, **steps).y[:3].T


@pytest.mark.parametrize(
    ("altitude_km", "f107", "step_s"), some([(380, 70, 120), (620, 150, 120), (450, 250, 120), (1400, 70, 20)], 2)
)
def test_a_days_orbit_under_drag_and_sunlight(altitude_km, f107, step_s, record_property):
    """The wing is so far off that it is never shaded. The miss is a share of how far the two forces move the orbit."""
    craft = table("spacecraft", panels=[wing(centre_m=[0, 40, 0])], specular=0, diffuse=0)
    day = (
        *ADRIFT,
        *anywhere(altitude_km, altitude_km),
        air(f107),
        craft,
        "time={duration_s=86400, step_s=1, telemetry_s=3600}",
    )
    flight, rows = fly(*day, 'environment.forces=["drag","solar_pressure"]')
    theirs_m = propagated(flight.scene, rows[0], np.array([0.034 + 0.06, 0.034, 0.01]), step_s)
    moved_m, miss_m = (np.linalg.norm(each["position_m"] - theirs_m, axis=1).max() for each in (fly(*day)[1], rows))
    record_property("measured", [float(miss_m), float(moved_m)])
    assert miss_m < 0.07 * moved_m


@pytest.mark.parametrize(
    ("altitude_km", "inclination_deg", "f107"), some([(270, 51.6, 70), (330, 97.6, 250), (290, 10, 150)], 1)
)
def test_the_lifetime_is_near_the_time_at_which_a_flight_comes_down(
    altitude_km, inclination_deg, f107, record_property
):
    tumbling = ("environment.gravity_degree=2", 'environment.forces=["drag"]', "initial.rate_deg_s=[1,2,1.5]")
    orbit, month = anywhere(f107, altitude_km, inclination_deg), "time={duration_s=6e6, step_s=1, telemetry_s=3600}"
    flight, rows = fly(*ADRIFT, *orbit, air(f107), *tumbling, month)
    ratio = next(iter(lifetimes_s(flight.scene).values()))["tumbling"] / rows["t_s"][-1]
    record_property("measured", float(ratio))
    assert "re-entered" in flight.halt_message and 0.75 < ratio < 1.3
