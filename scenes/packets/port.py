"""The TCP server that ground software connects to. Every client hears the same packets."""

import asyncio
from collections.abc import Callable, Iterator
from contextlib import closing, contextmanager, suppress
from typing import NamedTuple

from scenes.common.errors import BadInput
from scenes.common.networks import LOOPBACK, LoopThread, listening
from scenes.flying.remote_seat import RemoteSeat
from scenes.packets.framing import Framer, Piece
from scenes.packets.gateway import Gateway, Wording
from scenes.packets.pus import Message, Packer
from scenes.schema.scene import Scene

MOST_CLIENTS, PACKETS_A_SECOND = 8, 50  # that are read from each; more wait their turn
MOST_UNREAD_BYTES = 16_000_000  # two full recorders; a client that is further behind is dropped
BEAT_S, CUT_SHORT_S, READ_BYTES = 0.02, 1.0, 1024
BROWSER_WORDS = (b"GET ", b"POST", b"HEAD", b"OPTI", b"PUT ")  # any web page can send these, with packets inside


class Ports(NamedTuple):
    packets: int
    playback: int | None = None
    host: str = LOOPBACK


class _Stream:
    def __init__(self) -> None:
        self.clients: set[asyncio.StreamWriter] = set()
        self._packer = Packer()

    def send(self, messages: list[Message], start_unix_s: float) -> None:
        data = b"".join(self._packer.packed(each, start_unix_s) for each in messages)
        for client in self.clients if data else ():
            if client.transport.get_write_buffer_size() > MOST_UNREAD_BYTES:
                client.transport.abort()
            elif not client.is_closing():
                client.write(data)


class PacketPort:
    def __init__(self, wording: Wording) -> None:
        self._wording, self._live, self._playback = wording, _Stream(), _Stream()
        self._seat: Callable[[], RemoteSeat | None] = lambda: None
        self._gateway: Gateway | None = None
        self._servers: list[asyncio.Server] = []

    def follow(self, seat: Callable[[], RemoteSeat | None]) -> None:
        """`seat` gives the present flight's, so that a client stays connected from one flight to the next."""
        self._seat = seat

    async def open(self, wanted: Ports) -> Ports:
        """Returns the ports that it got, which differ where 0 asked for any."""
        packets = await self._listen(self._live, wanted.host, wanted.packets, "--packets")
        has_playback = wanted.playback is not None
        playback = (
            await self._listen(self._playback, wanted.host, wanted.playback or 0, "--playback")
            if has_playback
            else None
        )
        self._pump = asyncio.create_task(self._pass_on(self._playback if has_playback else self._live))
        self._pump.add_done_callback(lambda done: done.cancelled() or done.result())  # so that an error is printed
        return Ports(packets, playback, wanted.host)

    async def close(self) -> None:
        for server in self._servers:
            server.close()
        for client in (*self._live.clients, *self._playback.clients):
            client.close()

    async def _listen(self, stream: _Stream, host: str, port: int, option: str) -> int:
        async def attend(reader: asyncio.StreamReader, writer: asyncio.StreamWriter) -> None:
            try:
                if len(stream.clients) < MOST_CLIENTS:
                    stream.clients.add(writer)
                    with suppress(OSError, asyncio.CancelledError):
                        await self._read(reader)
            finally:
                stream.clients.discard(writer)
                writer.close()

        socket = listening(host, port, option)
        self._servers.append(await asyncio.start_server(attend, sock=socket))
        return int(socket.getsockname()[1])

    async def _read(self, reader: asyncio.StreamReader) -> None:
        framer, opening = Framer(), b""
        while True:
            try:
                async with asyncio.timeout(None if framer.is_idle else CUT_SHORT_S):
                    data = await reader.read(READ_BYTES)
            except TimeoutError:
                await self._take(framer.flush())
                continue
            opening = (opening + data)[: len(BROWSER_WORDS[0])]
            if not data or opening in BROWSER_WORDS:
                return
            await self._take(framer.take(data))

    async def _take(self, pieces: list[Piece]) -> None:
        for piece in pieces:
            while not (gateway := self._present_gateway()):  # the port opens before the first flight does
                await asyncio.sleep(BEAT_S)
            gateway.take(piece)
            await asyncio.sleep(1 / PACKETS_A_SECOND)
        if not pieces:
            await asyncio.sleep(1 / PACKETS_A_SECOND)

    def _present_gateway(self) -> Gateway | None:
        if (seat := self._seat()) is not (self._gateway and self._gateway.seat):
            self._gateway = Gateway(seat, self._wording) if seat else None
        return self._gateway

    async def _pass_on(self, playback: _Stream) -> None:
        while True:
            if gateway := self._present_gateway():
                messages, start_s = gateway.news(), gateway.seat.scene.time.start_utc.timestamp()
                playback.send([each for each in messages if each.is_played_back], start_s)
                self._live.send([each for each in messages if not each.is_played_back], start_s)
            await asyncio.sleep(BEAT_S)


@contextmanager
def opened_port(scene: Scene, wanted: Ports, wording: Wording) -> Iterator[tuple[PacketPort, Ports]]:
    """On a thread of its own. It is silent until it is given a flight to follow."""
    if scene.time.start_utc.timestamp() < 0:
        raise BadInput("time.start_utc: a packet's clock begins in 1970; start later than that")
    with closing(LoopThread()) as loop:
        port = PacketPort(wording)
        try:
            yield port, loop.run(port.open(wanted))
        finally:
            loop.run(port.close())
