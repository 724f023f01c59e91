"""Keeps pages up to date. A page is sent the sections that changed, and a slow one simply misses some versions."""

import asyncio
import time
from collections.abc import Callable
from contextlib import suppress
from typing import Any

import orjson
from aiohttp import web

from viewer.web.guards import MOST_MESSAGE_BYTES, PROTOCOL

RENEW_S, STUCK_S, HEARTBEAT_S = 0.25, 10.0, 5.0
PULSE_S = 2.0  # a page cannot see a heartbeat, so it is sent something this often


def as_json(value: Any) -> bytes:
    return orjson.dumps(value, option=orjson.OPT_SERIALIZE_NUMPY)


class Feed:
    """A subclass puts its sections in `renew`."""

    def __init__(self) -> None:
        self.sections: dict[str, bytes] = {}
        self.watchers: dict[asyncio.Event, object] = {}  # who each is for
        self._keys: dict[str, object] = {}
        self._renewed_s = 0.0

    def renew(self) -> None:
        raise NotImplementedError

    @property
    def has_urgent_news(self) -> bool:
        return False

    def put(self, name: str, value: Any) -> None:
        self.sections[name] = as_json(value)

    def put_if_new(self, name: str, key: object, make: Callable[[], Any]) -> None:
        """For a section that is slow to make, and changes only with its key."""
        if name not in self._keys or self._keys[name] != key:
            self.put(name, make())
            self._keys[name] = key

    def hurry(self) -> None:
        self._renewed_s = 0.0

    def keep_up(self) -> bool:
        """Returns whether it was due."""
        if not self.watchers or (time.monotonic() - self._renewed_s < RENEW_S and not self.has_urgent_news):
            return False
        self._renewed_s = time.monotonic()
        self.put("pulse", self._renewed_s // PULSE_S % 2)
        self.renew()
        for each in self.watchers:
            each.set()
        return True

    async def watch(self, request: web.Request, who: object, is_welcome: Callable[[], bool]) -> web.WebSocketResponse:
        """Until the page goes, or says anything: it has other ways to act."""
        socket = web.WebSocketResponse(
            protocols=[PROTOCOL], heartbeat=HEARTBEAT_S, compress=False, autoping=False, max_msg_size=MOST_MESSAGE_BYTES
        )
        self.watchers[news := asyncio.Event()] = who
        self.hurry()
        try:
            await socket.prepare(request)
            sending = asyncio.create_task(self._send(socket, news, is_welcome, request.transport))
            try:
                await _listen(socket)
            finally:
                sending.cancel()
        finally:
            del self.watchers[news]
            self.hurry()
        return socket

    async def _send(
        self,
        socket: web.WebSocketResponse,
        news: asyncio.Event,
        is_welcome: Callable[[], bool],
        transport: asyncio.Transport | None,
    ) -> None:
        sent: dict[str, bytes] = {}
        with suppress(TimeoutError, ConnectionError):
            while await news.wait() and is_welcome():
                news.clear()
                if changed := {name: each for name, each in self.sections.items() if sent.get(name) != each}:
                    sent |= changed
                    async with asyncio.timeout(STUCK_S):
                        await socket.send_str(
                            as_json({name: orjson.Fragment(each) for name, each in changed.items()}).decode()
                        )
        if transport:
            transport.abort()


async def _listen(socket: web.WebSocketResponse) -> None:
    """Pings are answered at a pace of our own, so that a flood of them costs nothing."""
    while (message := await socket.receive()).type in (web.WSMsgType.PING, web.WSMsgType.PONG):
        if message.type == web.WSMsgType.PING:
            await socket.pong(message.data)
        await asyncio.sleep(RENEW_S)
