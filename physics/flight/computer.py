"""The flight computer's two halves: its constant settings, and its memory."""

from physics.environment.orbit import Forces
from physics.flight.actuation import Actuation
from physics.flight.allocation import Allocation, Compensation
from physics.flight.autonomy import Rules
from physics.flight.controllers.choice import ControllerDesigns, Controllers
from physics.flight.counters import Counters
from physics.flight.deployment import Deployment
from physics.flight.energy import Energy
from physics.flight.estimate import Estimate
from physics.flight.estimators.choice import Estimators, EstimatorTuning
from physics.flight.fdir.limits import LimitMonitor
from physics.flight.fdir.sensors import SensorMonitors
from physics.flight.fdir.solar import SolarMonitor
from physics.flight.fdir.torquers import TorquerMonitors
from physics.flight.fdir.wheels import WheelMonitors
from physics.flight.few_wheels import FewWheelSettings
from physics.flight.guidance import Goal
from physics.flight.magnetic import Magnetic, MagneticSettings
from physics.flight.magnetic_lqr import Plan
from physics.flight.modes import Modes
from physics.flight.navigation import Navigation, NavigationSettings
from physics.flight.targets import SeekerReport, Targets
from physics.flight.vehicle import Vehicle
from physics.geometry.hinges import Layout
from physics.geometry.quaternions import Quat
from physics.geometry.vectors import Vec3
from physics.kernel import Record


class Settings(Record):
    controllers: ControllerDesigns
    vehicle: Vehicle  # with every panel open
    forces: Forces
    navigation: NavigationSettings
    estimators: EstimatorTuning
    magnetic: MagneticSettings
    rules: Rules
    compensation: Compensation
    detumble_on_magnetometer: bool
    picture_interval_s: float  # 0 takes none unasked
    sample_ticks: int
    control_ticks: int
    slow_ticks: int
    few_wheels: FewWheelSettings
    camera_mounting: Quat
    half_view_rad: float
    sky_head_body: Vec3  # of the star tracker, if it is to be kept off the Earth while facing the Sun
    layout: Layout
    has_seeker: bool


class Software(Record):
    estimators: Estimators  # first, so that its matrices are aligned for vector instructions
    controllers: Controllers
    estimate: Estimate
    navigation: Navigation
    modes: Modes
    goal: Goal
    reference_attitude: Quat
    error_rotation: Quat  # the estimate as seen from that reference
    error_rad: float
    torque_nm: Vec3
    allocation: Allocation
    magnetic: Magnetic
    wheels: WheelMonitors
    sensors: SensorMonitors
    torquers: TorquerMonitors
    energy: Energy
    is_blacked_out: bool
    autonomy: bool
    fault_recovery: bool
    shedding_load: bool  # by order; `energy` has what is shed unasked
    handed_over: bool  # outside software sets the demands
    stick_nm: Vec3
    limits: LimitMonitor
    reported_rank: int
    last_picture_s: float
    actuation: Actuation
    rests_wheels: bool  # there is no use for them
    vehicle: Vehicle
    solar: SolarMonitor
    deployment: Deployment
    plan: Plan
    targets: Targets
    seeker: SeekerReport
    counters: Counters
