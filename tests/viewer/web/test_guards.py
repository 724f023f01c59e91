"""Who gets in. Every refusal that `docs/classroom.md` promises is shown here, on loopback."""

import asyncio
import json
import re
import socket
from contextlib import ExitStack
from types import SimpleNamespace

import aiohttp
import numpy as np
import psutil
import pytest

from scenes.classroom.roles import ROLES
from scenes.common.networks import addresses_of
from scenes.dictionary.parameters import PARAMETERS
from tests.helpers import until
from tests.scenes.link.linked import LIMITED
from viewer.web import feeds, guards
from viewer.web.guards import Guards
from viewer.web.routes import MOST_PAGES, Routes
from viewer.web.throttles import Rate, Throttle

FILLED = {"{number}": "1", "{channel}": "visible", "{crew}": "1", "{address}": "0", "{file}": "recording"}
TRUTH = [name for name, each in PARAMETERS.items() if each.is_truth]


def api_routes(served):
    """All of them, so that a new one cannot be left unguarded."""
    for route in Routes(served.classroom, "127.0.0.1", [], None).application().router.routes():
        path = re.sub(r"{\w+}", lambda match: FILLED[match[0]], route.resource.canonical)
        if path.startswith("/api") and path != "/api/join" and route.method != "HEAD":
            yield path, {"do": "freeze"} if route.method == "POST" else None


def test_it_listens_on_loopback_alone(serve):
    port = serve().place[1]
    assert {each.laddr.ip for each in psutil.Process().net_connections() if each.laddr.port == port} == {"127.0.0.1"}


def test_nothing_is_given_without_a_seat_and_a_seat_is_no_instructor(serve):
    token, routes = (served := serve()).join(), list(api_routes(served))
    assert len(routes) >= 14 and ("/api/telemetry", None) in routes
    for path, body in routes:
        assert served.ask(path, body).status == 401, path
        for wrong in ("x" * 32, "é", served.codes[0], *([token] * ("instructor" in path))):
            assert served.ask(path, body, wrong).status in (401, 403), path
    assert served.ask("/api/instructor/seat", token=served.secret).status == 200 and len(served.secret) >= 32
    assert served.ask("/api/join", {"code": served.secret, "name": "B"}).status == 403
    assert not served.classroom.crews[0].seat.is_frozen
    for path in (
        "/static/../hosting.py",
        "/static/%2e%2e/hosting.py",
        "/class.json",
        "//api/instructor/seat",
        "/%61pi/instructor/seat",
    ):
        assert served.ask(path, token=token).status in (403, 404), path


@pytest.mark.parametrize("by_joining", [True, False])
def test_guesses_at_a_code_are_limited_and_shut_out_only_the_guesser(serve, by_joining):
    token = (served := serve()).join()

    def guess(code, source="127.0.0.1"):
        return served.ask(
            *(("/api/join", {"code": code, "name": "B"}) if by_joining else (f"/api/telemetry?code={code}",)),
            source=source,
        )

    statuses = [guess(f"WRONG{each}").status for each in range(14)]
    assert statuses[:10] == [403] * 10 and statuses[-1] == 429
    while (refused := guess("WRONG")).status == 403:
        pass
    assert "too many wrong codes" in refused.json["error"] and int(refused.headers["Retry-After"]) > 0
    assert served.ask("/api/telemetry", token=token).status == guess(served.codes[0], "127.0.0.2").status == 200


def test_a_throttle_keeps_its_rate_and_forgets_those_who_have_stopped():
    now = SimpleNamespace(s=0.0)
    throttle, allowed = Throttle(Rate(per_s=2, burst=5), lambda: now.s), 0
    for now.s in np.arange(0, 100, 0.01):
        if not throttle.wait_s("busy"):
            throttle.spend("busy")
            allowed += 1
        throttle.spend(f"once at {now.s}")
    assert allowed in (204, 205) and len(throttle._full_at_s) <= 1000


def test_another_sites_name_or_page_is_refused(serve):
    token, port = (served := serve()).join(), served.place[1]
    for host in ("rebound.example", f"rebound.example:{port}", f"127.0.0.1.example:{port}", "192.0.2.1", ""):
        assert (
            served.ask("/", headers={"Host": host}).status
            == served.ask("/api/seat", None, token, {"Host": host}).status
            == 403
        )
    for origin in ("http://other.example", "null", f"http://127.0.0.1:{port + 1}", f"https://127.0.0.1:{port}"):
        assert served.ask("/api/act", {"do": "leave"}, token, {"Origin": origin}).status == 403
    assert (
        served.ask("/api/seat", None, token, {"Host": f"localhost:{port}", "Origin": f"http://localhost:{port}"}).status
        == 200
    )

    async def watch_from_elsewhere():
        async with aiohttp.ClientSession() as session:
            await served.socket(session, token, origin="http://other.example")

    with pytest.raises(aiohttp.WSServerHandshakeError, match="403"):
        asyncio.run(watch_from_elsewhere())
    policy = served.ask("/").headers["Content-Security-Policy"]
    assert "default-src 'self'" in policy and "frame-ancestors 'none'" in policy and "unsafe" not in policy


def test_open_to_a_network_it_answers_to_addresses_and_its_own_name(monkeypatch):
    def card(address):
        return [SimpleNamespace(family=socket.AF_INET, address=address)]

    guard = Guards(None, "0.0.0.0")
    assert all(map(guard.answers_to, ("192.168.1.5:8765", "[fe80::1]:8765", socket.gethostname())))
    assert not guard.answers_to("rebound.example:8765")
    cards = {
        "lo": card("127.0.0.1"),
        "docker": card("172.17.0.1"),
        "cable": card("10.0.0.9"),
        "wifi": card("192.168.1.5"),
    }
    monkeypatch.setattr(psutil, "net_if_addrs", lambda: cards)
    monkeypatch.setattr(psutil, "net_if_stats", lambda: {name: SimpleNamespace(isup=name != "cable") for name in cards})
    assert addresses_of("0.0.0.0") == ["192.168.1.5", "172.17.0.1"]


def test_a_seat_is_never_told_the_truth(serve):
    """Two crews with one seed are told exactly the same, although one of them has been broken out of contact."""
    classes = [serve("drill-first-pass", crews=2) for _ in range(2)]
    tokens, told = [each.join() for each in classes], []
    for served, token, faults in zip(classes, tokens, (["Seize"], []), strict=True):
        room = served.classroom.crews[0].flight.room
        room.pause(True)
        room.skip_to(1000)
        for fault in faults:
            served.instruct("inject", crew=1, unit="wheel1", fault=fault)
            served.instruct("inject", crew=1, unit="computer", fault="Upset")
        room.skip_to(2000)
        room.catch_up()
        answers = [
            served.ask(path, token=token).json for path in ("/api/telemetry", "/api/frames?names=mode,wheel1_status")
        ]
        told.append([served.watch(token) | {"pulse": 0}, *answers])
    assert told[0] == told[1] and told[0][0]["clock"]["t_s"] == 2000 and len(told[0][2]["t_s"]) > 300
    broken, sound = (each.watch(each.secret, path="api/instructor/watch")["crew 1"] for each in classes)
    assert "wheel 1: seize" in broken["truth"][1] and broken["glance"] != sound["glance"]


def test_a_seat_cannot_ask_for_the_truth_or_a_fault_even_in_a_free_flight(serve):
    token = (served := serve("etna-pass", "seed=987654")).join()
    served.instruct("inject", unit="wheel2", fault="Seize")
    until(lambda: served.ask("/api/telemetry", token=token).json["values"])
    sections, values = served.watch(token), served.ask("/api/telemetry", token=token).json["values"]
    assert "battery_percent" in values and not {
        *values,
        *(each["name"] for each in sections["flight"]["parameters"]),
    } & set(TRUTH)
    assert not re.search("seize|987654|Fault:", json.dumps(sections), re.IGNORECASE)
    assert served.ask("/api/frames?names=mode,pointing_error_deg", token=token).refusal == (
        400,
        "'pointing_error_deg' is not in the telemetry",
    )
    assert [
        served.ask(f"/api/{each}", token=token).status for each in ("recording", "debrief", "pictures/1/visible")
    ] == [403, 403, 404]
    for command, arguments in (
        ("fail_wheel", {"wheel": 1}),
        ("restore_wheel", {"wheel": 2}),
        ("set_estimator", {"estimator": "ideal"}),
    ):
        assert served.send(token, command, **arguments).refusal == (409, "only the instructor can do that")
    assert served.send(token, "schedule", execute_at_s=99, order={"command": "upset"}).status == 400
    assert served.ask("/api/act", {"do": "inject", "unit": "wheel1", "fault": "Seize"}, token).status == 400


def test_a_seat_gets_nothing_of_another_crew(serve):
    served = serve(crews=2)
    ours, theirs = served.join("Us"), served.join("Them", crew=2)
    served.instruct("thaw")
    assert served.send(theirs, "log", text="Their remark").status == 200
    assert "Their remark" in json.dumps(served.watch(theirs))
    assert not re.search(
        f"Them|Their remark|{served.codes[1]}|{theirs}|{served.secret}", json.dumps(served.watch(ours))
    )
    assert served.ask("/api/seat?crew=2", token=ours).json["crew"] == 1
    assert served.ask("/api/act", {"do": "pause", "crew": 2}, ours).status == 400


def test_a_role_is_needed_and_a_freeze_cannot_be_undone(serve):
    served = serve()
    director, pilot = served.join("A", ["director"]), served.join("B", ["attitude"])
    assert served.send(director, "set_mode", mode="sun").refusal == (409, "that is for the attitude seat")
    assert served.ask("/api/act", {"do": "skip"}, pilot).refusal == (409, "that is for the director seat")
    assert served.ask("/api/act", {"do": "role", "role": "attitude", "is_held": True}, director).refusal == (
        409,
        "B has the attitude seat",
    )
    served.instruct("freeze")
    for reply in (served.ask("/api/act", {"do": "fly"}, director), served.send(pilot, "set_mode", mode="sun")):
        assert reply.refusal == (409, "the instructor has frozen the flight")
    served.instruct("remove", crew=1, name="b")
    assert served.ask("/api/seat", token=pilot).status == 401


def test_a_name_gets_its_seat_back_only_once_its_browser_has_gone(serve):
    first = (served := serve()).join("Zoë", ["power"])
    again = {"code": served.codes[0], "name": "ZOË"}

    async def while_it_is_open():
        async with aiohttp.ClientSession() as session, served.socket(session, first) as page:
            await page.receive_json()
            return served.ask("/api/join", again)

    assert asyncio.run(while_it_is_open()).refusal == (409, "Zoë is here already: choose another name")
    second = until(lambda: served.ask("/api/join", again).json.get("token"))
    assert served.send(second, "shed_load").status == 200 and served.send(first, "shed_load").status == 401


def test_a_message_that_is_too_large_or_makes_no_sense_is_refused_with_its_cause(serve, caplog):
    token = (served := serve()).join()
    assert served.send(token, "log", text="x" * 5000).refusal == (413, "a message has at most 4096 bytes")
    for body, cause in (
        (b"\xff\xfe", "JSON"),
        (b"[" * 3000, "JSON"),
        (b'{"do": "send", "order": {"command": "log", "text": "\\ud800"}}', "JSON"),
        (b'{"do": "fly", "warp": NaN}', "finite"),
        ({"do": "fly", "warp": 5000}, "at most 100"),
        ({"do": "send", "order": {"command": ["x"]}}, "unknown"),
        ({"do": "send", "order": {"command": "set_mode", "mode": "sunn"}}, "did you mean 'sun'"),
        ({"do": "send", "order": {"command": "uplink_forecast", "latitude_deg": "north"}}, "must be a number"),
        ({"do": "stack", "order": {"command": "unschedule", "entry": 10**20}}, "less than"),
        ({"do": "stack", "order": {"command": "ping"}, "at": "noon"}, "write it like 1:30:00"),
    ):
        status, error = served.ask("/api/act", body, token).refusal
        assert status == 400 and cause in error
    for scene in (__file__, "tour-wheels", "drill-detumble"):
        assert served.ask("/api/instructor/act", {"do": "fly", "scene": scene}, served.secret).status == 409
    with socket.create_connection(served.place) as stranger:
        stranger.sendall(b"\x16\x03\x01 this is not HTTP\r\n\r\n")
        assert b"400" in stranger.recv(100)
    assert not caplog.records and served.send(token, "ping").status == 200


def test_a_noisy_seat_is_slowed_and_its_crewmate_is_not(serve):
    noisy, quiet = (served := serve()).join("A", ["power"]), served.join("B", ["attitude"])
    statuses = [served.ask("/api/seat", token=noisy).status for _ in range(200)]
    assert statuses[:40] == [200] * 40 and 429 in statuses
    assert served.send(quiet, "set_mode", mode="sun").status == 200


def test_one_address_cannot_hold_every_connection(serve, monkeypatch):
    monkeypatch.setattr(guards, "MOST_CONNECTIONS", 10)
    served = serve()
    with ExitStack() as stack:
        idle = [stack.enter_context(socket.create_connection(served.place, 30, ("127.0.0.2", 0))) for _ in range(11)]
        assert idle[-1].recv(1) == b"" and served.ask("/").status == 200


def test_a_seat_has_few_pages_and_a_page_that_talks_is_dropped(serve):
    token = (served := serve()).join()

    async def open_many():
        async with aiohttp.ClientSession() as session, asyncio.timeout(60):
            pages = [await served.socket(session, token) for _ in range(MOST_PAGES)]
            with pytest.raises(aiohttp.WSServerHandshakeError, match="429"):
                await served.socket(session, token)
            for page, text in zip(pages, ("hello", "x" * 100_000), strict=False):
                await page.send_str(text)
                while (await page.receive()).type == aiohttp.WSMsgType.TEXT:
                    pass
            assert "clock" in await pages[-1].receive_json()

    asyncio.run(open_many())


def test_a_page_that_stops_reading_holds_up_nobody_and_is_dropped(serve, monkeypatch):
    """Each renewal is made a megabyte, so that the system's buffers fill at once."""
    put, renewals = feeds.Feed.put, iter(range(10**6))
    monkeypatch.setattr(
        feeds.Feed,
        "put",
        lambda self, name, value: put(self, name, f"{next(renewals):1000000}" if name == "pose" else value),
    )
    monkeypatch.setattr(feeds, "RENEW_S", 0.02)
    monkeypatch.setattr(feeds, "STUCK_S", 1.0)
    served = serve("etna-pass", *LIMITED)
    slow, quick = served.join("Slow", []), served.join("Quick", ROLES)
    with socket.create_connection(served.place) as stuck:
        headers = (
            "Host: 127.0.0.1",
            "Connection: Upgrade",
            "Upgrade: websocket",
            "Sec-WebSocket-Version: 13",
            f"Sec-WebSocket-Key: {'A' * 22}==",
        )
        stuck.sendall(
            "\r\n".join(
                ["GET /api/watch HTTP/1.1", *headers, f"Sec-WebSocket-Protocol: ashwatch, {slow}", "", ""]
            ).encode()
        )
        assert b"101" in stuck.recv(20)
        seen_while_stuck = set()

        def is_dropped(sections):
            seen_while_stuck.add(sections["pose"].strip())
            return not sections["members"][0]["is_here"]

        served.watch(quick, is_dropped)
    assert len(seen_while_stuck) > 8
