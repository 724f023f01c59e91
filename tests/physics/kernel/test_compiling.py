from typing import Annotated

import numba
import numpy as np
import pytest

from physics.geometry.quaternions import turned
from physics.kernel import Floats, Record, kernel
from physics.kernel.linking import KNOWN_NUMBA


class Table(Record):
    first: float  # so that the rows are not aligned
    matrix: Annotated[Floats, 3, 5]
    vector: Annotated[Floats, 5]


@kernel
def mix_rows(table, factor):
    table.matrix[0] = factor * table.matrix[1] - table.matrix[2]
    table.matrix[2] -= table.matrix[0, 4] * table.vector[...]
    table.vector[...] += table.matrix[1] + table.matrix[0]


def test_the_pinned_numba_is_the_one_that_links_the_kernel_whole():
    assert numba.version_info.short == KNOWN_NUMBA


def test_compiled_rows_are_numpys():
    numbers = np.random.default_rng().normal(size=(4, 5))
    plain, compiled = (Table(first=1, matrix=numbers[:3], vector=numbers[3]) for _ in range(2))
    mix_rows(plain, 0.3)
    numba.njit(lambda table: mix_rows(table, 0.3))(compiled)
    assert compiled.memory.view(float) == pytest.approx(plain.memory.view(float), abs=1e-13)


def test_a_users_own_compiled_function_can_call_the_kernels():
    arguments = (0.5, 0.5, -0.5, 0.5), (0.1, 0.2, 0.3)
    assert numba.njit(lambda q, turn: turned(q, turn))(*arguments) == pytest.approx(turned(*arguments), abs=1e-15)
