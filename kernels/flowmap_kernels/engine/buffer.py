"""The work buffer that a loop reads and writes, and the table that describes it.

The buffer has one column for each point. Its rows are the inputs, the state of the search, each
point's place in the caller's arrays, and the outputs: floats, codes, flags and the status. Rows
are a constant distance apart, so the compiler sees that they do not overlap, and vectorises.
"""

import ctypes
from collections.abc import Callable

import numpy as np
from numpy.typing import NDArray

from flowmap_kernels.engine.jit import kernel

Floats = NDArray[np.float64]
Callee = int | Callable[[Floats, int], None]  # a loop, or its address

WIDTH = 256
MOST_LANES = 32  # the points that a loop takes at a time; the stride has to be a multiple of them
STRIDE = WIDTH + MOST_LANES  # with a power of two, all rows would compete for the same cache sets

# A loop's table holds three addresses, the stride, and the first row of each part of the buffer.
# From HEAD on come the search's first state, and then the rows that differ from point to point.
LOOP, SEARCH, AFTER_SEARCH, STEP = range(4)
SEARCH_ROW, PLACE_ROW, VALUE_ROW, CODE_ROW, FLAG_ROW, STATUS_ROW, HEAD = range(4, 11)

UNSETTLED = 1  # the status by which a kernel asks for its search

_TO_DOUBLES = ctypes.POINTER(ctypes.c_double)
C_LOOP = ctypes.CFUNCTYPE(None, _TO_DOUBLES, ctypes.c_int64)  # a compiled loop, as Python sees it
# The loops that run as Python, by the number that stands in for their address.
interpreted_loops: dict[int, Callable[[Floats, int], None]] = {}


@kernel
def start_of(table: Floats, part: int) -> int:
    """The index in the buffer at which a part, such as `FLAG_ROW`, begins."""
    return int(table[part] * table[STEP])


@kernel
def size_of(table: Floats) -> int:
    return start_of(table, STATUS_ROW) + int(table[STEP])


def whole_vectors(n: int) -> int:
    """How many columns to run for `n` points. Compiled code rounds that up to whole vectors."""
    return n


def widen() -> None:
    """Ask LLVM to take four vectors of points at a time in the loop above this call.

    A model is one long chain of dependent operations. Several vectors in flight hide its latency.
    """


def call(loop: Callee, work: Floats, n: int) -> None:
    """Run a loop on the first `n` columns of `work`."""
    if callable(loop) or loop in interpreted_loops:
        with np.errstate(all="ignore"):
            (loop if callable(loop) else interpreted_loops[loop])(work, n)
    else:
        C_LOOP(loop)(work.ctypes.data_as(_TO_DOUBLES), n)
