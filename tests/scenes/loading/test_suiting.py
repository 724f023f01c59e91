"""Defaults that follow the hardware, and warnings of scenes that cannot work."""

import pytest

from physics.flight.modes import Mode
from scenes import BadInput, Simulator, load_scene
from scenes.loading.defaults import suited_defaults
from scenes.loading.editing import reload, with_spacecraft
from scenes.loading.loader import Options, load
from scenes.loading.writing import document_of
from scenes.recordings.migration import as_first_released
from scenes.schema.scene import Scene
from tests.helpers import events, fly
from tests.scenes.readers.forms import ROWS_KM, opm

SMALL = "spacecraft.wheels={spin_inertia_kg_m2=2e-6, max_torque_nm=2e-4, max_rpm=4000}"
SQUARE = "spacecraft.wheels.axes=[[1, 0, 0], [0, 1, 0], [0, 0, 1]]"
NO_WHEELS, NO_TORQUERS = "spacecraft.wheels.axes=[]", "spacecraft.torquers.max_dipole_a_m2=[0, 0, 0]"
DAY = ("initial.mode=nadir", "time={duration_s=86400, step_s=0.1, telemetry_s=60}")
RELEASED = ("initial={mode='dormant', rate_deg_s=[40, 40, 40]}", "flight.wake_after_s=30")
NO_GYRO_OR_STARS = "spacecraft={gyro={fitted=false}, star_tracker={fitted=false}}"


def value_at(document, key):
    return value_at(document[key[0]], key[1:]) if key else document


def test_the_3u_keeps_the_schemas_defaults():
    usual = document_of(Scene())
    suited = suited_defaults(load_scene("etna-pass"))
    assert {key[-1] for key, value in suited.items() if value != value_at(usual, key)} <= {"sun_spin_deg_s", "bias_nms"}


def test_an_unset_key_follows_the_hardware_and_a_set_one_stays():
    scene = Simulator(load_scene("etna-pass", SMALL, "spacecraft.wheels.jitter_nm=1e-6")).scene
    wheels, usual = scene.spacecraft.wheels, Scene().spacecraft.wheels
    assert wheels.jitter_nm == 1e-6 and 0 < wheels.coulomb_friction_nm < usual.coulomb_friction_nm / 10
    assert wheels.bias_rpm / 4000 == pytest.approx(usual.bias_rpm / usual.max_rpm, rel=1e-3)
    assert 0 < wheels.dead_zone_rpm < usual.dead_zone_rpm and scene.flight.dumping.cancels_learnt_dipole
    assert scene.flight.detumbling.ends_below_deg_s < scene.flight.detumbling.starts_above_deg_s < 1


def test_it_goes_on_following_when_a_loaded_scene_is_edited():
    edited = reload(load("etna-pass", Options(settings=["spacecraft.wheels.bias_rpm=900"])), Options(settings=[SMALL]))
    assert edited.scene == load_scene("etna-pass", "spacecraft.wheels.bias_rpm=900", SMALL)


def test_a_campaign_that_the_first_release_began_is_known_by_its_unsuited_defaults():
    wheels = [each["spacecraft"]["wheels"] for each in as_first_released(document_of(load_scene("etna-pass", SMALL)))]
    assert wheels[-1]["coulomb_friction_nm"] == 1e-5 and wheels[-1]["max_rpm"] == 4000
    assert not as_first_released(document_of(load_scene("etna-pass", "flight.cruise=sun")))


@pytest.mark.parametrize(
    ("settings", "reason"),
    [
        (["spacecraft.power.face_peak_w=[1, 1, 1, 1, 0, 1]"], "even facing the Sun"),
        (["spacecraft.power.face_peak_w=[0, 0, 0, 0, 9, 0]", "flight.cruise=nadir"], "at nadir the battery"),
        (["spacecraft.power.battery_wh=1"], "cannot last an eclipse"),
        ([NO_WHEELS, NO_TORQUERS], "two torquers or a magnet to point"),
        ([SQUARE, NO_TORQUERS, events((9, "fail_wheel", {"wheel": 1}))], "two torquers or a magnet to point"),
        ([NO_WHEELS, "spacecraft.torquers.max_dipole_a_m2=[0.05, 0.05, 0.05]"], "the torquers cannot hold it"),
        ([NO_WHEELS, "orbit={altitude_km=330, inclination_deg=51}"], "faster than the field lets the torquers answer"),
        ([NO_WHEELS, NO_TORQUERS, "spacecraft.magnet_a_m2=[0, 0, 0.1]"], "the magnet cannot hold it"),
        ([NO_WHEELS, NO_TORQUERS, "spacecraft.magnet_a_m2=[0, 0, 1]", *RELEASED], "add to spacecraft.rods"),
        (["orbit={altitude_km=170}"], "re-enter before the run ends"),
        ([SMALL, "spacecraft.wheels.viscous_friction_nm_s=6e-7"], "friction keeps the wheels"),
        (["spacecraft.torquers.max_dipole_a_m2=[0, 0, 0]"], "the wheels will fill"),
        ([SMALL, "orbit={altitude_km=250, inclination_deg=51}"], "fill in each orbit"),
        ([*RELEASED, "spacecraft.torquers.max_dipole_a_m2=[0.01, 0.01, 0.01]"], "go on detumbling"),
        ([NO_GYRO_OR_STARS, "spacecraft.sun_sensor.fitted=false"], "the attitude cannot be known"),
        ([NO_GYRO_OR_STARS, SQUARE, "spacecraft.wheels.dead_zone_rpm=100"], "lost in eclipse"),
        (["flight.estimator=svd"], "loses the attitude in each eclipse"),
        (["spacecraft.gnss.fitted=false", "stations=[]", "orbit={altitude_km=230}"], "will drift too far"),
    ],
)
def test_a_scene_that_cannot_work_is_warned_of_with_the_reason(settings, reason):
    assert not load("etna-pass", Options(settings=DAY)).notes
    assert reason in " ".join(load("etna-pass", Options(settings=[*DAY, *settings])).notes)


@pytest.mark.parametrize(("peak_w", "lasts"), [(5.4, True), (4.2, False)])
def test_the_warning_on_power_is_borne_out_by_the_flight(peak_w, lasts):
    settings = [*DAY, f"spacecraft.power={{battery_wh=8, face_peak_w=[{peak_w}, 0, 0, 0, 0, 0]}}"]
    assert (not load("etna-pass", Options(settings=settings)).notes) == lasts
    assert (Mode.SAFE not in fly(*settings)[1]["mode"]) == lasts


ONE_UNIT = "spacecraft={mass_kg=1.1, size_m=[0.1, 0.1, 0.1], inertia_from_shape=true}"


@pytest.mark.parametrize(
    ("setting", "words"),
    [
        ("seed=1", "face_peak_w to about ["),
        ("spacecraft.size_m=[10, 10, 10]", "1.1 kg in a box of 10 by 10 by 10 m"),
        ("spacecraft.mass_kg=1100", "mass_kg in kilograms"),
    ],
)
def test_the_first_warning_names_a_wrong_unit_or_cells_that_do_not_fit(setting, words):
    assert words in load("etna-pass", Options(settings=[ONE_UNIT, setting])).notes[0]


def test_cells_that_were_entered_are_believed():
    assert not load("etna-pass", Options(settings=[ONE_UNIT, "spacecraft.power.face_peak_w=[9, 9, 9, 9, 0, 2]"])).notes


def test_a_spacecraft_with_no_wheels_starts_at_nadir_in_a_scene_that_was_not_written_for_it(tmp_path):
    (path := tmp_path / "coils.toml").write_text("wheels.axes = []")
    for loaded in (load(path, Options()), with_spacecraft(load("etna-pass", Options()), {"wheels.axes": []})):
        assert loaded.scene.initial.mode == "nadir" and not loaded.notes
    asked = load(path, Options(settings=["initial.mode=target", "flight.controller=pid"]))
    assert "cannot fly initial.mode" in asked.notes[0] and "flight.controller has no effect" in asked.notes[1]


@pytest.mark.parametrize("settings", [[], ["time.start_utc=2040-01-01T00:00:00Z"]])
def test_a_start_that_is_not_at_a_lone_state_says_how_to_start_there(tmp_path, settings):
    (path := tmp_path / "release.opm").write_text(opm(ROWS_KM[0], time="2027-03-14T10:42:16.5"))
    setting = "time.start_utc = 2027-03-14T10:42:17Z"
    assert any(f"set {setting}." in each for each in load("etna-pass", Options(path, settings=settings)).notes)
    assert not any(setting in each for each in load("etna-pass", Options(path, settings=[setting])).notes)


def test_a_file_that_is_named_without_its_ending_is_suggested(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    (tmp_path / "cube.toml").write_text("seed = 2")
    with pytest.raises(BadInput, match=r"did you mean 'cube\.toml'"):
        load_scene("cube")
