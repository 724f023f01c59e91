"""Makes a flight, with the extensions that its scene or its recording calls for."""

from contextlib import closing
from pathlib import Path

from scenes.link.computer import Computer
from scenes.link.hardline import Hardline
from scenes.link.link import Link
from scenes.link.radio import Radio
from scenes.link.walking import Walker
from scenes.loading.resolving import LoadedScene
from scenes.payload.fitting import ash_extensions
from scenes.recordings.departure import DepartureCheck, comes_out_the_same
from scenes.recordings.playback import Playback, playing
from scenes.recordings.recorder import Recorder
from scenes.recordings.recording import Recording, fingerprint_of
from scenes.recordings.stored_results import AsStored
from scenes.recordings.thinning import recorded_row_s
from scenes.runtime.extension import Extension
from scenes.runtime.flight import Flight
from scenes.runtime.user_law import UserLaw
from scenes.schema.scene import Scene
from scenes.training.answer import ModelAnswer
from scenes.training.examiner import Examiner
from scenes.training.guide import Guide
from scenes.training.operator import ModelOperator

Source = LoadedScene | Recording


def loaded_of(source: Source) -> LoadedScene:
    return source.loaded if isinstance(source, Recording) else source


def _extensions(scene: Scene, model_answer: bool, is_remote: bool) -> list[Extension]:
    computer = Computer(scene)
    radio = Radio(scene, computer) if scene.link.contact_limited else None
    link = Link(scene, radio) if radio else None
    hardline = Hardline(scene) if is_remote and not link else None
    walker = Walker(scene.procedures, link) if link else None
    examiner = Examiner(scene.drill, scene.time, scene.seed, link, walker) if scene.drill else None
    answer: Extension | None = None
    if examiner and model_answer and link and walker:
        answer = ModelOperator(scene, examiner.drill, lambda: link.ground, lambda: walker.memory, examiner.is_finished)
    elif examiner and model_answer:
        answer = ModelAnswer(examiner)
    # A command meets them in this order: the drill's rules, the procedure, the link, and last the computer.
    extensions = filter(None, (examiner, answer, walker, radio, link, hardline, computer))
    return [*ash_extensions(scene), *extensions]


def new_flight(
    scene: Scene,
    law: UserLaw | None = None,
    row_s: float | None = None,
    model_answer: bool = False,
    is_remote: bool = False,
) -> Flight:
    """A tour's steps are left out; `flight_from` adds them. `is_remote` is for a flight that has a remote seat."""
    return Flight(scene, law, row_s, _extensions(scene, model_answer, is_remote))


def flown_again(
    recording: Recording, law: UserLaw | None = None, row_s: float | None = None, is_remote: bool = False
) -> Flight:
    """Its commands, with today's physics."""
    recording.check_law(law)
    flight = new_flight(recording.loaded.scene, law, row_s, is_remote=is_remote)
    flight.expect(recording.commands, recording.end_tick)
    flight.rewound = recording.rewound
    DepartureCheck(flight, recording)
    return flight


def replay_of(
    recording: Recording, law: UserLaw | None = None, row_s: float | None = None, is_remote: bool = False
) -> Flight:
    """As it was flown. Format 1 has no track, so it is flown again, and ends with the results that it stored."""
    if recording.track and not recording.is_to_be_flown:
        return Playback(recording, law, row_s, _extensions(recording.loaded.scene, False, is_remote))
    flight = flown_again(recording, law, row_s, is_remote)
    if not recording.is_to_be_flown:
        AsStored(flight, recording.results)
    return flight


def fullest_replay_of(recording: Recording, law: UserLaw | None, row_s: float) -> Flight:
    """For results on disk. Where flying it again gives the very same flight, that has every row to the last bit.

    A law that is not the one it was flown with is taken as a wish to see what that law would have done.
    """
    if recording.track and recording.controller and law and fingerprint_of(law) != recording.law_fingerprint:
        recording.loaded.remarks.append(f"The law is not the {recording.controller} that was recorded, so it is flown.")
        return flown_again(recording, law, row_s)
    may_be_exact = recording.track and recording.can_be_flown_with(law)
    if may_be_exact and comes_out_the_same(flown_again(recording, law), recording):
        return flown_again(recording, law, row_s)
    return replay_of(recording, law, row_s)


def as_recording(flight: Flight, loaded: LoadedScene) -> Recording:
    """The flight so far, to be replayed elsewhere."""
    if playback := playing(flight):
        return playback.recording
    stored = standing.stored if (standing := flight.extension(AsStored)) else None
    return Recording(loaded, None, flight.rewound, list(flight.commands), end_tick=flight.furthest_tick, results=stored)


def record_afresh(path: Path, flight: Flight, loaded: LoadedScene) -> None:
    """For a flight that has no whole recording: it is replayed, and that is recorded."""
    replay = replay_of(recording := as_recording(flight, loaded), flight.law, recorded_row_s(loaded.scene.time))
    with closing(Recorder(path, loaded, replay)):
        replay.advance_ticks(0 if playing(replay) else recording.end_tick)


def flight_from(
    source: Source, law: UserLaw | None, row_s: float | None = None, model_answer: bool = False, is_remote: bool = False
) -> tuple[Flight, Guide | None]:
    """With the guide of its tour, if it has one. A recording needs none, since it holds the steps as they came."""
    if isinstance(source, Recording):
        return replay_of(source, law, row_s, is_remote), None
    flight = new_flight(source.scene, law, row_s, model_answer, is_remote)
    return flight, Guide(flight, source.scene.tour) if source.scene.tour else None
