"""The two decorators that hold every Numba option, and the compile cache."""

import hashlib
import os
import shutil
import sys
import tempfile
import uuid
from collections.abc import Callable
from contextlib import suppress
from functools import cache
from pathlib import Path
from typing import Any, TypeVar, cast

import numba
from numba.extending import register_jitable
from platformdirs import user_cache_path

from physics.kernel.linking import AS_A_PART, AS_A_SELDOM_PART, AS_A_WHOLE, links_whole

Function = TypeVar("Function", bound=Callable[..., Any])

# Without Numba's runtime, code that would allocate fails to compile. Sums are never reordered, so that
# the width of a processor's vectors does not change a result.
OPTIONS: dict[str, Any] = {"_nrt": False, "error_model": "numpy", "fastmath": {"contract", "arcp", "nsz"}}
KERNEL_OPTIONS = OPTIONS | AS_A_PART
KERNELS_KEPT = 4
STAND_IN = "ASHWATCH_TEMPORARY_CACHE"  # so that this process and its children share one
NOT_IN_THE_TICK = (
    *("__init__.py", "commands", "design", "keys.py", "realtime.py", "simulation.py"),
    *("imaging", "environment/plume", "environment/weather.py", "flight/seeker", "spacecraft/payload"),
    *("flight/data_handling", "spacecraft/comms.py"),
)


def kernel(function: Function) -> Function:
    """Mark a function that the tick may call. Called from Python, it stays ordinary Python.

    It may use numbers, tuples, records, `math` and other such functions. Code that would allocate does not compile.
    """
    return cast(Function, register_jitable(**KERNEL_OPTIONS)(function))


def seldom(function: Function) -> Function:
    """A `kernel` function that few ticks call. It is never inlined, so that the code of a usual tick stays compact."""
    return cast(Function, register_jitable(**KERNEL_OPTIONS | AS_A_SELDOM_PART)(function))


def entry_point(function: Function) -> Function:
    """Compile a function that Python calls, at its first call. It releases the GIL and is cached on disk.

    It may use what a `kernel` function may. A record is passed by its address, so changes to it are seen outside.
    """
    previous = numba.config.CACHE_DIR
    numba.config.CACHE_DIR = str(kernel_folder())
    try:
        return cast(Function, numba.njit(nogil=True, cache=True, **OPTIONS, **AS_A_WHOLE)(function))
    finally:
        numba.config.CACHE_DIR = previous


def is_writable(folder: Path) -> bool:
    """It is made if need be. On Windows, `os.access` overlooks permissions, and `tempfile` tries again for ever."""
    trial = folder / f".trial-{uuid.uuid4().hex}"
    try:
        folder.mkdir(parents=True, exist_ok=True)
        trial.touch(exist_ok=False)
    except OSError:
        return False
    with suppress(OSError):  # a virus scanner may have it open
        trial.unlink()
    return True


def wanted_cache_folder() -> Path:
    return Path(os.environ.get("ASHWATCH_CACHE") or user_cache_path("ashwatch"))


def cache_folder() -> Path:
    """The user's cache, or a temporary folder where that cannot be written."""
    folder = wanted_cache_folder()
    if not is_writable(folder) and not (STAND_IN in os.environ and is_writable(folder := Path(os.environ[STAND_IN]))):
        folder = Path(tempfile.mkdtemp(prefix="ashwatch-"))
        os.environ[STAND_IN] = str(folder)
    return folder


@cache
def kernel_folder() -> Path:
    """A folder named after the sources, since Numba misses edits to functions in other files."""
    package = Path(__file__).resolve().parents[1]
    # Numba itself compiles again for another place or date; naming them here keeps `is_compiled` true to that.
    date = (package / "tick.py").stat().st_mtime
    digest = hashlib.sha256(f"{numba.__version__} {links_whole()} {sys.version} {package} {date}".encode())
    for source in sorted(package.rglob("*.py")):
        if not any(source.is_relative_to(package / each) for each in NOT_IN_THE_TICK):
            digest.update(source.read_bytes())
    folder = cache_folder() / f"kernel-{digest.hexdigest()[:16]}"
    folder.mkdir(exist_ok=True)
    folder.touch()
    for old in sorted(folder.parent.glob("kernel-*"), key=os.path.getmtime)[:-KERNELS_KEPT]:
        shutil.rmtree(old, ignore_errors=True)
    _drop_damaged(folder)
    return folder


def _seal_of(compiled: Path) -> tuple[Path, bytes]:
    return compiled.with_suffix(".sha256"), hashlib.sha256(compiled.read_bytes()).digest()


def _drop_damaged(folder: Path) -> None:
    """Numba would run damaged machine code as it stands."""
    with suppress(OSError):  # another process may be at the same work
        for compiled in folder.rglob("*.nbc"):
            seal, digest = _seal_of(compiled)
            if seal.exists() and seal.read_bytes() != digest:
                compiled.unlink()
                seal.unlink()
        for index in folder.rglob("*.nbi"):
            if not any(index.parent.glob(f"{index.stem}.*.nbc")):
                index.unlink()


def _seal_compiled() -> None:
    with suppress(OSError):
        for seal, digest in map(_seal_of, kernel_folder().rglob("*.nbc")):
            if not seal.exists() or seal.read_bytes() != digest:
                seal.write_bytes(digest)


def is_compiled() -> bool:
    return any(kernel_folder().rglob("tick.advance*.nbc"))


def call_healing(function: Any, *arguments: Any) -> None:
    """Call an entry point. On its first call a damaged cache is thrown away, and a sound one is sealed."""
    if function.signatures:
        function(*arguments)
        return
    try:
        function(*arguments)
    except Exception:  # unpickling a damaged index can raise anything; a true error will come again
        for cached in kernel_folder().rglob(f"*.{function.__name__}-*"):
            cached.unlink(missing_ok=True)
        function(*arguments)
    _seal_compiled()
