"""The true sensors, and the datasheets that the flight software has of them."""

import math

import numpy as np

from physics.bus import FACES, MAX_WHEELS, Sensor
from physics.constants import DEGREE, RPM
from physics.flight.vehicle import Datasheet
from physics.noise import seeded_stream, uniform
from physics.spacecraft.sensors.photodiodes import Photodiodes
from physics.spacecraft.sensors.star_tracker import StarTracker
from physics.spacecraft.sensors.suite import Sensors, SensorSuite
from physics.spacecraft.sensors.unit import SensorDesign, SensorUnit
from scenes.assembly.timing import Timing
from scenes.schema.sensors import Figures
from scenes.schema.spacecraft import Spacecraft, unit_rows


def drawn(seed: int, name: str, count: int) -> list[float]:
    """Between -1 and 1, from a stream of its own."""
    stream = seeded_stream(seed, name)
    return [uniform(stream) for _ in range(count)]


def _figures(craft: Spacecraft) -> dict[str, Figures]:
    """With each noise as a standard deviation."""
    return {
        name: table.figures._replace(noise=table.figures.noise / math.sqrt(3 if table.uniform_noise else 1))
        for name, table in craft.sensors.items()
    }


def datasheets(craft: Spacecraft) -> list[Datasheet]:
    return [
        Datasheet(
            fitted=craft.sensors[name].fitted,
            noise=math.hypot(each.noise, each.resolution / math.sqrt(12)),
            bias=each.bias / math.sqrt(3),
            resolution=each.resolution,
        )
        for name, each in _figures(craft).items()
    ]


def sensor_suite(craft: Spacecraft, timing: Timing, seed: int) -> SensorSuite:
    wheels, stars, observer = craft.wheels.as_built(), craft.star_tracker, craft.observer
    suite = SensorSuite(
        photodiodes=Photodiodes(
            edge_cosine=math.cos(craft.sun_sensor.half_angle_deg * DEGREE),
            albedo=craft.sun_sensor.albedo,
            biases=craft.sun_sensor.bias * np.array(drawn(seed, "photodiode biases", FACES)),
        ),
        star_tracker=StarTracker(
            heads=len(stars.boresights),
            boresights_body=unit_rows(stars.boresights),
            sun_exclusion_cosine=math.cos(stars.sun_exclusion_deg * DEGREE),
            earth_exclusion_cosine=math.cos(stars.earth_exclusion_deg * DEGREE),
            max_rate_rad_s=stars.max_rate_deg_s * DEGREE,
        ),
        gnss_velocity_noise_m_s=craft.gnss.velocity_noise_m_s,
        tachometer=SensorDesign(
            noise=wheels.tachometer_noise_rpm * RPM,
            resolution=wheels.tachometer_resolution_rpm * RPM,
            full_scale=math.inf,
        ),
        dead_zone_rad_s=wheels.dead_zone_rpm * RPM,
        observer_attitude=SensorDesign(noise=observer.attitude_noise_deg * DEGREE),
        observer_rate=SensorDesign(noise=observer.rate_noise_deg_s * DEGREE),
    )
    for name, figures in _figures(craft).items():
        table = craft.sensors[name]
        ticks = timing.in_samples(1 / table.rate_hz) if table.fitted else 0
        suite.designs[Sensor[name.upper()]] = SensorDesign(
            period_ticks=ticks,
            noise=figures.noise,
            uniform_noise=table.uniform_noise,
            bias_walk=figures.walk_per_root_s * math.sqrt(ticks * timing.step_s),
            full_scale=figures.full_scale,
            resolution=figures.resolution,
            fault_bias=figures.fault_bias,
        )
    return suite


def sensor_units(craft: Spacecraft, seed: int) -> Sensors:
    def unit(name: str, bias: float) -> SensorUnit:
        return SensorUnit(stream=seeded_stream(seed, name), bias=bias * np.array(drawn(seed, f"{name} bias", 3)))

    return Sensors(
        units=[unit(name, figures.bias) for name, figures in _figures(craft).items()],
        tachometers=[unit(f"tachometer {index}", 0.0) for index in range(MAX_WHEELS)],
        observer_attitude=unit("observer attitude", craft.observer.attitude_bias_deg * DEGREE),
        observer_rate=unit("observer rate", craft.observer.rate_bias_deg_s * DEGREE),
    )
