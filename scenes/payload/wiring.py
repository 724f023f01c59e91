"""The two sides of the imager's cable: what the truth gives the optics, and what the software knows of a frame."""

import math

import numpy as np

from physics.constants import DEGREE
from physics.environment.ash import cloud_at
from physics.environment.ephemeris import Ephemeris, gcrf_to_fixed
from physics.flight.computer import Software
from physics.flight.estimators.choice import uses_perfect_sensor
from physics.flight.seeker.frames import Briefing, Frame
from physics.geometry.frames import elevation
from physics.geometry.quaternions import multiply, turned
from physics.geometry.vectors import add_scaled, apply, norm, scale, subtract
from physics.imaging.pinhole import Pinhole
from physics.model import State
from physics.spacecraft.payload.imager import Exposure
from scenes.assembly.cloud import Eruption
from scenes.assembly.mounting import camera_mounting
from scenes.schema.scene import Scene

NOISE_STREAM = 13  # sets the pixels' noise apart from other draws of the same seed; recordings rely on it
FASTEST_SLEW_RAD_S, SLEW_OF_MOMENTUM, SLEW_OF_TORQUE_S = 1.5 * DEGREE, 0.15, 1.5  # the last is the time to reach it
UNKNOWN_POINTING_RAD = 1.0 * DEGREE  # for an estimator that keeps no covariance
USUAL_POSITION_M = 30.0
PROCESSING_S = 3.0  # on a small flight computer


def frame_ticks(scene: Scene) -> tuple[int, int]:
    """From one frame to the next, and from a frame to its result."""
    interval = max(1, round(scene.spacecraft.imager.interval_s / scene.time.step_s))
    return interval, min(interval, max(1, round(PROCESSING_S / scene.time.step_s)))


def briefing_of(scene: Scene, forecast: Eruption) -> Briefing:
    craft, slew_rad_s = scene.spacecraft, FASTEST_SLEW_RAD_S
    if craft.wheels.axes:
        most_nms = min(
            SLEW_OF_MOMENTUM * craft.wheels.smallest.capacity_nms, SLEW_OF_TORQUE_S * craft.wheels.least_torque_nm
        )
        slew_rad_s = min(slew_rad_s, most_nms / float(np.linalg.eigvalsh(craft.inertia_kg_m2)[-1]))
    bounds_deg = math.hypot(craft.camera.misalignment_deg, craft.sensors["star_tracker"].misalignment_deg)
    interval_s, latency_s = (each * scene.time.step_s for each in frame_ticks(scene))
    return Briefing(
        forecast.vent, interval_s, latency_s, craft.imager.noise_k, slew_rad_s, bounds_deg * DEGREE / math.sqrt(3)
    )


def exposure_of(scene: Scene, state: State, t_s: float) -> Exposure:
    keys, here, body, mounting = scene.spacecraft.imager, state.here, state.body, camera_mounting(scene, True)
    camera, later = (
        Pinhole.of(
            gcrf_to_fixed(state.ephemeris, t_s + after_s),
            add_scaled(here.position_m, after_s, here.velocity_m_s),
            multiply(turned(body.attitude, scale(after_s, body.rate_rad_s)), mounting),
            keys.pixels,
            keys.field_of_view_deg * DEGREE,
        )
        for after_s in (0.0, keys.exposure_s)
    )
    sun = apply(gcrf_to_fixed(state.ephemeris, t_s), here.sun_direction)
    return Exposure(
        t_s, camera, later, sun, keys.noise_k, state.camera.imager_fault, (scene.seed, NOISE_STREAM, state.tick)
    )


def frame_of(scene: Scene, software: Software, ephemeris: Ephemeris, t_s: float) -> Frame:
    keys, estimate, age_s = scene.spacecraft.imager, software.estimate, t_s - software.estimate.t_s
    camera = Pinhole.of(
        gcrf_to_fixed(ephemeris, t_s),
        add_scaled(estimate.here.position_m, age_s, estimate.here.velocity_m_s),
        multiply(turned(estimate.attitude, scale(age_s, estimate.rate_rad_s)), camera_mounting(scene, False)),
        keys.pixels,
        keys.field_of_view_deg * DEGREE,
    )
    sigma_rad = norm(estimate.attitude_sigma_rad) / math.sqrt(3)
    if not sigma_rad and not uses_perfect_sensor(software.estimators.chosen):
        sigma_rad = UNKNOWN_POINTING_RAD
    return Frame(t_s, camera, sigma_rad, USUAL_POSITION_M + estimate.position_doubt_m / 2)


def expected_elevation_rad(software: Software, ephemeris: Ephemeris, t_s: float) -> float:
    cloud = cloud_at(software.targets.expected, ephemeris, t_s)
    return elevation(cloud.vertical, subtract(software.estimate.here.position_m, cloud.position_m))
