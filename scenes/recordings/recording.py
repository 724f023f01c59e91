"""Reads a recording, of either format. `docs/recordings.md` describes them."""

import hashlib
import json
from bisect import bisect_right
from dataclasses import dataclass, field, replace
from pathlib import Path, PureWindowsPath
from typing import Any

from pydantic import TypeAdapter

from physics.commands import make_command
from scenes.assembly.own_model import model_warnings
from scenes.common import limits
from scenes.common.errors import BadInput, inside
from scenes.common.explaining import validated
from scenes.loading.resolving import LoadedScene
from scenes.readers.kinds import kind_of
from scenes.readers.text import decode, read_bytes, read_head
from scenes.recordings.migration import migrated
from scenes.recordings.stored_results import StoredResults
from scenes.recordings.stretch import DAMAGED, Change, Columns, Stretch, read_changes
from scenes.recordings.track import Track
from scenes.runtime.log import Sent
from scenes.runtime.user_law import UserLaw
from scenes.schema.scene import Scene

FORMAT = 2
SUFFIX = ".ashrun"
CUT_OFF = "The recording was cut off: it plays until {:g} s, and from there to {:g} s it can only be flown again."


def fingerprint_of(law: UserLaw) -> str:
    """The same however its lines end."""
    return hashlib.sha256("\n".join(law.source.splitlines()).encode(errors="replace")).hexdigest()


@dataclass
class Recording:
    loaded: LoadedScene
    controller: str | None
    rewound: bool
    commands: list[Sent] = field(default_factory=list)
    checksums: dict[int, str] = field(default_factory=dict)
    end_tick: int = 0
    results: StoredResults | None = None  # None if the flight was cut off
    law_fingerprint: str | None = None
    track: Track = field(default_factory=lambda: Track(1.0), compare=False)  # empty in format 1
    changes: list[Change] = field(default_factory=list)
    lines: list[str] = field(default_factory=list)  # all but the first, to be copied
    is_to_be_flown: bool = False  # and not played: its flight is to go on from where it stopped

    @property
    def needs_its_law(self) -> str:
        return f"it was flown with the law in {self.controller}; to fly it again, give that file with --controller"

    def can_be_flown_with(self, law: UserLaw | None) -> bool:
        return law is not None or self.controller is None

    def check_law(self, law: UserLaw | None) -> None:
        """Before it is flown again."""
        if not self.can_be_flown_with(law):
            raise BadInput(self.needs_its_law)

    def to_be_flown(self) -> "Recording":
        return replace(self, is_to_be_flown=True)


def is_recording(path: Path) -> bool:
    try:
        return kind_of(read_head(path)) == "recording"
    except BadInput:
        return False


def read_recording(path: Path) -> Recording:
    with inside(path):
        lines = decode(read_bytes(path, limits.RECORDING_BYTES)).lstrip("\ufeff \t\r\n").rstrip("\0").splitlines()
        recording = _read_header(lines[0] if lines else "")
        _find_model(recording.loaded, path.parent)
        reader = _Reader(recording)
        for number, line in enumerate(lines[1:], start=2):
            entry = _parsed(line)
            if entry is None and number == len(lines):
                recording.loaded.remarks.append("The recording's last line was cut off, and is left out.")
            elif line.strip():
                with inside(f"line {number}"):
                    reader.take(entry or {})
                recording.lines.append(line)
    _settle(recording)
    return recording


def _settle(recording: Recording) -> None:
    """Results count only if they are those of its end. With no track, they may not be what flying it again shows."""
    results, remarks, time = recording.results, recording.loaded.remarks, recording.loaded.scene.time
    if results and results.flown_s != time.seconds_of(recording.end_tick):
        recording.results = None
    elif results and results.text and not recording.track:
        remarks.append(results.text)
    if recording.track and recording.track.end_tick < recording.end_tick:
        ends = (time.seconds_of(each) for each in (recording.track.end_tick, recording.end_tick))
        remarks.append(CUT_OFF.format(*ends))


def _take_law(recording: Recording, keys: dict[str, Any]) -> None:
    name, fingerprint = keys.get("controller"), keys.get("controller_sha256")
    recording.controller = None if name is None else str(name)[:200]
    recording.law_fingerprint = fingerprint if isinstance(fingerprint, str) else None


def _find_model(loaded: LoadedScene, folder: Path) -> None:
    """A recording that has been moved may have its model beside it, or one folder up."""
    craft = loaded.scene.spacecraft
    if craft.model and (warnings := model_warnings(craft)):
        name = PureWindowsPath(craft.model.file).name  # which takes either kind of slash
        for place in (folder / name, folder.resolve().parent / name):
            moved = craft.model_copy(update={"model": craft.model.model_copy(update={"file": str(place)})})
            if not model_warnings(moved):
                loaded.scene = loaded.scene.model_copy(update={"spacecraft": moved})
                return
        loaded.notes += [each for each in warnings if each not in loaded.notes]


def _parsed(line: str) -> dict[str, Any] | None:
    try:
        entry = json.loads(line)
    except (ValueError, RecursionError):
        return None
    return entry if isinstance(entry, dict) else None


def _read_header(line: str) -> Recording:
    header = _parsed(line) or {}
    number = header.get("ashwatch_recording")
    if not isinstance(number, int):
        raise BadInput(f"it is not a recording, or its first line is damaged; give a {SUFFIX} file that Ashwatch wrote")
    if number > FORMAT:
        raise BadInput(f"format {number} is newer than this Ashwatch, which reads up to {FORMAT}; upgrade Ashwatch")
    scene = validated(lambda: Scene.model_validate(migrated(header.get("scene"))), lambda _: "line 1")
    if scene.orbit.file is not None or scene.target.advisory is not None:
        raise BadInput("line 1: its scene names a file, which no recording does; it has been edited")
    notes, sources = header.get("notes"), header.get("sources")
    loaded = LoadedScene(
        scene,
        [str(each) for each in notes] if isinstance(notes, list) else [],
        sources if isinstance(sources, dict) else {},
    )
    recording = Recording(loaded, None, header.get("rewound") is True, track=Track(scene.time.step_s))
    _take_law(recording, header)
    return recording


class _Reader:
    def __init__(self, recording: Recording) -> None:
        self._recording, self._scene = recording, recording.loaded.scene
        self._columns: Columns = {}
        self._journal_bytes = 0

    def take(self, entry: dict[str, Any]) -> None:
        recording, tick = self._recording, entry.get("tick")
        if type(tick) is not int or not 0 <= tick <= min(limits.TICKS, limits.DURATION_S / self._scene.time.step_s):
            raise BadInput(DAMAGED)
        recording.end_tick = max(recording.end_tick, tick)
        if isinstance(kept := entry.get("commands_kept"), int):
            del recording.commands[max(0, kept) :]
            self._forget_after(tick)
            recording.rewound = True
        elif entry.get("flown_again") is True:
            self._forget_after(-1)
            _take_law(recording, entry)
        elif isinstance(keys := entry.get("send"), dict) and entry.get("source") in ("user", "script"):
            self._take_command(
                Sent(tick, entry["source"], validated(lambda: make_command(**keys))), entry.get("by", "")
            )
        elif "checksum" in entry:
            recording.checksums.setdefault(tick, str(entry["checksum"]))
        elif "columns" in entry:
            self._columns = validated(
                lambda: TypeAdapter(Columns).validate_python(entry["columns"]), lambda _: "columns"
            )
        elif "track" in entry:
            self._take_stretch(Stretch.checked(tick, self._columns, entry["track"]), entry.get("changes"))
        elif "results" in entry:
            recording.results = validated(lambda: StoredResults.model_validate(entry["results"]), lambda _: "results")
        elif len(entry) > 1:
            raise BadInput(DAMAGED)

    def _forget_after(self, tick: int) -> None:
        recording = self._recording
        recording.checksums = {each: text for each, text in recording.checksums.items() if each <= tick}
        recording.track.cut(tick)
        del recording.changes[bisect_right(recording.changes, tick, key=lambda each: each[0]) :]
        recording.end_tick, recording.results = max(0, tick), None

    def _take_command(self, sent: Sent, by: object) -> None:
        commands, craft = self._recording.commands, self._scene.spacecraft
        if commands and sent.tick < commands[-1].tick:
            raise BadInput("its command is earlier than the one before; put the lines back in order")
        validated(lambda: sent.command.check(len(craft.wheels.axes), craft.fitted_sensors))
        commands.append(sent._replace(by=str(by)[:200]))
        self._recording.results = None

    def _take_stretch(self, stretch: Stretch, changes_text: object) -> None:
        track, (changes, size) = self._recording.track, read_changes(changes_text)
        self._journal_bytes += size
        if self._journal_bytes > limits.RECORDING_BYTES:
            raise BadInput(f"its events unpack to more than {limits.RECORDING_BYTES // limits.MEGABYTE} MB")
        if stretch.first_tick > max(0, track.end_tick):
            raise BadInput("a line of the track is missing before it; delete it and all that follows")
        track.add(stretch)
        self._recording.changes += changes
