"""Trainees' attempts: one JSON object a line, only ever appended to."""

import csv
import io
from collections import Counter
from contextlib import suppress
from datetime import UTC, datetime
from pathlib import Path

from pydantic import BaseModel, ValidationError

from scenes.common.files import spreadsheet_text, write_whole
from scenes.schema.scene import Scene
from scenes.training.debrief import Debrief


class Attempt(BaseModel):
    format: int = 1
    trainee: str
    drill: str
    utc: str
    seed: int
    passed: bool
    score: float
    rewound: bool
    reaction_s: float | None
    points_lost: str

    @classmethod
    def of(cls, trainee: str, scene: Scene, debrief: Debrief) -> "Attempt":
        return cls(
            trainee=trainee,
            drill=scene.title,
            utc=f"{datetime.now(UTC):%Y-%m-%dT%H:%M:%SZ}",
            seed=scene.seed,
            passed=debrief.result.passed,
            score=debrief.result.score,
            rewound=debrief.rewound,
            reaction_s=debrief.reaction_s and round(debrief.reaction_s, 2),
            points_lost="; ".join(f"{each.reason} ({each.points:.3g})" for each in debrief.result.losses),
        )


def keep_attempt(path: Path, attempt: Attempt) -> None:
    with path.open("ab") as file:
        file.write(b"\n" + attempt.model_dump_json().encode())  # on a new line even if the last was cut off


def read_attempts(path: Path) -> list[Attempt]:
    """A damaged line is passed over, and left in the file."""
    attempts = []
    for line in path.read_bytes().splitlines() if path.exists() else ():
        with suppress(ValidationError):
            attempts.append(Attempt.model_validate_json(line))
    return attempts


def best_by_drill(attempts: list[Attempt], trainee: str) -> dict[str, tuple[Attempt, int]]:
    """By title, with the number of tries. A pass beats any failure, and one with no rewind beats one with."""
    own = [each for each in attempts if each.trainee == trainee]
    ranked = sorted(own, key=lambda each: (each.passed, each.passed and not each.rewound, each.score))
    tries = Counter(each.drill for each in own)
    return {each.drill: (each, tries[each.drill]) for each in ranked}


def export_attempts(path: Path, attempts: list[Attempt]) -> None:
    write_whole(path, spreadsheet_of(attempts))


def spreadsheet_of(attempts: list[Attempt]) -> bytes:
    text, keys = io.StringIO(), [key for key in Attempt.model_fields if key != "format"]
    writer = csv.writer(text, quoting=csv.QUOTE_NONNUMERIC)
    writer.writerow(keys)
    for attempt in attempts:
        values = (getattr(attempt, key) for key in keys)
        writer.writerow(spreadsheet_text(each) if isinstance(each, str) else each for each in values)
    return text.getvalue().encode("utf-8-sig")  # the mark tells a spreadsheet the encoding
