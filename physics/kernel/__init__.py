"""What lets the tick be written as plain Python and still run as machine code."""

from physics.kernel.compiler import entry_point, kernel, seldom
from physics.kernel.records import Array, Floats, Nothing, Record
from physics.kernel.switch import switch

__all__ = ["Array", "Floats", "Nothing", "Record", "entry_point", "kernel", "seldom", "switch"]
