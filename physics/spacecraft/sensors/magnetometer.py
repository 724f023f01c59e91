"""A three-axis magnetometer, which the torquers swamp."""

from physics.bus import Quantity, Reading
from physics.geometry.quaternions import into_body
from physics.geometry.vectors import ZERO
from physics.kernel import Nothing, kernel
from physics.keys import NonNegative, Positive
from physics.spacecraft.sensors.kind import Figures, Sensing, SensorKeys, SensorKind
from physics.spacecraft.sensors.unit import read_three_axes

NANOTESLA = 1e-9


class MagnetometerKeys(SensorKeys):
    bias_key = "bias_nt"
    noise_nt: NonNegative = 50.0
    bias_nt: NonNegative = 50.0
    range_nt: Positive = 200_000.0
    resolution_nt: NonNegative = 4.0
    power_w: NonNegative = 0.24

    @property
    def figures(self) -> Figures:
        return Figures(
            noise=NANOTESLA * self.noise_nt,
            bias=NANOTESLA * self.bias_nt,
            fault_bias=NANOTESLA * 15e3,
            full_scale=NANOTESLA * self.range_nt,
            resolution=NANOTESLA * self.resolution_nt,
        )


@kernel
def is_swamped(_: Nothing, sensing: Sensing) -> bool:
    return sensing.torquer_dipole_a_m2 != ZERO


@kernel
def read_magnetometer(_: Nothing, sensing: Sensing, reading: Reading) -> None:
    field_body_tesla = into_body(sensing.body.attitude, sensing.here.field_tesla)
    reading.vector = read_three_axes(sensing.design, sensing.unit, field_body_tesla)


MAGNETOMETER = SensorKind(
    name="magnetometer",
    explains="Measures the Earth's magnetic field, between pulses of the torquers.",
    quantity=Quantity.FIELD,
    keys=MagnetometerKeys,
    read=read_magnetometer,
    is_blinded=is_swamped,
)
