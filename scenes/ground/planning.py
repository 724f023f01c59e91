"""The stored commands that image a pass."""

import math

from physics.commands.data_handling import Schedule
from physics.flight.actuation import is_slow
from scenes.ground.pass_predictor import Span
from scenes.schema.scene import Scene

LEAD_S = 30.0  # at least, for the commands to go up and be verified


def imaging_plan(scene: Scene, coming: Span, t_s: float) -> list[Schedule]:
    """Turn to the cloud before it rises, and back when it has set. The camera then works by itself.

    A spacecraft that cannot track waits at nadir for the cloud to drift through its view.
    """
    start_s = max(t_s + LEAD_S, coming.start_s - scene.flight.pre_slew_s)
    imaging, cruise = (
        "nadir" if is_slow(scene.actuation) else "target",
        "sun" if scene.flight.cruise == "sun" else "nadir",
    )
    return [
        Schedule(execute_at_s=math.floor(at_s), order={"command": "set_mode", "mode": mode})
        for at_s, mode in ((start_s, imaging), (max(coming.end_s, start_s + 1), cruise))
    ]
