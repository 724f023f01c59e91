"""Who gets in. `docs/classroom.md` states these limits."""

import asyncio
import ipaddress
import math
import socket
from typing import Any, NamedTuple

import orjson
from aiohttp import web

from scenes.classroom.classroom import Classroom
from scenes.classroom.crew import Crew
from scenes.classroom.register import Member
from scenes.common.networks import is_loopback
from viewer.web.throttles import Rate, Throttle

MOST_MESSAGE_BYTES, MOST_CONNECTIONS = 4096, 128  # the second is for each address
GUESSES, SEAT_REQUESTS = Rate(10 / 60, 10), Rate(10, 40)
STRANGER_REQUESTS = Rate(50, 1000)  # a whole class may load the page at once through one router
REFUSAL_WAIT_S = 0.25  # so that a client that will not slow down is slowed
PROTOCOL = "ashwatch"  # a browser's WebSocket can send no header but its protocols, so the token goes after this one
TOO_MANY_GUESSES, TOO_FAST = "too many wrong codes", "too many requests"


class Seated(NamedTuple):
    crew: Crew
    member: Member
    token: str

    @property
    def is_current(self) -> bool:
        return self.member.token == self.token and any(each is self.member for each in self.crew.entry.members)


def refusal(kind: type[web.HTTPException], reason: str, **options: Any) -> web.HTTPException:
    return kind(text=orjson.dumps({"error": reason}).decode(), content_type="application/json", **options)


def token_of(request: web.Request) -> str:
    offered = request.headers.get("Sec-WebSocket-Protocol", "").partition(",")[2]
    return (request.headers.get("Authorization", "").removeprefix("Bearer") or offered).strip()


def _name_in(host: str) -> str:
    return host[1:].partition("]")[0] if host.startswith("[") else host.partition(":")[0]


def _is_address(name: str) -> bool:
    try:
        ipaddress.ip_address(name)
    except ValueError:
        return False
    return True


class Guards:
    def __init__(self, classroom: Classroom, host: str) -> None:
        self._classroom, self._is_open = classroom, not is_loopback(host)
        own = socket.gethostname().lower()
        self._names = {host.lower(), own, f"{own.partition('.')[0]}.local"} if self._is_open else set()
        self._guesses, self._seats, self._strangers = map(Throttle, (GUESSES, SEAT_REQUESTS, STRANGER_REQUESTS))

    def answers_to(self, host: str) -> bool:
        """Another site could point a name of its own at this computer, but it cannot borrow an address."""
        name = _name_in(host.lower())
        return is_loopback(name) or name in self._names or (self._is_open and _is_address(name))

    async def admit(self, request: web.Request) -> None:
        """Of every request."""
        token, host = token_of(request), request.headers.get("Host", "")
        if not self._classroom.is_instructor(token):
            throttle, key = (
                (self._seats, token) if self._classroom.seat_of(token) else (self._strangers, request.remote or "")
            )
            await self._check(throttle, key, TOO_FAST)
            throttle.spend(key)
        if not self.answers_to(host):
            raise refusal(web.HTTPForbidden, "this server does not answer to that name: use the address that it gave")
        if request.headers.get("Origin", f"http://{host}").lower() != f"http://{host}".lower():
            raise refusal(web.HTTPForbidden, "only this server's own pages may use it")

    def charge(self, request: web.Request, requests: float) -> None:
        """For an answer that cost as much as so many more."""
        self._seats.spend(token_of(request), requests)

    async def crew_with(self, request: web.Request, code: str) -> Crew:
        await self._check(self._guesses, address := request.remote or "", TOO_MANY_GUESSES)
        if (crew := self._classroom.crew_of(code)) is None:
            self._guesses.spend(address)
            raise refusal(web.HTTPForbidden, "no crew has that code")
        return crew

    def seated(self, request: web.Request) -> Seated:
        if (seat := self._classroom.seat_of(token := token_of(request))) is None:
            raise refusal(web.HTTPUnauthorized, "join a crew first, with its code")
        return Seated(*seat, token)

    def require_instructor(self, request: web.Request) -> None:
        if not self._classroom.is_instructor(token := token_of(request)):
            raise refusal(web.HTTPForbidden if token else web.HTTPUnauthorized, "this needs the instructor's secret")

    @staticmethod
    async def _check(throttle: Throttle, key: str, reason: str) -> None:
        if wait_s := math.ceil(throttle.wait_s(key)):
            await asyncio.sleep(REFUSAL_WAIT_S)
            raise refusal(web.HTTPTooManyRequests, f"{reason}: wait {wait_s} s", headers={"Retry-After": str(wait_s)})


async def secure(request: web.Request, response: web.StreamResponse) -> None:
    """No script, style or picture runs or shows but this server's own."""
    own_socket = (
        f" ws://{request.host}" if request.host.replace(".", "").replace(":", "").replace("-", "").isalnum() else ""
    )
    response.headers.update(
        {
            "Content-Security-Policy": f"default-src 'self'; img-src 'self' blob:; connect-src 'self'{own_socket}; "
            "base-uri 'none'; form-action 'none'; frame-ancestors 'none'",
            "X-Content-Type-Options": "nosniff",
            "Referrer-Policy": "same-origin",
            "Cache-Control": "no-store",
        }
    )


class Doorway(asyncio.Protocol):
    """Hands a new connection to the server, unless its address already has too many."""

    def __init__(self, server: web.Server) -> None:
        self._server = server

    def connection_made(self, transport: asyncio.BaseTransport) -> None:
        peers = (each.transport.get_extra_info("peername") for each in self._server.connections if each.transport)
        own = transport.get_extra_info("peername")
        if own is None or sum(each is not None and each[0] == own[0] for each in peers) >= MOST_CONNECTIONS:
            transport.close()
            return
        transport.set_protocol(handler := self._server())
        handler.connection_made(transport)
