"""A program written against a release keeps working."""

import argparse
import importlib
import json
import os
import subprocess
import sys

import pytest

from assets.tables import volcanoes
from main import build_parser, main
from physics.commands import COMMANDS
from physics.commands.faults import BREAKABLES
from physics.events import EventKind
from scenes import BadInput, load_scene
from scenes.loading.documents import built_in
from scenes.schema.training import PANELS, VIEWS
from tests.helpers import RELEASE, ROOT, dotted_keys, read_table
from tests.released.surface import surface_of
from viewer.controls.actions import ACTIONS
from viewer.world.look import OVERLAYS

OFFERED = json.loads((RELEASE / "offered.json").read_text())


def lost(offered, now):
    return sorted(set(offered) - set(now))


def test_every_command_keeps_its_options():
    parsers = next(each for each in build_parser()._actions if isinstance(each, argparse._SubParsersAction)).choices
    for name, options in OFFERED["options"].items():
        assert not lost(options, (text for action in parsers[name]._actions for text in action.option_strings))


def test_every_built_in_name_is_still_there():
    now = {
        "scenes": built_in("scenes"),
        "spacecraft": built_in("spacecraft"),
        "volcanoes": volcanoes(),
        "views": VIEWS,
        "panels": PANELS,
        "overlays": OVERLAYS,
        "events": [each.name.lower() for each in EventKind],
        "units": BREAKABLES,
    }
    assert [name for kind, names in OFFERED["built_in"].items() for name in lost(names, now[kind])] == []


def test_every_action_keeps_its_keys():
    assert [key for name, keys in OFFERED["actions"].items() for key in lost(keys, ACTIONS[name].keys)] == []


def test_every_command_of_a_scene_keeps_its_arguments_and_their_choices():
    for name, arguments in OFFERED["commands"].items():
        now = COMMANDS[name].model_json_schema()["properties"]
        assert not [each for key, choices in arguments.items() for each in lost(choices, now[key].get("enum", []))]


def drill_that_answers(when):
    answer = f"{{when='{when}', command='acknowledge'}}"
    return load_scene("etna-pass", f"drill={{briefing='', objectives=[{{text='', when='sunlit'}}], answer=[{answer}]}}")


def test_every_signal_is_known_and_the_hidden_ones_stay_hidden():
    signals = OFFERED["signals"]
    numeric = set(signals["seen"]) - {*signals["choices"], *BREAKABLES}
    clauses = [*numeric, *(f"{name} is healthy" for name in set(signals["seen"]) & set(BREAKABLES))]
    clauses += [f"{name} is {choice}" for name, choices in signals["choices"].items() for choice in choices]
    assert drill_that_answers(" or ".join(clauses)).drill.has_answer
    for name in signals["hidden"]:
        with pytest.raises(BadInput, match=f"a trainee cannot see {name}"):
            drill_that_answers(f"{name} > 1")


def test_a_run_keeps_its_files_its_columns_in_their_places_and_its_summary_keys(tmp_path):
    assert main(["run", "drill-seized-wheel", "--solution", "--ccsds", "--report", "--out", str(tmp_path)]) == 0
    assert not lost(OFFERED["files"], (each.name for each in tmp_path.iterdir()))
    assert list(read_table(tmp_path / "telemetry.csv")[0])[: len(OFFERED["columns"])] == OFFERED["columns"]
    assert not lost(OFFERED["summary_keys"], dotted_keys(json.loads((tmp_path / "summary.json").read_text())))


def test_a_campaign_keeps_its_columns_and_summary_keys(tmp_path):
    assert main(["campaign", "etna-pass", "--runs", "2", "--workers", "1", "--out", str(tmp_path)]) == 0
    assert not lost(OFFERED["campaign_columns"], read_table(tmp_path / "runs.csv")[0])
    assert not lost(OFFERED["campaign_summary_keys"], dotted_keys(json.loads((tmp_path / "summary.json").read_text())))


@pytest.mark.parametrize("name", OFFERED["check_keys"])
def test_check_keeps_its_keys(name, capsys):
    assert main(["check", str(RELEASE / name), "--json"]) == 0
    assert not lost(OFFERED["check_keys"][name], dotted_keys(json.loads(capsys.readouterr().out)))


@pytest.mark.parametrize("name", OFFERED["python"])
def test_a_public_name_keeps_its_members_and_their_arguments(name):
    module, _, last = name.rpartition(".")
    now = surface_of(getattr(importlib.import_module(module), last))
    assert not lost(OFFERED["python"][name], now)
    for member, arguments in OFFERED["python"][name].items():
        kept, added = (now[member] or [])[: len(arguments or [])], (now[member] or [])[len(arguments or []) :]
        assert kept == (arguments or []) and all(each.endswith("?") for each in added), member


def test_a_program_prints_what_it_printed(tmp_path):
    environment = os.environ | {"PYTHONPATH": str(ROOT), "PYGAME_HIDE_SUPPORT_PROMPT": "1"}
    printed = subprocess.check_output([sys.executable, RELEASE / "program.py", tmp_path], env=environment, text=True)
    expected = json.loads((RELEASE / "program.json").read_text(), parse_float=lambda text: pytest.approx(float(text)))
    assert json.loads(printed) == expected
