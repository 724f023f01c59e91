"""The true spacecraft."""

import math
from itertools import product

import numpy as np

from physics.constants import DEGREE, RPM
from physics.geometry.vectors import unit_rows
from physics.kernel import Floats
from physics.model import Model
from physics.noise import drawn
from physics.spacecraft.body import MassProperties
from physics.spacecraft.camera import CameraDesign
from physics.spacecraft.disturbances import Face, Surface
from physics.spacecraft.power import PowerSystem
from physics.spacecraft.torquers import TorquerSet
from physics.spacecraft.tracking import TrackingDesign
from physics.spacecraft.wheels import Drive, Motor, WheelSet
from scenes.assembly.sensors import fit_sensors
from scenes.assembly.timing import Timing
from scenes.schema.spacecraft import Spacecraft, Wheels

JITTER_SPAN_S = 0.1  # the time over which a scene's jitter is averaged
MOST_BIAS = 0.6  # of the top speed, for the fastest wheel: the rest is for slews


def bias_rpm(wheels: Wheels) -> Floats:
    """The speeds with no net momentum that keep the slowest wheel furthest from rest."""
    axes = unit_rows(wheels.axes)
    if len(axes) < 2:
        return np.zeros(len(axes))
    null_space = np.eye(len(axes)) - axes @ np.linalg.pinv(axes, 1e-6)
    candidates = np.array(list(product((1, -1), repeat=len(axes)))) @ null_space
    slowest, fastest = np.abs(candidates).min(axis=1), np.abs(candidates).max(axis=1)
    evenness = (slowest / (fastest + 1e-6)).round(5) + 1e-7 * fastest.round(3)  # rounded, so ties break alike anywhere
    best = candidates[np.argmax(evenness)]
    turning = np.abs(best)[np.abs(best) > 1e-6]
    if not turning.size:
        return np.zeros(len(axes))
    return np.asarray(best * min(wheels.bias_rpm / turning.min(), MOST_BIAS * wheels.max_rpm / turning.max()))


def surface_of(craft: Spacecraft) -> Surface:
    size = np.array(craft.size_m)
    normals = [side * axis for axis in np.eye(3) for side in (1, -1)]
    return Surface(
        faces=[
            Face(
                normal_body=each,
                centre_body_m=each * size / 2 - craft.centre_of_mass_m,
                area_m2=size.prod() / abs(each @ size),
            )
            for each in normals
        ],
        drag_coefficient=craft.drag_coefficient,
        specular=craft.specular,
        diffuse=craft.diffuse,
        brake_area_m2=craft.exo_brake.area_m2,
        brake_centre_body_m=(0, 0, -craft.exo_brake.distance_m),
        residual_dipole_a_m2=craft.residual_dipole_a_m2,
    )


def _wheel_set(wheels: Wheels, step_s: float, seed: int) -> WheelSet:
    return WheelSet(
        count=len(wheels.axes),
        axes_body=unit_rows(wheels.axes),
        torque_gains=1 + wheels.calibration_error * drawn(seed, "wheel calibration", len(wheels.axes)),
        spin_inertia_kg_m2=wheels.spin_inertia_kg_m2,
        max_torque_nm=wheels.max_torque_nm,
        max_speed_rad_s=wheels.max_rpm * RPM,
        viscous_nm_s=wheels.viscous_friction_nm_s,
        coulomb_nm=wheels.coulomb_friction_nm,
        jitter_nm=wheels.jitter_nm * math.sqrt(JITTER_SPAN_S / step_s),
        motor=Motor(**wheels.motor.model_dump(exclude={"drive"}), drive=Drive[wheels.motor.drive.upper()]),
    )


def fit_hardware(model: Model, craft: Spacecraft, timing: Timing, seed: int) -> None:
    model.mass = MassProperties(
        mass_kg=craft.mass_kg,
        inertia_kg_m2=craft.inertia_kg_m2,
        free_inverse=np.linalg.inv(craft.free_inertia_kg_m2),
        spin_axis_only=craft.spin_axis_only,
    )
    model.surface = surface_of(craft)
    model.wheels = _wheel_set(craft.wheels.as_built(), timing.step_s, seed)
    model.torquers = TorquerSet(
        max_dipole_a_m2=craft.torquers.max_dipole_a_m2,
        gains=1 + craft.torquers.calibration_error * drawn(seed, "torquer calibration", 3),
        probe_gains=1 + craft.torquers.probe_error * drawn(seed, "torquer probes", 3),
        watts_per_dipole_squared=craft.torquers.watts_per_dipole_squared,
    )
    fit_sensors(model, craft, timing, seed)
    model.power = PowerSystem(
        capacity_j=3600 * craft.power.battery_wh,
        face_peak_w=craft.power.face_peak_w,
        bus_w=craft.power.bus_w,
        payload_w=craft.camera.power_w,
        radio_w=craft.power.radio_w,
        wheel_idle_w=craft.wheels.idle_power_w,
        sensor_w=[sensor.power_w for sensor in craft.sensors.values()],
    )
    model.tracking = TrackingDesign(
        error_m=craft.on_board.uplink_error_m, uplinks_at_contacts=craft.on_board.uplinks_at_contacts
    )
    model.camera = CameraDesign(
        field_of_view_rad=craft.camera.field_of_view_deg * DEGREE,
        pixels=craft.camera.pixels,
        exposure_s=craft.camera.exposure_s,
        memory_pictures=craft.camera.memory_pictures,
    )
