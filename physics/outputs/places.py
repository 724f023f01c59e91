"""Places and angles as people read them. The truth and the telemetry each work them out from their own state."""

from physics.constants import DEGREE
from physics.environment.ash import Cloud, CloudTrack, aim_point
from physics.environment.ephemeris import Ephemeris, gcrf_to_fixed
from physics.geometry.frames import elevation, latitude_longitude, vertical_and_height
from physics.geometry.quaternions import Quat, into_body
from physics.geometry.vectors import Vec3, angle_between, apply, subtract
from physics.kernel import kernel


@kernel
def geodetic(vertical: Vec3, height_m: float) -> Vec3:
    """Latitude and longitude in degrees, and height in km."""
    latitude, longitude = latitude_longitude(vertical)
    return latitude / DEGREE, longitude / DEGREE, height_m / 1e3


@kernel
def place_on(track: CloudTrack, t_s: float) -> Vec3:
    vertical, height_m, _ = aim_point(track, t_s)
    return geodetic(vertical, height_m)


@kernel
def place_below(ephemeris: Ephemeris, t_s: float, position_m: Vec3) -> Vec3:
    vertical, height_m = vertical_and_height(apply(gcrf_to_fixed(ephemeris, t_s), position_m))
    return geodetic(vertical, height_m)


@kernel
def cloud_angles_deg(cloud: Cloud, position_m: Vec3, attitude: Quat, boresight_body: Vec3) -> tuple[float, float]:
    """The spacecraft's elevation from the cloud, and the cloud's angle from the boresight."""
    to_cloud_m = subtract(cloud.position_m, position_m)
    off_axis_rad = angle_between(into_body(attitude, to_cloud_m), boresight_body)
    return -elevation(cloud.vertical, to_cloud_m) / DEGREE, off_axis_rad / DEGREE
