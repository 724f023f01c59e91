"""What a control law is. Each file beside this one describes its law with a `Law`, and `choice.py` lists them."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import Any, NamedTuple

from physics.flight.controllers.error import ControlError
from physics.flight.estimate import Estimate
from physics.flight.vehicle import Vehicle
from physics.geometry.quaternions import Quat
from physics.geometry.vectors import Vec3
from physics.kernel import Floats, Nothing, Record
from physics.keys import Table


class Task(NamedTuple):
    """What a law is given in each control period. Vectors are in body axes.

    Attributes:
        error: the estimate less the reference: `rotation`, a quaternion the short way round; `rate_rad_s`; and
            `feed_forward_nm`, the torque that would hold the reference with no error.
        estimate: what the flight software believes.
        reference_attitude: where the body should be, as body to GCRF.
        fresh: the law has just taken over, so its memory is stale.
        saturated: the wheels gave less than was last asked.
        period_s: the time until the next call.
    """

    error: ControlError
    estimate: Estimate
    reference_attitude: Quat
    fresh: bool
    saturated: bool
    period_s: float


@dataclass(frozen=True)
class Basis:
    """What a law is designed from.

    Attributes:
        vehicle: what the flight software has been told of its spacecraft, errors included.
        nominal_inertia_kg_m2: the inertia without those errors, so the same for every seed.
        orbit_rate_rad_s: the orbit's mean motion.
        bandwidth_rad_s: that of the feedback law.
        remembered: given a key and some slow work, it does the work once for that key, across launches.
        custom_address: that of the user's compiled law, or 0.
    """

    vehicle: Vehicle
    nominal_inertia_kg_m2: Floats
    orbit_rate_rad_s: float
    bandwidth_rad_s: float
    remembered: Callable[[object, Callable[[], bytes]], bytes]
    custom_address: int

    @property
    def torque_capacity_nm(self) -> float:
        """The most that one wheel gives, or the ideal torque source if there is one."""
        return self.vehicle.max_body_torque_nm or self.vehicle.max_wheel_torque_nm


@dataclass(frozen=True, kw_only=True)
class Law:
    """A control law, as `LAWS` lists it.

    Attributes:
        name: as scenes and commands write it.
        title: as people write it, if that differs.
        keys: its table under `[flight]`, if it has one.
        keys_name: the name of that table, if it is not the law's own.
        design: the record of its constants.
        make_design: fills that record from its keys, when the law is first chosen. It may raise ValueError.
        memory: the record that it keeps from one period to the next.
        torque: a kernel function of its design, its memory and the task. It returns N m on the body.
        is_linear: a large error is then slewed out before the law takes over.
        variant_of: the name of a law whose design and memory it shares.
    """

    name: str
    title: str = ""
    keys: type[Table] | None = None
    keys_name: str = ""
    design: type[Record]
    make_design: Callable[[Any, Basis], Record]
    memory: type[Record] = Nothing
    torque: Callable[[Any, Any, Task], Vec3]
    is_linear: bool = False
    variant_of: str = ""

    @property
    def table_name(self) -> str:
        """The name of its table under `[flight]`."""
        return self.keys_name or self.name

    @property
    def part_name(self) -> str:
        """The field that holds its design in the model, and its memory in the state."""
        return self.variant_of or self.name
