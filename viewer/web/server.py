"""The classroom's web server, from its socket to its close."""

import asyncio
import logging
import socket
import traceback

from aiohttp import web

from scenes.classroom.classroom import Classroom
from scenes.classroom.crew import Crew
from scenes.common.networks import LOOPBACK, PortInUse, addresses_of, is_loopback, listening
from viewer.web.guards import Doorway
from viewer.web.routes import Projector, Routes, joining_address

USUAL_PORT, PORTS_TRIED = 8765, 20
BEAT_S, IDLE_S, CLOSING_S = 0.01, 30.0, 0.2


def class_socket(host: str, port: int | None) -> socket.socket:
    """With no port, it is the usual one, or the next that is free."""
    for each in range(USUAL_PORT, USUAL_PORT + PORTS_TRIED) if port is None else ():
        try:
            return listening(host, each, "--port")
        except PortInUse:
            continue
    return listening(host, port or 0, "--port")


def _is_our_own(record: logging.LogRecord) -> bool:
    """A request that is not HTTP at all has been refused, and is not worth a traceback in the instructor's terminal."""
    return not (record.exc_info and type(record.exc_info[1]).__module__.startswith("aiohttp"))


class WebServer:
    def __init__(self, classroom: Classroom, host: str, listener: socket.socket, projector: Projector | None) -> None:
        self._classroom, self._listener, port = classroom, listener, listener.getsockname()[1]
        self.addresses = [f"http://{each}:{port}/" for each in addresses_of(host)]
        self.is_open = not is_loopback(host)
        own = self.addresses[0] if addresses_of(host)[0].strip("[]") == host else f"http://{LOOPBACK}:{port}/"
        self.instructors_address = f"{own}instructor#{classroom.register.secret}"  # where it can, off the network
        self._routes = Routes(classroom, host, self.addresses, projector)

    def address_for(self, crew: Crew) -> str:
        return joining_address(self.addresses[0], crew)

    async def open(self) -> None:
        (logger := logging.getLogger(__name__)).addFilter(_is_our_own)
        self._runner = web.AppRunner(
            self._routes.application(),
            access_log=None,
            logger=logger,
            auto_decompress=False,
            keepalive_timeout=IDLE_S,
            shutdown_timeout=CLOSING_S,
        )
        await self._runner.setup()
        server = self._runner.server
        assert server
        self._server = await asyncio.get_running_loop().create_server(lambda: Doorway(server), sock=self._listener)
        self._pump = asyncio.create_task(self._keep_up())

    async def close(self) -> None:
        self._pump.cancel()
        self._server.close()
        await self._runner.cleanup()
        self._routes.close()

    async def _keep_up(self) -> None:
        failed: set[object] = set()
        while True:
            for feed in (*self._routes.crew_feeds, self._routes.instructor_feed):
                try:
                    if feed.keep_up():
                        await asyncio.sleep(0)  # so that its pages need not wait for the other crews'
                except Exception as error:  # one crew's trouble must not blank every page
                    if feed not in failed:
                        failed.add(feed)
                        traceback.print_exception(error)
                        self._classroom.messages.put(f"A page met an error of Ashwatch's own: {error!r}")
            await asyncio.sleep(BEAT_S)
