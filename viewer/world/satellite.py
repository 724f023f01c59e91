"""The spacecraft, drawn alone on a layer of its own, at two or three times the resolution."""

import math
from collections.abc import Iterator
from contextlib import suppress
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from physics.design.folding import Fold, Plate
from physics.flight.fdir.status import Status, is_in_use
from physics.geometry.vectors import unit_rows
from physics.kernel import Floats
from physics.spacecraft.sensors.star_tracker import StarTrackerKeys
from physics.spacecraft.wheels import WheelFault
from scenes.assembly.mounting import mounted_axes
from scenes.assembly.own_model import outline_m, own_model
from scenes.common.errors import BadInput
from scenes.schema.spacecraft import Spacecraft
from scenes.schema.structure import folds_of
from viewer import palette
from viewer.graphics.meshes import Shaded
from viewer.world import hull
from viewer.world.pose import RADIUS_KM, Pose, across, unit
from viewer.world.shapes import frame_along, own_triangles, part
from viewer.world.viewpoint import Viewpoint

EYE_DISTANCE, REACH = 6.0, 1.3  # in radii
WINGSPAN = 1.25  # in radii: what reaches farther than this makes the whole spacecraft smaller
SHOWN_TURNS_PER_RPM = 1 / 4000  # each second: the real speed would only strobe
SLOW_TINT, FAST_TINT = np.square([palette.rgb(palette.SKY), palette.rgb(palette.YELLOW)])  # in linear light
FAILED_TINT, COIL_GLOW = np.array([1.0, 0.03, 0.02]), np.array([2.5, 0.75, 1.875])
MIDDLE, UNLIT, UNTINTED, WORK_LIGHT = np.zeros(3), np.zeros(3), np.ones(3), np.full(3, 0.07)


class Light(NamedTuple):
    sun: Floats
    nadir: Floats
    sunlit: float
    earthshine: float


@dataclass(frozen=True)
class Spot:
    """Where the spacecraft is in the view, and how things beside it are seen."""

    centre_px: Floats
    radius_px: float
    axes: Floats

    @classmethod
    def of(cls, viewpoint: Viewpoint, pose: Pose, size: tuple[float, float]) -> "Spot | None":
        local, radius_px = viewpoint.local(pose.position_km), viewpoint.craft_share * size[1]
        if radius_px < 4 or local[2] > -1e-3 or not viewpoint.sees(pose.position_km):
            return None
        back = unit(viewpoint.position_km - pose.position_km)
        right = across(viewpoint.axes[1], back)
        return cls(viewpoint.pixels(local, size), radius_px, np.array([right, across(back, right), back]))

    def pixels(self, offsets: Floats) -> Floats:
        """Offsets are in radii."""
        local = offsets @ self.axes.T
        return np.asarray(
            self.centre_px + self.radius_px * local[..., :2] * (1, -1) / (1 - local[..., 2:] / EYE_DISTANCE)
        )


def _lens(craft: Spacecraft, half: Floats) -> hull.Shapes:
    boresight = np.array(craft.camera.boresight_body)
    axis = int(np.abs(boresight).argmax())
    return hull.lens(half, boresight, craft.power.face_peak_w[2 * axis + int(boresight[axis] < 0)] > 0)


def _outside(craft: Spacecraft, radius_m: float) -> list[Floats]:
    half, tracker = np.array(craft.size_m) / 2 / radius_m, craft.table(StarTrackerKeys)
    skin = hull.skin(half, radius_m, craft.power.face_peak_w, tracker.boresights_body if tracker.fitted else [])
    return [*hull.frame(half), *_lens(craft, half), *skin]


def _inside(craft: Spacecraft, radius_m: float) -> list[Floats]:
    half = np.array(craft.size_m) / 2 / radius_m
    rods = [(unit_rows([each.axis])[0], each.length_m / 2 / radius_m, each.count) for each in craft.rods]
    magnetics = hull.magnetics(half, np.array(craft.magnet_a_m2, float), rods)
    return [
        *hull.frame(half),
        *_lens(craft, half),
        *hull.insides(half, np.array(craft.camera.boresight_body)),
        *magnetics,
    ]


class Wing(NamedTuple):
    mesh: Shaded
    plate: Plate
    fold: Fold | None


def _wings(craft: Spacecraft, radius_m: float) -> list[Wing]:
    return [
        Wing(part(hull.wing(each.plate.half_m / radius_m, radius_m, each.peak_w, each.back_peak_w)), each.plate, fold)
        for each, fold in zip(craft.panels, folds_of(craft.panels, craft.size_m), strict=True)
    ]


def wheel_has_failed(pose: Pose, index: int) -> bool:
    is_broken = pose.snapshot.state.body.wheels[index].fault != WheelFault.NONE
    return is_broken or not is_in_use(Status(int(pose.snapshot.sample.wheel_status[index])))


class Satellite:
    """Its lengths are in radii. The cutaway leaves the panels out, so it is drawn to a scale of its own."""

    def __init__(self, craft: Spacecraft) -> None:
        brake, size_m, own = craft.exo_brake, np.array(craft.size_m), None
        with suppress(BadInput):  # the scene has warned of it
            own = own_model(craft)
        box_m = max(float(np.linalg.norm(size_m)) / 2, 0.8 * brake.distance_m * (brake.area_m2 > 0))
        farthest_m = float(np.linalg.norm(own.corners if own else outline_m(craft), axis=-1).max())
        self._radius_m = radius_m = max(box_m, farthest_m / WINGSPAN)
        self.half, self.inner_half = size_m / 2 / radius_m, size_m / 2 / box_m
        self._craft, self._wheel_axes, self._tops_rpm = (
            craft,
            unit_rows(craft.wheels.axes),
            [each.max_rpm for each in craft.wheels.units],
        )
        self._outside = part([own_triangles(own.corners / radius_m, own.colours)] if own else _outside(craft, radius_m))
        self._inside, self._wings = part(_inside(craft, box_m)), [] if own else _wings(craft, radius_m)
        self._brakes, self.reach = list[Shaded](), REACH * max(1.0, farthest_m / radius_m)
        if brake.area_m2:
            self._brakes = [part(hull.exo_brake(self.half, brake.area_m2 / radius_m**2, brake.distance_m / radius_m))]
            self.reach = max(self.reach, 1.4 * math.hypot(brake.distance_m, brake.area_m2**0.5 / 1.4) / radius_m)
        half, self._torquer_turn = self.inner_half, mounted_axes(craft.torquers.mounting_deg).T
        count = len(self._wheel_axes)
        radius = min(0.62 * half[:2].min(), 0.55 * half[2] / max(count, 2))
        self._wheels = [part(hull.wheel(radius)) for _ in range(count)]
        self.wheel_places = [
            (0, 0, (index - (count - 1) / 2) * 0.92 * half[2] / count) + 0.3 * half[:2].min() * axis * (1, 1, 0)
            for index, axis in enumerate(self._wheel_axes)
        ]
        self._torquers = {
            axis: part(hull.torquer(half, axis)) for axis in range(3) if craft.torquers.max_dipole_a_m2[axis]
        }
        self._turns, self._last_s = np.zeros(count), 0.0
        self.all = [self._outside, self._inside, *self._brakes, *self._wheels, *self._torquers.values()]
        self.all += [each.mesh for each in self._wings]

    def outside(self, body: Floats, folded: Floats, light: Light) -> Iterator[Shaded]:
        """The body's axes are the columns, in those of the picture."""
        for mesh in (self._outside, *self._brakes):
            yield self._placed(mesh, light, body)
        for (mesh, plate, fold), share in zip(self._wings, folded, strict=False):
            plate = fold.of(plate, share) if fold and share else plate
            yield self._placed(mesh, light, body @ plate.axes.T, body @ plate.centre_m / self._radius_m)

    def _placed(
        self,
        mesh: Shaded,
        light: Light,
        turn: Floats,
        centre: Floats = MIDDLE,
        tint: Floats = UNTINTED,
        glow: Floats = UNLIT,
    ) -> Shaded:
        x_axis, y_axis, z_axis = turn.T
        mesh.set(x_axis=x_axis, y_axis=y_axis, z_axis=z_axis, centre=centre, tint=tint, glow=glow)
        return mesh.set(distance_to_eye=EYE_DISTANCE, reach=self.reach, **light._asdict())

    def meshes(self, spot: Spot, pose: Pose, cutaway: bool) -> list[Shaded]:
        body, up = spot.axes @ pose.body, unit(pose.position_km)
        daylight_below = min(1.0, 1.3 * max(0.0, float(up @ pose.sun) + 0.1))
        earthshine = daylight_below * RADIUS_KM**2 / float(pose.position_km @ pose.position_km)
        light = Light(spot.axes @ pose.sun, spot.axes @ -up, float(pose.sunlit), earthshine)
        elapsed_s, self._last_s = min(0.1, max(0.0, pose.t_s - self._last_s)), pose.t_s
        if not cutaway:
            state = pose.snapshot.state
            folded = state.structure.folded if pose.snapshot.has_truth else state.software.deployment.folded
            return list(self.outside(body, folded, light))
        meshes = [self._placed(each, light, body, glow=WORK_LIGHT) for each in (self._inside, *self._brakes)]
        for index, mesh in enumerate(self._wheels):
            self._turns[index] += pose.snapshot.sample.wheel_rpm[index] * SHOWN_TURNS_PER_RPM * elapsed_s
            tint = self._wheel_tint(pose, index)
            meshes.append(
                self._placed(
                    mesh, light, body @ self._wheel_turn(index), body @ self.wheel_places[index], tint, tint / 4
                )
            )
        dipole_a_m2, most_a_m2 = pose.snapshot.sample.torquer_command_a_m2, self._craft.torquers.max_dipole_a_m2
        for axis, mesh in self._torquers.items():
            current = min(1.0, abs(dipole_a_m2[axis]) / most_a_m2[axis])
            meshes.append(self._placed(mesh, light, body @ self._torquer_turn, glow=WORK_LIGHT + current * COIL_GLOW))
        return meshes

    def _wheel_turn(self, index: int) -> Floats:
        """From the wheel's own axes to the body's."""
        cosine, sine = math.cos(2 * math.pi * self._turns[index]), math.sin(2 * math.pi * self._turns[index])
        spin = np.array([[cosine, -sine, 0], [sine, cosine, 0], [0, 0, 1]])
        return np.asarray(frame_along(self._wheel_axes[index]).T @ spin)

    def _wheel_tint(self, pose: Pose, index: int) -> Floats:
        if wheel_has_failed(pose, index):
            return FAILED_TINT
        load = min(1.0, abs(pose.snapshot.sample.wheel_rpm[index]) / self._tops_rpm[index]) ** 1.5
        return np.asarray((1 - load) * SLOW_TINT + load * FAST_TINT)
