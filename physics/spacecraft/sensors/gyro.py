"""A three-axis rate gyro, whose bias walks."""

from physics.bus import Quantity, Reading
from physics.constants import DEGREE
from physics.kernel import Nothing, kernel
from physics.keys import NonNegative, Positive
from physics.spacecraft.sensors.kind import Figures, Sensing, SensorKeys, SensorKind
from physics.spacecraft.sensors.unit import read_three_axes


class GyroKeys(SensorKeys):
    bias_key = "bias_deg_s"
    noise_deg_s: NonNegative = 0.035
    bias_deg_s: NonNegative = 0.05
    """Each bias is drawn from the seed, within plus or minus this."""
    bias_walk_deg_s_per_root_s: NonNegative = 1e-4
    range_deg_s: Positive = 1200.0
    resolution_deg_s: NonNegative = 0.04
    """Left unset, it is finer for a quieter gyro."""
    power_w: NonNegative = 0.25

    @property
    def figures(self) -> Figures:
        return Figures(
            noise=DEGREE * self.noise_deg_s,
            bias=DEGREE * self.bias_deg_s,
            fault_bias=DEGREE * 0.5,
            full_scale=DEGREE * self.range_deg_s,
            resolution=DEGREE * self.resolution_deg_s,
            walk_per_root_s=DEGREE * self.bias_walk_deg_s_per_root_s,
        )


@kernel
def read_gyro(_: Nothing, sensing: Sensing, reading: Reading) -> None:
    reading.vector = read_three_axes(sensing.design, sensing.unit, sensing.body.rate_rad_s)


GYRO = SensorKind(
    name="gyro",
    explains="Measures how fast the body turns. Its bias is the estimator's guess.",
    quantity=Quantity.RATE,
    keys=GyroKeys,
    read=read_gyro,
)
