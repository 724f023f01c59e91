"""What the seeker does with each frame, and at the end of each pass. Its memory is replaced, and never changed."""

import math
from dataclasses import dataclass, replace

import numpy as np

from physics.constants import DEGREE
from physics.environment.ash import aim_point
from physics.flight.seeker.detection import Detection
from physics.flight.seeker.frames import Briefing, Frame, sight_of
from physics.flight.seeker.measurement import Measurement
from physics.flight.seeker.search import Search
from physics.flight.seeker.steering import steer
from physics.flight.seeker.tracking import Tracker, first_sighting, follow
from physics.flight.targets import SeekerMode, Targets
from physics.imaging.maps import LocalMap
from physics.kernel import Floats

FORECAST_SIGMA_M, CARRIED_SIGMA_M = 170e3, 40e3  # of the cloud's place; the second grows with the doubt in its drift
CONFIRMING_FRAMES, PATIENCE_FRAMES = 3, 3  # to report ash; and to give up on a glimpse
SEARCHED, MOSTLY_HIDDEN = 0.75, 0.3  # shares of the chance: enough to say "none", or "hidden" instead
SURVEYS_BELOW, SURVEYS_ABOVE = math.sin(40 * DEGREE), math.sin(12 * DEGREE)  # higher, the best frames go to the centre


@dataclass(frozen=True)
class Outcome:
    """Of one pass."""

    start_s: float
    end_s: float
    frames: int
    measured: Measurement | None
    share_searched: float
    share_hidden: float

    @property
    def verdict(self) -> str:
        if self.measured:
            return "found"
        if self.share_searched < 0.5:
            return "not searched"
        return "hidden" if self.share_hidden > MOSTLY_HIDDEN else "none"


@dataclass(frozen=True)
class Pass:
    start_s: float
    last_s: float
    search: Search
    tracker: Tracker | None = None
    frames: int = 0
    misses: int = 0  # in a row

    @property
    def measured(self) -> Measurement | None:
        measured = self.tracker.measured if self.tracker else None
        return measured if measured and measured.frames >= CONFIRMING_FRAMES and measured.mass_kg > 0 else None

    @property
    def outcome(self) -> Outcome:
        search = self.search
        return Outcome(self.start_s, self.last_s, self.frames, self.measured, search.share_covered, search.share_hidden)


@dataclass(frozen=True)
class Seeker:
    mode: SeekerMode = SeekerMode.WAITING
    now: Pass | None = None
    ended: tuple[Outcome, ...] = ()
    carried: Measurement | None = None  # from an earlier pass, until a new forecast comes

    @property
    def outcomes(self) -> tuple[Outcome, ...]:
        return (*self.ended, self.now.outcome) if self.now else self.ended

    @property
    def latest(self) -> Measurement | None:
        return next((each.measured for each in reversed(self.outcomes) if each.measured), None)

    def height_m(self, targets: Targets, t_s: float) -> float:
        tracker = self.now.tracker if self.now else None
        return tracker.measured.seen_height_m if tracker else aim_point(targets.expected, t_s)[1]

    def looked_at(self, frame: Frame, found: Detection, targets: Targets, told: Briefing) -> "Seeker":
        """It moves the aim, and the place where the cloud is expected."""
        now = self.now or Pass(frame.t_s, frame.t_s, Search.start(self._doubt_m(frame.t_s)))
        tracker, is_seen = now.tracker, bool(found.is_ash.any())
        if tracker:
            tracker, is_seen = follow(tracker, frame, found, self.carried, told)
        elif is_seen:
            tracker = first_sighting(frame, found, targets.expected, self.carried, told)
        now = replace(
            now, last_s=frame.t_s, tracker=tracker, frames=now.frames + 1, misses=0 if is_seen else now.misses + 1
        )
        if tracker and tracker.measured.mass_kg > 0 and (now.measured or now.misses < PATIENCE_FRAMES):
            mode = _track(tracker, frame, targets, told)
            if now.measured:
                targets.expected = now.measured.track()
            return replace(self, mode=mode if now.misses < 2 else SeekerMode.COASTING, now=now)

        vertical, height_m, drift_m_s = aim_point(targets.expected, frame.t_s)
        chart = LocalMap(vertical)
        search = now.search.after(found, vertical, height_m, told.slew_rad_s * told.interval_s)
        targets.aim = steer(targets.aim, chart.vertical(search.aim_m), height_m, chart.axes @ drift_m_s, frame, told)
        now = replace(now, search=search, tracker=None)
        is_sure = search.share_covered > SEARCHED and now.outcome.verdict == "none"
        return replace(self, mode=SeekerMode.NO_ASH if is_sure else SeekerMode.SEARCHING, now=now)

    def blinded(self) -> "Seeker":
        """No frame came. The aim goes on as it was sent."""
        return replace(self, mode=SeekerMode.COASTING if self.now and self.now.measured else SeekerMode.WAITING)

    def after_the_pass(self, targets: Targets) -> "Seeker":
        targets.aim = targets.expected
        if self.now is None:
            return self
        mode = SeekerMode.NO_ASH if self.now.outcome.verdict == "none" else SeekerMode.WAITING
        return Seeker(mode, None, self.outcomes, self.now.measured or self.carried)

    def told_afresh(self) -> "Seeker":
        """A new forecast has come."""
        return Seeker(ended=self.outcomes)

    def _doubt_m(self, t_s: float) -> float:
        if self.carried is None:
            return FORECAST_SIGMA_M
        return math.hypot(CARRIED_SIGMA_M, self.carried.drift_sigma_m_s.max() * (t_s - self.carried.t_s))


def _unseen_end(tracker: Tracker, frame: Frame) -> Floats | None:
    """The nearest ash that runs off the edge of what has been seen, while there is time to look beyond it."""
    measured = tracker.measured
    points_m = np.vstack([measured.centre_m, measured.mosaic.points_m[measured.mosaic.frontier]])
    sight = sight_of(frame.camera, measured.chart.verticals(points_m + tracker.offset_m), measured.seen_height_m)
    nearness = np.where(sight.cosine > SURVEYS_ABOVE, sight.lines @ frame.camera.axes[2], -1)[1:]
    return points_m[1 + nearness.argmax()] if sight.cosine[0] < SURVEYS_BELOW and (nearness > -1).any() else None


def _track(tracker: Tracker, frame: Frame, targets: Targets, told: Briefing) -> SeekerMode:
    """The aim is where the cloud appears to be, so an error of the attitude does not move it off the boresight."""
    measured, end_m = tracker.measured, _unseen_end(tracker, frame)
    point_m = (measured.centre_m if end_m is None else end_m) + tracker.offset_m
    point_m = point_m + (frame.t_s - measured.fit.t_s) * measured.drift_m_s
    targets.aim = steer(
        targets.aim, measured.chart.vertical(point_m), measured.seen_height_m, measured.drift_m_s, frame, told
    )
    return SeekerMode.TRACKING if end_m is None else SeekerMode.SURVEYING
