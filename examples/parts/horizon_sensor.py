"""A new sensor. Copy it to physics/spacecraft/sensors/, and add HORIZON_SENSOR to the list in suite.py."""

from physics.bus import Quantity, Reading
from physics.constants import DEGREE
from physics.geometry.quaternions import into_body
from physics.geometry.vectors import scale, unit
from physics.kernel import Nothing, kernel
from physics.keys import NonNegative
from physics.spacecraft.sensors.kind import Figures, Sensing, SensorKeys, SensorKind
from physics.spacecraft.sensors.unit import read_three_axes


class HorizonSensorKeys(SensorKeys):
    bias_key = "bias_deg"
    fitted: bool = False  # so that stored scenes fly as they did
    noise_deg: NonNegative = 0.3
    bias_deg: NonNegative = 0.05
    power_w: NonNegative = 0.1

    @property
    def figures(self) -> Figures:
        return Figures(noise=DEGREE * self.noise_deg, bias=DEGREE * self.bias_deg, fault_bias=15 * DEGREE)


@kernel
def read_horizon(_: Nothing, sensing: Sensing, reading: Reading) -> None:
    nadir_body = into_body(sensing.body.attitude, scale(-1.0, unit(sensing.here.position_m)))
    reading.vector = read_three_axes(sensing.design, sensing.unit, nadir_body)


HORIZON_SENSOR = SensorKind(
    name="horizon_sensor",
    explains="Finds the Earth by its warmth, so it works in eclipse.",
    quantity=Quantity.NADIR,
    keys=HorizonSensorKeys,
    read=read_horizon,
)
