"""The life cycle of live flights: one at a time, each recorded, and resumed after a crash."""

import secrets
from collections.abc import Callable
from contextlib import ExitStack
from dataclasses import replace
from pathlib import Path

from scenes.common.errors import BadInput
from scenes.flying.automatic_recordings import AutomaticRecording, take_crashed_recording
from scenes.flying.control_room import MODEL_ANSWER_WARP, ControlRoom
from scenes.flying.flights import Source
from scenes.flying.instructor import FROZEN
from scenes.flying.opening import opened
from scenes.loading.editing import on_spacecraft
from scenes.loading.loader import Options, load
from scenes.loading.resolving import LoadedScene
from scenes.recordings.recording import read_recording
from scenes.runtime.user_law import UserLaw
from scenes.schema.scene import Scene


def reseeded(loaded: LoadedScene) -> LoadedScene:
    """Each attempt at a drill has its own seed, so that its fault cannot be learnt by heart."""
    if loaded.scene.drill is None:
        return loaded
    return replace(loaded, scene=loaded.scene.model_copy(update={"seed": secrets.randbelow(10**6)}))


class FlightManager:
    room: ControlRoom  # once there has been a flight

    def __init__(
        self, law: UserLaw | None, on_flight: Callable[[ControlRoom], None] = lambda _: None, is_remote: bool = False
    ) -> None:
        """`on_flight` is given each new flight before its clock starts, and may refuse it by raising anything."""
        self._law, self._on_flight, self._is_remote = law, on_flight, is_remote
        self._recording: AutomaticRecording | None = None
        self.crashed = take_crashed_recording()

    @property
    def is_flying(self) -> bool:
        return self._recording is not None

    @property
    def recording_path(self) -> Path | None:
        return self._recording.path if self._recording else None

    def fly(
        self, source: Source, also_record_to: Path | None = None, warp: float | None = None, model_answer: bool = False
    ) -> None:
        """The present flight goes on if the new one fails to open, whatever the cause."""
        if self.is_flying and self.room.instructor.is_frozen:
            raise BadInput(FROZEN)
        recording = AutomaticRecording()
        with ExitStack() as undoing:
            undoing.callback(recording.discard)
            paths = [recording.path, *filter(None, [also_record_to])]
            room = ControlRoom(source, self._law, paths, model_answer, self._is_remote)
            undoing.callback(room.close)
            room.seat.set_warp(warp or (MODEL_ANSWER_WARP if model_answer else 1.0))
            self._on_flight(room)
            undoing.pop_all()
        try:
            self.land()
        finally:
            self.room, self._recording = room, recording
            room.start()

    def fly_chosen(self, source: Source) -> None:
        """The user's own law, if there is one, goes with them to any free flight."""
        if self._law and isinstance(source, LoadedScene) and source.scene.kind == "free":
            source.scene = source.scene.with_custom_law()
        self.fly(source)

    def choose(self, name: str) -> None:
        self.fly_chosen(reseeded(load(name, Options())))

    def choose_on(self, name: str, spacecraft_of: Scene) -> None:
        self.fly_chosen(reseeded(on_spacecraft(name, spacecraft_of)))

    def open(self, path: Path, satellite: str | None = None) -> None:
        self.fly_chosen(opened(path, self.room.loaded, satellite))

    def restart(self) -> None:
        self.fly(reseeded(self.room.loaded))

    def fly_model_answer(self) -> None:
        self.fly(self.room.loaded, model_answer=True)

    def resume(self) -> None:
        """The flight that a crash cut off, paused where it stopped."""
        if self.crashed:
            self.fly(read_recording(self.crashed).to_be_flown())
            self.room.pause(True)
            self.go_to_the_end()

    def go_to_the_end(self) -> None:
        """Of a recording, to fly on from there."""
        self.room.seat.jump_to(self.room.seat.latest.furthest_s)

    def land(self) -> None:
        recording, self._recording = self._recording, None
        if recording:
            self.room.close()
            recording.release()
