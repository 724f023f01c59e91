"""The visitors' game: three short levels, each drawn afresh from a seed, and how they are scored."""

import json
import math
from typing import Any, ClassVar

import numpy as np
from scipy.spatial.transform import Rotation

from physics.commands.torques import MANUAL_RAD_S2, Stick
from physics.constants import DEGREE
from physics.kernel import Floats
from physics.outputs.sample import Sample
from scenes.languages import phrase
from scenes.loading.loader import FIRST_FLIGHT, Options, load
from scenes.loading.resolving import LoadedScene

WARP = 2.0  # at which it is played, so that the wheels answer briskly
WARM_UP_S = 1.0  # flown before the player takes over, for the estimate to form
FULL_STICK_DEG_S, RATE_GAIN_PER_S = 2.5, 1.5  # slow enough to stop within the picture; stable at five frames a second
BIAS_RPM = 600  # a faster wheel would give more of a jolt as it seizes than a visitor can catch
STICK_STEP = 0.02  # a finer one would only fill the log
ON_THE_ASH_DEG, WORTHLESS_DEG = 2.5, 8.0  # the second is the edge of the picture
STILL_DEG_S = 0.6
Push = tuple[float, float]  # of the player's stick: right and up, each from −1 to 1


def _share(value: float) -> float:
    return min(1.0, max(0.0, value))


def _braking(wanted_deg_s: float, rate_deg_s: float) -> float:
    deflection = RATE_GAIN_PER_S * (wanted_deg_s - rate_deg_s) * DEGREE / MANUAL_RAD_S2
    return round(round(min(1.0, max(-1.0, deflection)) / STICK_STEP) * STICK_STEP, 2) + 0.0


def _off_the_ash(angle_deg: float, axis: Floats) -> dict[str, Any]:
    """The first flight starts on it."""
    on_the_ash = Rotation.from_quat(load(FIRST_FLIGHT, Options()).scene.first_attitude, scalar_first=True)
    turned = on_the_ash * Rotation.from_rotvec(angle_deg * DEGREE * axis)
    return {"initial.quaternion_wxyz": turned.as_quat(scalar_first=True).tolist()}


class Level:
    """Its times are of the flight, and count from the end of the warm-up."""

    title: ClassVar[str]
    rule: ClassVar[str]
    span_s: ClassVar[float]
    most_points: ClassVar[int]

    def __init__(self, seed: int) -> None:
        self._draw = np.random.default_rng(seed)
        self.flown_s, self.is_won = 0.0, False
        keys = {"initial.mode": "manual", "flight.autonomy": False, "flight.picture_interval_s": 0}
        keys |= {"spacecraft.wheels.bias_rpm": BIAS_RPM, **self._keys()}
        settings = [f"{key}={json.dumps(value)}" for key, value in keys.items()]
        self.loaded: LoadedScene = load(FIRST_FLIGHT, Options(settings=[*settings, *self._events()], seed=seed))

    def _keys(self) -> dict[str, Any]:
        return {}

    def _events(self) -> list[str]:
        return []

    def _direction(self, from_deg: float = 0, to_deg: float = 360) -> Floats:
        """Square to the camera."""
        angle_rad = self._draw.uniform(from_deg, to_deg) * DEGREE
        return np.array([math.cos(angle_rad), math.sin(angle_rad), 0.0])

    def stick(self, push: Push, sample: Sample) -> Stick:
        """The player asks for a rate, as a pilot does of a modern aircraft, and letting go stops the turn."""
        (right, up), (roll, pitch, yaw) = push, sample.est_rate_deg_s
        wanted = -FULL_STICK_DEG_S * right, FULL_STICK_DEG_S * up
        return Stick(roll=_braking(wanted[0], roll), pitch=_braking(wanted[1], pitch), yaw=_braking(0.0, yaw))

    def count(self, sample: Sample) -> None:
        now_s = min(self.span_s, max(self.flown_s, sample.t_s - WARM_UP_S))
        if not self.is_over:
            self._count(sample, now_s - self.flown_s)
            self.flown_s = now_s

    def _count(self, sample: Sample, span_s: float) -> None:
        raise NotImplementedError

    @property
    def share(self) -> float:
        """Of the most points."""
        raise NotImplementedError

    @property
    def points(self) -> int:
        return round(self.most_points * self.share)

    @property
    def is_over(self) -> bool:
        return self.is_won or self.flown_s >= self.span_s


class _Race(Level):
    """Half of its points are for getting there, and half for the time that is left."""

    par_s: ClassVar[float]  # no later than this earns them all
    hold_s: ClassVar[float]
    goal: ClassVar[float]

    def __init__(self, seed: int) -> None:
        super().__init__(seed)
        self._first = self._last = math.nan
        self._held_s = 0.0

    def _figure(self, sample: Sample) -> float:
        raise NotImplementedError

    def _count(self, sample: Sample, span_s: float) -> None:
        self._last = self._figure(sample)
        self._first = self._last if math.isnan(self._first) else self._first
        self._held_s = (self._held_s + span_s) * (self._last < self.goal)
        self.is_won = self._held_s >= self.hold_s

    @property
    def share(self) -> float:
        if self.is_won:
            return 0.5 + 0.5 * _share((self.span_s - self.flown_s) / (self.span_s - self.par_s))
        return 0.0 if math.isnan(self._last) else 0.5 * _share((self._first - self._last) / (self._first - self.goal))


class StopTheTumble(_Race):
    title = phrase("Stop the tumble")
    rule = phrase("There is nothing in space to slow you. Push the way the arrow points, until the turning stops.")
    span_s, par_s, hold_s, most_points, goal = 50.0, 12.0, 0.6, 300, STILL_DEG_S
    SPIN_DEG_S = 6.0

    def _keys(self) -> dict[str, Any]:
        return {"initial.rate_deg_s": (self.SPIN_DEG_S * self._direction()).tolist()}

    def stick(self, push: Push, sample: Sample) -> Stick:
        """Here the stick drives the wheels as it does in `manual`. Only the twist is taken care of."""
        return Stick(roll=-push[0] + 0.0, pitch=push[1], yaw=_braking(0.0, sample.est_rate_deg_s[2]))

    def _figure(self, sample: Sample) -> float:
        return math.hypot(*sample.rate_deg_s[:2])


class FindTheAsh(_Race):
    title = phrase("Find the ash")
    rule = phrase("Now you aim the camera. Follow the arrow, and bring the ash into the ring.")
    span_s, par_s, hold_s, most_points, goal = 60.0, 20.0, 1.5, 300, ON_THE_ASH_DEG
    AWAY_DEG = 26.0

    def _keys(self) -> dict[str, Any]:
        """It starts ahead of the ash or beside it, so that the ash never drifts in by itself."""
        return _off_the_ash(self.AWAY_DEG, self._direction(10, 170))

    def _figure(self, sample: Sample) -> float:
        return float(sample.cloud_off_axis_deg)


class HoldTheAsh(Level):
    title = phrase("Hold it as a wheel fails")
    rule = phrase("You fly past at 27,000 km/h. Keep the ash in the ring, and take its picture.")
    span_s, most_points = 56.0, 400
    FOR_THE_PICTURE = 0.4  # of the points

    def __init__(self, seed: int) -> None:
        super().__init__(seed)
        self._held_s, self._best_grade = 0.0, 0.0

    def _keys(self) -> dict[str, Any]:
        return _off_the_ash(ON_THE_ASH_DEG, self._direction(60, 120))

    def _events(self) -> list[str]:
        at_s, wheel = self._draw.uniform(0.3, 0.5) * self.span_s, self._draw.integers(1, 5)
        return [f'events=[{{at_s={at_s:.1f}, command="fail_wheel", wheel={wheel}}}]']

    def _count(self, sample: Sample, span_s: float) -> None:
        self._held_s += span_s * _share((WORTHLESS_DEG - sample.cloud_off_axis_deg) / (WORTHLESS_DEG - ON_THE_ASH_DEG))
        self._best_grade = float(sample.best_grade)

    @property
    def share(self) -> float:
        return (1 - self.FOR_THE_PICTURE) * self._held_s / self.span_s + self.FOR_THE_PICTURE * self._best_grade / 100


LEVELS: tuple[type[Level], ...] = (StopTheTumble, FindTheAsh, HoldTheAsh)
