"""Clients of a class, with no browser."""

import asyncio
import json
from http.client import HTTPConnection
from typing import NamedTuple
from urllib.parse import urlsplit

import aiohttp

from scenes.classroom.roles import ROLES


class Reply(NamedTuple):
    status: int
    body: bytes
    headers: dict

    @property
    def json(self):
        return json.loads(self.body)

    @property
    def refusal(self):
        return self.status, self.json["error"]


class Served(NamedTuple):
    address: str
    secret: str
    codes: list
    classroom: object = None

    @property
    def place(self):
        return urlsplit(self.address).hostname, urlsplit(self.address).port

    def ask(self, path, body=None, token=None, headers=(), source="127.0.0.1"):
        connection = HTTPConnection(*self.place, timeout=60, source_address=(source, 0))
        data = json.dumps(body) if isinstance(body, dict) else body
        try:
            connection.request(
                "GET" if body is None else "POST",
                path,
                data,
                dict(headers) | ({"Authorization": f"Bearer {token}"} if token else {}),
            )
            response = connection.getresponse()
            return Reply(response.status, response.read(), dict(response.headers))
        finally:
            connection.close()

    def join(self, name="A", roles=tuple(ROLES), crew=1):
        return self.ask("/api/join", {"code": self.codes[crew - 1], "name": name, "roles": list(roles)}).json["token"]

    def send(self, token, command, **arguments):
        return self.ask("/api/act", {"do": "send", "order": {"command": command, **arguments}}, token)

    def instruct(self, do, **keys):
        reply = self.ask("/api/instructor/act", {"do": do, **keys}, self.secret)
        assert reply.status == 200, reply.body

    def socket(self, session, token, path="api/watch", **options):
        return session.ws_connect(self.address + path, protocols=["ashwatch", token], **options)

    def watch(self, token, until=bool, path="api/watch"):
        """The sections of the feed, once they meet the condition."""

        async def watched():
            sections = {}
            async with (
                aiohttp.ClientSession() as session,
                self.socket(session, token, path) as socket,
                asyncio.timeout(60),
            ):
                while not (sections and until(sections)):
                    sections |= await socket.receive_json()
            return sections

        return asyncio.run(watched())
