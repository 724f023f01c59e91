"""The `[tour]` and `[drill]` tables. `docs/instructors.md` explains them."""

from typing import Annotated, Self

from pydantic import AfterValidator, Field, model_validator

from physics.commands.operations import ModeName
from physics.keys import NonNegative, Positive, Table, one_of
from scenes.schema.conditions import parse_condition
from scenes.schema.orders import FlightTime, Order, TimedOrder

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
Text = Annotated[str, Field(max_length=2000)]
MOST = 200


def _condition(text: str) -> str:
    parse_condition(text)
    return text


def _seen_condition(text: str) -> str:
    if hidden := parse_condition(text).hidden:
        raise ValueError(
            f"a trainee cannot see {', '.join(sorted(hidden))}: use telemetry, such as est_pointing_error_deg"
        )
    return text


Condition = Annotated[Text, AfterValidator(_condition)]
SeenCondition = Annotated[Text, AfterValidator(_seen_condition)]


class TourStep(Table):
    caption: Text
    view: Annotated[str, one_of(*VIEWS)] | None = None
    channel: Annotated[str, one_of(*CHANNELS)] | None = None
    """What the payload view shows, with the seeker on."""
    turn_deg: Annotated[float, Field(ge=-360, le=360)] = 0.0
    """The camera swings round the subject by this much."""
    zoom: Annotated[float, Field(ge=0.3, le=10)] = 1.0
    highlight: Annotated[str, one_of(*PANELS)] | None = None
    warp: Annotated[float, Field(ge=0.1, le=5000)] = 1.0
    commands: Annotated[list[Order], Field(max_length=MOST)] = []
    read_s: Annotated[float, Field(gt=0, le=600)] = 8.0
    """The least time, by the wall clock, for which the caption shows."""
    until: Condition | None = None
    """The flight waits here for the next step."""


class Tour(Table):
    steps: Annotated[list[TourStep], Field(min_length=1, max_length=MOST)]


class Objective(Table):
    text: Text
    when: Condition
    for_s: NonNegative = 0.0
    """How long it must hold without a break."""
    after_s: FlightTime = 0.0
    by_s: FlightTime | None = None
    points: Positive = 10.0
    par_s: FlightTime | None = None
    """Met later than this, it loses up to half its points."""


class Limit(Table):
    text: Text
    broken_when: Condition
    for_s: NonNegative = 0.0
    cost: NonNegative = 20.0
    fails: bool = False


class Hint(Table):
    text: Text
    cost: NonNegative = 5.0


class Reaction(Order):
    when: SeenCondition = "t_s >= 0"
    delay_s: NonNegative = 3.0

    @model_validator(mode="after")
    def _open_to_trainees(self) -> Self:
        if not self.order.for_trainees:
            raise ValueError(f"a trainee cannot send {self.order.command}: use an operator's command")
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

    @property
    def has_answer(self) -> bool:
        return bool(self.answer) or self.answer_stick != "none"
