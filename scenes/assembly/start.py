"""The state at time zero."""

import numpy as np

from physics.bus import Uplink
from physics.constants import DEGREE, RPM
from physics.environment.ash import CloudTrack
from physics.events import EventLog, Reason
from physics.flight.controllers.choice import LAW_NAMES
from physics.flight.deployment import reshape
from physics.flight.energy import best_sun_axis
from physics.flight.estimators.choice import Estimator
from physics.flight.modes import Mode, enter_mode
from physics.flight.software import switch_units
from physics.flight.sources import choose_sources
from physics.geometry.frames import orbit_frame, orbit_rate
from physics.geometry.quaternions import IDENTITY, into_body, multiply, rotate
from physics.geometry.vectors import add, add_scaled, apply, as_vector, dot, scale
from physics.model import Model, State
from physics.noise import seeded_stream
from physics.spacecraft.body import Body, MassProperties
from physics.spacecraft.structure import Structure, settle_structure
from physics.spacecraft.tracking import determine_orbit
from physics.spacecraft.wheels import Wheel
from scenes.assembly.capability import Capability
from scenes.assembly.hardware import bias_rpm
from scenes.assembly.sensors import seed_sensors
from scenes.schema.scene import Scene

USUAL_SCAN_DEG_S = 0.0, -0.7, 0.0  # pitching back against the motion, so that the camera sweeps the ground slowly


def _structure(scene: Scene, model: Model) -> Structure:
    stowed, structure = [float(each.stowed) for each in scene.spacecraft.panels], Structure(mass=model.mass)
    structure.shape = shape = model.surface.layout.open_shape
    if any(stowed):
        for index, share in enumerate(stowed):
            structure.folded[index] = structure.panels[index].left = share
        settle_structure(model.surface.layout, model.mass, structure)
    for index in range(shape.count):
        for exposure in (structure.to_wind, structure.to_sun):
            facet = structure.shape.facets[index]
            exposure.area_m2[index], exposure.centre_body_m[index] = facet.area_m2, facet.centre_body_m
    return structure


def _load_software(model: Model, state: State) -> None:
    """What it knows of its own shape, as it leaves the ground."""
    settings, software = model.software, state.software
    software.vehicle, software.deployment.folded = settings.vehicle, state.structure.folded
    if software.deployment.folded.any():
        reshape(
            settings.layout, settings.vehicle, software.deployment, software.solar, software.estimate, software.vehicle
        )
    software.targets.take_forecast(model.cloud)
    goal = software.goal
    goal.mounting, goal.is_mounted = settings.camera_mounting, settings.camera_mounting != IDENTITY
    goal.magnet_axis_body = settings.vehicle.magnet_axis_body


def _body(scene: Scene, model: Model, mass: MassProperties) -> Body:
    initial, orbit, wheels = scene.initial, scene.orbit.state(), model.wheels
    attitude, rate = scene.first_attitude, scale(DEGREE, as_vector(initial.rate_deg_s))
    if initial.frame == "orbit":
        attitude = multiply(orbit_frame(*orbit), attitude)
        rate = add(rate, into_body(attitude, orbit_rate(*orbit)))
    body = Body(attitude=attitude, rate_rad_s=rate, momentum_nms=apply(mass.inertia_kg_m2, rate))
    speeds = RPM * np.array(bias_rpm(scene.spacecraft.wheels) if initial.wheel_rpm is None else initial.wheel_rpm)
    for index, speed in enumerate(speeds.tolist()):
        axis, spin_kg_m2 = wheels.axes_body[index], wheels.each[index].spin_inertia_kg_m2
        body.momentum_nms = add_scaled(body.momentum_nms, spin_kg_m2 * speed, axis)
        body.wheels[index] = Wheel(
            momentum_nms=spin_kg_m2 * (speed + dot(axis, rate)),
            speed_rad_s=speed,
            speed_setpoint_rad_s=speed,
            jitter=seeded_stream(scene.seed, f"wheel {index}"),
        )
    return body


def first_state(scene: Scene, model: Model, ash: CloudTrack) -> State:
    structure = _structure(scene, model)
    state = State(ash=ash, structure=structure, body=_body(scene, model, structure.mass))
    _load_software(model, state)
    seed_sensors(state, scene.spacecraft, scene.seed)
    software, goal, table = state.software, state.software.goal, scene.flight
    for place in (state.leg.end, state.here):
        place.position_m, place.velocity_m_s = scene.orbit.state()
    state.tracking.stream, uplink = seeded_stream(scene.seed, "tracking"), Uplink()
    determine_orbit(model.tracking, state.tracking, state.here, uplink)
    software.estimate.here.position_m, software.estimate.here.velocity_m_s = uplink.position_m, uplink.velocity_m_s
    state.indicators.calmest_rad_s = np.inf
    state.torquers.response = (1.0, 1.0, 1.0)
    state.power.charge_j = model.power.capacity_j * scene.initial.battery_percent / 100

    software.estimate.attitude = software.reference_attitude = goal.attitude = IDENTITY
    software.estimators.chosen = Estimator[table.estimator.upper()]
    software.controllers.chosen = LAW_NAMES.index(table.controller)
    software.autonomy, software.fault_recovery = table.autonomy, table.fault_recovery
    software.allocation.achieved, software.last_picture_s = 1.0, -table.picture_interval_s

    software.energy.mean_load_w = Capability(scene).cruise_load_w
    software.energy.sun_axis_body = goal.sun_axis_body = best_sun_axis(software.vehicle, software.solar, 0.0)
    goal.spin_rate_rad_s = table.max_spin_deg_s * DEGREE
    usual_scan_deg_s = rotate(goal.mounting, USUAL_SCAN_DEG_S)
    goal.scan_rate_rad_s = scale(DEGREE, as_vector(scene.initial.scan_rate_deg_s or usual_scan_deg_s))
    goal.spin_from_rad = goal.spin_to_rad = DEGREE * (scene.initial.spin_angle_deg or 0.0)
    enter_mode(software.modes, goal, Mode[scene.initial.mode.upper()], Reason.NONE, 0.0, EventLog())
    software.modes.resume = Mode.NADIR
    choose_sources(model.software.vehicle, software.sensors)
    switch_units(model.software, software, state.demands)
    return state
