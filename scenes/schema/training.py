"""The `[tour]` and `[drill]` tables. `docs/tours.md` and `docs/instructors.md` explain them."""

from typing import Annotated, Self

from pydantic import AfterValidator, Field, model_validator

from physics.commands import Command
from physics.commands.computer import ResetComputer
from physics.commands.notes import Name
from physics.commands.operations import ModeName, SetAutonomy, SetEstimator, SetMode
from physics.keys import NonNegative, Positive, Table, one_of, suggest
from scenes.common.errors import quoted
from scenes.dictionary.parameters import PARAMETERS
from scenes.schema.conditions import AnyCondition, SeenCondition, Text, parse_condition
from scenes.schema.needs import Need
from scenes.schema.orders import FlightTime, OperatorsOrder, Order, TimedOrder

VIEWS = ("chase", "orbit", "target", "payload", "cutaway")
PANELS = (
    "modes",
    "pointing",
    "wheels",
    "software",
    "sensors",
    "power",
    "charts",
    "events",
    "mission",
    "timeline",
    "ash",
)
CHANNELS = ("visible", "thermal", "ash")
TRUTHFUL_ESTIMATORS = ("ideal", "observer")
MOST, MOST_CAUSES, MOST_EVIDENCE = 200, 30, 12
MOST_WARP = 200_000


def is_for_instructors(command: Command) -> bool:
    """It acts on the world, or would put the truth into the telemetry."""
    return not command.for_trainees or (isinstance(command, SetEstimator) and command.estimator in TRUTHFUL_ESTIMATORS)


class TourStep(Table):
    caption: Text
    view: Annotated[str, one_of(*VIEWS)] | None = None
    channel: Annotated[str, one_of(*CHANNELS)] | None = None
    """What the payload view shows, with the seeker on."""
    turn_deg: Annotated[float, Field(ge=-360, le=360)] = 0.0
    """The camera swings round the subject by this much."""
    tilt_deg: Annotated[float, Field(ge=-180, le=180)] | None = None
    """And it looks further down by this much."""
    zoom: Annotated[float, Field(ge=0.3, le=10)] = 1.0
    highlight: Annotated[str, one_of(*PANELS)] | None = None
    warp: Annotated[float, Field(ge=0.1, le=MOST_WARP)] = 1.0
    commands: Annotated[list[Order], Field(max_length=MOST)] = []
    read_s: Annotated[float, Field(gt=0, le=600)] = 8.0
    """The least time, by the wall clock, for which the caption shows."""
    until: AnyCondition | None = None
    """The flight waits here for the next step."""

    @model_validator(mode="after")
    def _can_come(self) -> Self:
        if self.until and ((until := parse_condition(self.until)).facts or until.has_trends):
            raise ValueError("until: a tour can wait only for a parameter, and not for a trend or a diagnosis")
        return self


class Tour(Table):
    steps: Annotated[list[TourStep], Field(min_length=1, max_length=MOST)]


class Objective(Table):
    text: Text
    when: AnyCondition
    for_s: NonNegative = 0.0
    """How long it must hold without a break."""
    after_s: FlightTime = 0.0
    by_s: FlightTime | None = None
    points: Positive = 10.0
    par_s: FlightTime | None = None
    """Met later than this, it loses up to half its points."""


class Limit(Table):
    text: Text
    broken_when: AnyCondition
    for_s: NonNegative = 0.0
    cost: NonNegative = 20.0
    fails: bool = False


class Hint(Table):
    text: Text
    cost: NonNegative = 5.0


class Reaction(OperatorsOrder):
    when: SeenCondition = "t_s >= 0"
    delay_s: NonNegative = 3.0


def _telemetry(name: str) -> str:
    seen = [each.name for each in PARAMETERS.values() if not each.is_truth]
    if name not in seen:
        raise ValueError(f"{quoted(name)} is not in the telemetry: {suggest(name[:60], seen)}")
    return name


class Cause(Table):
    name: Name
    """As the trainee's list of causes has it."""
    events: Annotated[list[TimedOrder], Field(max_length=MOST)] = []
    """What happens, if this is the cause that is drawn."""
    cured_when: AnyCondition = "t_s >= 0"
    """While this holds, so does the condition `cured`."""
    evidence: Annotated[list[Annotated[str, AfterValidator(_telemetry)]], Field(max_length=MOST_EVIDENCE)] = []
    """The parameters that the debrief plots."""
    explanation: Text = ""
    """How they give it away."""
    shown_by: SeenCondition | None = None
    """The model answer names the first cause whose sign holds."""
    remedy: Annotated[list[OperatorsOrder], Field(max_length=MOST)] = []
    """What the model answer then sends."""
    needs: list[Need] = []


class Diagnosis(Table):
    question: Text = "What is the cause?"
    causes: Annotated[list[Cause], Field(min_length=2, max_length=MOST_CAUSES)]
    """One of them is drawn from the seed."""

    @model_validator(mode="after")
    def _names_differ(self) -> Self:
        if len({each.name.casefold() for each in self.causes}) < len(self.causes):
            raise ValueError("two causes have the same name: a trainee could not tell them apart")
        return self


class Drill(Table):
    briefing: Text
    objectives: Annotated[list[Objective], Field(min_length=1, max_length=MOST)]
    limits: Annotated[list[Limit], Field(max_length=MOST)] = []
    hints: Annotated[list[Hint], Field(max_length=MOST)] = []
    pass_score: Annotated[float, Field(ge=0, le=100)] = 60.0
    faults: Annotated[list[TimedOrder], Field(max_length=MOST)] = []
    """One of them is drawn from the seed."""
    fault_spread_s: FlightTime = 0.0
    """It comes up to this much later than its `at_s`."""
    forbidden: list[ModeName] = []
    """Modes that the trainee may not choose."""
    answer: Annotated[list[Reaction], Field(max_length=MOST)] = []
    """The model answer. Each reaction is made once."""
    answer_stick: Annotated[str, one_of("none", "stop_spin", "track_cloud")] = "none"
    """How the model answer works the stick in `manual`."""
    answer_plans_when: SeenCondition | None = None
    """While this holds, the model answer sees that the imaging of the next good pass is stored on board."""
    diagnosis: Diagnosis | None = None
    procedure: Name | None = None
    """The title of one of the scene's procedures, which the trainee is to follow."""
    needs: list[Need] | None = None
    """The hardware without which it cannot be flown."""

    def objection_to(self, command: Command) -> str | None:
        """Why a trainee may not send it, or store it."""
        command = command.acting
        if is_for_instructors(command):
            return "only the instructor can do that in a drill"
        mode = command.mode if isinstance(command, SetMode) else "safe" if isinstance(command, ResetComputer) else None
        if mode in self.forbidden:
            return f"{mode} is not allowed in this drill"
        return "the drill sets how much the spacecraft does by itself" if isinstance(command, SetAutonomy) else None

    @property
    def causes(self) -> list[Cause]:
        return self.diagnosis.causes if self.diagnosis else []

    @property
    def conditions(self) -> list[str]:
        texts = [each.when for each in self.objectives] + [each.broken_when for each in self.limits]
        texts += [each.when for each in self.answer]
        texts += [text for each in self.causes for text in (each.cured_when, each.shown_by) if text]
        return [*texts, self.answer_plans_when] if self.answer_plans_when else texts

    @property
    def has_answer(self) -> bool:
        operates = self.answer_plans_when or self.procedure or any(each.shown_by for each in self.causes)
        return bool(self.answer or operates) or self.answer_stick != "none"
