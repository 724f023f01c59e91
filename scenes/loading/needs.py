"""What a scene asks of its hardware, beside what the hardware has. One that falls short cannot work as it is meant to.

Each need is a closed form that no flight software could beat by much, so it owes nothing to how ours performs.
"""

import math
from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from physics.bus import FACE_NAMES
from physics.commands.faults.panels import FailPanel, RestorePanel
from physics.commands.faults.sensors import FailSensor, RestoreSensor
from physics.commands.faults.solar_faces import FailSolarFace, RestoreSolarFace
from physics.commands.faults.torquers import FailTorquer, RestoreTorquer
from physics.commands.faults.wheels import FailWheel, RestoreWheel
from physics.commands.units import AXIS_NAMES
from physics.constants import DAY_S, DEGREE, EARTH_RADIUS_M, RPM
from physics.flight.actuation import Actuation, is_slow
from physics.flight.energy import RESERVE
from physics.flight.modes import Mode, points
from scenes.assembly.capability import Capability
from scenes.assembly.hardware import bias_rpm
from scenes.assembly.mounting import mounted_axes
from scenes.schema.scene import Scene

TORQUER_YIELD = 0.5  # of dipole times field: they pause for the magnetometer, and seldom lie square to the field
RESIDUAL_SHARE = 0.3  # of the residual dipole's torque: about what falls to each torquer, in the same measure
DETUMBLING_SHARE = 0.4  # of the run: with more, there is no pointing in half of it
MOST_HIDDEN_DEG_S = 0.05  # about the orbit's own rate
MOST_SWING_DEG = 15.0  # a spacecraft with few wheels or none is held to about this
MOST_DRIFT_DEG = 1.0  # along the orbit, which is then also the error of nadir


class Need(NamedTuple):
    name: str
    needed: float
    available: float
    trouble: str  # what happens if it falls short, and the remedy

    @property
    def is_met(self) -> bool:
        return self.available >= self.needed


def after_faults(scene: Scene) -> Scene:
    """Without the units that its events break for good. A rubbing wheel, a biased gyro and a reversed torquer serve."""
    lost: set[int | str] = set()
    for order in (each.order for each in sorted(scene.events, key=lambda each: each.at_s)):
        unit = next((getattr(order, key) for key in ("wheel", "sensor", "axis", "face") if hasattr(order, key)), "")
        unit = f"panel{order.panel}" if isinstance(order, FailPanel | RestorePanel) else unit
        kind = getattr(order, "kind", "")
        serves = kind in ("friction", "reversed") or (unit, kind) == ("gyro", "biased")
        if isinstance(order, FailWheel | FailSensor | FailTorquer | FailSolarFace | FailPanel) and not serves:
            lost.add(unit)
        elif isinstance(order, RestoreWheel | RestoreSensor | RestoreTorquer | RestoreSolarFace | RestorePanel):
            lost.discard(unit)
    craft = scene.spacecraft
    wheels = {
        key: [each for number, each in enumerate(getattr(craft.wheels, key), start=1) if number not in lost]
        for key in ("axes", "each")
    }
    dark, shut = {"peak_w": 0.0, "back_peak_w": 0.0}, scene.never_deployed
    panels = [
        each.model_copy(update=dark) if each.stowed and (f"panel{number}" in lost or number in shut) else each
        for number, each in enumerate(craft.panels, start=1)
    ]
    dipoles = [each * (axis not in lost) for axis, each in zip(AXIS_NAMES, craft.torquers.max_dipole_a_m2, strict=True)]
    peaks = [each * (face not in lost) for face, each in zip(FACE_NAMES, craft.power.face_peak_w, strict=True)]
    left = {
        "wheels": craft.wheels.model_copy(update=wheels),
        "panels": panels,
        "torquers": craft.torquers.model_copy(update={"max_dipole_a_m2": dipoles}),
        "power": craft.power.model_copy(update={"face_peak_w": peaks}),
    } | {name: keys.model_copy(update={"fitted": False}) for name, keys in craft.sensors.items() if name in lost}
    return scene.model_copy(update={"spacecraft": craft.model_copy(update=left)})


def _is_staged(scene: Scene) -> bool:
    """A tour or a drill may start on a poor choice, in order to teach a better one."""
    return bool(scene.tour or scene.drill)


def _power(can: Capability) -> Iterator[Need]:
    scene, dark, load_w = can.scene, can.dark_share, can.cruise_load_w
    power, low = scene.spacecraft.power, scene.flight.battery_low_percent / 100
    whole_until_s = min((each.at_s for each in scene.events if isinstance(each.order, FailSolarFace)), default=0.0)
    span_h = max(scene.time.duration_s - whole_until_s, 1.0) / 3600
    stored_w = max(0.0, scene.initial.battery_percent / 100 - low) * power.battery_wh / span_h
    yield Need(
        "Mean power facing the Sun, plus the battery spent over this run (W)",
        load_w,
        can.facing_w + stored_w,
        "even facing the Sun, the battery will run down; raise spacecraft.power.face_peak_w, or lower the loads",
    )
    stays_down = scene.flight.cruise == "nadir" or not scene.flight.autonomy
    if scene.initial.mode == "nadir" and stays_down and not _is_staged(scene):
        yield Need(
            "Mean power at nadir, plus the battery spent over this run (W)",
            load_w,
            can.nadir_w + stored_w,
            'at nadir the battery will run down; let it face the Sun, with flight.autonomy and flight.cruise = "auto"',
        )
    yield Need(
        "Battery, for one eclipse (Wh)",
        load_w * min(span_h, dark * can.orbit.period_s / 3600),
        (1 - low - RESERVE) * power.battery_wh,
        "the battery cannot last an eclipse; raise spacecraft.power.battery_wh",
    )


def _torquer_nm(can: Capability) -> float:
    """With one torquer missing, the other two give about half as much."""
    weakest, middle, _ = sorted(can.scene.spacecraft.torquers.max_dipole_a_m2)
    return TORQUER_YIELD * max(weakest, middle / 2) * can.field_tesla


def _actuators(can: Capability) -> Iterator[Need]:
    craft, duration_s = can.scene.spacecraft, max(can.scene.time.duration_s, 1.0)
    wheels, torquer_nm = craft.wheels.smallest, _torquer_nm(can)
    yield Need(
        "Axes that the wheels span",
        2 if torquer_nm else 3,
        can.wheel_rank,
        "it needs wheels on three axes, two torquers or a magnet to point; add to spacecraft.wheels.axes",
    )
    if not can.wheel_rank:
        return
    yield Need(
        "Wheel torque, against friction at top speed (N m)",
        wheels.coulomb_friction_nm + wheels.viscous_friction_nm_s * wheels.max_rpm * RPM,
        wheels.max_torque_nm,
        "friction keeps the wheels from their top speed; lower spacecraft.wheels.viscous_friction_nm_s",
    )
    # Drag keeps turning it about the orbit's normal, and the field can resist only as far as it leans from that.
    yield Need(
        "Mean torque of the torquers, against the disturbances (N m)",
        can.surface_torque_nm / can.magnetic_sine + RESIDUAL_SHARE * can.residual_torque_nm,
        torquer_nm + (can.wheel_rank == 3) * can.reach_nms / duration_s,
        "the wheels will fill; raise spacecraft.torquers.max_dipole_a_m2, or fly higher",
    )
    waiting_s = min(duration_s, 1 / (can.orbit.mean_motion_rad_s * can.magnetic_sine))
    turning_nms = np.linalg.eigvalsh(craft.inertia_kg_m2)[-1] * can.orbit.mean_motion_rad_s
    yield Need(
        "Wheel momentum, until the field has turned enough to dump it (N m s)",
        2 * can.surface_torque_nm * waiting_s + turning_nms,
        can.reach_nms,
        "the wheels will fill in each orbit; raise spacecraft.wheels.spin_inertia_kg_m2, or fly higher",
    )


def _torquer_pointing(can: Capability) -> Iterator[Need]:
    """With a pitch wheel or none. Nothing resists a torque along the field, until the field has turned."""
    scene, craft = can.scene, can.scene.spacecraft
    yield Need(
        "Mean torque of the torquers, against the disturbances (N m)",
        can.surface_torque_nm + TORQUER_YIELD * can.residual_torque_nm,
        _torquer_nm(can),
        "the torquers cannot hold it; raise spacecraft.torquers.max_dipole_a_m2, or fly higher",
    )
    waiting_s = 1 / (2 * can.orbit.mean_motion_rad_s * can.magnetic_sine)
    # With a torquer missing, the residual dipole along it goes uncancelled whenever the field lies across it.
    missing = mounted_axes(craft.torquers.mounting_deg)[np.equal(craft.torquers.max_dipole_a_m2, 0)]
    uncancelled_nm = RESIDUAL_SHARE * np.abs(missing @ craft.residual_dipole_a_m2).sum() * can.field_tesla
    pushed_nms = (can.surface_torque_nm + uncancelled_nm) * waiting_s
    if scene.actuation == Actuation.PITCH_WHEEL:
        swing_rad = pushed_nms / scene.flight.few_wheels.bias_nms
    else:
        swing_rad = pushed_nms * waiting_s / (2 * np.linalg.eigvalsh(craft.inertia_kg_m2)[-1])
    yield Need(
        "Swing under the disturbances, until the field has turned (°)",
        swing_rad / DEGREE,
        MOST_SWING_DEG,
        "the disturbances will turn it faster than the field lets the torquers answer; "
        "bring spacecraft.centre_of_mass_m nearer the middle, or fly higher or nearer the poles",
    )


def _magnet(can: Capability) -> Iterator[Need]:
    scene, craft = can.scene, can.scene.spacecraft
    yield Need(
        "Torque of the magnet, against the disturbances (N m)",
        (can.surface_torque_nm + can.residual_torque_nm) / math.sin(MOST_SWING_DEG * DEGREE),
        math.hypot(*craft.magnet_a_m2) * can.field_tesla,
        "the magnet cannot hold it near the field; raise spacecraft.magnet_a_m2",
    )
    yield Need(
        "Spin that the rods must take out, in the run (N m s)",
        _first_spin_nms(scene),
        can.rod_drag_nm * DETUMBLING_SHARE * scene.time.duration_s,
        "most of the run will go on slowing its tumble; add to spacecraft.rods, or raise time.duration_s",
    )


def _first_spin_nms(scene: Scene) -> float:
    return float(np.linalg.norm(np.dot(scene.spacecraft.inertia_kg_m2, scene.initial.rate_deg_s))) * DEGREE


def _detumbling(can: Capability, left: Capability) -> Iterator[Need]:
    """Of a release with autonomy."""
    scene, power, spin_nms = can.scene, left.scene.spacecraft.power, _first_spin_nms(can.scene)
    if scene.initial.mode != "dormant" or not (scene.flight.autonomy and scene.flight.wake_after_s):
        return
    torque_nm = _torquer_nm(left) * math.sqrt(can.magnetic_sine)
    braking_s = max(0.0, spin_nms - can.reach_nms / 2) / (torque_nm or 1e-30)
    solar_w = left.tumbling_w
    short_j = braking_s * (can.cruise_load_w - solar_w) - 36 * scene.initial.battery_percent * power.battery_wh
    yield Need(
        "Time to detumble, with any wait for charge (h)",
        (braking_s + max(0.0, short_j) / (solar_w or 1e-30)) / 3600,
        DETUMBLING_SHARE * scene.time.duration_s / 3600 if spin_nms > can.reach_nms else math.inf,
        "most of the run will go on detumbling; raise spacecraft.torquers.max_dipole_a_m2, or time.duration_s",
    )


def _references(whole: Scene, left: Scene) -> Need:
    """Finding the attitude takes more than keeping it, which a MEKF can do on one direction and the dynamics."""
    first, last = whole.spacecraft.fitted_sensors, left.spacecraft.fitted_sensors
    vectors = {"magnetometer", "sun_sensor"}
    finding, keeping = [vectors], [vectors]
    if whole.flight.estimator.endswith("mekf") or "gyro" not in last:
        finding += [{"star_tracker"}, {"magnetometer", "gyro"}]
        keeping += [{"star_tracker"}, {"magnetometer"}, {"sun_sensor", "gyro"}]
    return Need(
        "Sets of sensors that give the attitude",
        1,
        min(sum(each <= first for each in finding), sum(each <= last for each in keeping)),
        "the attitude cannot be known: it takes a magnetometer and Sun sensors, "
        "or a MEKF with a star tracker or with a magnetometer and gyro",
    )


def _blind_spots(can: Capability) -> Iterator[Need]:
    scene = can.scene
    craft, fitted, wheels = scene.spacecraft, scene.spacecraft.fitted_sensors, scene.spacecraft.wheels.as_built()
    needs_sun = scene.flight.estimator.startswith("svd") and "gyro" in fitted
    if needs_sun and scene.time.duration_s > can.orbit.period_s and not _is_staged(scene):
        trouble = f'{scene.flight.estimator} loses the attitude in each eclipse; try flight.estimator = "mekf"'
        yield Need("Share of the orbit in which the estimator sees", 1, 1 - can.dark_share, trouble)
    if fitted.isdisjoint({"gyro", "star_tracker"}) and not bias_rpm(wheels).round(6).all():
        yield Need(
            "Body rate that the tachometers' dead zone hides (°/s)",
            wheels.dead_zone_rpm
            * RPM
            * wheels.spin_inertia_kg_m2
            / np.linalg.eigvalsh(craft.inertia_kg_m2)[0]
            / DEGREE,
            MOST_HIDDEN_DEG_S,
            "with no gyro, the attitude will be lost in eclipse; lower spacecraft.wheels.dead_zone_rpm",
        )


def _orbit_knowledge(can: Capability) -> Iterator[Need]:
    scene = can.scene
    craft, fitted = scene.spacecraft, scene.spacecraft.fitted_sensors
    if "gnss" in fitted or "drag" not in scene.environment.forces:
        return
    radius_m, top_rad = can.orbit.semi_major_axis_m, math.asin(math.sin(can.orbit.inclination_rad))
    sight_rad = (
        math.acos(EARTH_RADIUS_M / radius_m * math.cos(each.mask_deg * DEGREE))
        - each.mask_deg * DEGREE
        - abs(each.latitude_deg) * DEGREE
        for each in scene.stations
    )
    is_uplinked = craft.on_board.uplinks_at_contacts and any(top_rad + each > 0 for each in sight_rad)
    is_told = any(each.order.command == "uplink_orbit" for each in scene.events)
    gap_s = min(scene.time.duration_s, DAY_S if is_uplinked or is_told else math.inf)
    drag_m_s2 = can.dynamic_pressure_pa * craft.drag_coefficient * can.areas_m2.max() / craft.mass_kg
    missed = craft.on_board.ballistic_error if craft.on_board.models_drag else 1.0
    yield Need(
        "Drift of the on-board orbit between uplinks (°)",
        1.5 * missed * drag_m_s2 * gap_s**2 / radius_m / DEGREE,
        MOST_DRIFT_DEG,
        "with no GNSS, the on-board orbit will drift too far; add a station that this orbit passes over",
    )


def _lifetime(can: Capability) -> Iterator[Need]:
    scene = can.scene
    if "drag" in scene.environment.forces and scene.time.duration_s > can.orbit.period_s:
        yield Need(
            "Time in orbit, before drag brings it down (days)",
            scene.time.duration_s / DAY_S,
            can.lifetime_s(scene.environment, can.tumbling_area_m2) / DAY_S,
            "it will re-enter before the run ends; raise the orbit, or lower time.duration_s",
        )


def _pointing(whole: Capability, left: Capability) -> list[Need]:
    actuation = left.scene.actuation
    if actuation == Actuation.MAGNET:
        return list(_magnet(left))
    return [*(_torquer_pointing(left) if is_slow(actuation) else _actuators(left)), *_detumbling(whole, left)]


def needs_of(scene: Scene) -> list[Need]:
    """Of the hardware that the scene's own faults leave."""
    whole, left = Capability(scene), Capability(after_faults(scene))
    needs = [*_power(left), *_lifetime(whole)]
    mode, flight = Mode[scene.initial.mode.upper()], scene.flight
    will_point = points(mode) or (flight.autonomy and (mode != Mode.DORMANT or flight.wake_after_s > 0))
    if (
        will_point
        and mode != Mode.SPIN_AXIS
        and not (scene.spacecraft.ideal_torque_nm or scene.spacecraft.spin_axis_only)
    ):
        needs += _pointing(whole, left)
    if will_point and flight.estimator not in ("ideal", "observer") and left.scene.actuation != Actuation.MAGNET:
        needs += [_references(scene, left.scene), *_blind_spots(whole), *_orbit_knowledge(left)]
    return [each._replace(needed=float(each.needed), available=float(each.available)) for each in needs]
