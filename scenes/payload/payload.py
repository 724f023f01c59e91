"""The imager and the seeker, as an extension of a flight. Images are not kept, since an exposure can make one again."""

from collections.abc import Sequence
from dataclasses import dataclass, field, replace
from typing import Any, NamedTuple

from physics.constants import DEGREE
from physics.environment.ash import aim_point
from physics.events import Reason
from physics.flight.fdir.status import Status, is_in_use
from physics.flight.seeker.detection import Detection, detect
from physics.flight.seeker.frames import Frame
from physics.flight.seeker.monitor import STRIKES, ImagerMonitor
from physics.flight.seeker.seeking import Seeker
from physics.flight.targets import SeekerMode
from physics.imaging.pinhole import Pinhole
from physics.imaging.radiance import Image
from physics.simulation import Report, Simulation
from physics.spacecraft.payload.imager import Exposure, expose
from physics.spacecraft.payload.sightlines import load_loops
from physics.spacecraft.sensors.unit import SensorFault
from scenes.assembly.cloud import Eruption
from scenes.assembly.plume import surroundings_of
from scenes.payload.product import ash_summary, outcome_report
from scenes.payload.wiring import briefing_of, expected_elevation_rad, exposure_of, frame_of
from scenes.runtime.extension import Extension
from scenes.schema.scene import Scene

STARTS_RAD, ENDS_RAD = 10 * DEGREE, 8 * DEGREE  # the expected cloud's elevation


class Shot(NamedTuple):
    """One frame, as it was truly taken and as the seeker took it to be."""

    exposure: Exposure
    believed: Pinhole
    latitude_sine: float
    height_m: float


@dataclass(frozen=True, eq=False)
class Developed:
    """What the ground would get: pixels, and what the seeker made of them."""

    t_s: float
    temperatures_k: Image
    found: Detection


@dataclass(frozen=True)
class Memory:
    seeker: Seeker = field(default_factory=Seeker)
    monitor: ImagerMonitor = field(default_factory=ImagerMonitor)
    due_tick: int = 0
    uplinks: int = 1
    pictures_taken: int = 0
    last: Shot | None = None
    kept: tuple[tuple[int, Shot], ...] = ()  # by the number of the picture that each went into


class Payload(Extension):
    memory: Memory

    def __init__(self, scene: Scene) -> None:
        self._scene, self.memory = scene, Memory()
        self._ticks = max(1, round(scene.spacecraft.imager.interval_s / scene.time.step_s))
        self._developed: tuple[Shot, Developed] | None = None

    def join(self, simulation: Simulation, forecast: Eruption) -> None:
        self._simulation, self._told = simulation, briefing_of(self._scene, forecast)
        self.world = surroundings_of(self._scene, forecast)
        load_loops(self.world)  # now, and not in the middle of a live pass

    def develop(self, shot: Shot) -> Developed:
        held = self._developed
        return held[1] if held and held[0] is shot else self._detected(shot, expose(self.world, shot.exposure))

    def latest_frame(self) -> Developed | None:
        if (shot := self.memory.last) is None:
            return None
        self._developed = shot, self.develop(shot)
        return self._developed[1]

    def next_stop(self, tick: int) -> int:
        return max(tick + 1, self.memory.due_tick)

    def simulate(self, tick: int) -> Sequence[Report]:
        state, before = self._simulation.state, self.memory
        is_picture = state.camera.taken > before.pictures_taken
        if tick < before.due_tick and not is_picture:
            return ()
        software, t_s = state.software, tick * self._simulation.step_s
        self.memory = replace(before, due_tick=tick + self._ticks, pictures_taken=state.camera.taken)
        if software.targets.uplinks != before.uplinks:
            self.memory = replace(self.memory, seeker=before.seeker.told_afresh(), uplinks=software.targets.uplinks)
        in_pass = expected_elevation_rad(software, state.ephemeris, t_s) > (
            ENDS_RAD if before.seeker.now else STARTS_RAD
        )
        is_wanted = in_pass and state.demands.imager_powered
        frame = (
            self._read_out(t_s, is_picture) if is_in_use(software.seeker.status) and (is_wanted or is_picture) else None
        )

        seeker = self.memory.seeker
        if not in_pass:
            seeker = seeker.after_the_pass(software.targets) if seeker.now else seeker
        elif frame and software.estimate.has_attitude:
            seeker = seeker.looked_at(*frame, software.targets, self._told)
            software.seeker.frames += 1
        else:
            seeker = seeker.blinded()
        self.memory = replace(self.memory, seeker=seeker)
        reports = [*self._judge_imager(before.monitor), *self._news(before.seeker)]
        if seeker is not before.seeker or reports:
            self._report()
        return reports

    def results(self, t_s: float, rewound: bool) -> dict[str, Any]:
        return {"ash": ash_summary(self.memory.seeker, self._scene.time.start_utc)}

    @staticmethod
    def _detected(shot: Shot, temperatures_k: Image) -> Developed:
        found = detect(temperatures_k, shot.believed, shot.latitude_sine, shot.height_m)
        return Developed(shot.exposure.t_s, temperatures_k, found)

    def _read_out(self, t_s: float, is_picture: bool) -> tuple[Frame, Detection] | None:
        state, memory, noise_k = self._simulation.state, self.memory, self._scene.spacecraft.imager.noise_k
        software, fault = state.software, state.camera.imager_fault
        if fault == SensorFault.DEAD:
            self.memory = replace(memory, monitor=memory.monitor.after(None, 0.0, noise_k))
            return None
        exposure = exposure_of(self._scene, state, t_s)
        exposure = memory.last.exposure if fault == SensorFault.STUCK and memory.last else exposure
        frame = frame_of(self._scene, software, state.ephemeris, t_s, expose(self.world, exposure))
        latitude_sine = aim_point(software.targets.expected, t_s)[0][2]
        shot = Shot(exposure, frame.camera, latitude_sine, memory.seeker.height_m(software.targets, t_s))
        self._developed = shot, self._detected(shot, frame.temperatures_k)
        found = self._developed[1].found
        monitor = memory.monitor.after(frame.temperatures_k, found.noise_k, noise_k)
        kept = (*memory.kept, (state.camera.taken, shot)) if is_picture else memory.kept
        self.memory = replace(memory, monitor=monitor, last=shot, kept=kept)
        return (frame, found) if monitor.has_frame else None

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
        report.mode = seeker.mode
        if measured := seeker.latest:
            report.height_sigma_m, report.mass_kg = measured.height_sigma_m, measured.mass_kg
            report.drift_east_m_s, report.drift_north_m_s = measured.drift_m_s
        self._simulation.renew_sample()
