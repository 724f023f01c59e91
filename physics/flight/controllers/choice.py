"""The list of control laws, and the handover between them."""

import math

from physics.flight.controllers import custom, feedback, h_infinity, mpc, pid
from physics.flight.controllers.feedback import FeedbackGains, tracking_law
from physics.flight.controllers.law import Law, Task
from physics.geometry.quaternions import vector_part
from physics.geometry.vectors import ZERO, Vec3, norm
from physics.kernel import Record, kernel, switch

LAWS: tuple[Law, ...] = (
    feedback.TRACKING,
    feedback.QUATERNION,
    pid.PID,
    mpc.MPC,
    h_infinity.H_INFINITY,
    custom.CUSTOM,
)
LAW_NAMES = tuple(law.name for law in LAWS)
IS_LINEAR = tuple(law.is_linear for law in LAWS)
SLEWED_SHARE = 0.05  # of the linear limit: a slew hands back well inside it


class LawDesigns(Record, parts={law.part_name: law.design for law in LAWS}):
    """Each is blank until its law is first chosen."""

    tracking: FeedbackGains  # never blank: slews fly on it, and so do the modes that take no other law


class LawMemories(Record, parts={law.part_name: law.memory for law in LAWS}):
    """What each law keeps from one period to the next."""


class ControllerDesigns(Record):
    each: LawDesigns
    linear_limit: float  # sine of half the largest error that a linear law is given


class Controllers(Record):
    chosen: int  # its place in LAWS
    running: bool  # false makes the law start afresh
    slewing: bool
    failed: bool  # the law gave a torque that is not a finite number
    each: LawMemories


_chosen_torque = switch({law.name: law.torque for law in LAWS}, {law.name: law.part_name for law in LAWS})


@kernel
def control_torque(designs: ControllerDesigns, laws: Controllers, task: Task) -> Vec3:
    limit = designs.linear_limit * (SLEWED_SHARE if laws.slewing else 1.0)
    laws.slewing = IS_LINEAR[laws.chosen] and norm(vector_part(task.error.rotation)) > limit
    laws.running = not laws.slewing
    if laws.slewing:
        return tracking_law(designs.each.tracking, task.error)
    torque_nm: Vec3 = _chosen_torque(laws.chosen, (designs.each, laws.each), (task,))
    laws.failed = not math.isfinite(torque_nm[0] + torque_nm[1] + torque_nm[2])
    return ZERO if laws.failed else torque_nm
