"""The camera, and how its pictures are graded."""

import math
from typing import Annotated

from physics.constants import DEGREE, EARTH_RADIUS_M
from physics.environment.ash import Cloud
from physics.environment.orbit import OrbitState
from physics.events import EventKind, EventLog, Reason, report
from physics.geometry.frames import elevation
from physics.geometry.quaternions import Quat, into_body
from physics.geometry.vectors import Vec3, angle_between, apply, axes_about, cross, norm, scale, subtract, unit
from physics.kernel import Array, Record, kernel, seldom
from physics.spacecraft.body import Body, MassProperties
from physics.spacecraft.sensors.unit import SensorFault
from physics.spacecraft.wheels import WheelSet

ALBUM = 16  # only the newest are kept here; `Simulation` reads each one out as it is taken
FULL_LIGHT_SINE = math.sin(30 * DEGREE)  # a higher Sun earns no more
HALF_SHARP_PX = 2  # the smear that halves a picture's grade
NEAR_RANGE = 1.3  # of the height: within about 40° of nadir, a picture is as close as need be


class CameraDesign(Record):
    field_of_view_rad: float
    pixels: int
    exposure_s: float
    memory_pictures: int
    boresight_body: Vec3  # as it truly is
    is_misaligned: bool
    misalignment: Quat  # in body axes, from the camera as the software knows it to the true one
    has_imager: bool  # an infrared one beside it, which needs no light


class Picture(Record):
    t_s: float
    position_m: Vec3
    attitude: Quat
    off_axis_rad: float
    smear_px: float
    sun_elevation_rad: float
    range_m: float
    grade: float  # 0 to 100


class Camera(Record):
    taken: int
    delivered: int
    best_grade: float  # of all that were ever taken
    album: Annotated[Array[Picture], ALBUM]
    imager_fault: SensorFault


@kernel
def _share(value: float) -> float:
    return min(1.0, max(0.0, value))


@kernel
def shake_rad(design: CameraDesign, mass: MassProperties, wheels: WheelSet, body: Body) -> float:
    """How far the wheels' imbalance swings the boresight in one exposure, as a root sum of squares.

    A wheel's torque turns with it and grows as its speed squared, so a rigid body's swing is the same at any speed.
    """
    total_rad2 = 0.0
    for index in range(wheels.count):
        widest = 0.0
        for torque in axes_about(wheels.axes_body[index])[:2]:
            widest = max(widest, norm(cross(apply(mass.free_inverse, torque), design.boresight_body)))
        chord = 2 * math.sin(min(math.pi, abs(body.wheels[index].speed_rad_s) * design.exposure_s) / 2)
        total_rad2 += (chord * widest * wheels.each[index].imbalance_kg_m2) ** 2
    return math.sqrt(total_rad2)


@seldom
def take_picture(
    design: CameraDesign,
    camera: Camera,
    body: Body,
    shaken_rad: float,
    here: OrbitState,
    cloud: Cloud,
    imager_is_on: bool,
    t_s: float,
    log: EventLog,
) -> None:
    """The grade is the product of four shares: framing, sharpness, light and closeness."""
    if camera.taken - camera.delivered >= design.memory_pictures:
        return
    picture = camera.album[camera.taken % ALBUM]
    to_cloud_m = subtract(cloud.position_m, here.position_m)
    sight_body = into_body(body.attitude, unit(to_cloud_m))
    closing_body_m_s = into_body(body.attitude, subtract(cloud.velocity_m_s, here.velocity_m_s))
    picture.t_s, picture.position_m, picture.attitude = t_s, here.position_m, body.attitude
    picture.range_m = norm(to_cloud_m)
    picture.off_axis_rad = angle_between(sight_body, design.boresight_body)
    sight_rate_rad_s = scale(1.0 / picture.range_m, cross(sight_body, closing_body_m_s))
    slip_rad_s = norm(cross(subtract(sight_rate_rad_s, body.rate_rad_s), sight_body))
    picture.smear_px = math.hypot(slip_rad_s * design.exposure_s, shaken_rad) * design.pixels / design.field_of_view_rad
    picture.sun_elevation_rad = elevation(cloud.vertical, here.sun_direction)

    in_sight = elevation(cloud.vertical, scale(-1.0, to_cloud_m)) > 0
    framing = _share(1 - (2 * picture.off_axis_rad / design.field_of_view_rad) ** 2) * in_sight
    sharpness = 1 / (1 + (picture.smear_px / HALF_SHARP_PX) ** 2)
    sees_heat = imager_is_on and camera.imager_fault != SensorFault.DEAD
    light = 1.0 if sees_heat else _share(math.sin(picture.sun_elevation_rad) / FULL_LIGHT_SINE)
    closeness = _share(NEAR_RANGE * (norm(here.position_m) - EARTH_RADIUS_M) / picture.range_m)
    picture.grade = 100 * framing * sharpness * light * math.sqrt(closeness)
    camera.best_grade = max(camera.best_grade, picture.grade)
    report(log, EventKind.PICTURE_TAKEN, camera.taken, Reason.NONE)
    camera.taken += 1
