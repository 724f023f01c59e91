"""Give back to the system what was needed only for a moment. Where it has no way to take it, nothing happens."""

import ctypes
import mmap
from contextlib import suppress
from typing import Any


def release_pages(mapped: Any) -> None:
    """Of an array mapped from a file. They are read again if they are needed again."""
    with suppress(AttributeError, OSError):
        mapped.base.madvise(mmap.MADV_DONTNEED)


def trim_heap() -> None:
    with suppress(AttributeError, OSError):
        ctypes.CDLL("libc.so.6").malloc_trim(0)
