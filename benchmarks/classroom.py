"""A whole class on loopback: ten crews of four seats, each seat doing what a browser does."""

import asyncio
import itertools
import os
import random
import re
import subprocess
import time
from argparse import Namespace
from collections.abc import Iterator
from contextlib import contextmanager
from functools import partial
from pathlib import Path
from typing import Any, NamedTuple

import aiohttp
import numpy as np
import psutil

from benchmarks.measuring import ASHWATCH, Result
from scenes.classroom.roles import ROLES

CREWS, SPAN_S, SETTLED_S, NOISY_SPAN_S, FLOODS = 10, 600.0, 120.0, 90.0, 8
DELAY_S, CONTACT_S = 0.2, (25.0, 490.0)  # each way; and the scene's first contact
CLEAR_LINK = ("--set", "link.loss=0", "--set", "link.station_merit_db_k=10")  # so that nothing is sent twice
ORDERS: dict[str, dict[str, Any]] = {
    "director": {"command": "ping"},
    "attitude": {"command": "set_mode", "mode": "nadir"},
    "power": {"command": "shed_load", "shed": False},
    "payload": {"command": "play_back"},
}
MEAN_GAP_S = 10.0  # between one seat's commands


class Server(NamedTuple):
    process: psutil.Process
    address: str
    secret: str
    codes: list[str]


class Measured(NamedTuple):
    paces: list[float]
    waits_s: list[float]
    memory_mb: list[float]
    cores: float


class Visitor:
    def __init__(self, session: aiohttp.ClientSession, root: str, token: str) -> None:
        self._session, self._root, self._token = session, root, token
        self.sections: dict[str, Any] = {}
        self.changed = asyncio.Condition()

    async def ask(self, path: str, body: object = None) -> Any:
        headers = {"Authorization": f"Bearer {self._token}"}
        async with self._session.request(
            "POST" if body else "GET", self._root + path, json=body, headers=headers
        ) as reply:
            return await reply.json()

    async def watch(self) -> None:
        async with self._session.ws_connect(f"{self._root}watch", protocols=["ashwatch", self._token]) as socket:
            async for message in socket:
                async with self.changed:
                    self.sections |= message.json()
                    self.changed.notify_all()
        raise RuntimeError("a page was dropped")

    async def plot(self) -> None:
        after_s = -1.0
        while True:
            await asyncio.sleep(1)
            after_s = (await self.ask(f"frames?names=battery_percent,mode,est_spin_deg_s&after_s={after_s}"))["until_s"]

    async def command(self, order: dict[str, Any], waits_s: list[float]) -> None:
        """Each wait is from the click until this seat's own page shows the acceptance."""
        while True:
            await asyncio.sleep(random.uniform(0, 2 * MEAN_GAP_S))
            if self.sections and CONTACT_S[0] < self.sections["clock"]["t_s"] < CONTACT_S[1]:
                clicked_s, number = (
                    time.perf_counter(),
                    (await self.ask("act", {"do": "send", "order": order}))["number"],
                )
                async with self.changed, asyncio.timeout(30):
                    await self.changed.wait_for(partial(self._is_accepted, number))
                waits_s.append(time.perf_counter() - clicked_s)

    async def flood(self) -> None:
        while True:
            await self.ask("frames?names=" + ",".join(["battery_percent"] * 48))

    def _is_accepted(self, number: int) -> bool:
        return any(each[0] == number and each[2] in ("accepted", "done") for each in self.sections["history"]["sent"])


@contextmanager
def _serving(folder: Path) -> Iterator[Server]:
    words = [*ASHWATCH, "serve", "operations", *CLEAR_LINK, "--crews", str(CREWS), "--port", "0", "--new"]
    environment = os.environ | {"ASHWATCH_DATA": str(folder)}
    with subprocess.Popen(
        words, env=environment, stdout=subprocess.PIPE, stderr=subprocess.DEVNULL, text=True
    ) as process:
        try:
            said = ""
            for line in process.stdout or ():
                said += line
                if found := re.search(r"(http\S+)instructor#(\S+)", line):
                    yield Server(
                        psutil.Process(process.pid),
                        found[1],
                        found[2],
                        re.findall(r"^ +\d+ +(\w{6})", said, re.MULTILINE),
                    )
                    return
            raise RuntimeError("ashwatch serve failed")
        finally:
            process.terminate()


async def _hold_class(server: Server, span_s: float, is_noisy: bool) -> Measured:
    """In a noisy class, the first crew flies at warp 100 and its seats flood the server. The others are measured."""
    waits_s, memory_mb, root = list[float](), list[float](), f"{server.address}api/"
    async with aiohttp.ClientSession(connector=aiohttp.TCPConnector(limit=0)) as session, asyncio.TaskGroup() as group:
        instructor, crews = Visitor(session, f"{root}instructor/", server.secret), list[list[Visitor]]()
        for code in server.codes:
            joins = [
                await Visitor(session, root, "").ask("join", {"code": code, "name": role, "roles": [role]})
                for role in ROLES
            ]
            crews.append([Visitor(session, root, each["token"]) for each in joins])
        everyone, measured = list(itertools.chain(*crews)), crews[is_noisy:]
        work = [
            *(each.watch() for each in (instructor, *everyone)),
            *(each.plot() for each in itertools.chain(*measured)),
        ]
        work += [
            each.command(ORDERS[role], waits_s) for crew in measured for each, role in zip(crew, ROLES, strict=True)
        ]
        tasks = [group.create_task(each) for each in work]
        await instructor.ask("act", {"do": "thaw"})
        started_s, started_cpu_s = time.perf_counter(), sum(server.process.cpu_times()[:2])
        if is_noisy:
            await crews[0][0].ask("act", {"do": "fly", "warp": 100})
            tasks += [group.create_task(each.flood()) for each in crews[0] for _ in range(FLOODS)]
        while time.perf_counter() - started_s < span_s:
            await asyncio.sleep(1)
            memory_mb.append(server.process.memory_info().rss / 1e6)
        paces = [(await crew[0].ask("telemetry"))["t_s"] / (time.perf_counter() - started_s) for crew in measured]
        cores = (sum(server.process.cpu_times()[:2]) - started_cpu_s) / span_s
        for each in tasks:
            each.cancel()
    return Measured(paces, waits_s, memory_mb, cores)


def classroom(_: Namespace, folder: Path) -> Iterator[Result]:
    for title, span_s, is_noisy in (
        ("10 crews, 40 seats", SPAN_S, False),
        ("With one crew flooding", NOISY_SPAN_S, True),
    ):
        with _serving(folder) as server:
            paces, waits_s, memory_mb, cores = asyncio.run(_hold_class(server, span_s, is_noisy))
        over_s = np.array(waits_s) - 2 * DELAY_S
        yield Result(f"{title}: the slowest clock over the wall's", min(paces), least=1 - 0.3 / span_s)
        yield Result(f"{title}: cores used", cores)
        yield Result(f"{title}: median acceptance past the round trip, s", float(np.median(over_s)))
        yield Result(f"{title}: the slowest of {len(over_s)}, s", float(over_s.max()), most=0.3)
        if not is_noisy:
            yield Result(f"{title}: memory at the end, MB", memory_mb[-1])
            yield Result(
                f"{title}: most memory over that at two minutes",
                max(memory_mb) / memory_mb[round(SETTLED_S)],
                most=1.05,
            )
