"""The constants that the pages of mathematics quote have the values that the code gives them."""

import ast
import importlib
import math
import re
from collections import defaultdict

from tests.helpers import ROOT

QUOTED = re.compile(r"`([A-Z][A-Z0-9_]*)`\s=\s([-−]?\d+(?:,\d{3})*(?:\.\d+)?(?:e[-−+]?\d+)?)(°?)")


def files_by_constant():
    files = defaultdict(set)
    for file in [*ROOT.glob("physics/**/*.py"), *ROOT.glob("scenes/**/*.py")]:
        for statement in ast.parse(file.read_text(encoding="utf-8")).body:
            for node in ast.walk(statement) if isinstance(statement, ast.Assign | ast.AnnAssign) else ():
                if isinstance(node, ast.Name) and isinstance(node.ctx, ast.Store):
                    files[node.id].add(file)
    return files


def linked_files(text):
    return {ROOT / link for link in re.findall(r"\]\(\.\./\.\./([^)#]*\.py)", text)}


def value_in(file, name):
    module = ".".join(file.relative_to(ROOT).with_suffix("").parts).removesuffix(".__init__")
    return getattr(importlib.import_module(module), name)


def test_the_constants_on_the_maths_pages_are_those_of_the_code():
    files, checked, wrong = files_by_constant(), 0, []
    for page in sorted(ROOT.glob("docs/maths/*.md")):
        text = page.read_text(encoding="utf-8")
        for section in text.split("\n## "):
            for name, number, degrees in QUOTED.findall(section):
                quoted = float(number.replace(",", "").replace("−", "-"))
                expected = math.radians(quoted) if degrees and "DEG" not in name.split("_") else quoted
                # Several files may use one name, and a namesake must not hide a change in the one that is linked.
                meant = files[name] & linked_files(section) or files[name] & linked_files(text) or files[name]
                values = [value_in(file, name) for file in meant]
                checked += 1
                if not any(isinstance(value, int | float) and math.isclose(value, expected) for value in values):
                    wrong.append(f"{page.name} has {name} = {number}{degrees}, and the code has {values}")
    assert checked > 0
    assert wrong == []
