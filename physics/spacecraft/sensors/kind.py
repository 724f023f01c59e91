"""What a kind of sensor is. Each file beside this one describes its sensor with a `SensorKind`."""

import math
from collections.abc import Callable
from dataclasses import dataclass
from typing import Annotated, Any, ClassVar, NamedTuple

from pydantic import Field, model_validator

from physics.bus import Quantity, Reading
from physics.environment.orbit import OrbitState
from physics.geometry.vectors import Vec3
from physics.kernel import Nothing, Record, kernel
from physics.keys import NonNegative, Table
from physics.spacecraft.body import Body
from physics.spacecraft.sensors.unit import SensorDesign, SensorUnit

Rate = Annotated[float, Field(ge=1e-3, le=1e6)]
Angle = Annotated[float, Field(ge=0, le=90)]


class Figures(NamedTuple):
    """In the SI unit of what the sensor measures."""

    noise: float
    bias: float
    fault_bias: float  # what a `biased` fault adds
    full_scale: float = math.inf
    resolution: float = 0.0
    walk_per_root_s: float = 0.0
    edge_cosine: float = 0.0  # of a photodiode's half angle of view
    albedo: float = 0.0  # the share of sunlight that comes back from the Earth to mislead it


class SensorKeys(Table):
    """A sensor's table. Noise is the standard deviation of one reading, or its bound where `uniform_noise` is set."""

    bias_key: ClassVar[str]  # the one that a campaign varies
    fitted: bool = True
    """False leaves it off the spacecraft."""
    rate_hz: Rate = 10.0
    uniform_noise: bool = False
    power_w: NonNegative = 0.0

    @model_validator(mode="before")
    @classmethod
    def _not_a_flag(cls, values: Any) -> Any:
        if isinstance(values, bool):
            raise ValueError(f"it is a table: write {{fitted = {str(values).lower()}}}")
        return values

    @property
    def figures(self) -> Figures:
        raise NotImplementedError

    def particulars(self, seed: int) -> Record:
        """What the sensor's own functions need, beyond its figures."""
        return Nothing()


class Sensing(NamedTuple):
    """One unit, and the truth that it is exposed to."""

    design: SensorDesign
    unit: SensorUnit
    body: Body
    here: OrbitState
    torquer_dipole_a_m2: Vec3


@kernel
def never_blinded(_particulars: Record, _sensing: Sensing) -> bool:
    return False


@dataclass(frozen=True, kw_only=True)
class SensorKind:
    """`read` and `is_blinded` are kernel functions, whose first argument is the sensor's particulars."""

    name: str  # in scenes and commands, and of its table under [spacecraft]
    title: str = ""  # if people write it otherwise
    explains: str  # its tooltip
    quantity: Quantity
    keys: type[SensorKeys]
    particulars: type[Record] = Nothing
    read: Callable[[Any, Sensing, Reading], None]
    is_blinded: Callable[[Any, Sensing], bool] = never_blinded
