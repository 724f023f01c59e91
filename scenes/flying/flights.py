"""Makes a flight, with the extensions that its scene or its recording calls for."""

from scenes.link.computer import Computer
from scenes.link.hardline import Hardline
from scenes.link.link import Link
from scenes.link.radio import Radio
from scenes.link.walking import Walker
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
from scenes.training.operator import ModelOperator

Source = LoadedScene | Recording


def new_flight(
    scene: Scene,
    law: UserLaw | None = None,
    row_s: float | None = None,
    model_answer: bool = False,
    is_remote: bool = False,
) -> Flight:
    """A tour's steps are left out; `flight_from` adds them. `is_remote` is for a flight that has a remote seat."""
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
    return Flight(scene, law, row_s, [*ash_extensions(scene), *extensions])


def replay_of(
    recording: Recording, law: UserLaw | None = None, row_s: float | None = None, is_remote: bool = False
) -> Flight:
    recording.check_law(law)
    flight = new_flight(recording.loaded.scene, law, row_s, is_remote=is_remote)
    flight.expect(recording.commands, recording.end_tick)
    flight.rewound = recording.rewound
    ReplayCheck(flight, recording.checksums)
    return flight


def flight_from(
    source: Source, law: UserLaw | None, row_s: float | None = None, model_answer: bool = False, is_remote: bool = False
) -> tuple[Flight, Guide | None]:
    """With the guide of its tour, if it has one. A recording needs none, since it holds the steps as they came."""
    if isinstance(source, Recording):
        return replay_of(source, law, row_s, is_remote), None
    flight = new_flight(source.scene, law, row_s, model_answer, is_remote)
    return flight, Guide(flight, source.scene.tour) if source.scene.tour else None
