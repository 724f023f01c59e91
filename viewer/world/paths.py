"""Curves in space and on the ground: orbit, track, field lines, the camera's cone, and an advisory's outlines."""

import math

import numpy as np

from physics.constants import DEGREE, EARTH_RATE_RAD_S
from physics.design.kepler import Elements
from physics.environment.field_lines import field_line
from physics.environment.harmonics import Harmonics
from physics.geometry.frames import vertical_at
from physics.geometry.vectors import as_vector, scale
from physics.kernel import Floats
from scenes.assembly.cloud import Eruption
from scenes.languages import tr
from scenes.schema.scene import Scene
from viewer import palette
from viewer.graphics.meshes import Cards, Shaded
from viewer.graphics.strokes import paint_of
from viewer.world.overlay import Overlay
from viewer.world.pose import RADIUS_KM, Pose, ground_range_km, on_ground, unit, vertical_of
from viewer.world.viewpoint import Viewpoint

SPREAD = np.linspace(-1, 1.15, 216)
TURNS = 0.5 * SPREAD**3 + 0.002 * SPREAD  # of the orbit, from now; closest together where the eye is
ON_THE_LINE_KM, AFAR_KM = 50.0, 3000.0  # seen from on it, a long curve is only a confusing hairpin
SMALLEST_OUTLINE_PX = 45
ORBIT_KEPT_S = 3.0  # in which the spacecraft leaves it by metres
RIM = np.array([[0, 0, 0], *([math.cos(each), math.sin(each), 0] for each in np.linspace(0, 2 * np.pi, 49))])
ALONG_THE_FIELD_KM = np.outer([-1, 1], np.geomspace(0.1, 2, 12)).ravel()
ALONG_THE_BORESIGHT = np.linspace(0, 1, 12)[:, None]


class Orbit:
    """The orbit as it lies now, and the verticals of the ground that it will cross."""

    def __init__(self) -> None:
        self._t_s = -math.inf

    def at(self, pose: Pose) -> tuple[Floats, Floats]:
        if not 0 <= pose.t_s - self._t_s < ORBIT_KEPT_S:
            elements = Elements.of(1e3 * pose.position_km, 1e3 * pose.velocity_km_s)
            self._t_s, ahead_s = pose.t_s, TURNS * elements.period_s
            self._orbit_km = elements.states(ahead_s)[0] / 1e3
            self._track = vertical_of(_as_the_earth_turns(self._orbit_km, ahead_s))
        return _as_the_earth_turns(self._orbit_km, pose.t_s - self._t_s), self._track


def _as_the_earth_turns(places_km: Floats, after_s: Floats | float) -> Floats:
    flat = (places_km[:, 0] + 1j * places_km[:, 1]) * np.exp(-1j * EARTH_RATE_RAD_S * after_s)
    return np.array([flat.real, flat.imag, places_km[:, 2]]).T


def draw_orbit(overlay: Overlay, viewpoint: Viewpoint, orbit_km: Floats, track: Floats) -> None:
    if np.linalg.norm(orbit_km - viewpoint.position_km, axis=1).min() > ON_THE_LINE_KM:
        overlay.pen(palette.TEXT, 0.6)
        overlay.curve(viewpoint, orbit_km[SPREAD < 1.005])
        overlay.label_curve(viewpoint, tr("Orbit"), orbit_km[SPREAD < 1.005], palette.TEXT, (0.5, 0.1))
    overlay.pen(palette.YELLOW, 0.45)
    overlay.curve(viewpoint, track_km := on_ground(track, 1.0))
    overlay.label_curve(viewpoint, tr("Track over the ground"), track_km, palette.YELLOW, (0.55, 0.7))


def _cage(field: Harmonics, degree: int) -> Shaded:
    lines = [
        field_line(field, degree, scale(1e3 * RADIUS_KM * radii, vertical_at(0.0, longitude * DEGREE)))
        for longitude in range(0, 360, 30)
        for radii in (1.45, 2.3)
    ]
    pieces = np.vstack([np.hstack([each[:-1], each[1:]]) for each in lines]) / 1e3 / RADIUS_KM
    starts, paints = np.insert(pieces[:, :3], 3, 1.0, axis=1), np.tile(paint_of(palette.FIELD, 0.42), (len(pieces), 1))
    return Shaded(Cards(len(pieces), start=starts, end=pieces[:, 3:], paint=paints).mesh, "space")


class FieldLines:
    def __init__(self, degree: int) -> None:
        self._degree = degree
        self.cage: list[Shaded] = []  # made when it is first seen

    def draw(self, overlay: Overlay, viewpoint: Viewpoint, pose: Pose) -> None:
        """The line through the spacecraft; from afar, a cage of others too."""
        field = pose.snapshot.state.ephemeris.field
        own_km = field_line(field, self._degree, as_vector(1e3 * pose.position_km)) / 1e3
        if np.linalg.norm(viewpoint.position_km - pose.position_km) < AFAR_KM:
            own_km = own_km[np.linalg.norm(own_km - pose.position_km, axis=1) < AFAR_KM]
        else:
            self.cage = self.cage or [_cage(field, self._degree)]
            overlay.scatter(viewpoint, self.cage[0], 0.0)
        overlay.pen(palette.FIELD, 0.7)
        overlay.curve(viewpoint, own_km)
        near_km = pose.position_km + np.outer(ALONG_THE_FIELD_KM, pose.field)  # the line's own points are far apart
        overlay.label_curve(
            viewpoint, tr("Magnetic field line"), np.vstack([own_km, near_km]), palette.FIELD, (0.3, 0.1)
        )


def draw_boresight(
    overlay: Overlay, viewpoint: Viewpoint, pose: Pose, field_of_view_deg: float, with_cone: bool
) -> None:
    spread = math.tan(field_of_view_deg * DEGREE / 2)
    rays = unit(spread * RIM + (0, 0, 1)) @ pose.camera.T  # the first is the boresight
    ranges_km = ground_range_km(pose.position_km, rays)
    horizon_km = math.sqrt(max(1e4, float(pose.position_km @ pose.position_km) - RADIUS_KM**2))
    ends_km = pose.position_km + rays * np.minimum(ranges_km - 0.5, horizon_km)[:, None]
    overlay.pen(palette.BORESIGHT, 0.95)
    overlay.curve(viewpoint, pose.position_km + ALONG_THE_BORESIGHT * (ends_km[0] - pose.position_km))
    if not with_cone:
        return
    local = viewpoint.local(np.vstack([pose.position_km, ends_km[1:]]))
    if (local[:, 2] < -0.1 * np.linalg.norm(local, axis=1)).all() and viewpoint.sees(pose.position_km):
        pixels = viewpoint.pixels(local, overlay.size)
        spokes = (pixels[1:] - pixels[0]) @ (1, 1j)
        angles = np.angle(spokes / spokes.mean())
        if np.ptp(angles) < 2.5:  # else the cone is seen from inside
            overlay.brush(palette.BORESIGHT, 0.08)
            overlay.triangle(pixels[[1 + angles.argmin(), 1 + angles.argmax(), 0]])
            overlay.pen(palette.BORESIGHT, 0.3)
            overlay.line(pixels[[1 + angles.argmin(), 0, 1 + angles.argmax()]])
    overlay.pen(palette.BORESIGHT, 0.22)
    overlay.curve(viewpoint, ends_km[1:])
    overlay.pen(palette.BORESIGHT, 0.95)
    overlay.curve(viewpoint, np.where(np.isfinite(ranges_km[1:, None]), ends_km[1:], 0))


def draw_outlines(overlay: Overlay, viewpoint: Viewpoint, eruption: Eruption) -> None:
    """An advisory's observation, solid, and its forecasts, dashed; but not so small that they would hide the ash."""
    for index, stage in enumerate(eruption.stages):
        outline_km = on_ground(stage.largest.outline, stage.largest.top_m / 1e3)
        range_km = np.linalg.norm(outline_km - viewpoint.position_km, axis=1).min()
        span_px = np.ptp(outline_km, axis=0).max() / range_km * overlay.size[1] / (2 * viewpoint.half_height)
        if span_px < SMALLEST_OUTLINE_PX:
            continue
        is_observed = index == 0 and eruption.advisory is not None and bool(eruption.advisory.layers)
        overlay.pen(palette.ORANGE, 0.8 if is_observed else 0.5, dashed=not is_observed)
        for patch in stage.patches:
            edges = np.linspace(patch.outline, np.roll(patch.outline, -1, axis=0), 5, axis=1).reshape(-1, 3)
            overlay.curve(viewpoint, on_ground(unit(edges), patch.top_m / 1e3))
        if index and span_px > 2 * SMALLEST_OUTLINE_PX:
            tip_km = outline_km[np.argmin(stage.largest.outline @ eruption.stages[0].largest.centre)]
            hours = (stage.t_s - eruption.stages[0].t_s) / 3600
            overlay.label_place(viewpoint, f"+{hours:.0f} h", tip_km, palette.ORANGE)


def draw_places(overlay: Overlay, viewpoint: Viewpoint, pose: Pose, eruption: Eruption, scene: Scene) -> None:
    marks = [(tr("Ash of {volcano}", volcano=eruption.name) if eruption.has_ash else eruption.name, palette.ORANGE)]
    marks += [(each.name, palette.GREEN) for each in scene.stations]
    verticals = [vertical_at(each.latitude_deg * DEGREE, each.longitude_deg * DEGREE) for each in scene.stations]
    places_km = np.vstack([pose.cloud_km, on_ground(np.reshape(verticals, (-1, 3)), 1.0)])
    local = viewpoint.local(places_km)
    pixels, in_sight = viewpoint.pixels(local, overlay.size), (local[:, 2] < -1) & viewpoint.sees(places_km)
    for index, ((name, colour), at_px) in enumerate(zip(marks, pixels, strict=True)):
        if in_sight[index] and (index or not scene.flight.seeker):  # the seeker has its own marks
            lift = np.array([0.0, 0.0] if index else [0.0, -34.0])  # keep the name off the cloud
            overlay.pen(colour, 0.9)
            overlay.line([at_px + 0.25 * lift, at_px + lift])
            overlay.brush(colour)
            overlay.circle(at_px + lift, 2.5)
            overlay.label(name, at_px + lift, colour)
