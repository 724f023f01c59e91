"""`prove`."""

import secrets
from argparse import Namespace
from contextlib import suppress
from pathlib import Path
from typing import Any

import tomli_w

from scenes.analysis.campaigns.journal import JOURNAL_NAME
from scenes.analysis.campaigns.statistics import write_table
from scenes.analysis.proving.judging import ProvingJob, flyable_numbers
from scenes.analysis.proving.missions import draw_mission
from scenes.analysis.proving.tally import LEAST_POINTING, tally
from scenes.common.errors import Failure
from scenes.common.files import claim, write_json, write_whole
from viewer.terminal.campaigns import fly_all
from viewer.terminal.console import print_table, ready_kernel, say

MOST_LISTED = 12


def _listed(numbers: list[int]) -> str:
    return ", ".join(map(str, numbers[:MOST_LISTED])) + (", …" if len(numbers) > MOST_LISTED else "")


def _print(summary: dict[str, Any]) -> None:
    groups = [(name, *each) for name, each in summary["groups"].items() if each[1]]
    rows = [(name, str(flown), str(pointed), f"{pointed / flown:.1%}") for name, pointed, flown in groups]
    print_table("Missions that their hardware can fly", ("Missions", "Flown", "Pointed", "Share"), rows)
    wrongs = summary["causes"] | {
        "a healthy unit was isolated": summary["false_isolations"],
        "it was called good, and was not": summary["falsely_good"],
    }
    for title, head, table in (
        ("Failures", "Cause", wrongs),
        ("Set aside", "Need that is not met", summary["set_aside"]),
    ):
        print_table(
            title, (head, "Missions", "Which"), [(name, str(len(each)), _listed(each)) for name, each in table.items()]
        )


def _unfinished_or_fresh(seed_file: Path) -> int:
    with suppress(OSError, ValueError):
        return abs(int(seed_file.read_text(encoding="utf-8")))
    return secrets.randbelow(10**6)


def prove(arguments: Namespace) -> None:
    folder = arguments.out
    claim((folder / name for name in ("missions.csv", "summary.json")), arguments.force)
    ready_kernel()
    seed_file = folder / "unfinished-seed.txt"
    seed = _unfinished_or_fresh(seed_file) if arguments.seed is None else arguments.seed
    if not (folder / JOURNAL_NAME).exists() or arguments.force:
        write_whole(seed_file, f"{seed}\n")
    say(f"Drawing missions from seed {seed}. To repeat this, add --seed {seed}.")
    job = ProvingJob(seed, arguments.days)
    outcomes, journal = fly_all(arguments, job, flyable_numbers(job, arguments.missions)[-1])
    rows = [each["row"] for each in outcomes]
    summary = {"seed": seed, "most_days": arguments.days} | tally(rows)
    for stale in (*folder.glob("failed/mission-*.toml"), *folder.glob("set-aside/mission-*.toml")):
        stale.unlink()
    for row in rows:
        if row["set_aside"] or not row["points"] or row["false_isolations"]:
            path = folder / ("set-aside" if row["set_aside"] else "failed") / f"mission-{row['run']}.toml"
            path.parent.mkdir(exist_ok=True)
            write_whole(path, tomli_w.dumps(draw_mission(seed, row["run"], arguments.days)))
    write_json(folder / "summary.json", summary)
    write_table(folder / "missions.csv", outcomes)
    journal.unlink()
    seed_file.unlink(missing_ok=True)
    _print(summary)
    say(f"The results are in {folder}, with a scene for each mission that failed or was set aside.")
    if not summary["proven"]:
        raise Failure(f"not proven: {LEAST_POINTING:.0%} must point, with no false isolation and none falsely good")
