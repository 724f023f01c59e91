"""What the instructor can ask for. Each is a JSON object whose `do` names it."""

from typing import Annotated, Literal

from pydantic import Field, TypeAdapter

from physics.commands import Refusal
from physics.constants import DAY_S
from physics.keys import Table, one_of
from scenes.classroom.classroom import Classroom
from scenes.classroom.crew import Crew
from scenes.common.errors import quoted
from scenes.loading.loader import Options, load
from scenes.schema.training import VIEWS
from viewer.common.instructing import curable, flyable_scenes, injections
from viewer.web.seat_actions import Role


class ForCrews(Table):
    crew: int | None = None
    """Left out, it is every crew."""

    def crews(self, classroom: Classroom) -> list[Crew]:
        if not (crews := [each for each in classroom.crews if self.crew in (None, each.number)]):
            raise Refusal(f"there is no crew {self.crew}")
        return crews

    def flying(self, classroom: Classroom) -> list[Crew]:
        if not (crews := [each for each in self.crews(classroom) if not each.entry.is_over]):
            raise Refusal("the flight is over")
        return crews


class Plain(ForCrews):
    do: Literal["freeze", "thaw", "end", "cancel"]

    def apply(self, classroom: Classroom) -> None:
        if self.do == "end":
            classroom.end(self.flying(classroom))
        elif self.do == "cancel":
            for crew in self.crews(classroom):
                crew.flight.room.instructor.cancel_scheduled()
        else:
            classroom.freeze(self.crews(classroom), self.do == "freeze")


class Skip(ForCrews):
    do: Literal["skip"]
    by_s: Annotated[float, Field(gt=0, le=DAY_S)] | None = None
    """Left out, it is to the next contact; or to the next pass, where the link is not limited."""

    def apply(self, classroom: Classroom) -> None:
        classroom.freeze(crews := self.flying(classroom), False)
        for seat in (each.flight.room.instructors_seat for each in crews):
            if self.by_s:
                seat.warp_until(seat.latest.t_s + self.by_s)
            else:
                seat.skip()


class Inject(ForCrews):
    do: Literal["inject"]
    unit: str
    fault: str
    after_s: Annotated[float, Field(ge=0, le=DAY_S)] = 0.0
    cured_by_reset: bool = False

    def apply(self, classroom: Classroom) -> None:
        faults = [
            (crew, injections(crew.seat.units).get(self.unit, {}).get(self.fault)) for crew in self.flying(classroom)
        ]
        if not any(fault for _, fault in faults):
            raise Refusal(f"{quoted(self.fault)} is not a fault of any {quoted(self.unit)} on board")
        for crew, fault in faults:
            if fault:
                crew.flight.room.instructor.schedule(self.after_s, curable(fault, self.cured_by_reset))


class Fly(ForCrews):
    do: Literal["fly"]
    scene: str | None = None
    """A built-in name, and never a path. Left out, it is the same scene again."""

    def apply(self, classroom: Classroom) -> None:
        if self.scene is not None and self.scene not in [each[0] for each in flyable_scenes()]:
            raise Refusal(f"{quoted(self.scene)} is not a built-in scene that a class can fly")
        classroom.fly(self.crews(classroom), load(self.scene, Options()) if self.scene else None)


class Project(ForCrews):
    do: Literal["project"]
    view: Annotated[str, one_of(*VIEWS)] = "chase"

    def apply(self, classroom: Classroom) -> None:
        """With no crew, it shows none."""
        classroom.projected, classroom.view = self.crews(classroom)[0] if self.crew else None, self.view


class Seating(ForCrews):
    do: Literal["remove", "give", "take"]
    name: str
    role: Role = "director"

    def apply(self, classroom: Classroom) -> None:
        crew = self.crews(classroom)[0]
        if (member := crew.member(self.name)) is None:
            raise Refusal(f"crew {crew.number} has nobody named {quoted(self.name)}")
        if self.do == "remove":
            crew.remove(member)
        else:
            crew.set_role(member, self.role, self.do == "give", takes_it_away=True)


InstructorAction = Plain | Skip | Inject | Fly | Project | Seating
INSTRUCTOR_ACTIONS = TypeAdapter[InstructorAction](Annotated[InstructorAction, Field(discriminator="do")])
