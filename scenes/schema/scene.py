"""A whole scene."""

from collections.abc import Iterator
from typing import Annotated, Self

from pydantic import AfterValidator, Field, model_validator

from physics.commands.data_handling import NEEDS_A_LIMITED_LINK
from physics.commands.faults.link import LinkFault, missing_station
from physics.commands.faults.wheels import FailWheel
from physics.commands.operations import Aiming, ModeName
from physics.commands.panels import DeployPanels, missing_panel
from physics.commands.units import IMAGER, NO_IMAGER
from physics.commands.weather import NEEDS_MSIS, StartStorm
from physics.flight.actuation import Actuation, is_slow
from physics.geometry.quaternions import IDENTITY, Quat, conjugate
from physics.keys import Fraction, NonNegative, Positive, Table, Vector, one_of, suggest
from physics.spacecraft.radio import MAX_STATIONS
from scenes.common import limits
from scenes.common.errors import quoted
from scenes.schema.actuators import Error
from scenes.schema.conditions import Text, parse_condition
from scenes.schema.eruption import TrueEruption
from scenes.schema.link import LinkKeys
from scenes.schema.needs import lacked_by
from scenes.schema.orders import FlightTime, Order, TimedOrder
from scenes.schema.procedures import Procedure
from scenes.schema.software import Percent, Software
from scenes.schema.spacecraft import Spacecraft
from scenes.schema.training import Drill, Tour
from scenes.schema.world import Environment, Orbit, Station, Target, Time

FORMAT = 1
KINDS = ("free", "tour", "drill", "study")
STATIONS = [
    Station(name="Svalbard", latitude_deg=78.23, longitude_deg=15.39, mask_deg=5),
    Station(name="Turin", latitude_deg=45.06, longitude_deg=7.66),
    Station(name="Hartebeesthoek", latitude_deg=-25.89, longitude_deg=27.69),
]


def known_format(number: int) -> int:
    if number > FORMAT:
        raise ValueError(f"format {number} is newer than this Ashwatch, which reads up to {FORMAT}: upgrade Ashwatch")
    return number


class Initial(Aiming):
    mode: ModeName = "nadir"
    frame: Annotated[str, one_of("orbit", "inertial")] = "orbit"
    """What attitude and rate are relative to."""
    rate_deg_s: Vector = [0.0, 0.0, 0.0]
    wheel_rpm: list[float] | None = None
    """If not given, a bias with no net momentum."""
    battery_percent: Percent = 90.0


class Requirements(Table):
    """Limits on the worst axis, each to be met at the confidence given. Unset ones are only measured."""

    ape_deg: Positive | None = 0.65
    mpe_deg: Positive | None = None
    rpe_deg: Positive | None = None
    pse_deg_s: Positive | None = 0.12
    ake_deg: Positive | None = 0.31
    mke_deg: Positive | None = None
    rke_deg: Positive | None = None
    control_error_deg: Positive | None = 0.31
    detumbled_deg_s: Positive | None = None
    """Every orbit-relative rate must come under this at some time."""
    confidence: Annotated[Fraction, Field(gt=0)] = 0.9
    settle_s: NonNegative = 60.0
    """Left out after each change of goal."""


class Dispersions(Table):
    """What a campaign varies. Each is uniform within plus or minus its value; noise follows each run's seed."""

    attitude_deg: Annotated[float, Field(ge=0, le=180)] = 10.0
    rate_deg_s: NonNegative = 0.2
    rate_about_zero: bool = False
    """Draw the rate about zero, and not about the scene's own."""
    inertia: Error = 0.05
    """A share of each principal moment. The on-board inertia stays as it was."""
    biases: Fraction = 0.5
    """A share of each sensor's bias bound."""
    dipole_a_m2: NonNegative = 0.02
    altitude_km: NonNegative = 5.0
    along_track_deg: Annotated[float, Field(ge=0, le=180)] = 0.0
    raan_deg: Annotated[float, Field(ge=0, le=180)] = 0.0
    fault_time_s: FlightTime = 0.0
    """Moves each scripted fault."""
    fault_unit: bool = False
    """Draw which wheel a scripted wheel fault strikes."""


class Scene(Table):
    format: Annotated[int, Field(ge=1), AfterValidator(known_format)] = FORMAT
    extends: str | None = None
    title: Annotated[str, Field(max_length=200)] = "Untitled"
    description: Text = ""
    kind: Annotated[str, one_of(*KINDS)] = "free"
    """A scene with a `[tour]` or a `[drill]` is of that kind."""
    seed: Annotated[int, Field(ge=0, lt=2**63)] = 1
    time: Time = Time()
    orbit: Orbit = Orbit()
    environment: Environment = Environment()
    spacecraft: Spacecraft = Spacecraft()
    flight: Software = Software()
    initial: Initial = Initial()
    target: Target = Target()
    eruption: TrueEruption | None = None
    stations: Annotated[list[Station], Field(max_length=MAX_STATIONS)] = STATIONS
    requirements: Requirements = Requirements()
    events: Annotated[list[TimedOrder], Field(max_length=limits.EVENTS)] = []
    dispersions: Dispersions = Dispersions()
    tour: Tour | None = None
    drill: Drill | None = None
    link: LinkKeys = LinkKeys()
    procedures: Annotated[list[Procedure], Field(max_length=limits.PROCEDURES)] = []
    """Each is a built-in name, a file, or a table."""

    @property
    def first_attitude(self) -> Quat:
        """In the frame of `[initial]`. If that gives none, the camera starts at nadir."""
        at_nadir = conjugate(self.spacecraft.camera.mounting) if self.initial.frame == "orbit" else IDENTITY
        return self.initial.quaternion() or at_nadir

    @property
    def actuation(self) -> Actuation:
        """What the software would point with, while every unit works."""
        chosen = self.spacecraft.actuation
        return Actuation.NOTHING if is_slow(chosen) and not self.flight.few_wheels.enabled else chosen

    @property
    def has_true_plume(self) -> bool:
        """If not, the forecast is taken to be right, and the plume is worked out only to be drawn."""
        return self.eruption is not None or self.flight.seeker

    @property
    def never_deployed(self) -> set[int]:
        """The numbers of the stowed panels that no event, tour or model answer opens."""
        orders = (each.order.acting for _, each in self._orders())
        opened = {each.panel for each in orders if isinstance(each, DeployPanels)}
        stowed = {number for number, each in enumerate(self.spacecraft.panels, start=1) if each.stowed}
        return set() if None in opened else stowed - opened

    @property
    def satellite_name(self) -> str:
        """In what is exported."""
        return self.orbit.name or self.spacecraft.name

    @property
    def starts_beyond_its_actuators(self) -> bool:
        return is_slow(self.actuation) and self.initial.mode in ("target", "hold", "scan")

    def with_custom_law(self) -> Self:
        return self.model_copy(update={"flight": self.flight.model_copy(update={"controller": "custom"})})

    def _orders(self) -> Iterator[tuple[str, Order]]:
        lists: dict[str, list[Order]] = {"events": list(self.events)}
        if self.drill:
            lists |= {"drill.faults": list(self.drill.faults), "drill.answer": list(self.drill.answer)}
        for count, cause in enumerate(self.drill.causes if self.drill else (), start=1):
            lists[f"drill.diagnosis.causes[{count}].events"] = list(cause.events)
            lists[f"drill.diagnosis.causes[{count}].remedy"] = list(cause.remedy)
        for count, step in enumerate(self.tour.steps if self.tour else (), start=1):
            lists[f"tour.steps[{count}].commands"] = step.commands
        return (
            (f"{key}[{count}]", each) for key, orders in lists.items() for count, each in enumerate(orders, start=1)
        )

    def problem_with(self, event: Order) -> str | None:
        """Why this spacecraft and its world cannot take the command, worded to follow the event's key."""
        order, craft = event.order.acting, self.spacecraft
        if isinstance(order, LinkFault) and not self.link.contact_limited:
            return f": {NEEDS_A_LIMITED_LINK}"
        if problem := missing_station(getattr(order, "station", 0), len(self.stations)):
            return f".station: {problem}"
        if problem := missing_panel(getattr(order, "panel", None) or 0, len(craft.panels)):
            return f".panel: {problem}"
        if isinstance(order, StartStorm) and self.environment.atmosphere == "us1976":
            return f": {NEEDS_MSIS}"
        if getattr(order, "unit", None) == IMAGER and not self.flight.seeker:
            return f": {NO_IMAGER}"
        try:
            order.check(len(craft.wheels.axes), craft.fitted_sensors)
        except ValueError as error:
            return f"{'.wheel' if isinstance(order, FailWheel) else ''}: {error}"
        return None

    @model_validator(mode="after")
    def _fits_the_spacecraft(self) -> Self:
        wheels, speeds = self.spacecraft.wheels, self.initial.wheel_rpm
        if speeds is not None and len(speeds) != len(wheels.axes):
            raise ValueError(f"initial.wheel_rpm: it needs one speed for each of the {len(wheels.axes)} wheels")
        for rpm, wheel in zip(speeds or (), wheels.units, strict=False):
            if abs(rpm) > wheel.max_rpm:
                raise ValueError(f"initial.wheel_rpm: that wheel can turn no faster than {wheel.max_rpm:g} rpm")
        if self.tour and self.drill:
            raise ValueError("tour: a scene is a tour or a drill, not both; remove one")
        if self.drill:
            self._check_drill(self.drill)
        self._check_procedures()
        for key, each in self._orders():
            if problem := self.problem_with(each):
                raise ValueError(key + problem)
        return self

    def _check_drill(self, drill: Drill) -> None:
        needs = [*(drill.needs or ()), *(need for each in drill.causes for need in each.needs)]
        if lacked := lacked_by(self.spacecraft, needs):
            raise ValueError(f"drill: it needs {lacked}, which this spacecraft lacks; fly it on another")
        conditions = [parse_condition(each) for each in drill.conditions]
        has_trends = any(each.has_trends for each in conditions)
        operates = drill.diagnosis or drill.procedure or drill.answer_plans_when or has_trends
        if operates and not self.link.contact_limited:
            raise ValueError(f"drill: with a diagnosis, a procedure, a plan or a trend, {NEEDS_A_LIMITED_LINK}")
        if (facts := {fact for each in conditions for fact in each.facts}) - {"followed"} and not drill.diagnosis:
            raise ValueError("drill: diagnosed and cured mean nothing without a cause: add [[drill.diagnosis.causes]]")
        if "followed" in facts and not drill.procedure:
            raise ValueError("drill: followed means nothing without a procedure: set drill.procedure")
        titles = [each.title for each in self.procedures]
        if drill.procedure and drill.procedure not in titles:
            remedy = suggest(drill.procedure, titles) if titles else "list its file in procedures"
            raise ValueError(f"drill.procedure: no procedure has the title {quoted(drill.procedure)}: {remedy}")
        steps = self.procedures[titles.index(drill.procedure)].steps if drill.procedure else []
        asked = [
            *(each.send for each in steps if each.send),
            *(order for each in drill.causes for order in each.remedy),
        ]
        for each in [*asked, *drill.answer] if self.link.contact_limited else ():
            if objection := drill.objection_to(each.order):
                raise ValueError(
                    f"drill: its procedure or its answer sends {each.order.acting.command}, but {objection}"
                )

    def _check_procedures(self) -> None:
        titles = [each.title for each in self.procedures]
        for count, procedure in enumerate(self.procedures, start=1):
            if titles.index(procedure.title) < count - 1:
                raise ValueError(f"procedures[{count}]: an earlier one has the title {quoted(procedure.title)}")
            for number, step in enumerate(procedure.steps, start=1):
                if step.send and (problem := self.problem_with(step.send)):
                    raise ValueError(f"procedures[{count}].steps[{number}].send{problem}")
