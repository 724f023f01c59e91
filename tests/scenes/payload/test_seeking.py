"""The seeker in the loop. `make ash-figures` flies many more passes."""

import functools

import numpy as np
import pytest

from physics.commands import make_command
from scenes import BadInput, Simulator, load_scene
from scenes.analysis import ash_trials
from scenes.flying.flights import new_flight
from scenes.results.summary import results_of
from scenes.snapshot import Snapshot
from tests.depth import some
from tests.helpers import events, fly, reports

SEEDS = range(9000, 9016)
trial = functools.cache(ash_trials.trial)


def ash_of(flight):
    return results_of(flight)["ash"]


def doing(flight):
    return [each["seeker"] for each in reports(flight, "seeker_changed")]


def test_random_eruptions_are_found_followed_and_measured():
    trials = [trial(seed, "clear") for seed in SEEDS]
    assert {each.is_by_day for each in trials} == {False, True} and max(each.miss_km for each in trials) < 15
    assert np.sqrt(np.mean([each.errors["height_km"][0] ** 2 for each in trials])) < 0.5
    sigmas = np.array([error / sigma for each in trials for error, sigma in each.errors.values()])
    assert 0.4 < np.sqrt(np.mean(sigmas**2)) < 1.2


@pytest.mark.parametrize("seed", some(SEEDS[:4], 2))
def test_weather_alone_gives_no_ash(seed):
    assert trial(seed, "weather only").verdict in ("none", "hidden")


def test_without_the_star_tracker_the_height_is_spoilt_and_it_says_so():
    good, bad = (
        np.array([trial(seed, kind).errors["height_km"] for seed in some(SEEDS[:4], 2)])
        for kind in ("clear", "no star tracker")
    )
    assert (bad[:, 1] > 1.5 * good[:, 1]).all() and np.abs(bad[:, 0]).sum() > 1.5 * np.abs(good[:, 0]).sum()


def test_the_camera_reaches_the_cloud_only_with_the_seeker():
    (seeking, found), (_, told) = (fly(f"flight.seeker={each}", scene="ash-search") for each in ("true", "false"))
    high = found["target_elevation_deg"] > 45
    assert doing(seeking)[0] == "searching" and doing(seeking)[-1] == "tracking"
    assert found["cloud_off_axis_deg"][high].max() < 0.5 and told["cloud_off_axis_deg"][high].min() > 15
    assert np.array_equal(found["target_longitude_deg"], told["target_longitude_deg"])
    assert np.array_equal(found["ash_longitude_deg"], told["ash_longitude_deg"])


def test_until_it_has_seen_a_frame_the_spacecraft_knows_nothing_of_the_eruption():
    one, other = (
        fly("time.duration_s=280", each, scene="ash-search")[0] for each in ("eruption.age_s=900", "eruption.top_km=15")
    )
    assert np.array_equal(*(Snapshot.of(each).for_trainee.state.memory for each in (one, other)))
    assert one.simulation.sample.ash_height_km != other.simulation.sample.ash_height_km


def test_by_night_the_pass_is_served_and_the_pictures_are_good():
    flight, rows = fly("initial.mode=nadir", scene="ash-night")
    assert (
        rows["target_sun_elevation_deg"].max() < -20
        and rows["best_grade"][-1] > 90
        and ash_of(flight)["is_at_the_vent"]
    )


@pytest.mark.parametrize(("sky", "verdict"), [("{duration_s=0}", "none"), ("{cirrus_cover=1}", "hidden")])
def test_it_says_why_it_found_nothing(sky, verdict):
    flight, _ = fly("flight.seeker=true", f"eruption={sky}")
    assert [each["verdict"] for each in reports(flight, "ash_not_found")] == [verdict]
    assert not ash_of(flight)["found"] and ash_of(flight)["height_km"] is None


def test_an_imager_too_noisy_to_see_does_not_clear_the_sky():
    assert (
        ash_of(fly("spacecraft.imager.noise_k=5", "eruption.duration_s=100", scene="ash-search")[0])["verdict"]
        == "not searched"
    )


def test_the_mass_of_a_very_thick_cloud_is_only_a_lower_bound():
    usual, huge = (ash_of(fly(f"eruption.top_km={each}", scene="ash-search")[0]) for each in (11, 22))
    assert huge["is_lower_bound"] and not usual["is_lower_bound"] and huge["mass_factor"] > 1.2 * usual["mass_factor"]


def test_it_coasts_while_the_imager_is_off_and_takes_the_cloud_up_again():
    flight, rows = fly(events((400, "shed_load", {}), (480, "shed_load", {"shed": False})), scene="ash-search")
    blind = rows[410:480]
    assert doing(flight)[-3:] == ["tracking", "coasting", "tracking"] and np.ptp(blind["imager_frames"]) == 0
    assert blind["cloud_off_axis_deg"].max() < 1


def test_it_carries_the_cloud_from_pass_to_pass_when_the_forecast_has_long_ended():
    flight, rows = fly("time.duration_s=41000", scene="ash-day")
    first, *_, last = passes = ash_of(flight)["passes"]
    assert (
        len(passes) >= 3 and all(each["found"] for each in passes) and last["east_sigma_m_s"] < first["east_sigma_m_s"]
    )
    before = rows[rows["t_s"] < passes[2]["start_s"]][-1]
    misses_deg = [abs(before[f"{each}_longitude_deg"] - before["ash_longitude_deg"]) for each in ("est_ash", "target")]
    assert misses_deg[0] < misses_deg[1] / 3


def test_a_new_forecast_replaces_what_it_has_learnt():
    simulator = Simulator("ash-search")
    simulator.advance(400)
    simulator.command("uplink_forecast", latitude_deg=36, longitude_deg=20, wind_m_s=10, wind_from_deg=180, age_s=11120)
    simulator.advance(6)
    now = simulator.now()
    assert now["target_latitude_deg"] == now["est_ash_latitude_deg"] == pytest.approx(37, abs=0.01)
    assert (
        now["est_ash_mass_kt"] == now["est_ash_height_sigma_km"] == 0
        and simulator.summary()["ash"]["passes"][0]["found"]
    )


@pytest.mark.parametrize(
    ("kind", "report", "reason"),
    [
        ("dead", "sensor_isolated", "no answer"),
        ("stuck", "sensor_isolated", "reading frozen"),
        ("noisy", "sensor_alarm", "reading noisy"),
    ],
)
def test_a_failed_imager_is_noticed_and_a_reset_brings_it_back(kind, report, reason):
    orders = (360, "fail_imager", {"kind": kind, "cured_by_reset": True}), (420, "reset_unit", {"unit": "imager"})
    flight, rows = fly("time.duration_s=470", events(*orders), scene="ash-search")
    assert [(each["name"], each["reason"]) for each in reports(flight, "sensor_isolated", "sensor_alarm")] == [
        (report, reason)
    ]
    assert (
        rows["faults"][400] == 1 and rows["imager_status"][400] > 0 == rows["imager_status"][-1] == rows["faults"][-1]
    )
    assert doing(flight)[-1] == "tracking"


def test_the_imager_draws_its_power_and_shares_the_cameras_memory():
    small = ("spacecraft.camera.memory_pictures=2", "stations=[]", "time.duration_s=500")
    (flight, more), (_, less) = (
        fly(f"spacecraft.imager.power_w={each}", *small, scene="ash-search") for each in (3, 1)
    )
    np.testing.assert_allclose((more["load_w"] - less["load_w"])[[5, 400]], [0, 2], atol=1e-9)
    assert more["pictures_taken"][-1] == 2 and ash_of(flight)["found"]


def test_with_no_seeker_there_is_no_imager_to_fail():
    assert "no imager" in Simulator().command("fail_imager")
    with pytest.raises(BadInput, match=r"flight\.seeker"):
        load_scene("etna-pass", events((1, "isolate_unit", {"unit": "imager"})))


def test_rewinding_and_branching_in_a_pass_are_exact():
    scene, push = load_scene("ash-cirrus"), make_command("torque", torque_nm=[1e-4, 0.0, 0.0])

    def outcome(flight):
        return (
            flight.simulation.state.memory.tobytes(),
            flight.events,
            ash_of(flight),
            Snapshot.of(flight).frame.temperatures_k.tobytes(),
        )

    unbroken, rewound = new_flight(scene), new_flight(scene, row_s=0.26)
    unbroken.advance_ticks(18_050)  # a frame is being worked on
    unbroken.send(push)
    unbroken.advance_ticks(4000)
    rewound.advance_ticks(23_000)
    rewound.jump_to(18_050)
    rewound.send(push)
    rewound.advance_ticks(3000)
    for tick in (19_501, 16_000, 0, 20_000):
        rewound.jump_to(tick)
    while rewound.tick < unbroken.tick:
        rewound.advance_ticks(min(137, unbroken.tick - rewound.tick))
    assert ash_of(unbroken)["found"] and outcome(rewound) == outcome(unbroken)
