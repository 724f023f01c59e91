"""Tell what a file is from its content."""

import re
from pathlib import Path
from typing import Literal

from scenes.common.errors import BadInput
from scenes.readers.advisory import Advisory
from scenes.readers.advisory_text import read_advisory_text
from scenes.readers.iwxxm import read_iwxxm
from scenes.readers.markup import without_html
from scenes.readers.text import plain_dashes, read_head

Kind = Literal["recording", "scene", "advisory", "orbit", "procedure"]
IWXXM = re.compile(r"<(\w+:)?VolcanicAshAdvisory\b", re.IGNORECASE)
ADVISORY = re.compile(r"\b(VAAC|VA\s+CLD|VA\s+DTG)\s*:|\bVA\s+ADVISORY\b", re.IGNORECASE)
ORBIT = re.compile(
    r"MEAN_MOTION|CCSDS_\w+_VERS|<(ndm|omm)\b|^[ \t]*[12] +\w{1,6} .*\d\.\d{4}", re.IGNORECASE | re.MULTILINE
)
SCENE = re.compile(r"^[ \t]*(\[+[a-z_. ]+\]+|(format|extends|title|seed)[ \t]*=)", re.IGNORECASE | re.MULTILINE)
TABLE = re.compile(r"^[ \t]*\[+ *([a-z_.]+) *\]+[ \t]*(#.*)?$", re.IGNORECASE | re.MULTILINE)
STEPS = re.compile(r"^[ \t]*steps[ \t]*=", re.IGNORECASE | re.MULTILINE)


def _is_a_procedure(text: str) -> bool:
    """Its steps are at the top level, where a tour's are inside its table."""
    first = TABLE.search(text)
    return bool(
        (first and first[1].lower() in ("step", "steps")) or STEPS.search(text[: first.start() if first else None])
    )


def kind_of(text: str) -> Kind | None:
    head = text[:100_000]
    if '"ashwatch_recording"' in head[:100]:
        return "recording"
    if SCENE.search(head) and not head.lstrip().startswith("<"):
        return "procedure" if _is_a_procedure(head) else "scene"
    if IWXXM.search(head) or ADVISORY.search(head):
        return "advisory"
    return "orbit" if ORBIT.search(head) else None


def read_advisory(text: str) -> Advisory:
    text = plain_dashes(text)
    return read_iwxxm(text) if IWXXM.search(text) else read_advisory_text(without_html(text))


def kind_of_file(path: Path) -> Kind:
    """A scene may hold so few keys that only its name gives it away."""
    kind = kind_of(read_head(path))
    if kind is None and path.suffix.lower() == ".py":
        raise BadInput("a control law is code, so only the command line loads it: ashwatch fly --controller FILE.py")
    if kind is None and path.suffix.lower() != ".toml":
        raise BadInput("it is not a scene, an orbit file, an ash advisory or a recording; see docs/files.md")
    return kind or "scene"
