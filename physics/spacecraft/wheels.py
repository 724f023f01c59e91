"""Reaction wheels: their drives, friction and faults."""

import math
from enum import IntEnum
from typing import Annotated

from physics.bus import MAX_WHEELS, Demands
from physics.geometry.vectors import Vec3, clamp, dot
from physics.kernel import Array, Record, kernel
from physics.noise import Stream, normal

FAULT_FRICTION = 0.1  # of the largest motor torque
WEAR_PER_S = 0.025 / 3600  # of that torque too: a worn bearing can be flown on for some ten hours
TURNING_RAD_S = 1.0  # a slower wheel's bearings add no jitter


class WheelFault(IntEnum):
    NONE = 0
    COAST = 1
    SEIZE = 2
    RUNAWAY = 3
    FRICTION = 4
    WEAR = 5


SUDDEN_WHEEL_FAULTS = ("coast", "seize", "runaway", "friction")


class Drive(IntEnum):
    TORQUE = 0
    SPEED_LOOP = 1
    CURRENT_LOOP = 2


class Motor(Record):
    drive: Drive
    torque_constant_nm_a: float
    back_emf_v_s: float
    resistance_ohm: float
    max_voltage_v: float
    speed_gain_a_s: float
    speed_integral_gain_a: float
    current_bandwidth_rad_s: float


class WheelDesign(Record):
    torque_gain: float  # 1 plus the calibration error
    spin_inertia_kg_m2: float
    max_torque_nm: float
    max_speed_rad_s: float
    viscous_nm_s: float
    coulomb_nm: float
    jitter_nm: float  # standard deviation of the mean over one step
    imbalance_kg_m2: float  # the torque that it shakes the body with, over its speed squared


class WheelSet(Record):
    count: int
    axes_body: Annotated[Array[Vec3], MAX_WHEELS]
    each: Annotated[Array[WheelDesign], MAX_WHEELS]
    motor: Motor


class Wheel(Record):
    momentum_nms: float  # about its axis, relative to inertial space
    speed_rad_s: float  # relative to the body
    torque_nm: float  # net, on the wheel, over this step
    current_a: float
    speed_setpoint_rad_s: float
    speed_integral_a: float
    fault: WheelFault
    jitter: Stream
    wear_nm: float


@kernel
def _speed_loop(design: WheelDesign, motor: Motor, wheel: Wheel, demand_nm: float, step_s: float) -> float:
    """The demand is integrated to a speed, which a PI loop follows (Grøtte et al. 2020, eq. 45, 46)."""
    max_current_a = design.max_torque_nm / motor.torque_constant_nm_a
    setpoint = wheel.speed_setpoint_rad_s + step_s * demand_nm / design.spin_inertia_kg_m2
    error = clamp(clamp(setpoint, design.max_speed_rad_s) - wheel.speed_rad_s, 2 * max_current_a / motor.speed_gain_a_s)
    wheel.speed_setpoint_rad_s = wheel.speed_rad_s + error
    current_a = motor.speed_gain_a_s * error + wheel.speed_integral_a
    if abs(current_a) < max_current_a:
        wheel.speed_integral_a += step_s * motor.speed_integral_gain_a * error
    return current_a


@kernel
def _motor_torque(design: WheelDesign, motor: Motor, wheel: Wheel, demand_nm: float, step_s: float) -> float:
    current_a = demand_nm / motor.torque_constant_nm_a
    if motor.drive == Drive.SPEED_LOOP:
        current_a = _speed_loop(design, motor, wheel, demand_nm, step_s)
    elif motor.drive == Drive.CURRENT_LOOP:
        last_a = wheel.current_a / design.torque_gain  # or the calibration error would compound from step to step
        current_a += (last_a - current_a) * math.exp(-motor.current_bandwidth_rad_s * step_s)
    if motor.drive != Drive.TORQUE:
        back_emf_v = motor.back_emf_v_s * wheel.speed_rad_s
        voltage_v = clamp(motor.resistance_ohm * current_a + back_emf_v, motor.max_voltage_v)
        current_a = (voltage_v - back_emf_v) / motor.resistance_ohm
    return clamp(motor.torque_constant_nm_a * current_a, design.max_torque_nm)


@kernel
def drive_wheel(wheels: WheelSet, index: int, wheel: Wheel, demands: Demands, step_s: float) -> None:
    """Set the net torque on one wheel for the coming step. The body feels exactly its opposite."""
    design, speed = wheels.each[index], wheel.speed_rad_s
    torque_per_speed = design.spin_inertia_kg_m2 / step_s
    viscous_nm = design.viscous_nm_s * speed
    coulomb_nm = design.coulomb_nm
    if wheel.fault == WheelFault.FRICTION:
        coulomb_nm += FAULT_FRICTION * design.max_torque_nm
    elif wheel.fault == WheelFault.WEAR:
        wheel.wear_nm += WEAR_PER_S * design.max_torque_nm * step_s
        coulomb_nm += wheel.wear_nm

    motor_nm = 0.0
    if not demands.wheel_powered[index] or wheel.fault == WheelFault.COAST:
        wheel.speed_setpoint_rad_s, wheel.speed_integral_a = speed, 0.0
    elif wheel.fault == WheelFault.RUNAWAY:
        motor_nm = math.copysign(design.max_torque_nm, speed)
    else:
        demand_nm = clamp(demands.wheel_torque_nm[index], design.max_torque_nm)
        motor_nm = design.torque_gain * _motor_torque(design, wheels.motor, wheel, demand_nm, step_s)
    # The drive cuts out at the speed limit, but never brakes of its own accord.
    headroom_nm = torque_per_speed * (design.max_speed_rad_s - math.copysign(1.0, motor_nm) * speed)
    motor_nm = clamp(motor_nm, max(0.0, headroom_nm + abs(viscous_nm) + coulomb_nm))
    wheel.current_a = motor_nm / wheels.motor.torque_constant_nm_a

    torque_nm = motor_nm - viscous_nm
    torque_nm -= clamp(torque_nm + torque_per_speed * speed, coulomb_nm)  # friction stops, never reverses
    if design.jitter_nm > 0 and abs(speed) > TURNING_RAD_S:
        torque_nm += design.jitter_nm * normal(wheel.jitter)
    wheel.torque_nm = 0.0 if wheel.fault == WheelFault.SEIZE else torque_nm


@kernel
def relative_speed(wheels: WheelSet, index: int, wheel: Wheel, rate_rad_s: Vec3) -> float:
    return wheel.momentum_nms / wheels.each[index].spin_inertia_kg_m2 - dot(wheels.axes_body[index], rate_rad_s)
