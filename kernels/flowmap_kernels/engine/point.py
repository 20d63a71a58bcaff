"""Run a loop on a single point, from Python or from other compiled code."""

from collections.abc import Callable

import numpy as np

from flowmap_kernels.engine.buffer import (
    AFTER_SEARCH,
    CODE_ROW,
    FLAG_ROW,
    LOOP,
    SEARCH,
    STRIDE,
    VALUE_ROW,
    Floats,
    size_of,
    start_of,
)
from flowmap_kernels.engine.jit import kernel, routine
from flowmap_kernels.engine.payoff import Routine
from flowmap_kernels.engine.search import answer

Outputs = tuple[float, int, int]  # a program's first float, its first code, and the flags


@kernel
def outputs_of(table: Floats, work: Floats) -> Outputs:
    code, flags = work[start_of(table, CODE_ROW)], work[start_of(table, FLAG_ROW)]
    return work[start_of(table, VALUE_ROW)], int(code), int(flags)


@routine
def answer_at(table: Floats, work: Floats) -> Outputs:
    """The outputs for the first column of `work`."""
    answer(int(table[LOOP]), int(table[SEARCH]), int(table[AFTER_SEARCH]), table, work)
    return outputs_of(table, work)


def one_point(table: Floats, packed: bytearray) -> Outputs:
    """`packed` holds the inputs as doubles: of all forms, the one that Numba takes in quickest."""
    work, numbers = np.empty(size_of(table)), np.frombuffer(packed, np.float64)
    for row in range(len(numbers)):
        work[row * STRIDE] = numbers[row]
    return answer_at(table, work)


_ONE_POINT = Routine(one_point, "(float64[::1], ByteArray(uint8, 1, 'C'))", nogil=False)


def point_runner(compiled: bool) -> Callable[[Floats, bytearray], Outputs]:
    return _ONE_POINT.compiled() if compiled else one_point
