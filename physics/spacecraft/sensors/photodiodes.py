"""A cosine photodiode on each face."""

from typing import Annotated

from physics.bus import FACES, Measurements
from physics.constants import EARTH_RADIUS_M
from physics.environment.orbit import Whereabouts
from physics.geometry.quaternions import Quat, into_body
from physics.geometry.vectors import dot, norm, scale
from physics.kernel import Floats, Record, kernel
from physics.spacecraft.sensors.unit import SensorDesign, SensorFault, SensorUnit, digitised, noise_of


class Photodiodes(Record):
    edge_cosine: float  # of the half angle of view
    albedo: float
    biases: Annotated[Floats, FACES]


@kernel
def read_photodiodes(
    design: SensorDesign, diodes: Photodiodes, unit: SensorUnit, attitude: Quat, here: Whereabouts, out: Measurements
) -> None:
    sun_body = into_body(attitude, here.sun_direction)
    # The Earth is taken as a diffuse disc, as bright as the ground straight below.
    radius_m = norm(here.position_m)
    nadir = scale(-1.0 / radius_m, here.position_m)
    earthshine = diodes.albedo * (EARTH_RADIUS_M / radius_m) ** 2 * max(0.0, -dot(nadir, here.sun_direction))
    nadir_body = into_body(attitude, nadir)
    shift = design.fault_bias if unit.fault == SensorFault.BIASED else 0.0
    for face in range(FACES):
        side = 1.0 - 2 * (face % 2)
        cosine = side * sun_body[face // 2]
        light = here.sunlit * cosine if cosine > diodes.edge_cosine else 0.0
        light += earthshine * ((1 + side * nadir_body[face // 2]) / 2) ** 2
        out.photodiodes[face] = digitised(design, light + diodes.biases[face] + shift + noise_of(design, unit))
