"""The headers and the CRC of a Space Packet (CCSDS 133.0-B-2) that follows PUS-C (ECSS-E-ST-70-41C)."""

import binascii
import struct
from collections import Counter
from enum import IntEnum
from typing import NamedTuple

APID, PUS_VERSION = 100, 2
TELECOMMAND_BIT, SECONDARY_HEADER_BIT, UNSEGMENTED = 0x1000, 0x0800, 0xC000
APID_MASK, COUNT_MODULUS = 0x07FF, 16384
TELECOMMAND_ID = (TELECOMMAND_BIT | SECONDARY_HEADER_BIT | APID).to_bytes(2)  # how each of ours begins
PRIMARY_HEADER = struct.Struct(">HHH")  # identity, sequence, and the length of the rest less one
TELECOMMAND_HEADER = struct.Struct(">BBBH")  # version and acknowledgements, service, subtype, source
TELEMETRY_HEADER = struct.Struct(">BBBHHIH")  # version, service, subtype, counter, destination, seconds, fraction
CRC_BYTES, REQUEST_ID_BYTES = 2, 4
SHORTEST_TELECOMMAND = PRIMARY_HEADER.size + TELECOMMAND_HEADER.size + CRC_BYTES
LONGEST_TELECOMMAND = 256
FRACTIONS, CLOCK_SPAN_S = 2**16, 2**32  # of the time: 4 bytes of seconds since 1970, and 2 of a second


class FailureCode(IntEnum):
    BAD_CRC = 1
    BAD_LENGTH = 2
    BAD_HEADER = 3
    UNKNOWN_COMMAND = 4
    BAD_ARGUMENT = 5
    REFUSED = 6


class Rejection(Exception):  # noqa: N818
    def __init__(self, code: FailureCode, reason: str) -> None:
        super().__init__(reason)
        self.code = code


class Request(NamedTuple):
    """What a verification report needs, to name the packet that it is about."""

    identity: bytes
    source: int = 0

    @classmethod
    def of(cls, packet: bytes) -> "Request":
        """Even of a damaged one."""
        padded = packet.ljust(SHORTEST_TELECOMMAND, b"\0")
        return cls(padded[:REQUEST_ID_BYTES], TELECOMMAND_HEADER.unpack_from(padded, PRIMARY_HEADER.size)[-1])


class Message(NamedTuple):
    """A telemetry packet, before it has its headers."""

    service: int
    subtype: int
    t_s: float
    data: bytes = b""
    destination: int = 0
    is_played_back: bool = False


def crc_of(data: bytes | bytearray) -> int:
    """Over a packet that ends in its own CRC, this is 0."""
    return binascii.crc_hqx(data, 0xFFFF)


def opened(packet: bytes) -> tuple[int, int, bytes]:
    """The service, subtype and data of a telecommand whose length and CRC are right."""
    identity, sequence, _ = PRIMARY_HEADER.unpack_from(packet)
    version, service, subtype, _ = TELECOMMAND_HEADER.unpack_from(packet, PRIMARY_HEADER.size)
    if identity & APID_MASK != APID:
        raise Rejection(FailureCode.BAD_HEADER, f"its APID is {identity & APID_MASK}, and this spacecraft's is {APID}")
    if not packet.startswith(TELECOMMAND_ID) or sequence & UNSEGMENTED != UNSEGMENTED:
        raise Rejection(FailureCode.BAD_HEADER, "it must be an unsegmented telecommand with a secondary header")
    if version >> 4 != PUS_VERSION:
        raise Rejection(FailureCode.BAD_HEADER, f"its PUS version is {version >> 4}, and PUS-C is {PUS_VERSION}")
    return service, subtype, packet[PRIMARY_HEADER.size + TELECOMMAND_HEADER.size : -CRC_BYTES]


class Packer:
    """Numbers the packets of one stream."""

    def __init__(self) -> None:
        self._sent, self._sent_by_type = 0, Counter[tuple[int, int]]()

    def packed(self, message: Message, start_unix_s: float) -> bytes:
        kind = message.service, message.subtype
        time = divmod(round((start_unix_s + message.t_s) * FRACTIONS) % (CLOCK_SPAN_S * FRACTIONS), FRACTIONS)
        header = TELEMETRY_HEADER.pack(
            PUS_VERSION << 4, *kind, self._sent_by_type[kind] % 2**16, message.destination, *time
        )
        length = len(header) + len(message.data) + CRC_BYTES
        primary = PRIMARY_HEADER.pack(SECONDARY_HEADER_BIT | APID, UNSEGMENTED | self._sent % COUNT_MODULUS, length - 1)
        self._sent += 1
        self._sent_by_type[kind] += 1
        return (packet := primary + header + message.data) + crc_of(packet).to_bytes(CRC_BYTES)
