"""The work on one frame. It depends only on what it is handed, so it can be done beside the flight, or done again."""

import threading
from concurrent.futures import Future
from dataclasses import dataclass
from typing import NamedTuple

from physics.flight.seeker.detection import Detection, detect
from physics.flight.seeker.frames import Briefing, Frame
from physics.flight.seeker.monitor import ImagerMonitor
from physics.flight.seeker.seeking import Seeker
from physics.flight.targets import Targets
from physics.imaging.radiance import Image
from physics.spacecraft.payload.imager import Exposure, expose
from physics.spacecraft.payload.sightlines import Surroundings


class Shot(NamedTuple):
    """One frame, as it was truly taken and as the software took it to be."""

    exposure: Exposure
    frame: Frame
    latitude_sine: float  # of the cloud, as expected
    height_m: float


@dataclass(frozen=True, eq=False)
class Developed:
    """What the ground would get: pixels, and what the seeker made of them."""

    t_s: float
    temperatures_k: Image
    found: Detection


def develop(world: Surroundings, shot: Shot) -> Developed:
    temperatures_k = expose(world, shot.exposure)
    found = detect(temperatures_k, shot.frame.camera, shot.latitude_sine, shot.height_m)
    return Developed(shot.frame.t_s, temperatures_k, found)


class Processed(NamedTuple):
    developed: Developed
    monitor: ImagerMonitor
    seeker: Seeker
    targets: Targets


class Job(NamedTuple):
    world: Surroundings
    shot: Shot
    monitor: ImagerMonitor
    seeker: Seeker
    targets: Targets  # as they were then
    told: Briefing

    def done(self) -> Processed:
        developed, targets = develop(self.world, self.shot), self.targets.copy()
        monitor = self.monitor.after(developed.temperatures_k, developed.found.noise_k, self.told.noise_k)
        if monitor.has_frame:
            seeker = self.seeker.looked_at(self.shot.frame, developed.found, targets, self.told)
        else:
            seeker = self.seeker.blinded()
        return Processed(developed, monitor, seeker, targets)

    def start(self) -> Future[Processed]:
        """On a thread of its own, so that a live flight's ticks are not late. A pool would not survive a fork."""
        future: Future[Processed] = Future()

        def work() -> None:
            try:
                future.set_result(self.done())
            except BaseException as error:  # handed to the flight, when it asks for the result
                future.set_exception(error)

        threading.Thread(target=work, name="seeker").start()
        return future
