"""The list of control laws, and the handover between them."""

from enum import IntEnum

from physics.flight.controllers.custom import CustomCall, custom_law
from physics.flight.controllers.error import ControlError
from physics.flight.controllers.feedback import FeedbackGains, quaternion_law, tracking_law
from physics.flight.controllers.h_infinity import HInfinityDesign, HInfinityMemory, h_infinity_law
from physics.flight.controllers.mpc import MpcDesign, MpcMemory, mpc_law
from physics.flight.controllers.pid import PidGains, PidMemory, pid_law
from physics.flight.estimate import Estimate
from physics.geometry.quaternions import vector_part
from physics.geometry.vectors import Vec3, add, norm
from physics.kernel import Record, kernel


class Controller(IntEnum):
    TRACKING = 0
    QUATERNION = 1
    PID = 2
    MPC = 3
    H_INFINITY = 4
    CUSTOM = 5


class ControllerDesigns(Record):
    mpc: MpcDesign
    h_infinity: HInfinityDesign
    feedback: FeedbackGains
    pid: PidGains
    custom_address: int
    linear_limit: float  # sine of half the largest error that a linear law is given


class Controllers(Record):
    chosen: Controller
    running: bool  # false makes the law start afresh
    slewing: bool
    mpc: MpcMemory
    h_infinity: HInfinityMemory
    pid: PidMemory
    custom: CustomCall


@kernel
def _needs_slew(designs: ControllerDesigns, laws: Controllers, error: ControlError) -> bool:
    if laws.chosen != Controller.PID and laws.chosen != Controller.MPC and laws.chosen != Controller.H_INFINITY:
        return False
    return norm(vector_part(error.rotation)) > designs.linear_limit * (0.05 if laws.slewing else 1.0)


@kernel
def control_torque(
    designs: ControllerDesigns,
    laws: Controllers,
    estimate: Estimate,
    error: ControlError,
    saturated: bool,
    period_s: float,
) -> Vec3:
    laws.slewing = _needs_slew(designs, laws, error)
    fresh, laws.running = not laws.running, not laws.slewing
    if laws.slewing or laws.chosen == Controller.TRACKING:
        return tracking_law(designs.feedback, error)
    if laws.chosen == Controller.QUATERNION:
        return quaternion_law(designs.feedback, error)
    if laws.chosen == Controller.PID:
        return pid_law(designs.pid, laws.pid, error, fresh, saturated, period_s)
    if laws.chosen == Controller.MPC:
        return add(mpc_law(designs.mpc, laws.mpc, error, fresh), error.feed_forward_nm)
    if laws.chosen == Controller.H_INFINITY:
        return add(h_infinity_law(designs.h_infinity, laws.h_infinity, error, fresh), error.feed_forward_nm)
    return custom_law(designs.custom_address, laws.custom, estimate, error, fresh)
