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
    """What a law is given in each period."""

    error: ControlError
    estimate: Estimate
    reference_attitude: Quat
    fresh: bool  # the law has just taken over, so its memory is stale
    saturated: bool  # the wheels gave less than was last asked
    period_s: float


@dataclass(frozen=True)
class Basis:
    """What a law is designed from."""

    vehicle: Vehicle
    nominal_inertia_kg_m2: Floats  # the same for every seed
    orbit_rate_rad_s: float
    bandwidth_rad_s: float  # of the feedback law
    remembered: Callable[[object, Callable[[], bytes]], bytes]  # does slow work once for each key, across launches
    custom_address: int  # of the user's compiled law, or 0

    @property
    def torque_capacity_nm(self) -> float:
        return self.vehicle.max_body_torque_nm or self.vehicle.max_wheel_torque_nm


@dataclass(frozen=True, kw_only=True)
class Law:
    name: str  # in scenes and commands
    title: str = ""  # if people write it otherwise
    keys: type[Table] | None = None  # its table under [flight]
    keys_name: str = ""  # of that table, if it is not the law's own name
    design: type[Record]
    make_design: Callable[[Any, Basis], Record]  # from its keys, when it is first chosen; may raise ValueError
    memory: type[Record] = Nothing
    torque: Callable[[Any, Any, Task], Vec3]  # a kernel function of its design, its memory and the task
    is_linear: bool = False  # so a large error is slewed out first

    @property
    def table_name(self) -> str:
        return self.keys_name or self.name
