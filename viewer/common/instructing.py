"""What an instructor is offered and told, in the window and in a browser alike."""

from collections.abc import Mapping
from functools import cache

from physics.commands import Command
from physics.commands.computer import Upset
from physics.commands.faults.family import Breakable, Fault
from physics.geometry.vectors import norm
from scenes.common.errors import counted
from scenes.flying.control_room import ControlRoom
from scenes.loading.documents import built_in, read_document
from scenes.loading.listing import list_scenes
from viewer.common.sentences import sentence
from viewer.common.words import clock, spoken, titled

MEND, COMING_SHOWN = "Mend", 6


@cache
def flyable_scenes() -> list[tuple[str, str, str]]:
    """The name, kind and title of each built-in scene that a class can fly, drills first. A browser has no stick."""
    files, listed = built_in("scenes"), list_scenes()
    drills = [
        each
        for each in listed
        if each.kind == "drill" and "answer_stick" not in read_document(files[each.name])["drill"]
    ]
    return [each[:3] for each in (*drills, *(each for each in listed if each.kind == "free"))]


def fault_choices(unit: Breakable) -> dict[str, Fault]:
    """The commands that break it, then the one that mends it."""
    faults = {titled(kind): unit.failing(kind=kind) for kind in unit.family.kinds}
    return (faults or {"Lost": unit.failing()}) | {MEND: unit.restoring()}


def injections(units: Mapping[str, Breakable]) -> dict[str, Mapping[str, Command]]:
    """By unit, and then by title."""
    return {**{name: fault_choices(unit) for name, unit in units.items()}, "computer": {"Upset": Upset()}}


def curable(fault: Command, by_reset: bool) -> Command:
    return (
        fault.model_copy(update={"cured_by_reset": by_reset}) if "cured_by_reset" in type(fault).model_fields else fault
    )


def truth_lines(room: ControlRoom) -> list[str]:
    now, units = room.instructors_seat.latest, room.instructors_seat.units
    faults = [f"{spoken(name)}: {fault}" for name, unit in units.items() if (fault := unit.fault(now.state))]
    lines = [
        f"{clock(now.t_s)}: {now.sample.cloud_off_axis_deg:.2f}° off the cloud, "
        f"turning at {norm(now.sample.rate_deg_s):.2f}°/s.",
        f"Faults now: {', '.join(faults) or 'none'}.",
    ]
    if now.operations:
        link = "in contact" if now.operations.ground.stations else "out of contact"
        stored = counted(round(now.sample.commands_stored), "stored command")
        lines.append(f"It is {link}, with {stored} and the battery at {now.sample.battery_percent:.0f} %.")
    if room.examination and room.examination.cause:
        lines.append(f"The cause that was drawn: {room.examination.cause}.")
    coming = room.instructor.coming(now.t_s)[:COMING_SHOWN]
    return lines + [f"At {clock(t_s)}. {sentence({'name': each.command, **each.model_dump()})}" for t_s, each in coming]
