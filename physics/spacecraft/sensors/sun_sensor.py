"""A cosine photodiode on each face."""

import math
from typing import Annotated

from physics.bus import FACES, Quantity, Reading
from physics.constants import DEGREE
from physics.environment.earthshine import earthshine, share_on_face
from physics.geometry.quaternions import into_body
from physics.geometry.vectors import apply, apply_transposed
from physics.kernel import Floats, Record, kernel
from physics.keys import Fraction, NonNegative, Positive
from physics.noise import drawn
from physics.spacecraft.sensors.kind import Angle, Figures, Sensing, SensorKeys, SensorKind
from physics.spacecraft.sensors.unit import digitised, fault_shift, noise_of


class Photodiodes(Record):
    edge_cosine: float  # of the half angle of view
    albedo: float
    biases: Annotated[Floats, FACES]


class SunSensorKeys(SensorKeys):
    """Six photodiodes, one on each face unless they are mounted otherwise. A reading of 1 is full Sun, square on."""

    bias_key = "bias"
    noise: NonNegative = 0.01
    bias: NonNegative = 0.001
    range: Positive = 2.0
    resolution: NonNegative = 0.0005
    half_angle_deg: Angle = 90.0
    albedo: Fraction = 0.0
    """The Earth's; about 0.3 in truth. 0 leaves its light out."""

    @property
    def figures(self) -> Figures:
        return Figures(
            noise=self.noise,
            bias=self.bias,
            fault_bias=0.3,
            full_scale=self.range,
            resolution=self.resolution,
            edge_cosine=math.cos(self.half_angle_deg * DEGREE),
            albedo=self.albedo,
        )

    def particulars(self, seed: int) -> Photodiodes:
        biases = self.bias * drawn(seed, "photodiode biases", FACES)
        return Photodiodes(edge_cosine=self.figures.edge_cosine, albedo=self.albedo, biases=biases)


@kernel
def read_photodiodes(diodes: Photodiodes, sensing: Sensing, reading: Reading) -> None:
    design, unit, here, attitude, faces = (
        sensing.design,
        sensing.unit,
        sensing.here,
        sensing.body.attitude,
        reading.faces,
    )
    sun_body = into_body(attitude, here.sun_direction)
    shine, nadir_body = earthshine(diodes.albedo, attitude, here)
    if design.is_skewed:
        sun_body, nadir_body = apply(design.response, sun_body), apply(design.response, nadir_body)
    shift = fault_shift(design, unit)
    for face in range(FACES):
        side = 1.0 - 2 * (face % 2)
        cosine = side * sun_body[face // 2]
        light = here.sunlit * cosine if cosine > diodes.edge_cosine else 0.0
        if shine > 0:
            light += shine * share_on_face(side * nadir_body[face // 2])
        faces[face] = digitised(design, light + diodes.biases[face] + shift + noise_of(design, unit))
    reading.vector = faces[0] - faces[1], faces[2] - faces[3], faces[4] - faces[5]
    if design.is_skewed:
        reading.vector = apply_transposed(design.axes_body, reading.vector)


SUN_SENSOR = SensorKind(
    name="sun_sensor",
    explains="Six photodiodes, which find the Sun. They are of no use in eclipse.",
    quantity=Quantity.FACE_LIGHT,
    keys=SunSensorKeys,
    particulars=Photodiodes,
    read=read_photodiodes,
)
