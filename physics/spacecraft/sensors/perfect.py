"""The perfect sensor of the `ideal` estimator, and the errors that `observer` adds to it."""

from physics.bus import PerfectSensor
from physics.environment.orbit import OrbitState
from physics.geometry.quaternions import turned
from physics.geometry.vectors import add
from physics.kernel import Record, kernel
from physics.spacecraft.body import Body
from physics.spacecraft.sensors.unit import SensorDesign, SensorUnit, errors_of


class ObserverDesign(Record):
    attitude: SensorDesign
    rate: SensorDesign


class Observer(Record):
    attitude: SensorUnit
    rate: SensorUnit


@kernel
def read_perfectly(body: Body, here: OrbitState, out: PerfectSensor) -> None:
    out.attitude, out.rate_rad_s = body.attitude, body.rate_rad_s
    out.position_m, out.velocity_m_s = here.position_m, here.velocity_m_s
    out.field_tesla, out.sun_direction, out.sunlit = here.field_tesla, here.sun_direction, here.sunlit


@kernel
def add_observer_errors(design: ObserverDesign, observer: Observer, out: PerfectSensor) -> None:
    """An estimator described only by its errors (Grøtte et al. 2020)."""
    out.attitude = turned(out.attitude, errors_of(design.attitude, observer.attitude))
    out.rate_rad_s = add(out.rate_rad_s, errors_of(design.rate, observer.rate))
