"""The dictionary as XTCE 1.2. It is one flat SpaceSystem with no aggregate types, which is what most tools can read."""

import struct
from collections.abc import Collection, Iterable, Mapping, Sequence
from xml.etree.ElementTree import Element, SubElement, indent, tostring

import numpy as np

from physics.commands import COMMANDS
from physics.commands.faults import fitted_units
from physics.keys import LARGEST
from scenes.assembly.cloud import eruption_of
from scenes.assembly.simulation import build_model
from scenes.packets import pus, telemetry
from scenes.packets.telecommands import INSERT, INSERTION, LAYOUTS, Argument, Layout
from scenes.packets.telemetry import Field, Form
from scenes.schema.scene import Scene
from scenes.schema.training import TRUTHFUL_ESTIMATORS

NAMESPACE = "http://www.omg.org/spec/XTCE/20180204"
ROOT, BASE_COMMAND, BASE_SCHEDULED = "CCSDSPacket", "telecommand", "scheduled"
PRIMARY_BITS = {
    "VERSION": 3,
    "TYPE": 1,
    "SEC_HDR_FLG": 1,
    "PKT_APID": 11,
    "SEQ_FLGS": 2,
    "SRC_SEQ_CTR": 14,
    "PKT_LEN": 16,
}
TELEMETRY_BITS = PRIMARY_BITS | {
    "pus_version": 4,
    "time_status": 4,
    "service": 8,
    "subtype": 8,
    "message_counter": 16,
    "destination": 16,
    "time_s": 32,
    "time_fraction": 16,
}
COMMAND_BITS = PRIMARY_BITS | {"pus_version": 4, "acknowledgements": 4, "service": 8, "subtype": 8, "source": 16}
IN_EVERY_COMMAND = dict(zip(PRIMARY_BITS, (0, 1, 1, pus.APID, 3, 0), strict=False)) | {
    "pus_version": pus.PUS_VERSION,
    "acknowledgements": 0b1001,
    "source": 0,
}
REQUEST_BITS = {"request_packet_id": 16, "request_flags": 2, "request_count": 14}  # as a verifier needs them
SENT_COUNT = "/yamcs/cmdHist/ccsds-seqcount"  # XTCE has no name of its own for a count that is filled in on sending
VERIFIERS = (
    ("AcceptedVerifier", "Accepted", (telemetry.ACCEPTED,)),
    ("CompleteVerifier", "Complete", (telemetry.COMPLETED,)),
    ("FailedVerifier", "Failed", (telemetry.NOT_ACCEPTED, telemetry.NOT_COMPLETED)),
)
PATIENCE_S = 30


def _add(parent: Element, path: str, text: str | None = None, **attributes: object) -> Element:
    """The path's elements are made one inside another, and the last has the attributes and the text."""
    for tag in path.split("/"):
        parent = SubElement(parent, tag)
    parent.text = text
    parent.attrib = {key: str(value) for key, value in attributes.items() if value not in (None, "")}
    return parent


def _add_type(
    types: Element,
    role: str,
    name: str,
    bits: int,
    is_float: bool = False,
    labels: Mapping[str, int] | None = None,
    unit: str = "",
) -> Element:
    kind = "Enumerated" if labels else "Float" if is_float else "Integer"
    made = _add(
        types,
        f"{kind}{role}Type",
        name=f"{name}_type",
        signed="false" * (kind == "Integer"),
        sizeInBits=bits if is_float else None,
    )
    if unit:
        _add(made, "UnitSet/Unit", unit)
    _add(made, "FloatDataEncoding" if is_float else "IntegerDataEncoding", sizeInBits=bits)
    if labels:
        listed = _add(made, "EnumerationList")
        for label, value in labels.items():
            _add(listed, "Enumeration", value=value, label=label)
    return made


class _Telemetry:
    def __init__(self, system: Element, scene: Scene) -> None:
        metadata, self._scene, self._declared = _add(system, "TelemetryMetaData"), scene, set[str]()
        self._types, self._parameters, self._containers = (
            _add(metadata, each) for each in ("ParameterTypeSet", "ParameterSet", "ContainerSet")
        )
        self._add_integers(
            _add(_add(self._containers, "SequenceContainer", name=ROOT, abstract="true"), "EntryList"), TELEMETRY_BITS
        )

    def add(self, form: Form) -> None:
        container = _add(self._containers, "SequenceContainer", name=form.name)
        entries = _add(container, "EntryList")
        self._add_integers(entries, REQUEST_BITS if form.service == telemetry.VERIFICATION else {})
        for each in (each for each in form.fields if each not in telemetry.REQUEST):
            if self._is_new(entries, each.name, each.meaning):
                self._add_type_of(each)
        self._add_integers(entries, {"crc": 8 * pus.CRC_BYTES})
        criteria = _add(_add(container, "BaseContainer", containerRef=ROOT), "RestrictionCriteria/ComparisonList")
        for name, value in (("PKT_APID", pus.APID), ("service", form.service), ("subtype", form.subtype)):
            _add(criteria, "Comparison", parameterRef=name, value=value)

    def _is_new(self, entries: Element, name: str, meaning: str = "") -> bool:
        _add(entries, "ParameterRefEntry", parameterRef=name)
        if is_new := name not in self._declared:
            self._declared.add(name)
            _add(self._parameters, "Parameter", name=name, parameterTypeRef=f"{name}_type", shortDescription=meaning)
        return is_new

    def _add_integers(self, entries: Element, sizes: Mapping[str, int]) -> None:
        for name, bits in sizes.items():
            if self._is_new(entries, name):
                _add_type(self._types, "Parameter", name, bits)

    def _add_type_of(self, field: Field) -> None:
        bits = 8 * np.dtype(field.code).itemsize
        if field.code == telemetry.TEXT:
            encoding = _add(
                _add(self._types, "StringParameterType", name=f"{field.name}_type"),
                "StringDataEncoding",
                encoding="UTF-8",
            )
            _add(size := _add(encoding, "SizeInBits"), "Fixed/FixedValue", str(bits))
            _add(size, "TerminationChar", "00")
            return
        made = _add_type(
            self._types, "Parameter", field.name, bits, field.code.startswith("f"), field.labels, field.unit
        )
        low, high = field.parameter.limits_in(self._scene) if field.parameter else (None, None)
        if (low, high) != (None, None):  # both bounds, since some tools take a missing one as 0
            bounds = {
                "minInclusive": -LARGEST if low is None else low,
                "maxInclusive": LARGEST if high is None else high,
            }
            _add(made, "DefaultAlarm/StaticAlarmRanges/WarningRange", None, **bounds)


class _Commands:
    """Every bit of a header is an argument that is assigned, since some tools pass over fixed entries."""

    def __init__(self, system: Element, scene: Scene, fitted: Collection[str]) -> None:
        metadata, self._scene, self._fitted = _add(system, "CommandMetaData"), scene, fitted
        self._types, self._commands, self._declared = (
            _add(metadata, "ArgumentTypeSet"),
            _add(metadata, "MetaCommandSet"),
            set[str](),
        )
        for name, bits in COMMAND_BITS.items():
            _add_type(self._types, "Argument", name, bits)
        base = self._add_command(BASE_COMMAND, "", "", {}, dict.fromkeys(COMMAND_BITS))
        self._add_verifiers(base)
        insertion = [Argument("execute_at_s", "d"), Argument("order_service", "B"), Argument("order_subtype", "B")]
        self._add_command(BASE_SCHEDULED, "", BASE_COMMAND, {}, self._declare(insertion))

    def add(self, layout: Layout) -> None:
        kind, arguments = COMMANDS[layout.command], self._declare(layout.arguments)
        meaning = " ".join((kind.__doc__ or "").split()) + " Over a limited link, arm it first." * kind.is_hazardous
        order = layout.service, layout.subtype
        self._add_command(layout.name, meaning, BASE_COMMAND, _header(*order, layout.data.size), arguments)
        if layout.can_be_stored:
            assigned = _header(*INSERT, INSERTION.size + layout.data.size) | dict(
                zip(("order_service", "order_subtype"), order, strict=True)
            )
            meaning = f"Store {layout.name} on board, to be carried out execute_at_s after the start."
            self._add_command(f"schedule_{layout.name}", meaning, BASE_SCHEDULED, assigned, arguments)

    def _declare(self, arguments: Sequence[Argument]) -> dict[str, object]:
        """Returns the default of each."""
        for each in (each for each in arguments if each.name not in self._declared):
            self._declared.add(each.name)
            labels = {label: value for value, label in enumerate(each.choices) if self._is_offered(each.name, label)}
            _add_type(
                self._types, "Argument", each.name, 8 * struct.calcsize(f">{each.code}"), each.code == "d", labels
            )
        return {each.name: each.default for each in arguments}

    def _is_offered(self, name: str, label: str) -> bool:
        return label in self._fitted if name == "unit" else not (name == "estimator" and label in TRUTHFUL_ESTIMATORS)

    def _add_command(
        self, name: str, meaning: str, base: str, assigned: Mapping[str, int], arguments: Mapping[str, object]
    ) -> Element:
        command = _add(
            self._commands, "MetaCommand", name=name, shortDescription=meaning, abstract="true" * (not meaning)
        )
        parent = _add(command, "BaseMetaCommand", metaCommandRef=base) if base else command
        _add_list(
            parent,
            "ArgumentAssignment",
            ({"argumentName": key, "argumentValue": value} for key, value in assigned.items()),
        )
        _add_list(
            command,
            "Argument",
            (
                {"name": key, "argumentTypeRef": f"{key}_type", "initialValue": usual}
                for key, usual in arguments.items()
            ),
        )
        entries = _add(container := _add(command, "CommandContainer", name=f"{name}_packet"), "EntryList")
        for key in arguments:
            _add(entries, "ArgumentRefEntry", argumentRef=key)
        if base:
            _add(container, "BaseContainer", containerRef=f"{base}_packet")
        return command

    def _add_verifiers(self, command: Element) -> None:
        verifiers, window = _add(command, "VerifierSet"), f"PT{PATIENCE_S + round(2 * self._scene.link.delay_s)}S"
        for tag, name, subtypes in VERIFIERS:
            conditions = _add(verifier := _add(verifiers, tag, name=name), "BooleanExpression/ANDedConditions")
            _add(_add_condition(conditions, "request_count"), "ParameterInstanceRef", parameterRef=SENT_COUNT)
            _add(_add_condition(conditions, "service"), "Value", str(telemetry.VERIFICATION))
            either = _add(conditions, "ORedConditions") if len(subtypes) > 1 else conditions
            for subtype in subtypes:
                _add(_add_condition(either, "subtype"), "Value", str(subtype))
            _add(verifier, "CheckWindow", timeToStopChecking=window, timeWindowIsRelativeTo="commandRelease")


def _header(service: int, subtype: int, data_bytes: int) -> dict[str, int]:
    length = pus.TELECOMMAND_HEADER.size + data_bytes + pus.CRC_BYTES - 1
    return IN_EVERY_COMMAND | {"PKT_LEN": length, "service": service, "subtype": subtype}


def _add_list(parent: Element, tag: str, entries: Iterable[Mapping[str, object]]) -> None:
    """The schema allows no empty list."""
    if entries := list(entries):
        listed = _add(parent, f"{tag}List")
        for each in entries:
            _add(listed, tag, None, **each)


def _add_condition(parent: Element, parameter: str) -> Element:
    """The caller adds what the parameter must equal."""
    _add(condition := _add(parent, "Condition"), "ParameterInstanceRef", parameterRef=parameter)
    _add(condition, "ComparisonOperator", "==")
    return condition


def xtce_of(scene: Scene) -> str:
    """In ASCII, so that it is the same whatever a shell does with its output."""
    fitted = fitted_units(build_model(scene, eruption_of(scene.target, scene.time.start_utc).track))
    name = "".join(char for char in scene.spacecraft.name if char.isprintable())
    system = Element("SpaceSystem", name="ashwatch", shortDescription=name, xmlns=NAMESPACE)
    system.attrib |= {
        "xmlns:xsi": "http://www.w3.org/2001/XMLSchema-instance",
        "xsi:schemaLocation": f"{NAMESPACE} https://www.omg.org/spec/XTCE/20180204/SpaceSystem.xsd",
    }
    packets, commands = _Telemetry(system, scene), _Commands(system, scene, fitted)
    for form in telemetry.forms_of(fitted):
        packets.add(form)
    for layout in LAYOUTS:
        commands.add(layout)
    indent(system)
    return f'<?xml version="1.0" encoding="UTF-8"?>\n{tostring(system, "us-ascii").decode()}'
