"""What a parameter is, and the entries that declare several at once."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from typing import Any, NamedTuple

from physics.bus import MAX_WHEELS
from physics.commands.units import AXIS_NAMES
from physics.geometry.shadows import MAX_PANELS
from physics.keys import Table
from physics.outputs.sample import TELEMETRY_WIDTH, Sample

QUATERNION = tuple("wxyz")
WHEELS = tuple(str(number) for number in range(1, MAX_WHEELS + 1))
PANELS = tuple(str(number) for number in range(1, MAX_PANELS + 1))
FACES = tuple(f"{side}_{axis}" for axis in AXIS_NAMES for side in ("plus", "minus"))


class Limit(NamedTuple):
    """A factor times the value of a scene key. With no key, it is the factor itself."""

    key: str = ""
    factor: float = 1.0

    def of(self, part: str) -> "Limit":
        return self._replace(key=self.key.replace("#", part))

    def value_in(self, scene: Table) -> float | None:
        value: Any = scene if self.key else 1.0
        for name in filter(None, self.key.split(".")):
            if name.isdigit() and int(name) > len(value):  # a unit that is not fitted
                return None
            value = value[int(name) - 1] if name.isdigit() else getattr(value, name)
        return None if value is None else self.factor * value


@dataclass(frozen=True)
class Parameter:
    """One number of a `Sample`."""

    name: str
    unit: str
    meaning: str
    field: str = ""  # of `Sample`, if that has another name
    offset: int = 0  # within the field
    states: Sequence[str] = ()  # if it is a choice, their names from 0 up
    hardware: Sequence[str] = ()  # it exists only if one of these units is fitted
    low: Limit | None = None
    high: Limit | None = None
    stand_in: str = ""  # for the truth: the telemetry that an operator sees in its place

    @cached_property
    def index(self) -> int:
        """Its place in a row."""
        return int(Sample.dtype.fields[self.field or self.name][1]) // 8 + self.offset  # type: ignore[index]

    @property
    def is_truth(self) -> bool:
        return self.index >= TELEMETRY_WIDTH

    @property
    def plot(self) -> str:
        """Those that have the same belong on one plot."""
        return f"{self.field or self.name} {self.meaning}"

    def value_in(self, sample: Sample) -> float:
        return float(sample.memory.view(float)[self.index])

    def state_in(self, sample: Sample) -> str:
        return self.states[int(self.value_in(sample))]

    def limits_in(self, scene: Table) -> tuple[float | None, float | None]:
        return self.low.value_in(scene) if self.low else None, self.high.value_in(scene) if self.high else None


@dataclass(frozen=True)
class Entry(Parameter):
    """With `parts`, it declares a parameter for each, which takes the place of # in its names."""

    parts: Sequence[str] = ("",)

    def parameters(self) -> Iterator[Parameter]:
        for place, part in enumerate(self.parts):
            yield replace(
                self,
                name=self.name.replace("#", part),
                offset=self.offset + place,
                hardware=tuple(each.replace("#", part) for each in self.hardware),
                stand_in=self.stand_in.replace("#", part),
                low=self.low and self.low.of(part),
                high=self.high and self.high.of(part),
                parts=(part,),
            )


def vector(name: str, unit: str, meaning: str, field: str, stand_in: str = "") -> Entry:
    return Entry(name, unit, meaning, field, stand_in=stand_in, parts=AXIS_NAMES)
