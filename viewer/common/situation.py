"""What the spacecraft is doing, and how well. The status, the reticle, the gauges and the sounds all ask here."""

import math

from physics.flight.actuation import is_slow
from physics.flight.guidance import Aim
from physics.flight.management import LOCK_RAD
from physics.flight.modes import Mode, points
from physics.flight.targets import SeekerMode
from physics.outputs.sample import Sample
from physics.service import is_judged
from scenes.languages import phrase, tr
from scenes.languages.terms import angle_text
from scenes.schema.scene import Scene
from scenes.snapshot import Snapshot

LOCK_DEG = math.degrees(LOCK_RAD)
TURNING_DEG = 2.0  # nearer than this, a planned turn is as good as over
ASTRAY_DEG = 15.0  # more than a search or a push of a few seconds gives
UNAIMED = {
    Mode.DORMANT: phrase("Asleep"),
    Mode.IDLE: phrase("Pointing at nothing"),
    Mode.RATE_ACQUISITION: phrase("Measuring its spin"),
    Mode.DETUMBLE: phrase("Braking its tumble"),
    Mode.ATTITUDE_ACQUISITION: phrase("Finding which way it faces"),
}
AIMS = {  # what it is doing, and what it is doing on the way there
    Aim.NADIR: (phrase("Aiming straight down"), phrase("Turning to look down")),
    Aim.CLOUD: (phrase("Aiming at the ash"), phrase("Turning to the ash")),
    Aim.SUN: (phrase("Facing the Sun"), phrase("Turning to the Sun")),
    Aim.FIELD: (phrase("Following the magnetic field"),) * 2,
    Aim.SCAN: (phrase("Scanning"), phrase("Turning")),
}
UNSEEN = (SeekerMode.WAITING, SeekerMode.NO_ASH)
OTHER_AIM = (phrase("Holding its attitude"), phrase("Turning"))
OFF_AIM = {
    Aim.NADIR: phrase("Camera {angle} off"),
    Aim.CLOUD: phrase("Camera {angle} off"),
    Aim.SUN: phrase("Solar cells {angle} off"),
    Aim.FIELD: phrase("Magnet {angle} off"),
}


def is_aiming(sample: Sample) -> bool:
    return points(mode := Mode(int(sample.mode))) or mode == Mode.MANUAL


def is_being_judged(now: Snapshot, scene: Scene) -> bool:
    """As in the summary: not in a planned slew, nor while it settles after one, nor in `safe` or `manual`."""
    if now.operations and not now.has_truth:  # the ground knows only the mode
        return points(mode := Mode(int(now.sample.mode))) and mode not in (Mode.SLEW, Mode.SAFE)
    software = now.state.software
    return is_judged(now.state.service, software.modes, software.goal.since_s, scene.requirements.settle_s, now.t_s)


def is_turning_as_planned(now: Snapshot, scene: Scene) -> bool:
    """Towards a new goal, which it has not yet been near."""
    mode, state = Mode(int(now.sample.mode)), now.state
    since_s = state.software.goal.since_s
    # A trainee is not told when it arrived, but a drill starts on its first goal.
    has_arrived = state.service.near_goal_s > since_s if now.has_truth else since_s == 0
    is_far = points(mode) and now.sample.pointing_error_deg > TURNING_DEG
    return is_far and not has_arrived and not is_being_judged(now, scene)


def is_locked(sample: Sample) -> bool:
    return bool(sample.target_elevation_deg > 0 and sample.cloud_off_axis_deg < LOCK_DEG)


def status_of(now: Snapshot, scene: Scene) -> tuple[str, str]:
    """What it is doing, and the one figure that says how that is going."""
    sample, mode, aim = now.sample, Mode(int(now.sample.mode)), Aim(int(now.sample.aim))
    if not is_aiming(sample):
        return tr(UNAIMED[mode]), tr("Turning at {spin:.1f}° a second", spin=sample.spin_deg_s)
    is_turning, angle = is_turning_as_planned(now, scene), angle_text(sample.pointing_error_deg)
    doing = tr(AIMS.get(aim, OTHER_AIM)[is_turning])
    if mode in (Mode.MANUAL, Mode.SAFE):
        doing = tr("Flown by hand") if mode == Mode.MANUAL else tr("In safe mode")
    elif sample.pointing_error_deg > ASTRAY_DEG and is_being_judged(now, scene) and not is_slow(scene.actuation):
        doing = tr("Knocked off its aim")
    elif aim == Aim.CLOUD and sample.seeker == SeekerMode.SEARCHING:
        doing = tr("Searching for the ash")
    elif aim == Aim.CLOUD and sample.target_elevation_deg < 0 and not is_turning:
        doing = tr("Waiting for the ash to rise")
    elif aim == Aim.CLOUD and scene.flight.seeker and sample.seeker in UNSEEN and not is_turning:
        doing = tr("Aiming at the forecast")
    how = phrase("{angle} to go") if is_turning else OFF_AIM.get(aim, phrase("{angle} off"))
    return doing, tr(how, angle=angle)
