"""What is flown, and what came of it. The names below are the Python interface: see `docs/python.md`."""

from scenes.common.errors import BadInput
from scenes.flying.simulator import FlightStopped, Simulator
from scenes.loading.loader import load_scene

__all__ = ["BadInput", "FlightStopped", "Simulator", "load_scene"]
