"""Every address that the server answers, and who may ask for each."""

import asyncio
import math
from collections.abc import Awaitable, Callable, Sequence
from concurrent.futures import Future, ThreadPoolExecutor
from functools import partial
from pathlib import PurePosixPath
from typing import Any, TypeVar

import numpy as np
from aiohttp import web
from pydantic import TypeAdapter

from physics.commands import Refusal
from scenes.classroom.classroom import Classroom
from scenes.classroom.crew import Crew
from scenes.classroom.register import Member
from scenes.common.errors import BadInput, Failure, quoted
from scenes.common.explaining import validated
from scenes.common.folders import attempts_path
from scenes.dictionary.parameters import telemetry_of
from scenes.schema.training import CHANNELS
from scenes.training.attempts import read_attempts, spreadsheet_of
from viewer.web import media
from viewer.web.crew_feed import CrewFeed
from viewer.web.feeds import as_json
from viewer.web.guards import MOST_MESSAGE_BYTES, Guards, refusal, secure
from viewer.web.instructor_actions import INSTRUCTOR_ACTIONS
from viewer.web.instructor_feed import InstructorFeed
from viewer.web.seat_actions import JOINS, SEAT_ACTIONS

PAGES = {"/": "console.html", "/instructor": "instructor.html", "/projector": "projector.html", "/codes": "codes.html"}
MOST_PAGES, MOST_COLUMNS, PICTURES_KEPT = 3, 48, 240  # the first is for one seat
VALUES_A_REQUEST, DOWNLOAD_REQUESTS = 10_000, 10  # what a large answer counts as, against a seat's rate
Handler = Callable[[web.Request], Awaitable[web.StreamResponse]]
Projector = Callable[[], Future[bytes]]  # the next picture for it, as a JPEG
Result = TypeVar("Result")


def joining_address(address: str, crew: Crew) -> str:
    """A browser sends nothing that follows the #, so the code is in no log."""
    return f"{address}#{crew.entry.code}"


def _who(crew: Crew, member: Member) -> dict[str, Any]:
    return {"name": member.name, "crew": crew.number, "code": crew.entry.code}


def _json(value: Any) -> web.Response:
    return web.Response(body=as_json(value), content_type="application/json")


def _download(name: str, data: bytes) -> web.Response:
    return web.Response(body=data, headers={"Content-Disposition": f'attachment; filename="{name}"'})


async def _read(request: web.Request, kinds: TypeAdapter[Result]) -> Result:
    try:
        body = await request.read()
    except web.HTTPRequestEntityTooLarge:
        raise refusal(
            web.HTTPRequestEntityTooLarge,
            f"a message has at most {MOST_MESSAGE_BYTES} bytes",
            max_size=MOST_MESSAGE_BYTES,
            actual_size=request.content_length or 0,
        ) from None
    return validated(lambda: kinds.validate_json(body))


class Routes:
    def __init__(self, classroom: Classroom, host: str, addresses: Sequence[str], projector: Projector | None) -> None:
        """With no projector, the window is one."""
        self._classroom, self._addresses, self._projector = classroom, addresses, projector
        self._guards, self.crew_feeds = Guards(classroom, host), [CrewFeed(each) for each in classroom.crews]
        self.instructor_feed = InstructorFeed(classroom, self.crew_feeds, projector is None)
        self._darkroom = ThreadPoolExecutor(1, "pictures")  # one at a time, so that the flights keep a core
        self._pictures: dict[tuple[str, int, str], Future[bytes | None]] = {}

    def application(self) -> web.Application:
        application = web.Application(
            client_max_size=MOST_MESSAGE_BYTES, middlewares=[web.middleware(partial(self._guarded))]
        )
        application.on_response_prepare.append(secure)
        application.add_routes(
            [
                *(web.get(path, partial(self._file, name)) for path, name in PAGES.items()),
                *(web.get(f"/static/{name}", partial(self._file, name)) for name in media.public_files()),
                web.post("/api/join", self._join),
                web.get("/api/seat", self._seat),
                web.get("/api/telemetry", self._telemetry),
                web.get("/api/watch", self._watch),
                web.post("/api/act", self._act),
                web.get("/api/frames", self._frames),
                web.get(r"/api/pictures/{number:[0-9]{1,9}}/{channel}", self._picture),
                web.get("/api/{file:debrief|recording}", self._own_file),
                web.get("/api/instructor/seat", self._instructors_seat),
                web.get("/api/instructor/watch", self._watch_all),
                web.post("/api/instructor/act", self._instruct),
                web.get("/api/instructor/attempts", self._attempts),
                web.get("/api/instructor/projector", self._projected),
                web.get(r"/api/instructor/crews/{crew:[0-9]{1,3}}/code/{address:[0-9]{1,3}}", self._code),
                web.get(r"/api/instructor/crews/{crew:[0-9]{1,3}}/{file:debrief|recording}", self._any_file),
            ]
        )
        return application

    def close(self) -> None:
        self._darkroom.shutdown(cancel_futures=True)

    async def _guarded(self, request: web.Request, handler: Handler) -> web.StreamResponse:
        await self._guards.admit(request)
        if request.path.startswith("/api/instructor"):
            self._guards.require_instructor(request)
        try:
            return await handler(request)
        except Refusal as error:
            raise refusal(web.HTTPConflict, str(error)) from None
        except BadInput as error:
            raise refusal(web.HTTPBadRequest, str(error)) from None
        except (Failure, OSError) as error:
            raise refusal(web.HTTPServiceUnavailable, getattr(error, "strerror", None) or str(error)) from None

    # For anyone.

    async def _file(self, name: str, _: web.Request) -> web.Response:
        return web.Response(body=media.public_files()[name], content_type=media.TYPES[PurePosixPath(name).suffix])

    async def _join(self, request: web.Request) -> web.Response:
        wanted = await _read(request, JOINS)
        crew = await self._guards.crew_with(request, wanted.code)
        here = self._feed_of(crew).watchers.values()
        member = crew.join(wanted.name, wanted.roles, lambda each: each.token in here)
        return _json(_who(crew, member) | {"token": member.token})

    # For a seat. Its token alone says which crew, so no request can name another.

    def _feed_of(self, crew: Crew) -> CrewFeed:
        return self.crew_feeds[crew.number - 1]

    async def _seat(self, request: web.Request) -> web.Response:
        crew, member, _ = self._guards.seated(request)
        return _json(_who(crew, member))

    async def _telemetry(self, request: web.Request) -> web.Response:
        """The last live frame, for a crew's own programs. These may give the crew's code, and take no seat."""
        code = request.query.get("code")
        crew = await self._guards.crew_with(request, code) if code else self._guards.seated(request).crew
        ground, t_s = (seat := crew.seat).heard
        values: dict[str, str | float] = {}
        if sample := ground.sample:
            for each in telemetry_of(seat.units):
                values[each.name] = each.state_in(sample) if each.states else each.value_in(sample)
        return _json({"t_s": t_s, "is_fresh": ground.has_signal(t_s), "values": values})

    async def _watch(self, request: web.Request) -> web.StreamResponse:
        seated = self._guards.seated(request)
        feed = self._feed_of(seated.crew)
        if list(feed.watchers.values()).count(seated.token) >= MOST_PAGES:
            raise refusal(web.HTTPTooManyRequests, f"a seat has at most {MOST_PAGES} pages open")
        self._guards.charge(request, DOWNLOAD_REQUESTS / 2)
        return await feed.watch(request, seated.token, lambda: seated.is_current)

    async def _act(self, request: web.Request) -> web.Response:
        self._guards.seated(request)
        action = await _read(request, SEAT_ACTIONS)
        crew, member, _ = self._guards.seated(request)  # again, since it may have been removed while it spoke
        try:
            return _json(await action.apply(crew, member))
        finally:
            self._feed_of(crew).hurry()

    async def _frames(self, request: web.Request) -> web.Response:
        """The time and these parameters of each frame that arrived after a time, with the time to ask from next."""
        crew, names = self._guards.seated(request).crew, request.query.get("names", "").split(",")
        flight, seat = crew.entry.flight, crew.seat
        places = {each.name: each.index for each in telemetry_of(seat.units)}
        if unknown := [each for each in names if each not in places]:
            raise BadInput(f"{quoted(unknown[0])} is not in the telemetry")
        if len(names) > MOST_COLUMNS:
            raise BadInput(f"ask for at most {MOST_COLUMNS} parameters at once")
        try:
            after_s = float(request.query.get("after_s", -1))
        except ValueError:
            raise BadInput("after_s must be a number") from None
        rows = seat.arrivals(after_s, math.inf)
        self._guards.charge(request, len(rows) * len(names) / VALUES_A_REQUEST)
        columns = np.ascontiguousarray(rows[:, [places[each] for each in names]].T, np.float32)
        until_s = float(rows[-1, -1]) if len(rows) else after_s
        return _json({"flight": flight, "t_s": rows[:, 0].copy(), "columns": columns, "until_s": until_s})

    async def _picture(self, request: web.Request) -> web.Response:
        flight = self._guards.seated(request).crew.flight
        number, channel = int(request.match_info["number"]), request.match_info["channel"]
        if channel not in CHANNELS or not 0 < number <= flight.seat.heard[0].pictures:
            raise refusal(web.HTTPNotFound, "no such picture has reached the ground")
        if (key := (flight.recording.name, number, channel)) not in self._pictures:
            self._guards.charge(request, 1)
            self._pictures[key] = self._darkroom.submit(media.picture_of, flight.seat, number, channel)
        developing = self._pictures[key]
        while len(self._pictures) > PICTURES_KEPT:
            del self._pictures[next(iter(self._pictures))]
        return web.Response(body=await asyncio.shield(asyncio.wrap_future(developing)), content_type="image/jpeg")

    async def _own_file(self, request: web.Request) -> web.Response:
        crew = self._guards.seated(request).crew
        if crew.flight.outcome is None:
            raise refusal(web.HTTPForbidden, "it holds the truth, so it must wait until the flight is over")
        self._guards.charge(request, DOWNLOAD_REQUESTS)
        return await self._file_of(crew, request.match_info["file"])

    async def _file_of(self, crew: Crew, kind: str) -> web.Response:
        flight = crew.flight
        if kind == "recording":
            return _download(flight.recording.name, await asyncio.to_thread(media.recording_of, flight))
        if flight.outcome is None:
            raise Refusal("the debrief comes when the flight is over")
        return _download(flight.page.name, await asyncio.to_thread(flight.page.read_bytes))

    # For the instructor, whose secret has been checked by now.

    async def _instructors_seat(self, _: web.Request) -> web.Response:
        return _json({"codes": [each.entry.code for each in self._classroom.crews], "addresses": self._addresses})

    async def _watch_all(self, request: web.Request) -> web.StreamResponse:
        return await self.instructor_feed.watch(request, None, lambda: True)

    async def _instruct(self, request: web.Request) -> web.Response:
        await asyncio.to_thread((await _read(request, INSTRUCTOR_ACTIONS)).apply, self._classroom)
        for feed in (self.instructor_feed, *self.crew_feeds):
            feed.hurry()
        return _json({})

    async def _attempts(self, _: web.Request) -> web.Response:
        return _download("attempts.csv", spreadsheet_of(await asyncio.to_thread(read_attempts, attempts_path())))

    async def _projected(self, _: web.Request) -> web.Response:
        if self._projector is None:
            raise Refusal("this class was started from the window, which shows the 3D view itself")
        return web.Response(
            body=await asyncio.shield(asyncio.wrap_future(self._projector())), content_type="image/jpeg"
        )

    def _crew_named(self, request: web.Request) -> Crew:
        if not 0 < (number := int(request.match_info["crew"])) <= len(self._classroom.crews):
            raise refusal(web.HTTPNotFound, f"there is no crew {number}")
        return self._classroom.crews[number - 1]

    async def _code(self, request: web.Request) -> web.Response:
        address = self._addresses[int(request.match_info["address"]) % len(self._addresses)]
        return web.Response(
            body=media.code_picture(joining_address(address, self._crew_named(request))), content_type="image/png"
        )

    async def _any_file(self, request: web.Request) -> web.Response:
        return await self._file_of(self._crew_named(request), request.match_info["file"])
