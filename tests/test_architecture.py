"""The rules of `docs/architecture.md` that a machine can check."""

import ast
import inspect
import json
import pkgutil
import subprocess
import sys

import pytest

from tests.helpers import RELEASE, ROOT
from tests.released.surface import OURS, members_of

BAD_IMPORTS = {  # a file, what it is made to import, and the contract that must then break
    "physics/flight/guidance.py": ("physics.spacecraft.body", "cannot see the truth"),
    "physics/flight/seeker/search.py": ("physics.environment.plume.column", "cannot see the plume or the weather"),
    "scenes/runtime/log.py": ("scenes.training.alarms", "folders of scenes import only those below them"),
    "viewer/widgets/layouts.py": ("viewer.world.pose", "folders of viewer import only those below them"),
    "viewer/panels/power.py": ("scenes.flying.live", "only through a seat"),
    "viewer/common/words.py": ("PyQt6", "needs no window"),
}
PLAIN_NUMBERS = {0, 1, 2, 3, 4, 0.5}  # these come from the equations


def test_a_bad_import_breaks_its_contract(tmp_path):
    subprocess.run(["git", "checkout-index", "--all", f"--prefix={tmp_path}/"], cwd=ROOT, check=True)
    for name, (module, _) in BAD_IMPORTS.items():
        with (tmp_path / name).open("a") as file:
            file.write(f"import {module}\n")
    linter = [sys.executable, "-c", "from importlinter.cli import lint_imports_command; lint_imports_command()"]
    result = subprocess.run(linter, cwd=tmp_path, capture_output=True, text=True)
    assert result.returncode == 1
    assert [contract for _, contract in BAD_IMPORTS.values() if f"{contract} BROKEN" not in result.stdout] == []


@pytest.mark.parametrize("package", ["scenes", "viewer"])
def test_at_most_four_files_lie_loose(package):
    assert len([each for each in (ROOT / package).iterdir() if each.is_file()]) <= 4


@pytest.mark.parametrize("package", OURS)
def test_the_tests_mirror_the_packages(package):
    tested = {each.parent.name for each in (ROOT / "tests" / package).glob("*/test_*.py")}
    assert tested == {each.parent.name for each in (ROOT / package).glob("*/__init__.py")}


def bare_numbers(function):
    places = (each.slice for each in ast.walk(function) if isinstance(each, ast.Subscript))
    powers = (each.right for each in ast.walk(function) if isinstance(getattr(each, "op", None), ast.Pow))
    numbers = {each for each in ast.walk(function) if isinstance(getattr(each, "value", None), int | float)}
    return [each for each in numbers - {*places, *powers} if each.value not in PLAIN_NUMBERS]


def test_the_flight_software_has_no_bare_tuning_number():
    assert [each.value for each in bare_numbers(ast.parse("0.03 * x[5] ** 7 / 2"))] == [0.03]
    found = [
        f"{path.name}:{number.lineno}: {number.value}"
        for path in (ROOT / "physics" / "flight").rglob("*.py")
        for function in ast.walk(ast.parse(path.read_text(encoding="utf-8")))
        if isinstance(function, ast.FunctionDef)
        for number in bare_numbers(function)
    ]
    assert found == []


def test_every_public_call_is_documented():
    calls = {}
    for name in json.loads((RELEASE / "offered.json").read_text())["python"]:
        thing = pkgutil.resolve_name(name)
        if inspect.isclass(thing) and thing.__module__.startswith(OURS):
            members = {f"{name}.{each}": getattr(thing, each, None) for each in members_of(thing)}
            calls |= {name: thing} | {key: getattr(each, "fget", each) for key, each in members.items()}
        elif inspect.isfunction(thing):
            calls[name] = thing
    ours = {name: each for name, each in calls.items() if getattr(each, "__module__", "").startswith(OURS)}
    named = {name: each for name, each in ours.items() if getattr(each, "__name__", "<lambda>") != "<lambda>"}
    assert len(named) > 80
    assert [
        name for name, each in named.items() if (each.__doc__ or "").startswith(f"{each.__name__}(") or not each.__doc__
    ] == []
