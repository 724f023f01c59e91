import pytest
import tomli_w

from scenes import BadInput, load_scene
from scenes.flying.opening import opened
from scenes.link.walking import Walker
from scenes.loading.documents import built_in
from scenes.loading.loader import Options, load
from scenes.loading.writing import scene_text
from scenes.readers.kinds import kind_of_file
from scenes.training.evidence import left_out
from tests.helpers import call
from tests.scenes.link.linked import SUN, fly_to, linked
from tests.test_docs import blocks


@pytest.fixture
def face_the_sun(tmp_path):
    (path := tmp_path / "sun.toml").write_text(blocks("operations.md", "toml")[1])
    return path


def walking(path, *settings):
    flight, _ = linked(f"procedures=['{path}']", *settings, at_s=200)
    assert flight.order("open_procedure", title="Face the Sun") is None
    return flight, flight.extension(Walker)


def test_a_step_is_confirmed_only_by_telemetry_from_after_its_command(face_the_sun):
    flight, walker = walking(face_the_sun, "initial.battery_percent=30")
    assert "as expected" in flight.order("step", outcome="branch") and flight.order("step") is None
    assert "not been sent" in flight.order("step")
    flight.order("set_mode", mode="sun")
    assert "not settled" in flight.order("step")
    fly_to(flight, 205)
    assert "not settled" in flight.order("step") and "not settled" in flight.order("step", outcome="branch")
    fly_to(flight, 300)
    assert flight.order("step") is None and flight.order("step") == "no procedure is open"
    assert list(left_out("Face the Sun", walker.memory, 300)) == []
    flight.jump_to(2500)
    assert walker.memory[-1].place == 1


def test_a_branch_leaves_nothing_out_but_a_skip_does(face_the_sun):
    flight, walker = walking(face_the_sun)
    fly_to(flight, 212)
    assert "not as expected" in flight.order("step") and flight.order("step", outcome="branch") is None
    assert walker.memory[-1].step is None and not list(left_out(None, walker.memory, 212))
    flight.order("open_procedure", title="Face the Sun")
    flight.order("step", outcome="skip")
    lines = list(left_out("Another", walker.memory, 212))
    assert [each.partition(".")[0] for each in lines] == [
        "Another: it was never opened",
        "Face the Sun: step 1 was skipped",
        "Face the Sun: it was left at step 2",
    ]


def test_stale_telemetry_settles_nothing(face_the_sun):
    flight, _ = walking(face_the_sun, "initial.battery_percent=30")
    fly_to(flight, 700)
    assert "not settled" in flight.order("step") and "did you mean" in flight.order("open_procedure", title="Face Sun")


@pytest.mark.parametrize(
    ("steps", "words"),
    [
        (
            [{"text": "a", "then": "bb"}, {"text": "b", "name": "b"}],
            r"steps\[1\].then: no step is named 'bb': did you mean 'b'",
        ),
        ([{"text": "a", "name": "End"}], "'end' is taken"),
        ([{"text": "a", "name": "a"}, {"text": "b", "then": "a"}], r"steps\[1\]: it goes round for ever"),
        ([{"text": "a", "then": "end"}, {"text": "b"}], r"steps\[2\]: no step leads to it"),
        ([{"text": "a", "otherwise": "end"}], "otherwise needs an expect"),
        ([{"text": "a", "expect": "faults == 0"}], r"steps\[1\].expect: a trainee cannot see faults"),
        ([{"text": "a", "expect": "cured"}], "cannot see cured"),
        ([{"text": "a", "expect": "median(load_w) > 1"}], "the trend 'median' is unknown"),
        ([{"text": "a", "expect": "mean(mode) > 1"}], "mode has no trend"),
        ([{"text": "a", "send": {"command": "restore_wheel", "wheel": 1}}], "a trainee cannot send restore_wheel"),
        ([{"text": "a", "send": {"command": "hint"}}], "hint cannot go by the link"),
        ([{"text": "a", "send": SUN | {"mode": "moon"}}], "'moon' is unknown"),
        ([{"text": ""}], "text: it is empty"),
        ([{"txet": "a"}], "did you mean 'text'"),
        ([{"text": "a"}] * 201, "at most 200"),
    ],
)
def test_a_bad_procedure_is_refused_with_its_file_and_step(steps, words, tmp_path, capsys):
    (path := tmp_path / "bad.toml").write_text(tomli_w.dumps({"title": "Bad", "steps": steps}))
    with pytest.raises(BadInput, match=f"bad.toml: .*{words}"):
        load_scene("operations", f"procedures=['{path}']")
    assert call("check", path) == 2 and "bad.toml" in capsys.readouterr().err


def test_a_procedure_counts_from_its_scene_and_is_saved_inside_it(face_the_sun):
    (path := face_the_sun.with_name("scene.toml")).write_text('extends = "operations"\nprocedures = ["sun.toml"]')
    scene = load_scene(path)
    face_the_sun.unlink()
    path.write_text(scene_text(scene))
    assert [each.title for each in scene.procedures] == ["Face the Sun"] and load_scene(path) == scene


@pytest.mark.parametrize("steps", ['steps = [{ text = "a" }]', '[[step]]\ntext = "a"', "[[Steps]]\ntext = 'a'"])
def test_a_procedure_is_known_for_one_however_its_steps_are_written(steps, tmp_path):
    (path := tmp_path / "p.toml").write_text(f'title = "A"\n{steps}')
    assert kind_of_file(path) == "procedure"
    path.write_text('title = "A"\n[tour]\nsteps = [{ caption = "a" }]')
    assert kind_of_file(path) == "scene"


def test_opening_a_procedure_never_changes_what_a_drill_asks(face_the_sun):
    with pytest.raises(BadInput, match="limited link"):
        opened(face_the_sun, load("drill-detumble", Options()))
    with pytest.raises(BadInput, match="the drill's own"):
        opened(built_in("procedures")["health-check"], load("drill-first-pass", Options()))


def test_a_procedure_is_no_scene_but_can_be_opened_over_one(face_the_sun):
    with pytest.raises(BadInput, match="not a scene but a procedure"):
        load_scene(face_the_sun)
    scene = opened(face_the_sun, opened(face_the_sun, load("etna-pass", Options()))).scene
    assert scene.link.contact_limited and len(scene.procedures) == 1
    assert all(call("check", each) == 0 for each in built_in("procedures").values())
