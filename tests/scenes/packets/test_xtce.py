import re
import struct

import pytest
from lxml import etree
from space_packet_parser import validate_xtce

from scenes import load_scene
from scenes.packets.pus import crc_of, opened
from scenes.packets.telecommands import LAYOUTS, command_in
from scenes.packets.telemetry import EVENT_NUMBERS
from scenes.packets.xtce import NAMESPACE, xtce_of
from tests.helpers import ROOT, call

NAMES = {None: NAMESPACE}


@pytest.mark.parametrize("scene", ["operations", "asteria", "csswe", "ash-search"])
def test_the_dictionary_is_valid_against_the_schema(scene, tmp_path, capsys):
    assert call("dictionary", scene, "--set", 'spacecraft.name="<Søren & co\\u0007>"') == 0
    (path := tmp_path / "xtce.xml").write_text(text := capsys.readouterr().out, encoding="ascii")
    assert validate_xtce(path, level="schema", print_results=False, allow_schema_download=False).valid
    assert etree.parse(path).getroot().get("shortDescription") == "<Søren & co>"
    assert 'name="battery_percent"' in text and ('name="wheel1_status"' in text) == (scene != "csswe")


def test_a_limit_has_both_its_bounds():
    system = etree.fromstring(xtce_of(load_scene("etna-pass", "flight.battery_low_percent=22")).encode())
    limit = system.find(".//FloatParameterType[@name='battery_percent_type']//WarningRange", NAMES)
    assert float(limit.get("minInclusive")) == 22 and float(limit.get("maxInclusive")) > 100


def encoded(system, name, values):
    """By the XTCE alone, as ground software would. An argument with no value takes its last label, or 1."""
    chain = [system.find(f".//MetaCommand[@name='{name}']", NAMES)]
    while (base := chain[0].find("BaseMetaCommand", NAMES)) is not None:
        chain.insert(0, system.find(f".//MetaCommand[@name='{base.get('metaCommandRef')}']", NAMES))
    assigned = {
        each.get("argumentName"): each.get("argumentValue")
        for link in chain
        for each in link.iterfind(".//ArgumentAssignment", NAMES)
    }
    bits = ""
    for entry in (each for link in chain for each in link.iterfind(".//ArgumentRefEntry", NAMES)):
        argument = next(
            found
            for link in chain
            if (found := link.find(f".//Argument[@name='{entry.get('argumentRef')}']", NAMES)) is not None
        )
        kind = system.find(f".//ArgumentTypeSet/*[@name='{argument.get('argumentTypeRef')}']", NAMES)
        labels = {each.get("label"): each.get("value") for each in kind.iterfind(".//Enumeration", NAMES)}
        value = (assigned | values).get(argument.get("name"), argument.get("initialValue", [1, *labels][-1]))
        if kind.find("FloatDataEncoding", NAMES) is not None:
            bits += f"{int.from_bytes(struct.pack('>d', float(value))):064b}"
        else:
            bits += f"{int(labels.get(value, value)):0{kind.find('IntegerDataEncoding', NAMES).get('sizeInBits')}b}"
    packet = int(bits, 2).to_bytes(len(bits) // 8)
    return packet + crc_of(packet).to_bytes(2)


def test_every_command_built_from_the_dictionary_is_understood():
    system = etree.fromstring(xtce_of(load_scene("operations")).encode())
    names = [each.get("name") for each in system.iterfind(".//MetaCommand", NAMES) if not each.get("abstract")]
    commands = {}
    for name in names:
        packet = encoded(system, name, {"mode": "hold", "execute_at_s": 1800.5, "pitch_deg": -20})
        assert int.from_bytes(packet[4:6]) == len(packet) - 7
        commands[name] = command_in(*opened(packet))
    for each in LAYOUTS:
        assert commands[each.name].command == each.command
        assert not each.can_be_stored or commands[f"schedule_{each.name}"].keys == {
            "command": "schedule",
            "execute_at_s": 1800.5,
            "order": commands[each.name].keys,
        }
    assert commands["set_attitude"].roll_pitch_yaw_deg == [1, -20, 1]
    assert commands["isolate_unit"].unit == "torquer_z" and commands["play_back"].priority == [
        "events",
        "telemetry",
        "pictures",
    ]


def test_yamcs_has_a_template_for_every_event():
    templates = (ROOT / "examples" / "yamcs" / "etc" / "events.yaml").read_text(encoding="utf-8")
    assert re.findall(r"eventId: (\w+)", templates) == list(EVENT_NUMBERS)
