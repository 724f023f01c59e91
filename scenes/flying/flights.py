"""Makes a flight, with the extensions that its scene or its recording calls for."""

from scenes.loading.resolving import LoadedScene
from scenes.payload.fitting import ash_extensions
from scenes.results.checksums import ReplayCheck
from scenes.results.recording import Recording
from scenes.runtime.extension import Extension
from scenes.runtime.flight import Flight
from scenes.runtime.user_law import UserLaw
from scenes.schema.scene import Scene
from scenes.training.answer import ModelAnswer
from scenes.training.examiner import Examiner
from scenes.training.guide import Guide

Source = LoadedScene | Recording


def new_flight(
    scene: Scene, law: UserLaw | None = None, row_s: float | None = None, model_answer: bool = False
) -> Flight:
    """A tour's steps are left out; `flight_from` adds them."""
    extensions: list[Extension] = []
    if scene.drill:
        examiner = Examiner(scene.drill, scene.time, scene.seed)
        extensions = [examiner, ModelAnswer(examiner)] if model_answer else [examiner]
    return Flight(scene, law, row_s, [*ash_extensions(scene), *extensions])


def replay_of(recording: Recording, law: UserLaw | None = None, row_s: float | None = None) -> Flight:
    recording.check_law(law)
    flight = new_flight(recording.loaded.scene, law, row_s)
    flight.expect(recording.commands, recording.end_tick)
    flight.rewound = recording.rewound
    ReplayCheck(flight, recording.checksums)
    return flight


def flight_from(
    source: Source, law: UserLaw | None, row_s: float | None = None, model_answer: bool = False
) -> tuple[Flight, Guide | None]:
    """With the guide of its tour, if it has one. A recording needs none, since it holds the steps as they came."""
    if isinstance(source, Recording):
        return replay_of(source, law, row_s), None
    flight = new_flight(source.scene, law, row_s, model_answer)
    return flight, Guide(flight, source.scene.tour) if source.scene.tour else None
