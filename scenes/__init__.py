"""What is flown, and what came of it. The names below are the Python interface: see `docs/python.md`."""

from scenes.errors import BadInput
from scenes.loading import load_scene
from scenes.simulator import FlightStopped, Simulator

__all__ = ["BadInput", "FlightStopped", "Simulator", "load_scene"]
