"""The imager and the seeker, as an extension of a flight. Images are not kept, since each can be made again."""

from collections.abc import Sequence
from concurrent.futures import Future
from dataclasses import dataclass, field, replace
from typing import Any

from physics.constants import DEGREE
from physics.environment.ash import aim_point
from physics.events import Reason
from physics.flight.fdir.status import Status, is_in_use
from physics.flight.seeker.monitor import STRIKES, ImagerMonitor
from physics.flight.seeker.seeking import Seeker
from physics.flight.targets import SeekerMode
from physics.model import Halt
from physics.simulation import Report, Simulation
from physics.spacecraft.payload.sightlines import load_loops
from physics.spacecraft.sensors.unit import SensorFault
from scenes.assembly.cloud import Eruption
from scenes.assembly.plume import surroundings_of
from scenes.payload.processing import Developed, Job, Processed, Shot, develop
from scenes.payload.product import ash_summary, outcome_report
from scenes.payload.wiring import briefing_of, expected_elevation_rad, exposure_of, frame_of, frame_ticks
from scenes.runtime.extension import Extension
from scenes.schema.scene import Scene

STARTS_RAD, ENDS_RAD = 10 * DEGREE, 8 * DEGREE  # the expected cloud's elevation


@dataclass(frozen=True)
class Memory:
    seeker: Seeker = field(default_factory=Seeker)
    monitor: ImagerMonitor = field(default_factory=ImagerMonitor)
    pending: Job | None = None
    uplinks: int = 1
    status: Status = Status.HEALTHY  # as it was left, so that an operator's reset shows
    pictures_taken: int = 0
    last: Shot | None = None
    kept: tuple[tuple[int, Shot], ...] = ()  # by the number of the picture that each went into


class Payload(Extension):
    """A frame is taken at a fixed interval, and its result is used a fixed time later, however long the work takes."""

    memory: Memory

    def __init__(self, scene: Scene) -> None:
        self._scene, self.memory = scene, Memory()
        self._interval_ticks, self._latency_ticks = frame_ticks(scene)
        self._latest: tuple[Shot, Developed] | None = None
        self._started: tuple[Job, Future[Processed]] | None = None

    def join(self, simulation: Simulation, forecast: Eruption) -> None:
        self._simulation, self._told = simulation, briefing_of(self._scene, forecast)
        self.world = surroundings_of(self._scene, forecast)
        load_loops(self.world)  # now, and not in the middle of a live pass

    def develop(self, shot: Shot) -> Developed:
        return develop(self.world, shot)

    def latest_frame(self) -> Developed | None:
        if (shot := self.memory.last) is None:
            return None
        if self._latest is None or self._latest[0] is not shot:
            self._latest = shot, self.develop(shot)
        return self._latest[1]

    def next_stop(self, tick: int) -> int:
        return (
            tick - tick % self._interval_ticks + (self._latency_ticks if self.memory.pending else self._interval_ticks)
        )

    def simulate(self, tick: int) -> Sequence[Report]:
        state, before = self._simulation.state, self.memory
        if state.camera.taken > before.pictures_taken:
            self._keep_picture()
        is_done = before.pending is not None and (tick - self._latency_ticks) % self._interval_ticks == 0
        is_due = tick % self._interval_ticks == 0
        if not (is_done or is_due) or state.halt != Halt.NONE:
            return ()
        if (uplinks := state.software.targets.uplinks) != before.uplinks:
            self._remember(seeker=before.seeker.told_afresh(), uplinks=uplinks, pending=None)
        if state.software.seeker.status != before.status:
            self._remember(monitor=ImagerMonitor(), pending=None)
        if is_done and self.memory.pending:
            self._use(self.memory.pending)
        if is_due:
            self._take_frame()
        reports = [*self._judge_imager(before.monitor), *self._news(before.seeker)]
        if state.software.seeker.status != before.status:
            self._remember(status=state.software.seeker.status)
        if self.memory.seeker is not before.seeker or reports:
            self._report()
        return reports

    def results(self, t_s: float, rewound: bool) -> dict[str, Any]:
        return {"ash": ash_summary(self.memory.seeker, self._scene.time.start_utc)}

    def _remember(self, **changes: Any) -> None:
        self.memory = replace(self.memory, **changes)

    def _shot(self) -> Shot | None:
        """None if the imager does not answer. A stuck one gives its last frame again."""
        state, memory, t_s = self._simulation.state, self.memory, self._simulation.tick * self._simulation.step_s
        targets, fault = state.software.targets, state.camera.imager_fault
        if fault == SensorFault.DEAD or (fault == SensorFault.STUCK and memory.last is None):
            return None
        exposure = (
            memory.last.exposure if memory.last and fault == SensorFault.STUCK else exposure_of(self._scene, state, t_s)
        )
        frame = frame_of(self._scene, state.software, state.ephemeris, t_s)
        return Shot(exposure, frame, aim_point(targets.expected, t_s)[0][2], memory.seeker.height_m(targets, t_s))

    def _keep_picture(self) -> None:
        state = self._simulation.state
        self._remember(pictures_taken=state.camera.taken)
        if state.demands.imager_powered and (shot := self._shot()):
            self._remember(kept=(*self.memory.kept, (state.camera.taken, shot)))

    def _take_frame(self) -> None:
        state, memory, t_s = self._simulation.state, self.memory, self._simulation.tick * self._simulation.step_s
        software, seeker = state.software, memory.seeker
        if expected_elevation_rad(software, state.ephemeris, t_s) < (ENDS_RAD if seeker.now else STARTS_RAD):
            if seeker.now:
                self._remember(seeker=seeker.after_the_pass(software.targets))
        elif not (
            state.demands.imager_powered and is_in_use(software.seeker.status) and software.estimate.has_attitude
        ):
            self._remember(seeker=seeker.blinded())
        elif shot := self._shot():
            job = Job(self.world, shot, memory.monitor, seeker, software.targets.copy(), self._told)
            self._started = job, job.start()
            self._remember(pending=job)
        else:
            self._remember(seeker=seeker.blinded(), monitor=memory.monitor.after(None, 0.0, self._told.noise_k))

    def _use(self, job: Job) -> None:
        """After a rewind, it is not the job that was last started."""
        done = self._started[1].result() if self._started and self._started[0] is job else job.done()
        software = self._simulation.state.software
        software.targets, self._latest = done.targets, (job.shot, done.developed)
        software.seeker.frames += done.monitor.has_frame
        self._remember(seeker=done.seeker, monitor=done.monitor, last=job.shot, pending=None)

    def _judge_imager(self, before: ImagerMonitor) -> list[Report]:
        software, monitor = self._simulation.state.software, self.memory.monitor
        status, details = software.seeker.status, {"sensor": "imager", "reason": monitor.trouble.text}
        if monitor is before:
            return []
        if monitor.trouble == Reason.NONE and status in (Status.CAUTION, Status.WARNING):
            software.seeker.status = Status.HEALTHY
            return [Report("sensor_recovered", {"sensor": "imager"})]
        if monitor.strikes < STRIKES:
            return []
        failed = Status.ISOLATED if software.fault_recovery else Status.WARNING
        software.seeker.status = verdict = Status.CAUTION if monitor.has_frame else failed
        return (
            []
            if verdict == status
            else [Report("sensor_isolated" if verdict == Status.ISOLATED else "sensor_alarm", details)]
        )

    def _news(self, before: Seeker) -> list[Report]:
        seeker, reports = self.memory.seeker, []
        if seeker.mode != before.mode and seeker.mode != SeekerMode.WAITING:
            reports.append(Report("seeker_changed", {"seeker": seeker.mode.name.lower()}))
        if len(seeker.ended) > len(before.ended):
            reports.append(outcome_report(seeker.ended[-1]))
        return reports

    def _report(self) -> None:
        seeker, report = self.memory.seeker, self._simulation.state.software.seeker
        report.mode, measured = seeker.mode, (seeker.now and seeker.now.measured) or seeker.carried
        report.height_sigma_m, report.mass_kg = (measured.height_sigma_m, measured.mass_kg) if measured else (0.0, 0.0)
        report.drift_east_m_s, report.drift_north_m_s = measured.drift_m_s if measured else (0.0, 0.0)
        self._simulation.renew_sample()
