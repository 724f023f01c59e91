import json
import re

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from scenes import BadInput, load_scene
from scenes.common import limits
from scenes.common.files import plain
from scenes.flying.checking import understood
from scenes.flying.running import fly_through
from scenes.loading.loader import Options, load
from scenes.loading.writing import scene_text
from tests.helpers import ADVISORY, REFERENCE, ROOT, TLE, during_pass, numbers, read_table, with_checksums
from tests.scenes.readers.forms import ASH_FORMS, MEAN_FORMS, ORBIT_FORMS

SCENE = """format = 1
title = "Café"
[time]
start_utc = 2026-06-21T09:30:00Z
[[events]]
at_s = 3
command = "fail_wheel"
wheel = 2
"""
FORMS = ORBIT_FORMS | ASH_FORMS | {"scene": SCENE}
SAVINGS = {
    "byte-order mark": lambda text: text.encode("utf-8-sig"),
    "UTF-16": lambda text: text.encode("utf-16"),
    "code page": lambda text: text.replace(" ", "\xa0").encode("cp1252"),
    "Windows lines": lambda text: text.replace("\n", "\r\n").encode(),
    "old Mac lines": lambda text: text.replace("\n", "\r").encode(),
    "indented and spaced": lambda text: "".join(f"   {line}\n\n" for line in text.splitlines()).encode(),
    "pasted from a chat": lambda text: f"```\n{text}\n```\n".encode(),
    "title": lambda text: f"Saved on Monday\n\n{text}".encode(),
}


@pytest.mark.parametrize("form", list(MEAN_FORMS)[1:])
def test_every_orbit_format_gives_the_same_state(form, read):
    (ours,), (expected,) = read(FORMS[form])["satellites"], read(TLE)["satellites"]
    assert ours["id"] == 799500001
    np.testing.assert_allclose(ours["position_m"], expected["position_m"], atol=0.01)


@pytest.mark.parametrize("saving", SAVINGS)
@pytest.mark.parametrize("text", FORMS.values(), ids=FORMS)
def test_however_it_was_saved_it_reads_the_same(text, saving, read):
    assert read(SAVINGS[saving](text)) == read(text)


@pytest.mark.parametrize("form", [*ORBIT_FORMS, *ASH_FORMS])
def test_letter_case_and_a_bracketed_line_above_do_not_matter(form, read):
    expected = json.dumps(read(FORMS[form])).lower()
    assert json.dumps(read(FORMS[form].lower())).lower() == expected
    assert json.dumps(read(f"[External]\n{FORMS[form]}")).lower() == expected


def test_states_match_an_independent_conversion(read):
    for row in read_table(REFERENCE / "tle_states.csv"):
        (ours,) = read(f"{row['line1']}\n{row['line2']}\n")["satellites"]
        assert np.linalg.norm(ours["position_m"] - numbers([row], "x_m", "y_m", "z_m")[0]) < 0.5
        assert np.linalg.norm(ours["velocity_m_s"] - numbers([row], "vx_m_s", "vy_m_s", "vz_m_s")[0]) < 1e-3


def test_the_aim_is_the_middle_of_a_cloud_across_the_date_line(read):
    assert read(ADVISORY)["target"] == pytest.approx(
        {"latitude_deg": -17, "longitude_deg": -179.75, "height_km": 7.62}, abs=0.01
    )


@pytest.mark.parametrize(
    ("text", "words"),
    [
        (TLE.replace("97.45", "97.46"), "checksum"),
        (TLE.rsplit("\n", 2)[0], "line"),
        (ADVISORY.replace("S1630 E17930", "S9630 E17930"), "not on Earth"),
        ('<!DOCTYPE x [<!ENTITY a "aaaa">]>' + FORMS["xml"].replace("OUR", "&a;"), "(?i)entit|DOCTYPE"),
        ("", "empty"),
        ("Dear all,\nnothing here", "not a scene"),
    ],
)
def test_a_bad_file_is_refused_with_the_cause(text, words, read):
    with pytest.raises(BadInput, match=words):
        read(text)


def test_two_files_give_a_tracked_daylight_pass(tmp_path):
    (orbit := tmp_path / "o.txt").write_text(
        TLE + with_checksums(TLE.replace("40001", "40002").replace("OUR", "THEIR"))
    )
    (advisory := tmp_path / "a.txt").write_text(ADVISORY)
    with pytest.raises(BadInput, match=r"OUR CUBE.*THEIR CUBE"):
        load("etna-pass", Options(orbit))
    loaded = load("etna-pass", Options(orbit, "our cube", advisory))
    rows = during_pass(fly_through(loaded.scene)[1])
    assert rows["pointing_error_deg"].max() < 0.2 and rows["target_sun_elevation_deg"].min() > 0
    assert "daylight pass" in loaded.notes[1]
    assert "moved" in " ".join(load("etna-pass", Options(orbit, "40001", settings=["time.start_utc=2027-01-01"])).notes)
    (saved := tmp_path / "saved.toml").write_text(scene_text(loaded.scene))
    assert load_scene(saved) == loaded.scene


@pytest.mark.parametrize(("epoch", "year", "words"), [("20170", 2026, "were moved"), ("28170", 2028, "scene moves on")])
def test_old_elements_move_to_the_scene_and_the_scene_to_new_ones(epoch, year, words, tmp_path):
    (orbit := tmp_path / "o.txt").write_text(with_checksums(TLE.replace("26170", epoch)))
    loaded = load("etna-pass", Options(orbit))
    assert loaded.scene.time.start_utc.year == year and words in loaded.notes[1]


def test_an_orbit_that_never_sees_the_target_says_so():
    assert (
        "never sees"
        in load("etna-pass", Options(settings=["orbit.inclination_deg=3", "time.start_at_pass=true"])).notes[0]
    )


def approximately(value):
    if isinstance(value, dict):
        return {key: approximately(each) for key, each in value.items()}
    return (
        list(map(approximately, value))
        if isinstance(value, list)
        else pytest.approx(value, abs=1e-4)
        if isinstance(value, float)
        else value
    )


def test_every_sample_advisory_reads_as_expected(samples):
    for name, expected in json.loads((samples / "advisories" / "expected.json").read_text()).items():
        facts = plain(understood(str(samples / "advisories" / name)).facts)
        assert {key: facts[key] for key in facts.keys() & expected.keys()} == {
            key: approximately(expected[key]) for key in facts.keys() & expected.keys()
        }, name


def test_every_sample_orbit_reads_or_is_refused(samples):
    for path in (samples / "orbits").glob("*.*"):
        if "damaged" in path.name:
            with pytest.raises(BadInput):
                understood(str(path))
        elif path.suffix != ".md":
            assert all(
                6.4e6 < np.linalg.norm(each["position_m"]) < 5e7 for each in understood(str(path)).facts["satellites"]
            ), path
    with pytest.raises(BadInput, match="decayed"):
        load("etna-pass", Options(samples / "orbits" / "decaying_55897.tle"))


SCRAPS = st.sampled_from(
    [
        "",
        "0",
        "9" * 30,
        "-",
        "nan",
        "1e999",
        "null",
        "[",
        "]",
        "{",
        '"',
        "<",
        "/",
        ":",
        "=",
        ",",
        "\n",
        " ",
        "true",
        "S",
        "FL",
        "٣",
        "²",
        "\0",
    ]
)
EDITS = st.lists(st.tuples(st.floats(0, 1), st.integers(0, 3), SCRAPS | st.text(max_size=3)), min_size=1, max_size=4)
RELEASED = ROOT / "tests" / "released"


RECORDINGS = {"recording": RELEASED / "format-1.ashrun", "recording 2": RELEASED / "second" / "drill.ashrun"}


@pytest.mark.parametrize("kind", [*FORMS, *RECORDINGS])
@given(edits=EDITS)
def test_a_mutated_file_gives_a_result_or_a_clear_refusal(kind, edits, read):
    words = re.findall(r"[\w+/]{100,}|\w+|\W", FORMS.get(kind) or RECORDINGS[kind].read_text())
    for share, dropped, scrap in edits:
        words[int(share * len(words)) : int(share * len(words)) + dropped] = [scrap]
    text = "".join(words)
    try:
        assert read(with_checksums(text) if kind == "tle" and len(edits) > 1 and text.isascii() else text)["kind"]
    except BadInput as error:
        assert "file: " in str(error)


@pytest.mark.parametrize("form", ["opm", "oem", "stk", "launch yaml", "sigmet", "sigmet in xml", "numbered vona"])
@settings(max_examples=settings().max_examples // 10)
@given(edits=st.lists(st.tuples(st.floats(0, 1), st.sampled_from("0123456789-")), min_size=1, max_size=3))
def test_a_file_with_other_digits_is_flown_or_clearly_refused(form, edits, tmp_path):
    letters = list(FORMS[form])
    digits = [place for place, each in enumerate(letters) if each.isdigit()]
    for share, digit in edits:
        letters[digits[int(share * (len(digits) - 1))]] = digit
    (path := tmp_path / "file").write_text("".join(letters))
    try:
        loaded = load("etna-pass", Options(path) if form in ORBIT_FORMS else Options(advisory=path))
        assert np.isfinite(loaded.scene.orbit.state()).all()
    except BadInput as error:
        assert "file: " in str(error)


@pytest.mark.parametrize(("form", "limit"), [("oem", "ORBIT_BYTES"), ("sigmet", "ADVISORY_BYTES")])
def test_a_file_over_its_limit_is_refused(form, limit, read, monkeypatch):
    monkeypatch.setattr(limits, limit, 100)
    with pytest.raises(BadInput, match="too large"):
        read(FORMS[form])
