import re

import pytest

from physics.commands import COMMANDS
from scenes import load_scene
from scenes.dictionary.tables import tables
from scenes.flying.flights import new_flight
from scenes.packets.telecommands import LAYOUTS
from scenes.packets.telemetry import forms_of
from scenes.training.debrief import debrief_of
from tests.helpers import ROOT

DOCS = ROOT / "docs"


def blocks(page, language):
    return re.findall(rf"```{language}\n(.*?)```", (DOCS / page).read_text(), re.DOTALL)


def test_the_python_examples_run(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    namespace, examples = {}, blocks("python.md", "python")
    for example in examples:
        exec(example, namespace)
    assert len(examples) >= 3 and (tmp_path / "flight.ashrun").exists()


@pytest.mark.parametrize(
    "text",
    blocks("scenes.md", "toml")
    + blocks("ash.md", "toml")
    + blocks("instructors.md", "toml")
    + blocks("tours.md", "toml")
    + blocks("operations.md", "toml")[:1],
)
def test_the_scenes_in_the_docs_fly(text, tmp_path):
    (tmp_path / "scene.toml").write_text(text)
    scene = load_scene(tmp_path / "scene.toml")
    for answered in (False, True) if scene.drill else (False,):
        flight = new_flight(scene, model_answer=answered)
        flight.advance_ticks(scene.time.last_tick)
        assert debrief_of(flight).result.passed == answered if scene.drill else not flight.is_over


def test_every_command_is_documented():
    assert [name for name in COMMANDS if f"`{name}`" not in (DOCS / "scenes.md").read_text()] == []


def test_every_packet_is_documented_with_its_numbers():
    text = (DOCS / "ground-software.md").read_text(encoding="utf-8")
    assert [each.name for each in LAYOUTS if f"| ({each.service},{each.subtype}) | `{each.name}` |" not in text] == []
    assert [each.name for each in forms_of(()) if f"({each.service},{each.subtype}) " not in text] == []


def test_the_published_dictionary_is_current():
    assert (DOCS / "dictionary.md").read_text(encoding="utf-8").endswith(tables())


def test_links_lead_somewhere():
    for page in [ROOT / "README.md", *DOCS.rglob("*.md")]:
        for link, anchor in re.findall(r"\]\((?!http)([^)#]*)#?([^)]*)", page.read_text()):
            target = page.parent / link if link else page
            assert target.exists(), (page, link)
            titles = re.findall(r"^#+ (.*)", target.read_text(), re.MULTILINE) if anchor else []
            assert not anchor or anchor in [
                re.sub(r"[^\w -]", "", each).lower().replace(" ", "-") for each in titles
            ], (page, anchor)
