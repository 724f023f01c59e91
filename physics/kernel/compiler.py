"""The two decorators that hold every Numba option, and the compile cache."""

import hashlib
import os
import shutil
import tempfile
from collections.abc import Callable
from functools import cache
from pathlib import Path
from typing import Any, TypeVar, cast

import numba
from numba.extending import register_jitable
from platformdirs import user_cache_path

Function = TypeVar("Function", bound=Callable[..., Any])

# Without Numba's runtime, code that would allocate fails to compile. Sums are never reordered, so that
# the width of a processor's vectors does not change a result.
OPTIONS: dict[str, Any] = {"_nrt": False, "error_model": "numpy", "fastmath": {"contract", "arcp", "nsz"}}
KERNELS_KEPT = 4
NEVER_COMPILED = ("__init__.py", "commands", "design", "realtime.py", "simulation.py")


def kernel(function: Function) -> Function:
    """Mark a function that the tick may call. Called from Python, it stays ordinary Python."""
    return cast(Function, register_jitable(**OPTIONS)(function))


def entry_point(function: Function) -> Function:
    """Compile a function that Python calls. It releases the GIL and is cached on disk."""
    previous = numba.config.CACHE_DIR
    numba.config.CACHE_DIR = str(kernel_folder())
    try:
        return cast(Function, numba.njit(nogil=True, cache=True, **OPTIONS)(function))
    finally:
        numba.config.CACHE_DIR = previous


def cache_folder() -> Path:
    """The user's cache, or a temporary folder where that cannot be written."""
    folder = Path(os.environ.get("ASHWATCH_CACHE") or user_cache_path("ashwatch"))
    try:
        folder.mkdir(parents=True, exist_ok=True)
        tempfile.TemporaryFile(dir=folder).close()
    except OSError:
        return Path(tempfile.mkdtemp(prefix="ashwatch-"))
    return folder


@cache
def kernel_folder() -> Path:
    """A folder named after the sources, since Numba misses edits to functions in other files."""
    digest = hashlib.sha256(numba.__version__.encode())
    package = Path(__file__).parents[1]
    for source in sorted(package.rglob("*.py")):
        if source.relative_to(package).parts[0] not in NEVER_COMPILED:
            digest.update(source.read_bytes())
    folder = cache_folder() / f"kernel-{digest.hexdigest()[:16]}"
    folder.mkdir(exist_ok=True)
    folder.touch()
    for old in sorted(folder.parent.glob("kernel-*"), key=os.path.getmtime)[:-KERNELS_KEPT]:
        shutil.rmtree(old, ignore_errors=True)
    return folder


def is_compiled() -> bool:
    return any(kernel_folder().rglob("tick.advance*.nbc"))


def forget_compiled() -> None:
    for cached in kernel_folder().rglob("*.nb[ci]"):
        cached.unlink(missing_ok=True)
