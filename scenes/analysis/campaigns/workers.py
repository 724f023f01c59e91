"""Fly runs on this machine's cores, or on a Dask cluster."""

import json
import multiprocessing
import os
import signal
import sys
import threading
import time
from collections.abc import Generator, Sequence
from concurrent.futures import FIRST_COMPLETED, CancelledError, ProcessPoolExecutor, wait
from concurrent.futures.process import BrokenProcessPool
from ctypes import c_bool
from functools import lru_cache
from itertools import islice
from typing import Any, NamedTuple, Protocol

import numpy as np

from physics.flight.modes import Mode
from physics.keys import names_of
from physics.model import Halt
from scenes.analysis.campaigns.dispersing import dispersed
from scenes.common.errors import BadInput, Failure, quoted
from scenes.common.files import plain
from scenes.flying.flights import new_flight
from scenes.loading.writing import document_of
from scenes.payload.judging import ERRORS, ash_errors
from scenes.recordings.migration import as_first_released
from scenes.results.mission import mission_of, time_in_modes_s
from scenes.results.rows import KeptRows, fields_of
from scenes.results.summary import requirements_of
from scenes.runtime.user_law import UserLaw, compile_law
from scenes.schema.scene import Scene

TRACE_ROWS, TRACED_RUNS, IN_FLIGHT = 150, 2000, 512
STATUSES = {
    Halt.NONE: "ok",
    Halt.SPIN_TOO_FAST: "diverged",
    Halt.RE_ENTRY: "re-entered",
    Halt.CONTROLLER_FAILED: "controller failed",
}
Outcome = dict[str, Any]  # `row` for the table, and `trace` for the envelopes

MOST_WORKERS = {"win32": 61}  # it cannot wait on more processes at once


class Work(Protocol):
    """Numbered runs, each of which depends only on this and its number. It must be able to travel to a worker."""

    def fly(self, number: int) -> Outcome: ...

    def fingerprints(self) -> list[str]:
        """Text that tells it from any other work: as this release writes it, and then as earlier ones did."""


class Job(NamedTuple):
    """The dispersed runs of one scene."""

    scene_json: str
    law: tuple[str, str] | None

    @classmethod
    def of(cls, scene: Scene, law: UserLaw | None) -> "Job":
        return cls(json.dumps(document_of(scene)), (law.name, law.source) if law else None)

    def fly(self, number: int) -> Outcome:
        return fly_run(number, self)

    def fingerprints(self) -> list[str]:
        released = (json.dumps(each) for each in as_first_released(json.loads(self.scene_json)))
        return [repr(self._replace(scene_json=each)) for each in (self.scene_json, *released)]


@lru_cache(maxsize=2)
def _unpacked(job: Job) -> tuple[Scene, UserLaw | None]:
    return Scene.model_validate(json.loads(job.scene_json)), compile_law(*job.law) if job.law else None


def fly_run(number: int, job: Job) -> Outcome:
    base, law = _unpacked(job)
    scene, kept = dispersed(base, number), KeptRows()
    flight = new_flight(scene, law, row_s=scene.time.duration_s / TRACE_ROWS)
    flight.keep_no_checkpoints()
    flight.listen(kept)
    flight.advance_ticks(scene.time.last_tick)
    state, rows = flight.simulation.state, fields_of(kept.all())
    row = {"run": number, "seed": scene.seed, "status": STATUSES[state.halt], "flown_s": flight.t_s}
    for key, check in requirements_of(scene.requirements, state.indicators).items():
        row[key] = check["measured"]
        if check["limit"] is not None:
            row[f"{key}_met"] = False if flight.is_over else check["met"]
    row["final_pointing_error_deg"] = flight.simulation.sample.pointing_error_deg
    row |= {f"initial_w{axis}_deg_s": each for axis, each in zip("xyz", scene.initial.rate_deg_s, strict=True)}
    mission, spans_s = mission_of(state, flight.t_s), time_in_modes_s(state, flight.t_s)
    row |= {"mission": mission["outcome"], "down_s": mission["down_s"]}
    row |= {f"time_in_{name}_s": spans_s.get(name, 0.0) for name in names_of(Mode)}
    if scene.flight.seeker:
        errors = ash_errors(flight)
        row |= {"ash_found": bool(errors)} | {f"ash_error_{each}": errors.get(each, (None,))[0] for each in ERRORS}
    trace = [rows["t_s"], rows["pointing_error_deg"], np.abs(rows["orbit_rate_deg_s"]).max(axis=1)]
    return {"row": plain(row), "trace": np.round(trace, 5).tolist() if number <= TRACED_RUNS else None}


def on_this_machine(job: Work, numbers: Sequence[int], workers: int | None) -> Generator[Outcome, None, None]:
    cores = len(os.sched_getaffinity(0)) if sys.platform == "linux" else os.cpu_count() or 1
    workers = min(workers or cores, len(numbers), MOST_WORKERS.get(sys.platform, len(numbers)))
    if workers <= 1:
        yield from map(job.fly, numbers)
        return
    start_method = "fork" if sys.platform == "linux" else "spawn"  # a fork has the kernel loaded
    context = multiprocessing.get_context(start_method)
    is_abandoned = context.RawValue(c_bool, False)
    pool, waiting = ProcessPoolExecutor(workers, context, _serve_parent, (is_abandoned,)), iter(numbers)
    try:
        running = {pool.submit(job.fly, number) for number in islice(waiting, 3 * workers)}
        while running:
            done, running = wait(running, return_when=FIRST_COMPLETED)
            running |= {pool.submit(job.fly, number) for number in islice(waiting, len(done))}
            yield from (future.result() for future in done)
    except BrokenProcessPool:
        raise Failure("a worker was killed; the same command resumes") from None
    except BaseException:  # a long run is not waited for, since a second Ctrl-C in that wait would hang the pool
        is_abandoned.value = True
        raise
    finally:
        pool.shutdown(cancel_futures=True)


def _serve_parent(is_abandoned: c_bool) -> None:
    """Leave Ctrl-C to the parent, and end with it, or when it gives up."""
    signal.signal(signal.SIGINT, signal.SIG_IGN)

    def watch() -> None:
        if parent := multiprocessing.parent_process():
            while os.getppid() == parent.pid and parent.is_alive() and not is_abandoned.value:
                time.sleep(0.2)
            os._exit(1)

    threading.Thread(target=watch, daemon=True).start()


def on_cluster(job: Work, numbers: Sequence[int], address: str) -> Generator[Outcome, None, None]:
    try:
        from distributed import Client, KilledWorker, as_completed
    except ImportError:
        raise Failure("--scheduler needs Dask: install Ashwatch with its `cluster` extra") from None
    try:
        client = Client(address, timeout=10)
    except ValueError as error:
        raise BadInput(f"--scheduler {quoted(address)}: {error}; write it like tcp://HOST:8786") from None
    except OSError:
        raise Failure(f"no Dask scheduler answers at {quoted(address)}; start one with `dask scheduler`") from None
    waiting, flying = iter(numbers), job.fly
    with client:
        running = as_completed([client.submit(flying, number, pure=False) for number in islice(waiting, IN_FLIGHT)])
        try:
            for future in running:
                running.update([client.submit(flying, number, pure=False) for number in islice(waiting, 1)])
                yield future.result()
        except (KilledWorker, CancelledError, ImportError) as error:
            raise Failure(
                f"the cluster failed ({error}); each worker needs this Ashwatch. The same command resumes"
            ) from None
