"""The reader of telecommands. With HYPOTHESIS_PROFILE=fuzz, these are fuzzed."""

from contextlib import suppress

import pytest
from hypothesis import example, given
from hypothesis import strategies as st

from physics.commands import COMMANDS
from physics.commands.base import goes_by_radio
from scenes.packets.framing import Framer
from scenes.packets.pus import Rejection, Request, crc_of, opened
from scenes.packets.telecommands import HAZARDS, LAYOUTS, command_in
from tests.scenes.packets.ground_software import telecommand

LAYOUT = st.sampled_from(LAYOUTS)
PACKETS = st.builds(
    lambda layout, data, count: telecommand(layout.service, layout.subtype, data[: layout.data.size], count),
    LAYOUT,
    st.binary(min_size=48, max_size=48),
    st.integers(0, 16383),
)
PING = telecommand(17, 1)


def read(stream, step):
    framer = Framer()
    return [
        piece for start in range(0, len(stream), step) for piece in framer.take(stream[start : start + step])
    ] + framer.flush()


@given(st.lists(PACKETS, max_size=6), st.integers(1, 80))
def test_sound_packets_are_read_however_the_stream_is_cut(packets, step):
    assert read(b"".join(packets), step) == [(each, None) for each in packets]


@given(st.lists(PACKETS, min_size=1, max_size=4), st.data(), st.integers(1, 80))
def test_one_flipped_bit_costs_one_packet_and_is_reported(packets, data, step):
    place = data.draw(st.integers(0, len(packets) - 1))
    bit = data.draw(st.integers(0, 8 * len(packets[place]) - 1))
    hit = (int.from_bytes(packets[place]) ^ 1 << bit).to_bytes(len(packets[place]))
    pieces = read(b"".join([*packets[:place], hit, *packets[place + 1 :]]), step)
    assert [each.packet for each in pieces if not each.damage] == packets[:place] + packets[place + 1 :]
    assert [Request.of(each.packet).identity for each in pieces if each.damage][:1] == [hit[:4]]


@given(st.binary(min_size=1, max_size=600), st.integers(1, 80))
@example(b"\x18", 1)
@example(b"\x18\x64\xc0\x00\x00\xf0", 3)  # a header that would swallow the next dozen commands
def test_after_any_noise_the_next_command_gets_through(noise, step):
    pieces = read(noise + PING, step)
    assert pieces[-1] == (PING, None) and len(pieces) > 1
    assert all(crc_of(each.packet) == 0 for each in pieces if not each.damage)


def test_a_command_is_not_held_up_by_a_damaged_length_before_it():
    assert [each.damage is None for each in Framer().take(b"\x18\x64\xc0\x00\x00\xf0" + PING)] == [False, True]


def test_each_of_several_damaged_packets_in_a_row_is_reported():
    stream = b"".join(telecommand(17, 1, count=count)[:-2] + b"??" for count in range(3))
    assert [Request.of(each.packet).identity[-1] for each in Framer().take(stream) if each.damage] == [0, 1, 2]


@given(LAYOUT, st.booleans(), st.binary(min_size=60, max_size=60), st.integers(-1, 1))
def test_any_data_is_a_telecommand_or_a_rejection(layout, is_stored, data, extra):
    kind, body = (layout.service, layout.subtype), data[8 : 8 + max(0, layout.data.size + extra)]
    with suppress(Rejection):
        command = command_in(
            *opened(telecommand(11, 4, data[:8] + bytes(kind) + body) if is_stored else telecommand(*kind, body))
        )
        assert goes_by_radio(command.acting) and command.acting.command == layout.command
        assert len(body) == layout.data.size


def test_every_operators_telecommand_has_a_layout():
    telecommands = {
        name for name, kind in COMMANDS.items() if goes_by_radio(kind.model_construct()) and kind.for_trainees
    }
    assert {each.command for each in LAYOUTS} == telecommands - {"schedule"}
    assert set(HAZARDS) == {name for name in telecommands if COMMANDS[name].is_hazardous}


@pytest.mark.parametrize(
    ("kind", "data", "keys"),
    [
        ((128, 1), "08", {"command": "set_mode", "mode": "sun"}),
        (
            (128, 2),
            "09 4024000000000000 0000000000000000 c034000000000000",
            {"command": "set_mode", "mode": "hold", "roll_pitch_yaw_deg": [10, 0, -20]},
        ),
        ((128, 8), "02 00", {"command": "set_autonomy", "fault_recovery": False}),
        ((128, 13), "00", {"command": "deploy_panels"}),
        ((128, 13), "02", {"command": "deploy_panels", "panel": 2}),
        ((128, 16), "09", {"command": "isolate_unit", "unit": "star_tracker"}),
        ((15, 9), "03 00 01", {"command": "play_back", "priority": ["pictures", "events"]}),
        ((15, 9), "00 00 00", {"command": "play_back", "priority": []}),
        (
            (11, 4),
            "409c200000000000 80 0a",
            {"command": "schedule", "execute_at_s": 1800, "order": {"command": "take_picture"}},
        ),
    ],
)
def test_the_numbers_that_ground_software_is_written_against(kind, data, keys):
    assert command_in(*kind, bytes.fromhex(data)).keys == keys
