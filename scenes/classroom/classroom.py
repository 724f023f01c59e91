"""The class as a whole: it begins, resumes and ends its crews' flights, and keeps its register."""

import hashlib
import json
import queue
import secrets
import threading
import traceback
from collections.abc import Callable, Iterable
from contextlib import ExitStack, suppress
from dataclasses import replace
from pathlib import Path
from typing import Self

from filelock import Timeout

from scenes.classroom.crew import Crew
from scenes.classroom.crew_flight import CrewFlight, Outcome, check_flyable, recording_at
from scenes.classroom.register import Member, Register, lock_of, new_folder, read_register
from scenes.common import limits
from scenes.common.errors import BadInput
from scenes.common.folders import attempts_path
from scenes.flying.manager import reseeded
from scenes.loading.resolving import LoadedScene
from scenes.loading.writing import document_of
from scenes.recordings.recording import Recording
from scenes.training.attempts import Attempt, keep_attempt

ATTEND_EVERY_S = 0.25
PageWriter = Callable[[Path, Outcome], None]


def key_of(loaded: LoadedScene, crews: int, is_seeded: bool) -> str:
    document = json.dumps([document_of(loaded.scene), crews, is_seeded], sort_keys=True)
    return hashlib.sha256(document.encode()).hexdigest()[:16]


def _for_crew(loaded: LoadedScene, number: int, is_seeded: bool) -> LoadedScene:
    if loaded.scene.drill and not is_seeded:
        return reseeded(loaded)
    return replace(loaded, scene=loaded.scene.model_copy(update={"seed": loaded.scene.seed + number - 1}))


def _is_same(given: str, secret: str) -> bool:
    return secrets.compare_digest(given.encode(errors="replace"), secret.encode())


class Classroom:
    """Any thread may use it. A thread of its own sees each flight to its end."""

    def __init__(self, folder: Path, register: Register, write_page: PageWriter) -> None:
        self.folder, self.register, self._write_page = folder, register, write_page
        self.crews = [Crew(number, each, self.save) for number, each in enumerate(register.crews, start=1)]
        self.messages: queue.SimpleQueue[str] = queue.SimpleQueue()  # for the instructor
        self.projected: Crew | None = None
        self.view = "chase"
        self._saving, self._flying, self._closing = threading.Lock(), threading.RLock(), threading.Event()
        self._attendant = threading.Thread(target=self._attend, name="classroom", daemon=True)
        self._has_failed_to_save, self._errors, self._lock = False, set[str](), lock_of(folder)
        try:
            self._lock.acquire()
        except Timeout:
            raise BadInput(f"{folder}: this class is going on in another Ashwatch") from None

    @classmethod
    def begin(cls, loaded: LoadedScene, crews: int, is_seeded: bool, write_page: PageWriter) -> Self:
        """Crews wait for the instructor, unless there is only one. With `is_seeded`, even a drill's seeds count up."""
        check_flyable(loaded.scene)
        if crews > limits.CREWS:
            raise BadInput(f"--crews: a class has at most {limits.CREWS}; start a second one for the rest")
        register = Register.new(loaded.scene.title, key_of(loaded, crews, is_seeded), crews)
        classroom = cls(new_folder(), register, write_page)
        return classroom._opened(lambda crew: classroom._begin_flight(crew, _for_crew(loaded, crew.number, is_seeded)))

    @classmethod
    def resume(cls, folder: Path, write_page: PageWriter) -> Self:
        """A crew whose recording is damaged begins again, and the rest go on."""
        classroom = cls(folder, read_register(folder), write_page)
        found: dict[Crew, Recording | BadInput] = {}
        for crew in classroom.crews:
            try:
                found[crew] = recording_at(classroom._stem(crew, crew.entry.flight))
            except BadInput as error:
                found[crew] = error
        spare = next((each.loaded for each in found.values() if isinstance(each, Recording)), None)
        return classroom._opened(lambda crew: classroom._resume_flight(crew, found[crew], spare))

    def _opened(self, open_flight: Callable[[Crew], None]) -> Self:
        with ExitStack() as undoing:
            undoing.callback(self._lock.release)
            for crew in self.crews:
                open_flight(crew)
                undoing.callback(crew.flight.room.close)
            self.register.save(self.folder)
            undoing.pop_all()
        for crew in self.crews:
            crew.flight.room.pause(crew.entry.is_paused)
        self._attendant.start()
        return self

    # Who is who.

    def is_instructor(self, token: str) -> bool:
        return _is_same(token, self.register.secret)

    def seat_of(self, token: str) -> tuple[Crew, Member] | None:
        return next(
            ((crew, each) for crew in self.crews for each in crew.entry.members if _is_same(token, each.token)), None
        )

    def crew_of(self, code: str) -> Crew | None:
        code = "".join(code.upper().replace("-", " ").split())
        return next((each for each in self.crews if _is_same(code, each.entry.code)), None)

    # What the instructor does.

    def freeze(self, crews: Iterable[Crew], is_on: bool) -> None:
        for crew in crews:
            crew.entry.is_frozen = is_on
            crew.flight.room.instructor.freeze(is_on)
        self.save()

    def end(self, crews: Iterable[Crew]) -> None:
        """Each gets its debrief, and its members their attempts."""
        with self._flying:
            going = [each for each in crews if each.flight.outcome is None]
            for crew in going:  # all at once, since each debrief takes a second to write
                crew.flight.stop()
            for crew in going:
                self._conclude(crew)

    def fly(self, crews: Iterable[Crew], loaded: LoadedScene | None = None) -> None:
        """Another flight for the same seats, of this scene or of the same again. It waits for the instructor."""
        if loaded:
            check_flyable(loaded.scene)
        with self._flying:
            for crew in crews:
                last = crew.flight
                self.end([crew] if last.seat.heard[1] > 0 else [])
                self._begin_flight(
                    crew, _for_crew(loaded, crew.number, False) if loaded else reseeded(last.room.loaded), True
                )
                crew.flight.room.pause(False)
                self.save()
                last.room.close()

    def close(self, is_for_good: bool) -> None:
        """Unless it is for good, the class can be resumed."""
        self._closing.set()
        self._attendant.join()
        with self._flying:
            self.end(each for each in self.crews if is_for_good and each.entry.members)
            for crew in self.crews:
                crew.flight.room.close()
                crew.entry.scheduled = crew.flight.scheduled
            self.register.is_closed = is_for_good
            self.save()
        self._lock.release()

    @property
    def is_under_way(self) -> bool:
        return any(each.entry.members and not each.entry.is_over for each in self.crews)

    def save(self) -> None:
        """A full disk does not stop the class."""
        with self._saving:
            try:
                self.register.save(self.folder)
                self._has_failed_to_save = False
            except OSError as error:
                if not self._has_failed_to_save:
                    self.messages.put(f"The class cannot be saved in {self.folder}: {error.strerror}.")
                self._has_failed_to_save = True

    def _stem(self, crew: Crew, flight: int) -> Path:
        return self.folder / f"crew-{crew.number}-flight-{flight}"

    def _begin_flight(self, crew: Crew, loaded: LoadedScene, waits: bool = False) -> None:
        entry, flight = crew.entry, CrewFlight(loaded, self._stem(crew, crew.entry.flight + 1))
        flight.room.pause(True)
        flight.room.instructor.freeze(entry.is_frozen or waits)
        flight.room.start()
        with self._saving:
            entry.flight, entry.is_over, entry.is_frozen = entry.flight + 1, False, entry.is_frozen or waits
            entry.stack, entry.scheduled, entry.is_paused, crew.flight = [], [], False, flight

    def _resume_flight(self, crew: Crew, found: Recording | BadInput, spare: LoadedScene | None) -> None:
        if isinstance(found, BadInput):
            if spare is None:
                raise BadInput(f"the class cannot be resumed, so start a new one (with `serve`, add --new). {found}")
            self.messages.put(f"{crew.title} must begin again, since its recording cannot be read. {found}.")
            self._begin_flight(crew, reseeded(spare), waits=True)
            return
        crew.flight = CrewFlight.resumed(found, self._stem(crew, crew.entry.flight), crew.entry)
        crew.flight.room.instructor.freeze(crew.entry.is_frozen)
        if crew.entry.is_over or crew.flight.has_ended:
            self._conclude(crew)

    def _conclude(self, crew: Crew) -> None:
        flight = crew.flight
        outcome = flight.conclude(tuple(each.name for each in crew.entry.members))
        was_over, crew.entry.is_over = crew.entry.is_over, True
        try:
            if outcome.debrief and outcome.debrief.ended_s > 0 and not was_over:
                for name in outcome.names:
                    keep_attempt(attempts_path(), Attempt.of(name, flight.scene, outcome.debrief))
            self.save()
            if not (was_over and flight.page.exists()):
                self._write_page(flight.page, outcome)
        except OSError as error:
            self.messages.put(f"{crew.title}'s result could not be kept in {error.filename}: {error.strerror}.")
        except Exception as error:  # the result stands without its page
            self._tell_of(crew, error)
        finally:
            flight.outcome = outcome

    def _attend(self) -> None:
        while not self._closing.wait(ATTEND_EVERY_S):
            for crew in self.crews:
                try:
                    with self._flying:
                        self._attend_to(crew)
                except Exception as error:  # one crew's trouble must not leave the rest unattended
                    self._tell_of(crew, error)

    def _tell_of(self, crew: Crew, error: Exception) -> None:
        if (message := f"{crew.title} met an error of Ashwatch's own: {error!r}") not in self._errors:
            self._errors.add(message)
            traceback.print_exception(error)
            self.messages.put(message)

    def _attend_to(self, crew: Crew) -> None:
        flight, told = crew.flight, crew.flight.room.seat.messages
        flight.room.attend(ATTEND_EVERY_S)
        if flight.has_ended:
            self.end([crew])
        if (unrecorded := (flight.scheduled, flight.seat.is_paused)) != (crew.entry.scheduled, crew.entry.is_paused):
            crew.entry.scheduled, crew.entry.is_paused = unrecorded
            self.save()
        with suppress(queue.Empty):
            while True:
                self.messages.put(f"{crew.title}: {told.get_nowait()}")
