"""Commands that put a torque on the spacecraft."""

import math
from typing import Annotated, ClassVar, Literal, Self

from pydantic import Field, model_validator

from physics.bus import MAX_WHEELS
from physics.commands.base import Refusal, Telecommand, WorldCommand
from physics.constants import DEGREE
from physics.geometry.vectors import ZERO, apply, as_vector, scale
from physics.keys import Number, Positive, Vector, one_of
from physics.model import Model, State
from physics.spacecraft.pushes import MAX_PUSHES, Push

PUSH_RAD_S2 = 2 * DEGREE  # at full stick, whatever the spacecraft's size
MANUAL_RAD_S2 = 0.5 * DEGREE  # gentler, for aiming by hand
Deflection = Annotated[float, Field(ge=-1, le=1)]


class Torque(WorldCommand):
    """An outside torque, in body axes."""

    command: Literal["torque"] = "torque"
    torque_nm: Vector
    for_s: Positive | None = None
    """A pulse lasts this long, and so does each half of a doublet: 1 s if not given. The others go on for ever."""
    shape: Annotated[str, one_of("pulse", "step", "doublet", "sine")] = "pulse"
    frequency_rad_s: Vector | None = None
    """Of a sine, on each axis."""

    @model_validator(mode="after")
    def _sine_has_frequency(self) -> Self:
        if (self.shape == "sine") != (self.frequency_rad_s is not None):
            raise ValueError('frequency_rad_s goes with shape = "sine": give both or neither')
        return self

    def apply(self, model: Model, state: State) -> None:
        now_s, pushes = state.tick * model.step_s, state.pushes
        free = [index for index in range(MAX_PUSHES) if pushes.slots[index].end_s <= now_s]
        if not free:
            raise Refusal(f"{MAX_PUSHES} torques are already acting")
        span_s = self.for_s or (1.0 if self.shape in ("pulse", "doublet") else math.inf)
        pushes.slots[free[0]] = Push(
            torque_nm=self.torque_nm,
            start_s=now_s,
            reverse_s=now_s + span_s,
            end_s=now_s + span_s * (2 if self.shape == "doublet" else 1),
            is_sine=self.shape == "sine",
            frequency_rad_s=self.frequency_rad_s or ZERO,
        )
        pushes.slots_used = max(pushes.slots_used, free[0] + 1)


class Steer(Telecommand):
    """The half of `stick` that an operator has: a torque for the wheels to give in `manual`."""

    command: Literal["stick"] = "stick"
    roll: Deflection = 0.0
    pitch: Deflection = 0.0
    yaw: Deflection = 0.0

    def apply(self, model: Model, state: State) -> None:
        believed_kg_m2 = state.software.vehicle.inertia_kg_m2
        state.software.stick_nm = scale(MANUAL_RAD_S2, apply(believed_kg_m2, (self.roll, self.pitch, self.yaw)))


class Stick(Steer, WorldCommand):
    """Hold the stick here, from -1 to 1: an outside push, but in `manual` a wheel command."""

    for_trainees: ClassVar[bool] = True  # who get only its telecommand

    def apply(self, model: Model, state: State) -> None:
        super().apply(model, state)
        state.pushes.stick_nm = scale(
            PUSH_RAD_S2, apply(state.structure.mass.inertia_kg_m2, (self.roll, self.pitch, self.yaw))
        )

    def from_the_ground(self) -> Steer:
        return Steer(roll=self.roll, pitch=self.pitch, yaw=self.yaw)


class Actuate(Telecommand):
    """Outside flight software sets the actuators, and keeps them until the next `set_mode`."""

    for_trainees: ClassVar[bool] = False
    is_hazardous: ClassVar[bool] = True
    command: Literal["actuate"] = "actuate"
    wheel_torque_nm: Annotated[list[Number], Field(max_length=MAX_WHEELS)]
    """Motor torque on each wheel; the body feels the opposite."""
    dipole_a_m2: Vector = [0.0, 0.0, 0.0]

    def check(self, wheel_count: int, fitted_sensors: set[str]) -> None:
        if len(self.wheel_torque_nm) != wheel_count:
            raise ValueError(f"wheel_torque_nm needs one value for each of the {wheel_count} wheels")

    def apply(self, model: Model, state: State) -> None:
        demands = state.demands
        state.software.handed_over = True
        demands.dipole_a_m2, demands.body_torque_nm = as_vector(self.dipole_a_m2), ZERO
        for index, torque_nm in enumerate(self.wheel_torque_nm):
            demands.wheel_torque_nm[index], demands.wheel_powered[index] = torque_nm, True
