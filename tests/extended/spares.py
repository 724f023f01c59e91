"""Two more sensors for the extended copy: a second gyro, and one that reports the Sun as a vector."""

from dataclasses import replace

from physics.spacecraft.sensors.horizon_sensor import HORIZON_SENSOR

from physics.bus import Quantity
from physics.geometry.quaternions import into_body
from physics.kernel import kernel
from physics.spacecraft.sensors.gyro import GYRO, GyroKeys
from physics.spacecraft.sensors.unit import read_three_axes


class SpareGyroKeys(GyroKeys):
    fitted: bool = False


@kernel
def is_dark(_, sensing):
    return sensing.here.sunlit < 1


@kernel
def read_sun(_, sensing, reading):
    sun_body = into_body(sensing.body.attitude, sensing.here.sun_direction)
    reading.vector = read_three_axes(sensing.design, sensing.unit, sun_body)


SPARE_GYRO = replace(GYRO, name="spare_gyro", keys=SpareGyroKeys)
FINE_SUN = replace(HORIZON_SENSOR, name="fine_sun", quantity=Quantity.SUN, read=read_sun, is_blinded=is_dark)
