"""Small made-up skies for the imager and the seeker."""

import math
from types import SimpleNamespace

import numpy as np

from assets.earth import land_bits
from physics.environment.plume.puffs import Plume, Puffs
from physics.environment.weather import weather_at
from physics.geometry.frames import vertical_at
from physics.imaging.maps import LocalMap, places_at, units
from physics.imaging.pinhole import Pinhole
from physics.spacecraft.payload.imager import Exposure, expose
from physics.spacecraft.payload.sightlines import Surroundings
from physics.spacecraft.sensors.unit import SensorFault

PACIFIC = vertical_at(0.0, math.radians(-130))


def sky(mass_kg=0.0, width_m=10e3, height_m=9e3, low=0.0, high=0.0, at=PACIFIC, seed=0):
    """One puff of 4 µm ash."""
    one, calm = np.ones(1), np.zeros(2)
    puff = Puffs(
        np.array([at]), height_m * one, mass_kg * one, 0 * one, width_m * one, 300 * one, one, np.array([2]), one
    )
    weather = weather_at(at, (low, calm), (high, calm), 12e3, np.random.default_rng(seed))._replace(warmth_k=0.0)
    return Surroundings(Plume(at, 0.0, SimpleNamespace(puffs=lambda _: puff)), weather, land_bits())


def looking(zenith_deg=0.0, at=PACIFIC, height_m=9e3, pixels=256):
    """From 600 km west and up, at that place. From overhead, north is up."""
    (east, north), angle = LocalMap(at).axes, math.radians(zenith_deg)
    back = math.cos(angle) * np.array(at) - math.sin(angle) * east
    axes = np.array([-north, units(np.cross(north, back)), -back])
    return Pinhole(places_at(np.array(at), height_m) + 600e3 * back, axes, pixels, math.radians(30))


def frame(world, camera, noise_k=0.0, later=None, sun=(0.0, 0.0, 1.0), fault=SensorFault.NONE, seed=0):
    return expose(world, Exposure(0.0, camera, later or camera, sun, noise_k, fault, (seed,)))
