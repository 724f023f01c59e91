"""Load and compile the user's own control law. Only `--controller` and the Python interface reach this."""

import math
import re
import traceback
import types as python_types
from collections.abc import Callable
from dataclasses import dataclass
from pathlib import Path
from typing import Any

import numba
import numpy as np
from numba.core.errors import NumbaError
from numba.extending import intrinsic

from physics.flight.controllers.custom import MEMORY_SIZE, CustomCall, CustomReference
from physics.flight.estimate import Estimate
from physics.keys import suggest
from physics.model import State
from scenes.common import limits
from scenes.common.errors import BadInput, inside
from scenes.readers.text import decode, read_bytes

SIGNATURE = "def control(estimate, reference, memory)"
RETURNS = "control must return three numbers: the torque about x, y and z in N m"


@dataclass(frozen=True)
class UserLaw:
    name: str
    source: str
    function: Callable[..., Any]
    compiled: Any

    @property
    def address(self) -> int:
        return int(self.compiled.address)

    def explain_failure(self, state: State) -> str:
        """Call it once more, as plain Python, to learn the line."""
        software = state.copy().software
        call = software.controllers.each.part(CustomCall)
        try:
            with np.errstate(divide="raise", invalid="raise", over="raise"):
                torque = self.function(software.estimate, call.reference, call.kept)
        except Exception as error:  # whatever the user's code raises
            return f"{self.name}: {_located(error, self.name)}"
        return f"{self.name}: line {self.function.__code__.co_firstlineno}: control returned {torque}"


def read_law(path: Path) -> UserLaw:
    with inside(path):
        source = decode(read_bytes(path, limits.CONTROLLER_BYTES)).removeprefix("\ufeff")
    return compile_law(str(path), source)


def compile_law(name: str, source: str) -> UserLaw:
    with inside(name):
        namespace: dict[str, Any] = {"__name__": "user_law", "__file__": name}
        try:
            exec(compile(source, name, "exec"), namespace)
        except Exception as error:  # whatever the user's code raises
            raise BadInput(_located(error, name)) from None
        function = namespace.get("control")
        if not isinstance(function, python_types.FunctionType) or function.__code__.co_argcount != 3:
            raise BadInput(f"it needs a function `{SIGNATURE}` that returns a torque; see docs/python.md")
        for helper in namespace.values():
            if isinstance(helper, python_types.FunctionType) and helper.__code__.co_filename == name:
                numba.extending.register_jitable(helper)
        return UserLaw(name, source, function, _compile(function, name))


def _located(error: Exception, name: str) -> str:
    lines = [frame.lineno for frame in traceback.extract_tb(error.__traceback__) if frame.filename == name]
    line, cause = (error.lineno, error.msg) if isinstance(error, SyntaxError) else (lines[-1] if lines else 1, error)
    return f"line {line}: {type(error).__name__}: {cause}"


@intrinsic
def _as_pointer(_: Any, floats: Any) -> Any:
    pointer = numba.types.CPointer(numba.float64)

    def generate(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
        return builder.bitcast(arguments[0], context.get_value_type(pointer))

    return pointer(floats), generate


def _compile(function: python_types.FunctionType, name: str) -> Any:
    law = numba.njit(boundscheck=True)(function)

    def call_law(estimate: Estimate, call: CustomCall) -> None:
        call.torque_nm = (math.nan, math.nan, math.nan)
        try:
            torque = law(estimate, call.reference, numba.carray(_as_pointer(call.kept), MEMORY_SIZE))
            x, y, z = torque
            call.torque_nm = (float(x), float(y), float(z))
        except Exception:  # reported once the flight has halted
            pass

    try:
        return numba.cfunc(numba.void(Estimate._numba_type_, CustomCall._numba_type_))(call_law)
    except NumbaError as error:
        text = re.sub(r"\x1b\[[\d;]*m", "", str(error))
        line = re.search(rf'{re.escape(Path(name).name)}", line (\d+)', text)
        if not line:
            raise BadInput(f"line {function.__code__.co_firstlineno}: {RETURNS}") from None
        raise BadInput(f"line {line[1]}: {_plain_cause(text)}") from None


def _plain_cause(numba_message: str) -> str:
    if unknown := re.search(r"Unknown attribute '(\w+)' of type \S*\.(Estimate|CustomReference)\b", numba_message):
        argument, record = ("estimate", Estimate) if unknown[2] == "Estimate" else ("reference", CustomReference)
        return f"{argument} has no '{unknown[1]}': {suggest(unknown[1], record.dtype.names)}"
    if call := re.search(r"No implementation of function .*\s+>>> (.*)", numba_message):
        advice = "; vectors are tuples, so wrap one in np.array(...) for arithmetic" if "Tuple" in call[1] else ""
        return f"Numba cannot compile {call[1][:200]}{advice}"
    lines = (each.strip() for each in numba_message.splitlines() if not each.startswith("Failed in"))
    return next(filter(None, lines))[:300]
