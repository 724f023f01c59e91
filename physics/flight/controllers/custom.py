"""The user's own law: compiled apart from the kernel, and called through its address."""

from typing import Annotated, Any

from llvmlite import ir
from numba import types
from numba.extending import intrinsic

from physics.flight.controllers.error import ControlError
from physics.flight.estimate import Estimate
from physics.geometry.quaternions import Quat, vector_part
from physics.geometry.vectors import ZERO, Mat3, Vec3, scale
from physics.kernel import Floats, Record, kernel

MEMORY_SIZE = 32


class CustomReference(Record):
    """What a user's law is told about the goal. Vectors are in body axes."""

    attitude: Quat
    angle_error_rad: Vec3
    rate_error_rad_s: Vec3
    feed_forward_nm: Vec3
    inertia_kg_m2: Mat3
    period_s: float


class CustomCall(Record):
    reference: CustomReference
    kept: Annotated[Floats, MEMORY_SIZE]
    torque_nm: Vec3
    failed: bool


@intrinsic
def _call(_: Any, address: Any, estimate: Any, call: Any) -> Any:
    def generate(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
        function = ir.FunctionType(ir.VoidType(), [argument.type for argument in arguments[1:]])
        builder.call(builder.inttoptr(arguments[0], function.as_pointer()), arguments[1:])
        return context.get_dummy_value()

    return types.none(address, estimate, call), generate


@kernel
def custom_law(address: int, call: CustomCall, estimate: Estimate, error: ControlError, fresh: bool) -> Vec3:
    reference = call.reference
    reference.angle_error_rad = scale(2.0, vector_part(error.rotation))
    reference.rate_error_rad_s, reference.feed_forward_nm = error.rate_rad_s, error.feed_forward_nm
    for index in range(MEMORY_SIZE if fresh else 0):
        call.kept[index] = 0.0
    _call(address, estimate, call)
    return ZERO if call.failed else call.torque_nm
