"""The true spacecraft."""

import math
from itertools import product

import numpy as np

from physics.constants import DEGREE, RPM
from physics.geometry.quaternions import rotate
from physics.geometry.vectors import unit_rows
from physics.kernel import Floats
from physics.model import Model
from physics.noise import drawn
from physics.spacecraft.body import MassProperties
from physics.spacecraft.camera import CameraDesign
from physics.spacecraft.disturbances import Surface
from physics.spacecraft.power import PowerSystem
from physics.spacecraft.rods import RodDesign, RodSet
from physics.spacecraft.torquers import TorquerSet
from physics.spacecraft.tracking import TrackingDesign
from physics.spacecraft.wheels import Drive, Motor, WheelDesign, WheelSet
from scenes.assembly.mounting import camera_misalignment, each_misaligned, mounted_axes
from scenes.assembly.sensors import fit_sensors
from scenes.assembly.surfaces import layout_of, peaks_w
from scenes.assembly.timing import Timing
from scenes.schema.actuators import Wheels
from scenes.schema.scene import Scene
from scenes.schema.spacecraft import Spacecraft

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
    turns = np.abs(best) > 1e-6
    if not turns.any():
        return np.zeros(len(axes))
    best = best * [wheels.spin_inertia_kg_m2 / each.spin_inertia_kg_m2 for each in wheels.units]
    speeds, tops_rpm = np.abs(best[turns]), np.array([each.max_rpm for each in wheels.units])[turns]
    return np.asarray(best * min(wheels.bias_rpm / speeds.min(), (MOST_BIAS * tops_rpm / speeds).min()))


def _surface(craft: Spacecraft) -> Surface:
    rods = [
        RodDesign(
            axis_body=unit_rows([each.axis])[0],
            volume_m3=each.volume_m3,
            coercivity_a_m=each.coercivity_a_m,
            saturation_tesla=each.saturation_t,
            steepness_m_a=each.steepness_m_a,
        )
        for each in craft.rods
    ]
    return Surface(
        drag_coefficient=craft.drag_coefficient,
        specular=craft.specular,
        diffuse=craft.diffuse,
        brake_area_m2=craft.exo_brake.area_m2,
        brake_centre_body_m=(0, 0, -craft.exo_brake.distance_m),
        residual_dipole_a_m2=np.add(craft.residual_dipole_a_m2, craft.magnet_a_m2),
        rods=RodSet(count=len(rods), each=rods),
        layout=layout_of(craft),
    )


def _wheel_set(wheels: Wheels, step_s: float, seed: int) -> WheelSet:
    designs = [
        WheelDesign(
            torque_gain=1 + each.calibration_error * error,
            spin_inertia_kg_m2=each.spin_inertia_kg_m2,
            max_torque_nm=each.max_torque_nm,
            max_speed_rad_s=each.max_rpm * RPM,
            viscous_nm_s=each.viscous_friction_nm_s,
            coulomb_nm=each.coulomb_friction_nm,
            jitter_nm=each.jitter_nm * math.sqrt(JITTER_SPAN_S / step_s),
            imbalance_kg_m2=each.static_imbalance_kg_m * each.arm_m + each.dynamic_imbalance_kg_m2,
        )
        for each, error in zip(wheels.units, drawn(seed, "wheel calibration", len(wheels.axes)), strict=True)
    ]
    return WheelSet(
        count=len(designs),
        axes_body=each_misaligned(unit_rows(wheels.axes), wheels.misalignment_deg, seed, "wheel"),
        each=designs,
        motor=Motor(**wheels.motor.model_dump(exclude={"drive"}), drive=Drive[wheels.motor.drive.upper()]),
    )


def fit_hardware(model: Model, scene: Scene, timing: Timing) -> None:
    craft, seed = scene.spacecraft, scene.seed
    model.mass = MassProperties(
        mass_kg=craft.mass_kg,
        inertia_kg_m2=craft.inertia_kg_m2,
        free_inverse=np.linalg.inv(craft.free_inertia_kg_m2),
        spin_axis_only=craft.spin_axis_only,
    )
    model.surface = _surface(craft)
    model.wheels = _wheel_set(craft.wheels, timing.step_s, seed)
    model.torquers = TorquerSet(
        max_dipole_a_m2=craft.torquers.max_dipole_a_m2,
        gains=1 + craft.torquers.calibration_error * drawn(seed, "torquer calibration", 3),
        probe_gains=1 + craft.torquers.probe_error * drawn(seed, "torquer probes", 3),
        watts_per_dipole_squared=craft.torquers.watts_per_dipole_squared,
        is_turned=any(craft.torquers.mounting_deg) or craft.torquers.misalignment_deg > 0,
        axes_body=each_misaligned(
            mounted_axes(craft.torquers.mounting_deg), craft.torquers.misalignment_deg, seed, "torquer"
        ),
    )
    fit_sensors(model, craft, timing, seed)
    model.power = PowerSystem(
        capacity_j=3600 * craft.power.battery_wh,
        face_peak_w=peaks_w(craft),
        bus_w=craft.power.bus_w,
        payload_w=craft.camera.power_w,
        imager_w=craft.imager.power_w,
        radio_w=craft.power.radio_w,
        wheel_idle_w=craft.wheels.idle_power_w,
        sensor_w=[sensor.power_w for sensor in craft.sensors.values()],
    )
    model.tracking = TrackingDesign(
        error_m=craft.on_board.uplink_error_m, uplinks_at_contacts=craft.on_board.uplinks_at_contacts
    )
    misalignment = camera_misalignment(scene)
    model.camera = CameraDesign(
        field_of_view_rad=craft.camera.field_of_view_deg * DEGREE,
        pixels=craft.camera.pixels,
        exposure_s=craft.camera.exposure_s,
        memory_pictures=craft.camera.memory_pictures,
        boresight_body=rotate(misalignment, craft.camera.boresight_body),
        is_misaligned=craft.camera.misalignment_deg > 0,
        misalignment=misalignment,
        has_imager=scene.flight.seeker,
    )
