"""The kernel under a thin, friendly layer: advance, command, checkpoint, restore."""

import hashlib
import struct
from collections.abc import Callable
from datetime import datetime
from typing import Any, NamedTuple

import numpy as np

from physics.bus import FACE_NAMES
from physics.commands.base import Command, Refusal, goes_by_radio
from physics.commands.operations import SetController
from physics.commands.units import AXIS_NAMES
from physics.constants import DEGREE
from physics.environment.ephemeris import EPHEMERIS_SPAN_S, FieldTable, ephemeris_from
from physics.environment.orbit import survey_end
from physics.events import RING, EventKind, EventRecord
from physics.flight.actuation import Actuation
from physics.flight.controllers.choice import LAW_NAMES
from physics.flight.estimators.choice import Estimator
from physics.flight.modes import Mode
from physics.kernel import Floats
from physics.kernel.compiler import call_healing
from physics.model import Halt, Model, State
from physics.outputs.sample import SAMPLE_WIDTH, Sample, renew_status
from physics.outputs.schedule import next_row_tick, ticks_per_row
from physics.spacecraft.camera import ALBUM
from physics.spacecraft.sensors.suite import SENSOR_NAMES
from physics.tick import BATCH_ROWS, Batch, advance

HALT_MESSAGES = {
    Halt.SPIN_TOO_FAST: "the spacecraft spins too fast for the step; use a smaller time.step_s or a gentler torque",
    Halt.RE_ENTRY: "the spacecraft fell below 100 km and re-entered",
    Halt.CONTROLLER_FAILED: "the control law raised an error, or gave a torque that is not a finite number",
}


class Report(NamedTuple):
    """Something that the spacecraft reported."""

    name: str
    details: dict[str, Any]


def load_kernel() -> None:
    """Compile the kernel, or read it from the cache. A damaged cache is thrown away."""
    call_healing(advance, Model(), State(), Batch())
    call_healing(renew_status, State(), Sample())


class Simulation:
    def __init__(
        self,
        model: Model,
        state: State,
        start_utc: datetime,
        field: FieldTable,
        design_controller: Callable[[str], None],
        row_s: float,
    ) -> None:
        self.model, self.state, self.start_utc = model, state, start_utc
        self.step_s = model.step_s
        self._field, self._design_controller = field, design_controller
        self._ephemeris_ticks = max(1, int(EPHEMERIS_SPAN_S / self.step_s))
        self._ephemeris_tick: int | None = None
        self._batch = Batch(sense_first=True, ticks_per_row=ticks_per_row(row_s, self.step_s))
        rows_at = Batch.dtype.fields["rows"][1]  # type: ignore[index]
        self._rows = self._batch.memory[rows_at:].view(np.float64).reshape(BATCH_ROWS, SAMPLE_WIDTH)
        self._reported = 0
        self._untaken: list[Report] = []
        self.sample = self._batch.latest

        load_kernel()
        design_controller(LAW_NAMES[state.software.controllers.chosen])
        self.renew_ephemeris()
        survey_end(model.forces, state.ephemeris, state.leg)
        advance(model, state, self._batch)

    @property
    def tick(self) -> int:
        return self.state.tick

    @property
    def halt_message(self) -> str | None:
        return HALT_MESSAGES.get(self.state.halt)

    def advance_towards(self, tick: int) -> None:
        """Stops early when there are rows or reports to take, or on a halt."""
        start = self.state.tick
        refresh_tick = (start // self._ephemeris_ticks + 1) * self._ephemeris_ticks
        self._batch.until_tick = min(tick, refresh_tick)
        advance(self.model, self.state, self._batch)
        if self.state.tick == refresh_tick:
            self.renew_ephemeris()

    def command(self, command: Command) -> None:
        """Raises Refusal if the spacecraft will not do it."""
        if self.state.power.is_out and goes_by_radio(command):
            raise Refusal("the spacecraft has no power")
        if isinstance(command, SetController):
            self._design_controller(command.controller)
        command.apply(self.model, self.state)
        self.renew_status()

    def renew_status(self) -> None:
        """The part of the sample that a command changes at once."""
        renew_status(self.state, self.sample)

    def take_rows(self) -> Floats:
        """The samples since the last call, one to a row. They are overwritten by the next advance."""
        count, self._batch.row_count = self._batch.row_count, 0
        return self._rows[:count]

    def report(self, name: str, **details: Any) -> None:
        """For flight software that runs between ticks. It takes its turn among the kernel's reports."""
        self._untaken = [*self.take_reports(), Report(name, details)]

    def take_reports(self) -> list[Report]:
        first, self._reported = self._reported, self.state.log.count
        reports, self._untaken = self._untaken, []
        return reports + [self._describe(self.state.log.ring[index % RING]) for index in range(first, self._reported)]

    def checkpoint(self) -> State:
        return self.state.copy()

    def restore(self, checkpoint: State) -> None:
        batch = self._batch
        self.state.memory[:] = checkpoint.memory
        self._reported, batch.row_count = checkpoint.log.count, 0
        batch.next_row_tick = next_row_tick(checkpoint.tick, batch.ticks_per_row)
        self._ephemeris_tick = None
        self.renew_sample()

    def renew_sample(self) -> None:
        """After the state has been changed from outside."""
        self._batch.until_tick = self.state.tick
        advance(self.model, self.state, self._batch)

    def checksum(self) -> str:
        """Of physical values only, so that it outlives a change to the state's layout."""
        state, body = self.state, self.state.body
        values = [*state.here.position_m, *body.attitude, *body.rate_rad_s, *state.software.estimate.attitude]
        values += [wheel.momentum_nms for wheel in body.wheels]
        return hashlib.blake2b(struct.pack(f"<{len(values)}d", *values), digest_size=8).hexdigest()

    def renew_ephemeris(self) -> None:
        """For the span that the present tick lies in."""
        if (tick := self.tick - self.tick % self._ephemeris_ticks) != self._ephemeris_tick:
            self._ephemeris_tick = tick
            self.state.ephemeris = ephemeris_from(self.start_utc, tick * self.step_s, self._field)

    def _describe(self, event: EventRecord) -> Report:
        name, subject = event.kind.name.lower(), event.subject
        subjects: dict[str, Callable[[], dict[str, Any]]] = {
            "mode": lambda: {"mode": Mode(subject).name.lower()},
            "wheel": lambda: {"wheel": subject + 1},
            "pointing": lambda: {"wheel_axes": subject},
            "sensor": lambda: {"sensor": SENSOR_NAMES[subject]},
            "torquer": lambda: {"axis": AXIS_NAMES[subject]},
            "solar": lambda: {"face": FACE_NAMES[subject]},
            "panel": lambda: {"panel": subject + 1},
            "actuation": lambda: {"actuation": Actuation(subject).name.lower()},
            "picture": lambda: {"picture": subject + 1},
            "load": lambda: {"stage": subject},
            "contact": lambda: {"station": subject + 1},
        }
        details = subjects.get(name.partition("_")[0], dict)()
        if event.kind == EventKind.ESTIMATOR_CHANGED:
            details["estimator"] = Estimator(subject).name.lower()
        if event.kind == EventKind.PICTURE_TAKEN:
            picture = self.state.camera.album[subject % ALBUM]
            details |= {
                "grade": round(picture.grade),
                "off_axis_deg": picture.off_axis_rad / DEGREE,
                "smear_px": picture.smear_px,
                "sun_elevation_deg": picture.sun_elevation_rad / DEGREE,
                "range_km": picture.range_m / 1e3,
                "position_m": list(picture.position_m),
                "quaternion_wxyz": list(picture.attitude),
            }
        return Report(name, details | ({"reason": event.reason.text} if event.reason else {}))
