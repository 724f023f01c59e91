import shutil

import pytest

from physics.kernel.compiler import kernel_folder
from physics.simulation import load_kernel
from tests.helpers import ashwatch


@pytest.mark.parametrize("pattern", ["noise._next_bits*.nbi", "noise._next_bits*.nbc"])
def test_a_damaged_compile_cache_heals(pattern, tmp_path):
    load_kernel()
    copy = shutil.copytree(kernel_folder(), tmp_path / "cache" / kernel_folder().name)
    (path,) = copy.rglob(pattern)
    data = path.read_bytes()
    path.write_bytes(damaged := data[: len(data) // 3] + bytes(len(data) // 3) + data[2 * (len(data) // 3) :])
    assert ashwatch("run", "etna-pass", "--out", tmp_path, env={"ASHWATCH_CACHE": str(copy.parent)}).returncode == 0
    assert path.read_bytes() != damaged
