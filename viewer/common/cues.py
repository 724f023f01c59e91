"""Moments that a visitor should notice. Each is a line of words, and most are a sound too, so none is only heard."""

from typing import NamedTuple

from scenes.common.events import Event
from scenes.languages import phrase, tr
from scenes.languages.terms import unit_text
from scenes.schema.scene import Scene
from scenes.snapshot import Snapshot
from scenes.training.alarms import level_of
from viewer.common.situation import LOCK_DEG, is_locked

SHOWN_S, MOST_SHOWN = 4.5, 3
FRESH_S, FRESH_ALARM_S = 10.0, 600.0  # of flight: what a warp or a jump has left further behind is old news
QUIET_S = 1.5  # between two of one sound
LOCK_LOST_DEG = 3 * LOCK_DEG  # so that a wobble at the edge does not ring again and again
MOST_NEW_EVENTS = 50
ALARMS = {
    "power_lost": phrase("The battery is empty"),
    "attitude_lost": phrase("It has lost its bearings"),
    "load_shed": phrase("It is saving power"),
    "pointing_degraded": phrase("Too few wheels to point well"),
    "mode_changed": phrase("It has stopped work, to keep safe"),
}


class Cue(NamedTuple):
    sound: str  # lock, shutter, contact, caution or warning; or nothing
    words: str


def _alarm_words(event: Event) -> str:
    if not (unit := unit_text(event)):
        return tr(ALARMS.get(event["name"], phrase("Alarm")))
    is_isolated = event["name"].endswith("_isolated")
    return tr("Out of use: {unit}", unit=unit) if is_isolated else tr("Alarm: {unit}", unit=unit)


def _locked() -> Cue:
    return Cue("lock", tr("Locked on the ash"))


def cue_of(event: Event, scene: Scene) -> Cue | None:
    name = event["name"]
    if level := level_of(event):
        return Cue(level, _alarm_words(event))
    if name == "picture_taken":
        return Cue("shutter", tr("Picture {number}: {grade} out of 100", number=event["picture"], grade=event["grade"]))
    if name == "contact_started":
        return Cue("contact", tr("In contact with {station}", station=scene.stations[event["station"] - 1].name))
    if name == "seeker_changed" and event["seeker"] == "tracking":
        return Cue("lock", tr("The ash is found"))
    if name == "restore_wheel":
        return Cue("", tr("Mended: {unit}", unit=unit_text(event)))
    return None


class Bulletin:
    """Follows one flight, by the clock of whoever watches it."""

    def __init__(self, scene: Scene) -> None:
        self._scene, self._now_s = scene, 0.0
        self._seen: Snapshot | None = None
        self._is_locked = False
        self._shown: list[tuple[float, Cue]] = []
        self._sounded_s: dict[str, float] = {}

    @property
    def shown(self) -> tuple[Cue, ...]:
        return tuple(cue for _, cue in self._shown)

    def post(self, cue: Cue) -> None:
        """Each picture takes the place of the one before."""
        kept = (each for each in self._shown if each[1] != cue and not each[1].sound == cue.sound == "shutter")
        self._shown = [*kept, (self._now_s, cue)][-MOST_SHOWN:]

    def follow(self, now: Snapshot, elapsed_s: float) -> list[str]:
        """The sounds that begin now."""
        self._now_s += elapsed_s
        self._shown = [each for each in self._shown if self._now_s - each[0] < SHOWN_S]
        sounds, cues = [], self._new_cues(now)
        if not self._is_locked:  # or it would stand beside a reticle that says otherwise
            self._shown = [each for each in self._shown if each[1] != _locked()]
        for cue in cues:
            self.post(cue)
            if cue.sound and self._now_s - self._sounded_s.get(cue.sound, -QUIET_S) >= QUIET_S:
                self._sounded_s[cue.sound] = self._now_s
                sounds.append(cue.sound)
        return sounds

    def _new_cues(self, now: Snapshot) -> list[Cue]:
        before, self._seen, was_locked = self._seen, now, self._is_locked
        is_held = was_locked and now.sample.cloud_off_axis_deg < LOCK_LOST_DEG and now.sample.target_elevation_deg > 0
        self._is_locked = is_locked(now.sample) or is_held
        if before is None or now.t_s < before.t_s or now.has_truth != before.has_truth:
            return []
        cues = [
            cue
            for event in now.events[before.event_count :][-MOST_NEW_EVENTS:]
            if (cue := cue_of(event, self._scene)) and self._is_fresh(event, before, now)
        ]
        is_new_lock = self._is_locked and not was_locked and now.t_s - before.t_s < FRESH_S
        return cues + [_locked()] * (is_new_lock and not self._scene.flight.seeker)

    @staticmethod
    def _is_fresh(event: Event, before: Snapshot, now: Snapshot) -> bool:
        """Behind a limited link, an old alarm is news when it comes down."""
        if level_of(event):
            return bool(now.t_s - before.t_s < FRESH_ALARM_S or now.t_s - event["t_s"] < FRESH_ALARM_S)
        return bool(now.t_s - event["t_s"] < FRESH_S)
