"""What a seat can ask for. Each is a JSON object whose `do` names it."""

import asyncio
import queue
from concurrent.futures import Future
from typing import Annotated, Any, Literal

from pydantic import Field, TypeAdapter

from physics.commands import Refusal
from physics.commands.data_handling import Schedule
from physics.keys import Table, one_of
from scenes.classroom.crew import Crew
from scenes.classroom.register import Member
from scenes.classroom.roles import ROLES
from scenes.flying.remote_seat import Receipt
from scenes.ground.planning import imaging_plan
from viewer.common.command_forms import command_from
from viewer.common.words import clock
from viewer.web.describing import WARPS

PATIENCE_S, SAME_PASS_S = 30.0, 120.0
Role = Annotated[str, one_of(*ROLES)]
Answer = dict[str, Any]


async def _sent(receipt: Future[Receipt]) -> Answer:
    try:
        number, refusal = await asyncio.wait_for(asyncio.wrap_future(receipt), PATIENCE_S)
    except TimeoutError:
        raise Refusal("the flight did not answer: look in the history before you send it again") from None
    if refusal:
        raise Refusal(refusal)
    return {"number": number}


class Join(Table):
    code: str
    name: str
    roles: list[Role] = []


class Order(Table):
    do: Literal["send", "stack"]
    order: dict[str, Any]
    at: str = ""

    async def apply(self, crew: Crew, member: Member) -> Answer:
        command = command_from(self.order, self.at)
        if isinstance(command, Schedule) and command.execute_at_s <= crew.seat.heard[1]:
            now = clock(crew.seat.heard[1])
            raise Refusal(f"that time has passed: the mission's clock reads {now}, so write hours, minutes and seconds")
        if self.do == "send":
            return await _sent(crew.send(member, command))
        crew.propose(member, command)
        return {}


class Stacked(Table):
    do: Literal["send_stacked", "unstack"]
    number: int

    async def apply(self, crew: Crew, member: Member) -> Answer:
        if self.do == "unstack":
            crew.withdraw(member, self.number)
            return {}
        receipt, answer = crew.send_stacked(member, self.number), Answer()
        try:
            answer = await _sent(receipt)
        finally:
            crew.settle_stacked(self.number, bool(answer))
        return answer


class Plan(Table):
    do: Literal["plan"]
    pass_s: float

    async def apply(self, crew: Crew, member: Member) -> Answer:
        seat, t_s = crew.seat, crew.seat.heard[1]
        passes = (each for each in seat.predictor.spans if each.kind == "pass" and each.end_s > t_s)
        if (coming := next((each for each in passes if abs(each.start_s - self.pass_s) < SAME_PASS_S), None)) is None:
            raise Refusal("that pass is no longer foreseen")
        plan = imaging_plan(seat.scene, coming, t_s)
        if plan[-1].keys in [each.order for each in crew.entry.stack]:
            raise Refusal("that pass is on the stack already")
        crew.propose(member, *plan)
        return {"notice": "Two commands are on the stack. The attitude seat sends them, in a contact."}


class Pace(Table):
    do: Literal["pause", "fly", "skip"]
    warp: Annotated[float, Field(ge=min(WARPS), le=max(WARPS))] = 1.0

    async def apply(self, crew: Crew, member: Member) -> Answer:
        seat = crew.clock_for(member)
        if self.do == "skip":
            seat.skip()
        else:
            seat.set_warp(self.warp)
            seat.pause(self.do == "pause")
        try:
            return {"notice": seat.messages.get_nowait()}
        except queue.Empty:
            return {}


class SetRole(Table):
    do: Literal["role"]
    role: Role
    is_held: bool

    async def apply(self, crew: Crew, member: Member) -> Answer:
        crew.set_role(member, self.role, self.is_held)
        return {}


class Leave(Table):
    do: Literal["leave"]

    async def apply(self, crew: Crew, member: Member) -> Answer:
        crew.remove(member)
        return {}


SeatAction = Order | Stacked | Plan | Pace | SetRole | Leave
SEAT_ACTIONS = TypeAdapter[SeatAction](Annotated[SeatAction, Field(discriminator="do")])
JOINS = TypeAdapter(Join)
