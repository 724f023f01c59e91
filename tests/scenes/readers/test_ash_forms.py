"""SIGMETs and VONAs, and the ways in which any report says that it is a test or a correction."""

from datetime import UTC, datetime

import pytest

from scenes import BadInput, load_scene
from scenes.loading.loader import Options, load
from scenes.loading.writing import scene_text
from scenes.runtime.flight import Flight
from tests.helpers import ADVISORY
from tests.scenes.readers.forms import ASH_FORMS, CASES, TRIANGLE, case, old_vona, ring, sigmet, sigmet_xml

OTHER = "N3700 E01400 - N3700 E01300 - N3630 E01330"


def shapes(layers):
    return [(each["base_fl"], each["top_fl"], len(each["vertices"])) for each in layers]


@pytest.mark.parametrize(
    ("cloud", "layers", "forecast"),
    [
        (f"VA CLD OBS AT 0545Z SFC/FL120 {TRIANGLE} FCST 1145Z VA CLD APRX {OTHER}", [(0, 120, 3)], [(0, 120, 3)]),
        (f"VA CLD OBS WI {TRIANGLE} FL100/200 NC AND OBS WI {OTHER} TOP FL300", [(100, 200, 3), (None, 300, 3)], []),
        (
            f"VA CLD OBS AT 0545Z WI {TRIANGLE} SFC/FL120 FCST AT 1145Z WI {OTHER} AND WI {OTHER} FL050/090 "
            f"FCST AT 1145Z WI {TRIANGLE}",
            [(0, 120, 3), (50, 90, 3)],
            [(0, 120, 3), (50, 90, 3)],
        ),
        (
            f"VA CLD OBS WI {TRIANGLE} SFC/FL120 FCST AT 1145Z WI {OTHER} AND WI {TRIANGLE}",
            [(0, 120, 3)],
            [(0, 120, 3)] * 2,
        ),
        (f"VA CLD OBS WI {TRIANGLE} SFC/3000M", [(0, 98, 3)], []),
        (f"VA CLD OBS WI {TRIANGLE} 6000/12000FT", [(60, 120, 3)], []),
        (f"VA CLD OBS WI {TRIANGLE} 2000M/FL150", [(66, 150, 3)], []),
        ("VA CLD OBS APRX 50KM WID LINE BTN N3745 E01500 - N3800 E01600 SFC/FL120 STNR", [(0, 120, 2)], []),
        (f"VA CLD OBS AND FCST WI {TRIANGLE} BTN FL100 AND FL300", [(100, 300, 3)], []),
        (
            f"VA CLD OBS WI {TRIANGLE} SFC/FL120 NC AND OBS WI {OTHER} SFC/FL300 NC FCST AT 1145Z WI {OTHER}",
            [(0, 120, 3), (0, 300, 3)],
            [(0, 300, 3)],
        ),
        ("VA CLD OBS AT 0545Z FL090 MOV SW", [(None, 90, 1)], []),
        ("VA CLD OBS BTN SFC/FL120 WI N3745E01500 N3800E016\n00 N3720E01610\nMOV W 15KT NC.", [(0, 120, 3)], []),
        ("VA CLD OBS AT 0545Z VA NOT IDENTIFIABLE FM STLT DATA", [], []),
    ],
)
def test_the_clouds_of_a_sigmet_are_read_in_any_order(cloud, layers, forecast, read):
    facts = read(sigmet(cloud))
    assert shapes(facts["layers"]) == layers and facts["volcano"] == "ETNA"
    assert [(each["time"], shapes(each["layers"])) for each in facts["forecasts"]] == [
        ("2026-06-21T11:45:00Z", forecast)
    ] * bool(forecast)
    assert all(36 < north < 38.1 and 12 < east < 16.2 for each in facts["layers"] for north, east in each["vertices"])


def test_a_sigmets_times_cross_midnight(read):
    facts = read(
        sigmet(f"VA CLD OBS AT 2350Z WI {TRIANGLE} SFC/FL120 FCST AT 0550Z NO VA EXP").replace("210600/", "210030/")
    )
    assert (facts["observation_time"], facts["no_ash_from"]) == ("2026-06-20T23:50:00Z", "2026-06-21T05:50:00Z")


@pytest.mark.parametrize(
    ("text", "words"),
    [
        (sigmet("VA CLD OBS N OF LINE N3745 E01500 - N3800 E01600 SFC/FL120"), "borders of the airspace"),
        (sigmet(f"VA CLD OBS WI {TRIANGLE}"), "gives no level"),
        (sigmet(f"VA CLD OBS WI {TRIANGLE} SFC/FL120 EXCEPT N3750 E01530"), "'EXCEPT .*' is not understood"),
        (sigmet(f"VA CLD OBS SFC/FL120 WI {TRIANGLE} -")[:-2], "ends in the middle"),
        (
            ASH_FORMS["sigmet"] + "LIRR SIGMET 3 VALID 210700/211200 LIIB-\nLIRR ROMA FIR CNL SIGMET 2 210600/211200=",
            "cancelled",
        ),
        (sigmet_xml("", "", "<cancelledReportSequenceNumber>1</cancelledReportSequenceNumber>"), "cancelled"),
        (sigmet_xml(ring("1 2 3 4 5 6").replace("<posList", '<posList srsName="EPSG:3857"')), "should be in EPSG 4326"),
        (
            sigmet_xml(ring("1 2 3 4 5 6").replace("<posList", '<posList srsName="EPSG:4326" axisLabels="Long Lat"')),
            "axis order",
        ),
        (sigmet_xml(ring(" ".join(["37 15"] * 1001))), "1001 vertices"),
        (sigmet("VA CLD OBS " + " AND ".join([f"WI {TRIANGLE} SFC/FL120"] * 51)), "more than 50 layers"),
        (sigmet_xml('<horizontalProjection xlink:href="#fir"/>'), "not in the file"),
        (old_vona().replace("0600Z", "1300 WIB"), "not in UTC"),
        (old_vona("about 3 miles"), "is not a height"),
        (old_vona(place="37.75, 15.0"), "is not a position"),
        (
            ADVISORY.replace("OBS VA DTG: 20/0030Z\nOBS VA CLD:", "OBS:").replace("FCST VA", "FCST"),
            "no OBS VA CLD line",
        ),
    ],
)
def test_what_is_not_understood_is_refused(text, words, read):
    with pytest.raises(BadInput, match=words):
        read(text)


def test_a_sigmet_takes_its_month_from_the_orbit_and_keeps_it(tmp_path):
    (orbit := tmp_path / "o.txt").write_text(case("oem-object-id.tle").replace("26171.60105467", "26261.60105467"))
    loaded = load("etna-pass", Options(orbit, advisory=CASES / "ash-sigmet.txt"))
    assert "taken to be of 2026-09-21" in loaded.notes[0]
    (saved := tmp_path / "saved.toml").write_text(scene_text(loaded.scene))
    later = Flight(load_scene(saved, "time.start_utc=2026-10-20"), None, None, [])
    assert later.eruption.advisory.issue_time == datetime(2026, 9, 21, 6, tzinfo=UTC)


def test_a_circle_in_iwxxm_is_centred_on_its_place(read):
    circle = '<CircleByCenterPoint><pos>38.0 16.0</pos><radius uom="[nmi_i]">20</radius></CircleByCenterPoint>'
    facts = read(sigmet_xml(f"<exterior>{circle}</exterior>", '<upperLimit uom="M">3000</upperLimit>'))
    assert facts["layers"][0]["radius_km"] == 37.04
    assert facts["target"] == pytest.approx({"latitude_deg": 38, "longitude_deg": 16, "height_km": 2.987}, abs=1e-3)


def test_patches_that_do_not_touch_are_each_a_layer(read):
    facts = read(sigmet_xml(ring("37 15 38 15 38 16 37 15") + ring("30 15 32 15 32 18 30 15")))
    assert len(facts["layers"]) == 2 and facts["target"]["latitude_deg"] == pytest.approx(31.33, abs=0.02)


@pytest.mark.parametrize(
    ("height", "top_km"),
    [
        ("9,800 ft (3,000 m) above sea level", 3.0),
        ("16400-18040 ft (5000-5500 m) AMSL Time and method: 20260621/0550Z, video", 5.5),
        ("5000-5500 m (16400-18040 ft) AMSL", 5.5),
        ("Best estimate of the top is around 12800 FT (4000 M) above sea level or 2256 FT (705 M) above summit", 4.0),
        ("About 700 m above the crater", 3.995),
        ("The plume is 6,5 km asl.", 6.5),
        ("Estimated at 8.000 m", 8.0),
        ("20,000 to 25,000 ft", 7.62),
        ("FL100/200", 6.096),
        ("6500 masl", 6.5),
        ("Height above summit: 1500 m", 4.795),
        ("800 m (approx.) above the active crater", 4.095),
        ("The plume extends 40 km SE, top 6000 m AMSL", 6.0),
        ("Steam to 3500 m, ash to 7000 m", 7.0),
        ("Not observed, estimated 8000 m by radar", 8.0),
        ("No ash cloud above 5000 m", None),
        ("Unknown", None),
    ],
)
def test_the_height_in_a_vonas_prose_is_found(height, top_km, read):
    facts = read(old_vona(height))
    assert facts["has_cloud"] == bool(top_km) and (facts["volcano"], facts["volcano_number"]) == ("ETNA", "211060")
    assert facts["target"]["height_km"] == pytest.approx(top_km or 3.295, abs=0.016)


@pytest.mark.parametrize(
    "place",
    [
        "S 08 deg 06 min 00 sec W 112 deg 54 min 00 sec",
        "S08 06 min W112 54 min",
        "0806S 11254W",
        "8.1°S, 112.9°W",
        "8°06'S 112°54'W",
        "S080600 W1125400",
    ],
)
def test_a_vonas_position_may_be_written_in_many_ways(place, read):
    facts = read(old_vona(place=place))
    assert (facts["volcano_lat"], facts["volcano_lon"]) == pytest.approx((-8.1, -112.9))


@pytest.mark.parametrize(
    ("remark", "label"),
    [
        ("THIS IS A TEST. PLEASE DISREGARD.", "TEST"),
        ("TEST TEST TEST", "TEST"),
        ("REGULAR MONTHLY TEST, NO ACTION REQUIRED.", "TEST"),
        ("THIS ADVISORY IS FOR EXERCISE.", "EXERCISE"),
        ("THIS IS NOT A TEST MESSAGE.", None),
        ("THE SPLIT WINDOW TEST ONLY SHOWS WEAK ASH.", None),
        ("EXERCISE VOLCEX26 PLEASE DISREGARD", "EXERCISE"),
        ("EXERCISE EXTREME CAUTION NEAR THE VENT.", None),
        ("LATEST IMAGERY SHOWS THE GREATEST HEIGHT YET.", None),
    ],
)
def test_a_test_is_known_by_its_remarks_and_a_real_eruption_is_not_taken_for_one(remark, label, read):
    assert read(ADVISORY.replace("WRITTEN FOR THESE TESTS.", remark))["label"] == label
    assert read(old_vona().replace("Ash is rising from the summit.", remark))["label"] == label


def test_a_correction_wins_wherever_it_stands_in_the_file(read, understand):
    original, correction = case("correction-same-dtg.txt").split("\n\n")
    second = correction.replace("CCA", "CCB").replace("FL220", "FL230")
    assert shapes(read(f"{second}\n{correction}\n{original}")["layers"]) == [(0, 230, 3)]
    corrected = sigmet(f"VA CLD OBS WI {TRIANGLE} SFC/FL220", heading="WVIY31 LIIB 210600 CCA")
    assert shapes(read(corrected + ASH_FORMS["sigmet"])["layers"]) == [(0, 220, 3)]
    assert "the same time and differ" in understand(f"{original}\n{original.replace('FL120', 'FL130')}").notes[0]


@pytest.mark.parametrize("cancelled", ["2 201200/201800", "B2 210600/211200"])
def test_a_cancellation_of_another_day_or_series_leaves_a_sigmet_standing(cancelled, read):
    cancellation = f"LIRR SIGMET 3 VALID 201400/201800 LIIB-\nLIRR ROMA FIR CNL SIGMET {cancelled}=\n"
    assert read(cancellation + ASH_FORMS["sigmet"]) == read(ASH_FORMS["sigmet"])


def test_a_date_of_something_else_does_not_date_a_sigmet(understand):
    assert "gives no month" in understand("Saved 2026-07-10\n" + case("ash-sigmet.txt")).notes[0]


@pytest.mark.parametrize(
    "text",
    [
        f"Remarks: see below. Toulouse VAAC: latest\n{ADVISORY}",
        "".join(f"> {each}\n" for each in ADVISORY.splitlines()),
        ADVISORY.replace("OBS VA DTG", "ERUPTION DETAILS: VONA DTG: 20260620/0000Z\nOBS VA DTG"),
        ADVISORY.replace("FCST VA CLD +6", "EST VA CLD: NIL\nRMK: NIL\nFCST VA CLD +6").replace(
            "RMK: WRITTEN FOR THESE TESTS.", ""
        ),
        ADVISORY.replace("NO VA EXP", "NO SIGNIFICANT ASH EXPECTED").replace("1200M", "1.200 METRES"),
        ADVISORY.replace("0100Z", "0040Z").replace("FL250", "FL100").partition("NXT")[0] + ADVISORY.partition("\n")[2],
    ],
)
def test_an_advisory_among_other_words_reads_the_same(text, read):
    assert read(text) == read(ADVISORY)


def test_what_an_advisory_leaves_open_is_said(understand):
    start = ADVISORY.partition("OBS VA CLD")[0]
    found = understand(
        f"{start}OBS VA CLD: TOP FL240 MOV W\nFCST VA CLD +6 HR: SFC/FL200 NOT AVBL FL200/350 NO VA EXP="
    )
    assert found.facts["target"]["height_km"] == pytest.approx(7.315, abs=1e-3) and found.facts["no_ash_from"] is None
    assert "no outline" in found.notes[0] and "not its speed" in found.notes[1]
    assert "also holds a SIGMET" in understand(ASH_FORMS["sigmet"] + ADVISORY).notes[0]
    assert "elevation" in understand(ADVISORY.replace("1200M", "1200")).notes[0]
