import json
import multiprocessing
import os
import signal
import subprocess
import sys
import time
from contextlib import ExitStack
from pathlib import Path
from typing import NamedTuple

import pytest
from scipy.stats import binomtest

from main import main
from scenes.analysis.campaigns.statistics import interval
from scenes.analysis.campaigns.workers import on_this_machine
from tests.helpers import ASHWATCH, ROOT, events, read_table

SCENE = [
    "etna-pass",
    "--set",
    events((400, "fail_wheel", {"wheel": 1})),
    "--set",
    "dispersions={fault_time_s=60, fault_unit=true}",
]
RUNS = 60


def campaign(folder, *words):
    return ["campaign", *SCENE, "--runs", str(RUNS), "--out", str(folder), *words]


def wait_for_runs(process, folder, count):
    journal = folder / "unfinished.jsonl"
    while not (journal.exists() and journal.read_text().count("\n") > count):
        assert process.poll() is None
        time.sleep(0.02)


@pytest.fixture(scope="module")
def table(tmp_path_factory):
    folder = tmp_path_factory.mktemp("campaign")
    assert main(campaign(folder, "--workers", "1")) == 0
    return folder / "runs.csv"


def test_any_run_can_be_flown_alone_by_its_number(table, tmp_path):
    rows = read_table(table)
    assert [int(each["run"]) for each in rows] == list(range(1, RUNS + 1))
    assert len({each["ape_deg"] for each in rows}) > RUNS / 2
    assert main(["run", *SCENE, "--run", "7", "--out", str(tmp_path)]) == 0
    assert json.loads((tmp_path / "summary.json").read_text())["requirements"]["ape_deg"]["measured"] == float(
        rows[6]["ape_deg"]
    )


def test_killed_and_resumed_on_two_workers_it_gives_the_same_table(table, tmp_path, capsys):
    with subprocess.Popen([*ASHWATCH, *campaign(tmp_path, "--workers", "2")], stderr=subprocess.DEVNULL) as process:
        wait_for_runs(process, tmp_path, 5)
        process.kill()
    assert main(campaign(tmp_path, "--seed", "2")) == 2
    assert main(campaign(tmp_path, "--workers", "2")) == 0
    assert "Resuming" in capsys.readouterr().err
    assert (tmp_path / "runs.csv").read_bytes() == table.read_bytes()


class SlowAfterTheFirst(NamedTuple):
    folder: Path

    def fly(self, number):
        if number > 1:
            time.sleep(60)
            (self.folder / str(number)).touch()
        return number


def test_an_abandoned_campaign_does_not_wait_for_the_runs_in_flight(tmp_path):
    outcomes = on_this_machine(SlowAfterTheFirst(tmp_path), [1, 2, 3], 2)
    assert next(outcomes) == 1
    outcomes.close()
    assert not multiprocessing.active_children() and not list(tmp_path.iterdir())


def test_a_cluster_that_loses_a_worker_gives_the_same_table(table, tmp_path):
    def start(*command):
        process = stack.enter_context(
            subprocess.Popen(
                command,
                cwd=tmp_path,
                env=os.environ | {"PYTHONPATH": str(ROOT)},
                stdout=subprocess.DEVNULL,
                stderr=subprocess.DEVNULL,
            )
        )
        stack.callback(process.kill)
        return process

    dask = (sys.executable, "-m", "dask")
    card = tmp_path / "scheduler.json"
    local = ("--host", "127.0.0.1", "--no-dashboard", "--dashboard-address", "127.0.0.1:0")
    with ExitStack() as stack:
        scheduler = start(*dask, "scheduler", *local, "--port", "0", "--scheduler-file", card)
        while not (card.exists() and card.read_text().endswith("}")):
            assert scheduler.poll() is None
            time.sleep(0.1)
        address = json.loads(card.read_text())["address"]
        workers = [start(*dask, "worker", address, *local, "--nthreads", "1", "--no-nanny") for _ in range(2)]
        process = start(*ASHWATCH, *campaign(tmp_path / "out", "--scheduler", address))
        wait_for_runs(process, tmp_path / "out", 10)
        workers[0].send_signal(signal.SIGKILL)
        assert process.wait(200) == 0
    assert (tmp_path / "out" / "runs.csv").read_bytes() == table.read_bytes()


def test_a_diverged_run_is_reported_and_fails(tmp_path):
    assert (
        main(
            [
                "campaign",
                "etna-pass",
                "--runs",
                "6",
                "--out",
                str(tmp_path),
                "--workers",
                "1",
                "--set",
                "dispersions.rate_deg_s=1500",
            ]
        )
        == 0
    )
    diverged = [each for each in read_table(tmp_path / "runs.csv") if each["status"] == "diverged"]
    assert diverged and all(each["ape_deg_met"] == "False" for each in diverged)
    assert json.loads((tmp_path / "summary.json").read_text())["stopped"] == [int(each["run"]) for each in diverged]


@pytest.mark.parametrize("passed", [0, 17, 30])
def test_the_confidence_interval_is_scipys(passed):
    assert interval(passed, 30) == pytest.approx(tuple(binomtest(passed, 30).proportion_ci()))
