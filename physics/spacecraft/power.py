"""Solar cells on the faces and panels, the loads, and the battery between them."""

from enum import IntEnum
from typing import Annotated

from physics.bus import MAX_SENSORS, MAX_WHEELS, Demands
from physics.geometry.shadows import BOX_FACETS, MAX_FACETS, light_on
from physics.geometry.vectors import ZERO, Vec3, dot, unit
from physics.kernel import Array, Floats, Record, kernel
from physics.spacecraft.body import Body
from physics.spacecraft.structure import Structure, renew_exposure
from physics.spacecraft.torquers import Torquers, TorquerSet
from physics.spacecraft.wheels import WheelSet

RESTART_CHARGE = 0.1  # of the capacity: after a blackout the loads wait for this, or they would empty it at once


class PowerFault(IntEnum):
    NONE = 0
    HEATER = 1  # its thermostat has stuck on
    LEAK = 2  # inside the battery, where no meter sees it
    CHARGER = 3  # it no longer finds the cells' best voltage


class PowerSystem(Record):
    capacity_j: float
    face_peak_w: Annotated[Floats, MAX_FACETS]
    bus_w: float
    payload_w: float
    imager_w: float
    radio_w: float
    wheel_idle_w: float
    sensor_w: Annotated[Floats, MAX_SENSORS]


class Power(Record):
    charge_j: float
    is_out: bool  # the battery ran empty, and every load is cut off
    face_lost: Annotated[Array[bool], MAX_FACETS]
    face_w: Annotated[Floats, MAX_FACETS]
    solar_w: float
    load_w: float
    charging_w: float  # into the battery; nothing once it is full
    actuator_w: float  # the mean since the last balance
    actuator_j: float
    fault: PowerFault
    wasted_w: float  # by a heater or a leak
    wasted_share: float  # by a charger


@kernel
def meter_actuators(
    wheels: WheelSet, coils: TorquerSet, body: Body, torquers: Torquers, power: Power, step_s: float
) -> None:
    """Supply voltage times the motor currents, plus the coils (Grøtte et al. 2020)."""
    watts = coils.watts_per_dipole_squared * dot(torquers.dipole_a_m2, torquers.dipole_a_m2)
    for index in range(wheels.count):
        watts += wheels.motor.max_voltage_v * abs(body.wheels[index].current_a)
    power.actuator_j += watts * step_s


@kernel
def balance_power(
    system: PowerSystem,
    structure: Structure,
    demands: Demands,
    wheel_count: int,
    sunlight_body: Vec3,
    transmitting: bool,
    power: Power,
    span_s: float,
) -> None:
    power.solar_w = 0.0
    if structure.shape.count > BOX_FACETS and sunlight_body != ZERO:
        renew_exposure(structure, unit(sunlight_body), structure.to_sun)
    for face in range(structure.shape.count):
        lit = 0.0 if power.face_lost[face] else light_on(structure.shape, structure.to_sun, face, sunlight_body)
        power.face_w[face] = system.face_peak_w[face] * lit
        if power.fault == PowerFault.CHARGER:
            power.face_w[face] *= 1 - power.wasted_share
        power.solar_w += power.face_w[face]
    power.actuator_w, power.actuator_j = power.actuator_j / span_s, 0.0
    load_w = system.bus_w + power.actuator_w + system.payload_w * demands.payload_powered
    if demands.imager_powered:
        load_w += system.imager_w
    for sensor in range(MAX_SENSORS):
        load_w += system.sensor_w[sensor] * demands.sensor_powered[sensor]
    for wheel in range(wheel_count):
        load_w += system.wheel_idle_w * demands.wheel_powered[wheel]
    if power.fault == PowerFault.HEATER:
        load_w += power.wasted_w
    elif power.fault == PowerFault.LEAK:
        power.charge_j = max(0.0, power.charge_j - power.wasted_w * span_s)
    power.load_w = 0.0 if power.is_out else load_w + system.radio_w * transmitting
    before_j = power.charge_j
    power.charge_j = min(system.capacity_j, max(0.0, before_j + span_s * (power.solar_w - power.load_w)))
    power.charging_w = (power.charge_j - before_j) / span_s
    if power.is_out:
        power.is_out = power.charge_j < RESTART_CHARGE * system.capacity_j
    else:
        power.is_out = power.charge_j == 0 and power.load_w > power.solar_w


@kernel
def cut_loads(demands: Demands) -> None:
    """In a blackout, whatever the software asks."""
    for wheel in range(MAX_WHEELS):
        demands.wheel_powered[wheel] = False
    for sensor in range(MAX_SENSORS):
        demands.sensor_powered[sensor] = False
    demands.dipole_a_m2 = demands.body_torque_nm = ZERO
    demands.payload_powered = demands.imager_powered = demands.shutter = False
