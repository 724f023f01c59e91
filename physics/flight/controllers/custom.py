"""The user's own law: compiled apart from the kernel, and called through its address."""

from typing import Annotated, Any

from llvmlite import ir
from numba import types
from numba.extending import intrinsic

from physics.flight.controllers.law import Basis, Law, Task
from physics.geometry.quaternions import Quat, vector_part
from physics.geometry.vectors import Mat3, Vec3, scale
from physics.kernel import Floats, Record, kernel

MEMORY_SIZE = 32  # numbers that a user's law keeps between calls


class CustomDesign(Record):
    law_address: int
    inertia_kg_m2: Mat3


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


def custom_design(_: None, basis: Basis) -> CustomDesign:
    if not basis.custom_address:
        raise ValueError("no law of your own is loaded: start with --controller FILE.py")
    return CustomDesign(law_address=basis.custom_address, inertia_kg_m2=basis.vehicle.inertia_kg_m2)


@intrinsic
def _call(_: Any, address: Any, estimate: Any, call: Any) -> Any:
    def generate(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
        function = ir.FunctionType(ir.VoidType(), [argument.type for argument in arguments[1:]])
        builder.call(builder.inttoptr(arguments[0], function.as_pointer()), arguments[1:])
        return context.get_dummy_value()

    return types.none(address, estimate, call), generate


@kernel
def custom_law(design: CustomDesign, call: CustomCall, task: Task) -> Vec3:
    reference, error = call.reference, task.error
    reference.attitude, reference.angle_error_rad = task.reference_attitude, scale(2.0, vector_part(error.rotation))
    reference.rate_error_rad_s, reference.feed_forward_nm = error.rate_rad_s, error.feed_forward_nm
    reference.inertia_kg_m2, reference.period_s = design.inertia_kg_m2, task.period_s
    if task.fresh:
        for index in range(MEMORY_SIZE):
            call.kept[index] = 0.0
    _call(design.law_address, task.estimate, call)
    return call.torque_nm


CUSTOM = Law(
    name="custom",
    title="your own",
    design=CustomDesign,
    make_design=custom_design,
    memory=CustomCall,
    torque=custom_law,
)
