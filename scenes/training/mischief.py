"""What a second player may do to the first: seize a wheel for a while, or give a shove."""

import math

import numpy as np

from physics.commands import Command
from physics.commands.faults.wheels import FailWheel, RestoreWheel
from physics.commands.torques import Torque
from physics.constants import DEGREE
from physics.model import State
from physics.spacecraft.wheels import WheelFault

REST_S = 10.0  # of flight between two faults, so that the pilot has a chance; a seized wheel is then mended
SHOVE_DEG_S = 2.0


class Mischief:
    def __init__(self, seed: int) -> None:
        self._draw, self._last_s = np.random.default_rng(seed), -math.inf
        self._seized: int | None = None

    def readiness(self, t_s: float) -> float:
        """1 when the next fault may come."""
        return min(1.0, (t_s - self._last_s) / REST_S)

    def throw(self, wheel: int | None, state: State, t_s: float) -> Command | None:
        """With no wheel, or one that is broken already, it is a shove."""
        if self.readiness(t_s) < 1 or self._seized:
            return None
        self._last_s = t_s
        if wheel and state.body.wheels[wheel - 1].fault == WheelFault.NONE:
            self._seized = wheel
            return FailWheel(wheel=wheel)
        angle_rad = self._draw.uniform(0, 2 * math.pi)
        kick_rad_s = SHOVE_DEG_S * DEGREE * np.array([math.cos(angle_rad), math.sin(angle_rad), 0.0])
        return Torque(torque_nm=(np.array(state.structure.mass.inertia_kg_m2) @ kick_rad_s).tolist(), for_s=1.0)

    def mend(self, t_s: float) -> Command | None:
        if self._seized is None or self.readiness(t_s) < 1:
            return None
        wheel, self._seized = self._seized, None
        return RestoreWheel(wheel=wheel)
