"""The loss of a face's solar cells."""

from typing import Annotated, Literal

from physics.bus import FACE_NAMES
from physics.commands.faults.family import Family, Fault
from physics.keys import one_of
from physics.model import Model, State


class FailSolarFace(Fault):
    """Lose the cells on one face."""

    command: Literal["fail_solar_face"] = "fail_solar_face"
    face: Annotated[str, one_of(*FACE_NAMES)]

    def apply(self, model: Model, state: State) -> None:
        state.power.face_lost[FACE_NAMES.index(self.face)] = True


class RestoreSolarFace(Fault):
    """Get them back."""

    command: Literal["restore_solar_face"] = "restore_solar_face"
    face: Annotated[str, one_of(*FACE_NAMES)]

    def apply(self, model: Model, state: State) -> None:
        face = FACE_NAMES.index(self.face)
        state.power.face_lost[face], state.software.solar.strikes[face] = False, 0


SOLAR_FACES = Family(
    fail=FailSolarFace,
    restore=RestoreSolarFace,
    key="face",
    members=FACE_NAMES,
    unit_name="solar_face_{}",
    is_fitted=lambda model, place: model.power.face_peak_w[place] > 0,
    fault_of=lambda state, place: "lost" if state.power.face_lost[place] else None,
)
