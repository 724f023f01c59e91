"""Where the ground expects the spacecraft to be, and how turned, from the last that it heard."""

from functools import lru_cache

import numpy as np

from physics.constants import DEGREE
from physics.design.kepler import Elements
from physics.environment.ash import CloudTrack, cloud_at, drift, track_through
from physics.environment.eclipse import sunlit_fraction
from physics.environment.ephemeris import Ephemeris, gcrf_to_fixed, gradient_in_gcrf, sun_position
from physics.flight.guidance import Aim
from physics.flight.modes import Mode, points
from physics.geometry.frames import orbit_frame, vertical_at
from physics.geometry.quaternions import Quat, multiply, relative, turned
from physics.geometry.vectors import Vec3, as_vector, scale, subtract, unit
from physics.kernel import Floats
from physics.outputs.places import cloud_angles_deg, place_below, place_on
from physics.outputs.sample import Sample
from scenes.common import limits
from scenes.dictionary.parameters import without_truth
from scenes.ground.knowledge import Knowledge
from scenes.schema.scene import Scene

FIELD_DEGREE = 2  # enough for an arrow, and this is done in Python for every picture
SAME_PLACE_DEG = 0.05
_elements_of = lru_cache(maxsize=2 * limits.CREWS)(Elements.of)


def _before_any_frame(scene: Scene) -> Sample:
    """The ground knows the orbit that it was launched into, and takes it to be at nadir."""
    sample = Sample(mode=Mode.DORMANT, aim=Aim.NADIR)
    sample.est_position_m, sample.est_velocity_m_s = scene.orbit.state()
    return sample


def _attitude(last: Sample, position_m: Vec3, velocity_m_s: Vec3, age_s: float) -> Quat:
    """It is taken to go on as it was: facing the Earth, held against the stars, or spinning."""
    if not any(last.est_attitude):
        return orbit_frame(position_m, velocity_m_s)
    if not points(Mode(int(last.mode))):
        return turned(last.est_attitude, scale(DEGREE * age_s, last.est_rate_deg_s))
    if Aim(int(last.aim)) in (Aim.SUN, Aim.INERTIAL):
        return last.est_attitude
    in_orbit_frame = relative(orbit_frame(last.est_position_m, last.est_velocity_m_s), last.est_attitude)
    return multiply(orbit_frame(position_m, velocity_m_s), in_orbit_frame)


def expected_track(ground: Knowledge, forecast: CloudTrack) -> CloudTrack:
    """The scene's forecast, unless the spacecraft has said that it now expects the cloud elsewhere."""
    if (last := ground.sample) is None:
        return forecast
    said = np.array([last.est_ash_latitude_deg, last.est_ash_longitude_deg, last.est_ash_height_km])
    if np.allclose(said, place_on(forecast, last.t_s), rtol=0, atol=SAME_PLACE_DEG):
        return forecast
    latitude_deg, longitude_deg, height_km = SAME_PLACE_DEG * np.rint(said / SAME_PLACE_DEG)
    return track_through(drift(vertical_at(latitude_deg * DEGREE, longitude_deg * DEGREE), 1e3 * height_km, 0, 0, 0, 0))


def predicted(scene: Scene, ground: Knowledge, ephemeris: Ephemeris, track: CloudTrack, t_s: float) -> Sample:
    """The last live frame, with its time, orbit and attitude carried on to now. The rest stays as it was heard."""
    last = ground.sample or _before_any_frame(scene)
    now, age_s = last.copy(), t_s - last.t_s
    states: tuple[Floats, Floats] = _elements_of(last.est_position_m, last.est_velocity_m_s).states(age_s)
    position_m, velocity_m_s = map(as_vector, states)
    now.t_s, now.est_position_m, now.est_velocity_m_s = t_s, position_m, velocity_m_s
    now.est_attitude = _attitude(last, position_m, velocity_m_s, age_s)
    now.est_latitude_deg, now.est_longitude_deg, now.est_altitude_km = place_below(ephemeris, t_s, position_m)
    sun_m, to_fixed = sun_position(ephemeris, t_s), gcrf_to_fixed(ephemeris, t_s)
    now.est_sun_direction, now.est_sunlit = unit(subtract(sun_m, position_m)), sunlit_fraction(position_m, sun_m)
    now.est_field_nt = scale(1e9, gradient_in_gcrf(ephemeris.field, FIELD_DEGREE, to_fixed, position_m))
    now.est_target_elevation_deg, now.est_cloud_off_axis_deg = cloud_angles_deg(
        cloud_at(track, ephemeris, t_s), position_m, now.est_attitude, scene.spacecraft.camera.boresight_body
    )
    now.in_contact, now.pictures_delivered = bool(ground.stations), ground.pictures
    return without_truth(now)
