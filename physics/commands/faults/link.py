"""Faults of the radio and of a ground station. They need a limited link."""

from typing import Annotated, Literal

from pydantic import Field

from physics.commands.base import Refusal
from physics.commands.data_handling import NEEDS_A_LIMITED_LINK
from physics.commands.faults.family import Family, Fault
from physics.keys import names_of, one_of
from physics.model import Model, State
from physics.spacecraft.radio import MAX_STATIONS, RadioFault

RADIO = "radio"


def missing_station(number: int, count: int) -> str | None:
    has = f"stations 1 to {count}" if count else "no stations"
    return f"station {number} does not exist: this scene has {has}" if number > count else None


class LinkFault(Fault):
    def apply(self, model: Model, state: State) -> None:
        if not model.network.is_limited:
            raise Refusal(NEEDS_A_LIMITED_LINK)


class RadioCommand(LinkFault):
    unit: Annotated[str, one_of(RADIO)] = RADIO


class FailRadio(RadioCommand):
    """Break the spacecraft's transmitter or receiver, or weaken its antenna."""

    command: Literal["fail_radio"] = "fail_radio"
    kind: Annotated[str, one_of(*names_of(RadioFault))] = "transmitter"
    cured_by_reset: bool = False
    """By `reset_computer`."""

    def apply(self, model: Model, state: State) -> None:
        super().apply(model, state)
        state.radio.fault, state.latch_ups.radio = RadioFault[self.kind.upper()], self.cured_by_reset


class RestoreRadio(RadioCommand):
    """Mend the radio."""

    command: Literal["restore_radio"] = "restore_radio"

    def apply(self, model: Model, state: State) -> None:
        super().apply(model, state)
        state.radio.fault = RadioFault.NONE


class StationCommand(LinkFault):
    station: Annotated[int, Field(ge=1, le=MAX_STATIONS)]
    """Counted from 1."""

    def apply(self, model: Model, state: State) -> None:
        super().apply(model, state)
        if problem := missing_station(self.station, model.network.count):
            raise Refusal(problem)
        state.radio.station_is_down[self.station - 1] = isinstance(self, FailStation)


class FailStation(StationCommand):
    """Take a ground station out of service."""

    command: Literal["fail_station"] = "fail_station"


class RestoreStation(StationCommand):
    """Put it back."""

    command: Literal["restore_station"] = "restore_station"


RADIOS = Family(
    fail=FailRadio,
    restore=RestoreRadio,
    kinds=names_of(RadioFault),
    key="unit",
    members=(RADIO,),
    unit_name="{}",
    is_fitted=lambda model, _: model.network.is_limited,
    fault_of=lambda state, _: state.radio.fault.name.lower() if state.radio.fault else None,
)
STATIONS = Family(
    fail=FailStation,
    restore=RestoreStation,
    key="station",
    members=range(1, MAX_STATIONS + 1),
    unit_name="station{}",
    is_fitted=lambda model, place: model.network.is_limited and place < model.network.count,
    fault_of=lambda state, place: "down" if state.radio.station_is_down[place] else None,
)
