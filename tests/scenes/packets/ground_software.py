"""A team's ground software, made of other people's libraries: `spacepackets` and `space_packet_parser`."""

import io
import socket
import struct
import time
import warnings

from space_packet_parser import XtcePacketDefinition
from spacepackets.ecss import PusTc, PusTm

from scenes.packets.xtce import xtce_of

APID, TIME_BYTES = 100, 6


def telecommand(service, subtype, data=b"", count=0, **options):
    options = {"apid": APID, "source_id": 7} | options
    return bytes(PusTc(service=service, message_subtype=subtype, app_data=data, seq_count=count, **options).pack())


def kind(packet):
    return packet["service"], packet["subtype"]


class GroundSoftware:
    def __init__(self, port, scene):
        self.socket, self.packets, self._unread = socket.create_connection(("127.0.0.1", port)), [], b""
        self.definition, self._count = XtcePacketDefinition.from_xtce(io.StringIO(xtce_of(scene).partition("\n")[2])), 0

    def number_of(self, parameter, label):
        return next(
            int(value)
            for value, each in self.definition.parameters[parameter].parameter_type.enumeration.items()
            if each == label
        )

    def send(self, service, subtype, data=b""):
        self._count += 1
        self.socket.sendall(telecommand(service, subtype, data, self._count))
        return self._count

    def listen(self, seconds):
        """Every packet must pass one library's CRC, and be decoded to its last bit by the other."""
        self.socket.settimeout(seconds)
        try:
            self._unread += self.socket.recv(1 << 16)
        except TimeoutError:
            return
        while len(self._unread) >= 6 and len(self._unread) >= (
            length := 7 + struct.unpack_from(">H", self._unread, 4)[0]
        ):
            packet, self._unread = self._unread[:length], self._unread[length:]
            assert PusTm.unpack(packet, TIME_BYTES).apid == APID
            with warnings.catch_warnings(action="error"):
                self.packets.append(self.definition.parse_bytes(packet))

    def wait_for(self, condition):
        deadline = time.monotonic() + 60
        while not (found := next(filter(condition, self.packets), None)):
            assert time.monotonic() < deadline, [kind(each) for each in self.packets[-20:]]
            self.listen(0.05)
        return found

    def reports(self, count):
        """On one command, up to the last."""
        self.wait_for(lambda each: each.get("request_count") == count and kind(each) != (1, 1))
        return [each for each in self.packets if each.get("request_count") == count]
