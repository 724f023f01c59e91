import pytest

from scenes import BadInput, load_scene
from scenes.loading.documents import built_in
from scenes.loading.loader import Options, load
from scenes.loading.writing import scene_text
from tests.helpers import fly


@pytest.mark.parametrize(
    ("text", "words"),
    [
        ("[time]\nstep_s = 0", "time.step_s: it must be at least"),
        ("[time]\nduration_s = nan", "time.duration_s: it must be a finite"),
        ("[time]\nduration_s = 1e12", "time.duration_s: it must be at most"),
        ("[time]\nduraton_s = 5", "did you mean 'duration_s'"),
        ("[time]\nstart_utc = 03/04/2026 10:00", "ambiguous"),
        ("[spacecraft]\ninertia_kg_m2 = [[1,0,0],[0,1,0],[0,0,3]]", "inertia_kg_m2: no body has"),
        ("[initial]\nquaternion_wxyz = [0,0,0,0]", "quaternion_wxyz: it is all zeros"),
        ("[orbit]\naltitude_km = -20", "below ground"),
        ("[target]\nlatitude_deg = 91\nlongitude_deg = 0", "target.latitude_deg: it must be at most 90"),
        ("[initial]\nmode = 'nadri'", "did you mean 'nadir'"),
        ("[[events]]\nat_s = 1\ncommand = 'fail_wheel'\nwheel = 5", "wheel 5 does not exist"),
        ("[[events]]\nat_s = 1\ncommand = 'fail_weel'", "did you mean 'fail_wheel'"),
        ("extends = 'mine.toml'", "loop"),
        ("extends = 'etna-pas'", "did you mean 'etna-pass'"),
        ("[spacecraft]\nstar_tracker = false", "star_tracker: it is a table: write {fitted = false}"),
        ("[spacecraft]\ninertia_kg_m2 = [1, 2, 2]", "inertia_kg_m2: it takes three rows"),
        ("mass_kg = -1", "mass_kg: it must be at least"),
        ("format = 2", "newer"),
        ("seed = " + "[" * 5000, "nested"),
        ("[drill]\nbriefing = ''\nobjectives = [{text = '', when = '__import__(\"os\")'}]", "not understood"),
    ],
)
def test_a_bad_scene_is_refused_with_the_file_the_key_and_the_remedy(text, words, tmp_path):
    (path := tmp_path / "mine.toml").write_text(text)
    with pytest.raises(BadInput, match=f"mine.toml: .*{words}"):
        load_scene(path)


def test_a_huge_file_is_refused_unread(tmp_path):
    with (tmp_path / "huge.toml").open("wb") as file:
        file.truncate(10**10)
    with pytest.raises(BadInput, match="too large"):
        load_scene(tmp_path / "huge.toml")


def test_tables_merge_but_orbit_and_target_are_replaced(tmp_path):
    (path := tmp_path / "a.toml").write_text(
        "extends = 'deployment'\n[time]\nstep_s = 0.1\n[target]\nvolcano = 'Fuego'"
    )
    scene = load_scene(path)
    assert (scene.time.duration_s, scene.time.step_s, scene.target.wind_m_s) == (6900, 0.1, 0)


@pytest.mark.parametrize(
    ("setting", "words"),
    [
        ("time.start_utc=2033-01-01", "extrapolated"),
        ("time.step_s=2", "runs only each 2 s"),
        ("spacecraft.size_m=[100,100,340]", "size_m in metres"),
        ("spacecraft={mass_kg=10, size_m=[0.1,0.2,0.34]}", "does not fit"),
        ("spacecraft={mass_kg=3.6, size_m=[0.1,0.1,0.3]}", "still the 3U's"),
        ("drill={briefing='', objectives=[{text='', when='sunlit', after_s=890, for_s=20}]}", "cannot be met"),
        ("drill={briefing='', objectives=[{text='', when='wheel5 is isolated'}]}", "wheel5, which this"),
        ("orbit.raan_deg=0", "no picture"),
    ],
)
def test_a_doubtful_scene_gets_a_warning(setting, words):
    assert words in load("etna-pass", Options(settings=[setting])).notes[0]


def test_no_built_in_scene_is_doubtful():
    assert [name for name in built_in("scenes") if load(name, Options()).notes] == []


def test_a_spacecraft_file_is_flown_in_the_default_scene(tmp_path):
    (path := tmp_path / "ours.toml").write_text("extends = 'silva-3u'\nname = 'Ours'\n[flight]\ncontroller = 'pid'")
    scene = load_scene(path)
    assert (scene.spacecraft.name, scene.flight.controller, scene.flight.period_s) == ("Ours", "pid", 0.5)
    assert scene.orbit == load_scene().orbit


def test_only_the_default_title_follows_the_target():
    assert load_scene("etna-pass", "target.volcano=Fuego").title == "The Fuego pass"
    assert load_scene("etna-pass", "target.volcano=Fuego", "title=The Etna pass").title == "The Etna pass"


@pytest.mark.parametrize("description", ["", "[\n    1,\n    2,\n]"])
def test_a_saved_scene_keeps_a_vector_on_one_line_and_text_as_it_was(description, tmp_path):
    scene = load_scene().model_copy(update={"description": description})
    (path := tmp_path / "saved.toml").write_text(scene_text(scene))
    assert load_scene(path) == scene
    assert ("size_m = [0.1, 0.1, 0.34]" in path.read_text()) == (not description)


def test_setting_one_element_keeps_the_others():
    assert load_scene("etna-pass", "orbit.altitude_km=500") == load_scene()


def test_a_high_orbit_starts_minutes_before_the_target_is_high():
    orbit = "orbit={semi_major_axis_km=26600, eccentricity=0.7, inclination_deg=63.4, arg_perigee_deg=270, raan_deg=0}"
    assert fly(orbit, "time.start_at_pass=true")[1]["target_elevation_deg"].max() > 20
