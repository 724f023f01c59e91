"""From runs to pass rates, worst cases and `runs.csv`."""

import csv
import io
import math
from collections.abc import Sequence
from pathlib import Path
from typing import Any

from scipy.special import betaincinv

from physics.flight.modes import Mode
from physics.keys import names_of
from scenes.analysis.campaigns.workers import Outcome
from scenes.common.files import write_whole
from scenes.payload.judging import ERRORS
from scenes.results.mission import OUTCOMES
from scenes.schema.scene import Scene

WORST = 10


def interval(passed: int, runs: int) -> tuple[float, float]:
    """Clopper and Pearson's, at 95 %."""
    low = betaincinv(passed, runs - passed + 1, 0.025) if passed else 0.0
    return float(low), float(betaincinv(passed + 1, runs - passed, 0.975)) if passed < runs else 1.0


def _time_in_modes(rows: Sequence[dict[str, Any]]) -> dict[str, dict[str, float]]:
    """A run that an earlier release flew has no such figures."""
    spans_s = {name: [row[key] for row in rows if (key := f"time_in_{name}_s") in row] for name in names_of(Mode)}
    return {name: {"mean": sum(each) / len(each), "most": max(each)} for name, each in spans_s.items() if any(each)}


def _ash(rows: Sequence[dict[str, Any]]) -> dict[str, Any]:
    found = [row for row in rows if row["ash_found"]]
    errors = {each: [row[f"ash_error_{each}"] for row in found] for each in ERRORS if found}
    return {
        "found": len(found),
        "rms_error": {key: math.hypot(*each) / len(found) ** 0.5 for key, each in errors.items()},
    }


def summary_of(scene: Scene, outcomes: Sequence[Outcome]) -> dict[str, Any]:
    rows, requirements = [each["row"] for each in outcomes], {}
    for key in [name.removesuffix("_met") for name in rows[0] if name.endswith("_met")]:
        if any(row[f"{key}_met"] is not None for row in rows):  # a run that could not be judged has not passed
            passed = sum(row[f"{key}_met"] is True for row in rows)
            requirements[key] = {
                "limit": getattr(scene.requirements, key),
                "passed": passed,
                "pass_rate": passed / len(rows),
                "interval_95": interval(passed, len(rows)),
            }

    def badness(row: dict[str, Any]) -> float:
        shares = [(row[key] or 0) / each["limit"] for key, each in requirements.items()]
        return math.inf if row["status"] != "ok" or row.get("mission") == "lost" else max(shares, default=0.0)

    return {
        "title": scene.title,
        "seed": scene.seed,
        "runs": len(rows),
        "requirements": requirements,
        "stopped": [row["run"] for row in rows if row["status"] != "ok"],
        "lost": [row["run"] for row in rows if row.get("mission") == "lost"],
        "missions": {name: sum(row.get("mission") == name for row in rows) for name in OUTCOMES},
        "time_in_mode_s": _time_in_modes(rows),
        "worst_runs": [row["run"] for row in sorted(rows, key=badness, reverse=True)[:WORST]],
    } | ({"ash": _ash(rows)} if scene.flight.seeker else {})


def write_table(path: Path, outcomes: Sequence[Outcome]) -> None:
    text = io.StringIO()
    writer = csv.DictWriter(
        text, list(dict.fromkeys(key for each in outcomes for key in each["row"])), lineterminator="\n"
    )
    writer.writeheader()
    writer.writerows(each["row"] for each in outcomes)
    write_whole(path, text.getvalue())
