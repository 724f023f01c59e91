"""Cuts a stream of bytes into telecommands, and finds its place again after damage."""

from collections.abc import Iterator
from typing import NamedTuple

from scenes.packets.pus import (
    LONGEST_TELECOMMAND,
    PRIMARY_HEADER,
    SHORTEST_TELECOMMAND,
    TELECOMMAND_ID,
    FailureCode,
    Rejection,
    crc_of,
)


class Piece(NamedTuple):
    packet: bytes  # of a damaged one, as much as had come
    damage: Rejection | None = None


class Framer:
    """A length field may itself be damaged, so only a right CRC is trusted to say where a packet ends."""

    def __init__(self) -> None:
        self._waiting = bytearray()
        self._is_lost = False  # it is passing over the rest of something damaged
        self._next_place: int | None = None  # where the next packet would begin, if that one's length was right

    @property
    def is_idle(self) -> bool:
        return not (self._waiting or self._is_lost)

    def take(self, data: bytes) -> list[Piece]:
        self._waiting += data
        return list(self._pieces(has_ended=False))

    def flush(self) -> list[Piece]:
        """When no more is coming: a packet that is not whole by now was cut short."""
        pieces = list(self._pieces(has_ended=True))
        self._is_lost, self._next_place = False, None
        return pieces

    def _pieces(self, has_ended: bool) -> Iterator[Piece]:
        while self._waiting:
            is_expected = not self._is_lost or self._next_place == 0
            if not (is_expected or TELECOMMAND_ID.startswith(self._waiting[:2])):
                self._drop(1)
            elif length := self._sound_length(0):
                yield Piece(bytes(self._waiting[:length]))
                self._drop(length)
                self._is_lost, self._next_place = False, None
            elif self._may_yet_be_sound() and not has_ended:
                return
            else:
                if not self._is_lost or (is_expected and self._waiting.startswith(TELECOMMAND_ID)):
                    yield Piece(bytes(self._waiting[:SHORTEST_TELECOMMAND]), self._damage())
                    self._is_lost, self._next_place = True, self._stated_length(0)
                self._drop(1)

    def _drop(self, count: int) -> None:
        del self._waiting[:count]
        self._next_place = self._next_place - count if self._next_place else None

    def _stated_length(self, place: int) -> int | None:
        if len(self._waiting) < place + PRIMARY_HEADER.size:
            return None
        return int(PRIMARY_HEADER.size + PRIMARY_HEADER.unpack_from(self._waiting, place)[-1] + 1)

    def _sound_length(self, place: int) -> int:
        """0 unless a whole packet with a right CRC begins there."""
        length = self._stated_length(place) or 0
        is_whole = SHORTEST_TELECOMMAND <= length <= min(LONGEST_TELECOMMAND, len(self._waiting) - place)
        return length if is_whole and crc_of(self._waiting[place : place + length]) == 0 else 0

    def _may_yet_be_sound(self) -> bool:
        """Not if a sound packet has come inside it, since that shows its length to be wrong."""
        if (length := self._stated_length(0)) is None:
            return True
        if not (SHORTEST_TELECOMMAND <= length <= LONGEST_TELECOMMAND and len(self._waiting) < length):
            return False
        starts = (place for place in range(1, len(self._waiting)) if self._waiting.startswith(TELECOMMAND_ID, place))
        return not any(map(self._sound_length, starts))

    def _damage(self) -> Rejection:
        length = self._stated_length(0)
        if length is not None and not SHORTEST_TELECOMMAND <= length <= LONGEST_TELECOMMAND:
            span = f"{SHORTEST_TELECOMMAND} to {LONGEST_TELECOMMAND}"
            return Rejection(FailureCode.BAD_LENGTH, f"its header gives {length} bytes, and a telecommand has {span}")
        if length is None or length > len(self._waiting):
            return Rejection(FailureCode.BAD_LENGTH, "it is shorter than its header says")
        return Rejection(FailureCode.BAD_CRC, "its CRC is wrong")
