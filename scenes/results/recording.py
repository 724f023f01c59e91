"""A recording: one JSON object a line, only ever appended to. `docs/formats.md` describes it."""

import json
from collections.abc import Callable
from dataclasses import dataclass, field
from pathlib import Path, PureWindowsPath
from typing import Any

from physics.commands import make_command
from scenes.assembly.own_model import model_warnings
from scenes.common import limits
from scenes.common.errors import BadInput, inside
from scenes.common.explaining import validated
from scenes.common.files import GrowingFile, plain, write_whole
from scenes.loading.loader import document_of
from scenes.loading.resolving import LoadedScene
from scenes.readers.kinds import kind_of
from scenes.readers.text import decode, read_bytes, read_head
from scenes.results.checksums import ReplayCheck
from scenes.results.migration import migrated
from scenes.results.summary import results_of
from scenes.runtime.extension import Listener
from scenes.runtime.flight import Flight
from scenes.runtime.log import Sent
from scenes.runtime.user_law import UserLaw
from scenes.schema.scene import Scene

FORMAT = 1
SUFFIX = ".ashrun"


class Recorder(Listener):
    def __init__(
        self, path: Path, loaded: LoadedScene, flight: Flight, on_failure: Callable[[OSError], None] | None = None
    ) -> None:
        """It starts with whatever the flight already holds, so that a resumed flight is recorded whole."""
        self.path, self._flight = path, flight
        self._on_failure, self._has_failed = on_failure, False
        self._file = GrowingFile(path)
        self._write(
            ashwatch_recording=FORMAT,
            scene=document_of(loaded.scene),
            sources=loaded.sources,
            notes=loaded.notes,
            controller=Path(flight.law.name).name if flight.law else None,
            rewound=flight.rewound,
        )
        for sent in flight.commands:
            self.sent(sent)
        check = flight.extension(ReplayCheck)
        for tick, checksum in check.checksums.items() if check else ():
            self.marked(tick, checksum)

    def sent(self, sent: Sent) -> None:
        self._write(tick=sent.tick, source=sent.source, send=sent.keys, **sent.signature)

    def branched(self, tick: int, commands_kept: int) -> None:
        self._write(tick=tick, commands_kept=commands_kept)

    def marked(self, tick: int, checksum: str) -> None:
        self._write(tick=tick, checksum=checksum)

    def mark_now(self) -> None:
        self.marked(self._flight.tick, self._flight.simulation.checksum())

    def save_copy(self, path: Path) -> None:
        """Of the flight so far, with its results."""
        self.mark_now()
        results = {"tick": self._flight.furthest_tick, "results": plain(results_of(self._flight))}
        write_whole(path, self.path.read_bytes() + json.dumps(results).encode() + b"\n")

    def close(self) -> None:
        try:
            self.mark_now()
            self._write(tick=self._flight.furthest_tick, results=plain(results_of(self._flight)))
        finally:
            self._file.close()

    def _write(self, **entry: Any) -> None:
        try:
            if not self._has_failed:  # a recording with a gap would replay wrongly
                self._file.add(json.dumps(entry, separators=(",", ":")).encode() + b"\n")
        except OSError as error:
            self._has_failed = True
            if self._on_failure is None:
                raise
            self._on_failure(error)


@dataclass
class Recording:
    loaded: LoadedScene
    controller: str | None
    rewound: bool
    commands: list[Sent] = field(default_factory=list)
    checksums: dict[int, str] = field(default_factory=dict)
    end_tick: int = 0
    results: Any = None  # None if the flight was cut off

    def check_law(self, law: UserLaw | None) -> None:
        if self.controller and not law:
            raise BadInput(f"it was flown with the law in {self.controller}; give that file with --controller")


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
        for number, line in enumerate(lines[1:], start=2):
            entry = _parsed(line)
            if entry is None and number == len(lines):
                recording.loaded.notes.append("The recording's last line was cut off, and is left out.")
            elif line.strip():
                with inside(f"line {number}"):
                    _take_entry(recording, entry or {})
    return recording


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
    notes, sources, controller = header.get("notes"), header.get("sources"), header.get("controller")
    loaded = LoadedScene(
        scene,
        [str(each) for each in notes] if isinstance(notes, list) else [],
        sources if isinstance(sources, dict) else {},
    )
    return Recording(loaded, None if controller is None else str(controller)[:200], header.get("rewound") is True)


def _take_entry(recording: Recording, entry: dict[str, Any]) -> None:
    tick, scene, commands = entry.get("tick"), recording.loaded.scene, recording.commands
    if not isinstance(tick, int) or not 0 <= tick <= min(limits.TICKS, limits.DURATION_S / scene.time.step_s):
        raise BadInput("it is damaged; delete it and all that follows to keep the flight until there")
    recording.end_tick, recording.results = max(recording.end_tick, tick), entry.get("results")
    if isinstance(kept := entry.get("commands_kept"), int):
        del commands[max(0, kept) :]
        recording.checksums = {each: text for each, text in recording.checksums.items() if each <= tick}
        recording.end_tick, recording.rewound = tick, True
    elif isinstance(keys := entry.get("send"), dict) and entry.get("source") in ("user", "script"):
        if commands and tick < commands[-1].tick:
            raise BadInput("its command is earlier than the one before; put the lines back in order")
        command = validated(lambda: make_command(**keys))
        validated(lambda: command.check(len(scene.spacecraft.wheels.axes), scene.spacecraft.fitted_sensors))
        commands.append(Sent(tick, entry["source"], command, str(entry.get("by", ""))[:200]))
    elif "checksum" in entry:
        recording.checksums.setdefault(tick, str(entry["checksum"]))
    elif "results" not in entry:
        raise BadInput("it is damaged; delete it and all that follows to keep the flight until there")
