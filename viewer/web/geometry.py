"""The ground track and the attitude, as the ground knows them, in the figures that a page draws."""

from typing import Any

import numpy as np

from physics.design.folding import Plate
from physics.design.kepler import Elements
from physics.environment.ash import cloud_at
from physics.environment.ephemeris import sun_position
from physics.geometry.frames import orbit_frame
from physics.geometry.quaternions import into_body, relative, rotate
from physics.geometry.vectors import AXES, Vec3, as_vector, subtract, unit
from physics.outputs.places import place_below, place_on
from scenes.schema.scene import Scene
from scenes.snapshot import Snapshot

TRACK_ORBITS = np.linspace(-0.25, 1.0, 101)


def _rounded(values: Any, digits: int = 3) -> Any:
    return np.round(np.array(values, float), digits).tolist()


def shape_of(scene: Scene) -> dict[str, Any]:
    """In body axes, scaled to a ball of radius 1. Each face is its four corners."""
    craft, faces = scene.spacecraft, []
    half_m = np.array(craft.size_m) / 2
    for axis in range(3):
        order = np.roll(np.arange(3), -axis - 1)
        faces += [Plate(side * half_m * np.eye(3)[axis], np.eye(3)[order], half_m[order]).corners_m for side in (1, -1)]
    panels = [each.plate.corners_m for each in craft.panels]
    reach_m = np.linalg.norm([*faces, *panels], axis=-1).max()
    return {
        "box": _rounded(np.array(faces) / reach_m),
        "panels": _rounded(np.array(panels) / reach_m),
        "boresight": craft.camera.boresight_body,
    }


def pose_of(scene: Scene, now: Snapshot) -> dict[str, Any]:
    """Directions are in the orbit frame: x along the track, and z to nadir."""
    sample, ephemeris, track = now.sample, now.state.ephemeris, now.state.software.targets.expected
    frame = orbit_frame(sample.est_position_m, sample.est_velocity_m_s)

    def seen(direction: Vec3) -> Any:
        return _rounded(into_body(frame, unit(direction)))

    attitude = relative(frame, sample.est_attitude) if any(sample.est_attitude) else frame
    to_cloud_m = subtract(cloud_at(track, ephemeris, now.t_s).position_m, sample.est_position_m)
    return {
        "axes": _rounded([rotate(attitude, each) for each in AXES]) if sample.est_attitude_known else None,
        "open": [
            not each.stowed or bool(sample.panel_latched[place]) for place, each in enumerate(scene.spacecraft.panels)
        ],
        "sun": seen(sample.est_sun_direction),
        "is_sunlit": bool(sample.est_sunlit > 0.5),
        "field": seen(sample.est_field_nt),
        "cloud": seen(to_cloud_m) if sample.est_target_elevation_deg > 0 else None,
        "place": _rounded([sample.est_latitude_deg, sample.est_longitude_deg], 2),
    }


def track_of(now: Snapshot) -> dict[str, Any]:
    """Each place is a latitude and a longitude."""
    ephemeris, elements = now.state.ephemeris, Elements.of(now.sample.est_position_m, now.sample.est_velocity_m_s)
    ahead_s = TRACK_ORBITS * elements.period_s if 0 <= elements.eccentricity < 1 else np.empty(0)
    positions_m = elements.states(ahead_s)[0] if len(ahead_s) else np.empty((0, 3))
    places = [
        place_below(ephemeris, now.t_s + t_s, as_vector(each))[:2]
        for t_s, each in zip(ahead_s, positions_m, strict=True)
    ]
    flown = int((ahead_s <= 0).sum())
    return {
        "behind": _rounded(places[:flown], 2),
        "ahead": _rounded(places[flown - 1 :], 2),
        "sun": _rounded(place_below(ephemeris, now.t_s, sun_position(ephemeris, now.t_s))[:2], 2),
        "cloud": _rounded(place_on(now.state.software.targets.expected, now.t_s)[:2], 2),
    }
