"""Players of the game, as models. They see only the screen: which way the arrow points, and how long it is."""

import math

import numpy as np
from scipy.spatial.transform import Rotation

from physics.commands.operations import TakePicture
from scenes.flying.flights import new_flight
from scenes.snapshot import Snapshot
from scenes.training.game import WARM_UP_S, WARP, HoldTheAsh, StopTheTumble
from viewer.world.pose import Pose


def arrow_of(level, pose):
    sample = pose.snapshot.sample
    if isinstance(level, StopTheTumble):
        return np.array([sample.rate_deg_s[0], -sample.rate_deg_s[1]]) / 2
    up, right, _ = (pose.cloud_km - pose.position_km) @ pose.camera
    return np.array([right, up]) / math.hypot(right, up) * sample.cloud_off_axis_deg / 6


def idle(arrow, draw):
    return 0.0, 0.0


def practised(arrow, draw):
    return arrow / max(1.0, np.linalg.norm(arrow))


def newcomer(arrow, draw):
    """The stick is all or nothing, some 30° off, and now and then let go."""
    if np.linalg.norm(arrow) < 0.25 or draw.random() < 0.25:
        return 0.0, 0.0
    return Rotation.from_euler("z", draw.normal(0, 30), degrees=True).apply([*arrow / np.linalg.norm(arrow), 0])[:2]


def flailing(arrow, draw):
    return draw.uniform(-1, 1, 2)


def play(kind, seed, player, reaction_s=0.5, frame_s=0.1):
    """The player acts, once in each reaction time, on what was there a reaction time before. Both are the wall's."""
    level, draw = kind(seed), np.random.default_rng(seed)
    flight = new_flight(level.loaded.scene)
    flight.advance_ticks(flight.scene.time.tick_at(WARM_UP_S))
    push = coming = (0.0, 0.0)
    frames, shot_s = 0, 0.0
    while not level.is_over:
        sample = flight.simulation.sample.copy()
        if frames % round(reaction_s / frame_s) == 0:
            push, coming = coming, tuple(map(float, player(arrow_of(level, Pose.of(Snapshot.of(flight))), draw)))
        is_due = level.span_s - level.flown_s < 2 and not sample.pictures_taken
        is_tempted = player is not idle and sample.cloud_off_axis_deg < 3 and flight.t_s > shot_s + 10
        if isinstance(level, HoldTheAsh) and (is_due or is_tempted):
            shot_s = flight.t_s
            flight.send(TakePicture())
        level.count(sample)
        flight.advance_ticks(round(WARP * frame_s / flight.step_s))  # the stick acts a frame late
        flight.send(level.stick(push, sample))
        frames += 1
    return level
