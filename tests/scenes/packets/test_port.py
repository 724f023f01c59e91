"""The packet port, against the Etna pass. With a limited link, Svalbard sees it until 123 s and Turin from 180 s."""

import socket
import struct
import time
from contextlib import ExitStack, closing, suppress
from datetime import UTC, datetime

import pytest
from spacepackets.ecss import RequestId
from spacepackets.ecss.pus_1_verification import ManagedParamsVerification, Service1Tm
from spacepackets.ecss.tc import PusTc
from spacepackets.ecss.tm import ManagedParams

from scenes import BadInput
from scenes.dictionary.parameters import PARAMETERS
from scenes.flying.control_room import ControlRoom
from scenes.loading.loader import Options, load
from scenes.packets import port as packet_port
from scenes.packets.gateway import Wording
from scenes.packets.port import Ports, opened_port
from tests.helpers import until
from tests.scenes.link.linked import LIMITED
from tests.scenes.packets.ground_software import TIME_BYTES, GroundSoftware, kind, telecommand
from tests.test_docs import blocks
from viewer.common.sentences import order_text, sentence

PING, SET_MODE, RESET, ARM, SCHEDULE = (17, 1), (128, 1), (128, 15), (128, 14), (11, 4)
OPEN, WORDING = LIMITED[1:], Wording(sentence, order_text)


@pytest.fixture
def connect():
    def connected(*settings, scene="etna-pass", warp=10, playback=None):
        room = stack.enter_context(closing(ControlRoom(load(scene, Options(settings=settings)), None, is_remote=True)))
        port, ports = stack.enter_context(opened_port(room.loaded.scene, Ports(0, playback), WORDING))
        port.follow(lambda: room.remote_seat)
        clients = [GroundSoftware(each, room.loaded.scene) for each in ports[:2] if each]
        for each in clients:
            stack.callback(each.socket.close)
        room.seat.set_warp(warp)
        room.start()
        clients[0].wait_for(lambda each: kind(each) == (3, 25))
        return room, *clients

    with ExitStack() as stack:
        yield connected


@pytest.mark.parametrize("settings", [OPEN, LIMITED], ids=["always in contact", "limited"])
def test_a_ping_is_answered_and_a_mode_change_is_verified(connect, settings):
    room, ground = connect(*settings)
    ground.reports(ground.send(*PING))
    assert [kind(each) for each in ground.packets if each["service"] in (1, 17)] == [(1, 1), (17, 2), (1, 7)]

    command = PusTc(
        service=128,
        message_subtype=1,
        apid=100,
        seq_count=9000,
        source_id=7,
        app_data=bytes([ground.number_of("mode", "sun")]),
    )
    ground.socket.sendall(command.pack())
    reports = [
        Service1Tm.unpack(bytes(each.binary_data), ManagedParams(TIME_BYTES), ManagedParamsVerification())
        for each in ground.reports(9000)
    ]
    assert [(each.message_subtype, each.tc_req_id) for each in reports] == [
        (1, RequestId.from_pus_tc(command)),
        (7, RequestId.from_pus_tc(command)),
    ]
    assert {each["destination"] for each in ground.reports(9000)} == {7}
    assert ground.wait_for(lambda each: each.get("event_id") == "mode_changed")["event_text"] == "Mode is now sun"
    assert ground.wait_for(lambda each: each.get("mode") == "sun")["structure"] == "live"
    assert [each["SRC_SEQ_CTR"] - ground.packets[0]["SRC_SEQ_CTR"] for each in ground.packets] == list(
        range(len(ground.packets))
    )
    assert [each["by"] for each in room.seat.latest.events if each["name"] == "set_mode"] == ["the ground software"]


@pytest.mark.parametrize("scene", ["etna-pass", "asteria", "csswe", "ash-search"])
def test_housekeeping_is_all_of_the_telemetry_at_its_own_time_and_none_of_the_truth(connect, scene):
    room, ground = connect(scene=scene, warp=50)
    packet = ground.wait_for(lambda each: each.get("t_s", 0) >= 3)
    frame = next(each for each in room.remote_seat.arrivals(0, 1e9) if each[0] == packet["t_s"])
    named = [PARAMETERS[each] for each in packet if each in PARAMETERS]
    assert len(named) > 110 and not any(each.is_truth for each in named)
    for each in named:
        assert packet[each.name] == (
            each.states[int(frame[each.index])] if each.states else pytest.approx(frame[each.index], 1e-7, 1e-30)
        )
    stamp = datetime.fromtimestamp(packet["time_s"] + packet["time_fraction"] / 65536, UTC)
    assert (stamp - room.loaded.scene.time.start_utc).total_seconds() == pytest.approx(packet["t_s"], abs=1e-4)


@pytest.mark.parametrize("settings", [OPEN, LIMITED], ids=["always in contact", "limited"])
def test_the_schedule_is_filled_listed_and_emptied(connect, settings):
    room, ground = connect(*settings)
    sun, idle = (bytes([128, 1, ground.number_of("mode", each)]) for each in ("sun", "idle"))
    due_s = room.seat.latest.t_s // 1 + 12
    for at_s, order in ((due_s, sun), (5000, idle)):
        assert [kind(each) for each in ground.reports(ground.send(*SCHEDULE, struct.pack(">d", at_s) + order))] == [
            (1, 1),
            (1, 7),
        ]
    assert ground.wait_for(lambda each: each.get("event_id") == "command_done")["event_text"] == "Done: set mode: sun"
    ground.wait_for(lambda each: each.get("mode") == "sun")
    assert min(each["t_s"] for each in ground.packets if each.get("mode") == "sun") in (due_s, due_s + 1, due_s + 2)

    def listed():
        ground.packets.clear()
        ground.reports(ground.send(11, 17))
        return [
            (each["schedule_count"], each["schedule_entry"], each["schedule_order"])
            for each in ground.packets
            if kind(each) == (11, 13)
        ]

    assert listed() == [(1, 2, "set mode: idle")]
    assert kind(ground.reports(ground.send(11, 5, struct.pack(">I", 2)))[-1]) == (1, 7)
    assert listed() == [(0, 0, "")]
    failure = ground.reports(ground.send(11, 5, struct.pack(">I", 2)))[-1]
    assert kind(failure) == (1, 8) and failure["failure_text"] == "no stored command has the entry 2"


def test_what_is_sent_before_the_flight_is_ready_is_answered_when_it_is():
    room = ControlRoom(load("etna-pass", Options(settings=LIMITED)), None, is_remote=True)
    with closing(room), opened_port(room.loaded.scene, Ports(0), WORDING) as (port, ports):
        ground = GroundSoftware(ports.packets, room.loaded.scene)
        with closing(ground.socket):
            unknown, ping = ground.send(99, 1), ground.send(*PING)
            ground.listen(0.1)
            port.follow(lambda: room.remote_seat)
            ground.listen(0.1)
            room.start()
            assert [kind(ground.reports(each)[-1]) for each in (unknown, ping)] == [(1, 2), (1, 7)]


def test_the_manuals_client_changes_the_mode(connect, capsys):
    room, ground = connect(*OPEN)
    [program] = blocks("ground-software.md", "python")
    exec(program.replace("10025", str(ground.socket.getpeername()[1])), {})
    assert (
        capsys.readouterr().out.endswith("(1, 7)\n") and PARAMETERS["mode"].state_in(room.seat.latest.sample) == "sun"
    )


def test_a_hazardous_command_needs_arming(connect):
    _, ground = connect(*LIMITED)
    [refusal] = ground.reports(ground.send(*RESET))
    assert kind(refusal) == (1, 2) and "was not armed" in refusal["failure_text"]
    ground.send(*ARM, bytes([2]))
    assert [kind(each) for each in ground.reports(ground.send(*RESET))] == [(1, 1), (1, 7)]
    assert kind(ground.wait_for(lambda each: each.get("event_id") == "computer_restarted"))[0] == 5


@pytest.mark.parametrize("has_second_port", [False, True])
def test_between_contacts_it_is_silent_and_the_recorder_then_fills_the_gap(connect, has_second_port):
    room, ground, *archive = connect(*LIMITED, warp=200, playback=0 if has_second_port else None)
    room.seat.warp_until(130)
    until(lambda: room.seat.latest.t_s >= 130)
    ground.wait_for(lambda each: each.get("t_s", 0) > 115)
    time.sleep(0.1)
    ground.listen(0.1)
    heard, unheard = len(ground.packets), ground.send(*SET_MODE, bytes([ground.number_of("mode", "sun")]))
    ground.socket.sendall(telecommand(*PING)[:-1] + b"?")
    until(lambda: any("no contact" in each.get("refused", "") for each in room.seat.latest.events))
    ground.listen(0.2)
    assert len(ground.packets) == heard

    room.seat.set_warp(100)
    old = (archive or [ground])[0]
    old.wait_for(lambda each: each.get("t_s") == 170)
    assert {each["t_s"] for each in old.packets if each.get("structure") == "played_back"} >= {130, 140, 150, 160, 170}
    assert ground.wait_for(lambda each: each.get("t_s", 0) > 200)["mode"] == "nadir"
    assert any(each.get("structure") == "played_back" for each in ground.packets) != has_second_port
    assert unheard not in [each.get("request_count") for each in ground.packets]


def damaged(packet, place, bits=0x10):
    return packet[:place] + bytes([packet[place] ^ bits]) + packet[place + 1 :]


def test_each_damaged_packet_gets_a_failure_report_and_the_flight_goes_on(connect, monkeypatch):
    monkeypatch.setattr(packet_port, "CUT_SHORT_S", 0.1)
    room, ground = connect(*OPEN)
    ideal, order = bytes([0]), struct.pack(">d", 5000) + bytes(SET_MODE) + bytes([1])
    cases = [
        (lambda count: damaged(telecommand(*PING, count=count), 12), "bad_crc"),
        (lambda count: damaged(telecommand(*SCHEDULE, order, count), 13), "bad_crc"),
        (lambda count: damaged(telecommand(*PING, count=count), 4), "bad_length"),
        (lambda count: damaged(telecommand(*PING, count=count), 5), "bad_length"),
        (lambda count: telecommand(*PING, count=count)[:9], "bad_length"),
        (lambda count: telecommand(*PING, count=count, apid=101), "bad_header"),
        (lambda count: telecommand(*SET_MODE, b"", count), "bad_length"),
        (lambda count: telecommand(99, 1, b"", count), "unknown_command"),
        (lambda count: telecommand(*SET_MODE, bytes([200]), count), "bad_argument"),
        (lambda count: telecommand(128, 5, struct.pack(">d", float("nan")), count), "bad_argument"),
        (lambda count: telecommand(*SCHEDULE, order[:8] + bytes(SCHEDULE) + order, count), "bad_argument"),
        (lambda count: telecommand(128, 16, bytes([5]), count), "refused"),  # a sixth wheel
        (lambda count: telecommand(128, 6, ideal, count), "refused"),  # it would send the truth down
    ]
    for count, (make, code) in enumerate(cases, start=100):
        ground.socket.sendall(make(count))
        assert [(kind(each), each["failure_code"]) for each in ground.reports(count)] == [((1, 2), code)]
        assert kind(ground.reports(ground.send(*PING))[-1]) == (1, 7)
    assert {each.command.command for each in room.remote_seat.heard[0].history.commands} == {"ping"}
    assert room.failure is None


def is_closed(connection):
    connection.settimeout(30)
    deadline = time.monotonic() + 30
    with suppress(ConnectionResetError):
        while connection.recv(1 << 16):
            if time.monotonic() > deadline:
                return False
    return True


def test_a_web_page_cannot_send_commands_and_clients_are_limited(connect):
    room, ground = connect(*OPEN, warp=1)
    address = ground.socket.getpeername()
    with socket.create_connection(address) as page:
        page.sendall(b"POST / HTTP/1.1\r\nContent-Length: 14\r\n\r\n" + telecommand(*SET_MODE, bytes([1])))
        assert is_closed(page)
    with ExitStack() as stack:
        others = [stack.enter_context(socket.create_connection(address)) for _ in range(packet_port.MOST_CLIENTS)]
        assert is_closed(others[-1])
        assert kind(ground.reports(ground.send(*PING))[-1]) == (1, 7)
    assert [each.command.command for each in room.remote_seat.heard[0].history.commands] == ["ping"]


def test_a_client_that_never_reads_is_dropped_and_another_is_still_served(connect, monkeypatch):
    monkeypatch.setattr(packet_port, "MOST_UNREAD_BYTES", 2_000_000)
    room, ground = connect(*OPEN, warp=1)
    with socket.socket() as idle:
        idle.setsockopt(socket.SOL_SOCKET, socket.SO_RCVBUF, 1024)
        idle.connect(ground.socket.getpeername())
        room.seat.set_warp(5000)
        received = 0
        ground.socket.settimeout(60)
        while received < 8_000_000:
            data = ground.socket.recv(1 << 20)
            assert data
            received += len(data)
        assert is_closed(idle)


def test_after_a_rewind_it_goes_on_from_there(connect):
    room, ground = connect(*OPEN, warp=50)
    ground.wait_for(lambda each: each.get("t_s", 0) > 20)
    room.seat.set_warp(5)
    room.seat.jump_to(2).result()
    ground.wait_for(lambda each: each.get("t_s", 99) < 15 and ground.packets.index(each) > 18)
    assert kind(ground.reports(ground.send(*PING))[-1]) == (1, 7)


def test_a_port_in_use_or_a_time_before_the_clock_began_is_refused():
    scene = load("etna-pass", Options()).scene
    with opened_port(scene, Ports(0), WORDING) as (_, ports):
        assert ports.host == "127.0.0.1"
        with pytest.raises(BadInput, match=f"--playback: another program is listening on port {ports.packets}"):
            opened_port(scene, Ports(0, ports.packets), WORDING).__enter__()
    with pytest.raises(BadInput, match="1970"):
        opened_port(
            load("etna-pass", Options(settings=["time.start_utc=1965-01-01T00:00:00Z"])).scene, Ports(0), WORDING
        ).__enter__()
