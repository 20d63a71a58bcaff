"""Feed a chunk of points through a loop, a buffer's width at a time."""

from typing import Any

import numpy as np
from numpy.typing import NDArray

from flowmap_kernels.engine.buffer import (
    AFTER_SEARCH,
    CODE_ROW,
    FLAG_ROW,
    LOOP,
    PLACE_ROW,
    SEARCH,
    STATUS_ROW,
    STRIDE,
    UNSETTLED,
    VALUE_ROW,
    WIDTH,
    Floats,
    call,
    size_of,
    start_of,
    whole_vectors,
)
from flowmap_kernels.engine.jit import kernel
from flowmap_kernels.engine.search import reset, settle

SIGNATURE = (
    "(float64[::1], Bytes(uint8, 1, 'C', True), int64[::1], float64[:, ::1], "
    "float64[:, ::1], uint8[:, ::1], uint32[::1], int64)"
)


def in_blocks(
    table: Floats,
    packed: bytes,
    rows: NDArray[np.int64],
    inputs: Floats,
    values: Floats,
    codes: NDArray[np.uint8],
    flags: NDArray[np.uint32],
    offset: int,
) -> int:
    """`inputs` go to the buffer's `rows`, and `packed` fills the others. Returns all raised flags.

    The points that come back UNSETTLED are then packed together, so that the search and their
    second pass run on full vectors as well.
    """
    n, work, shared = inputs.shape[1], np.empty(size_of(table)), np.frombuffer(packed, np.float64)
    loop, search, lanes = int(table[LOOP]), int(table[SEARCH]), whole_vectors(min(n, WIDTH))
    at_value, at_code = start_of(table, VALUE_ROW), start_of(table, CODE_ROW)
    at_flags, at_status = start_of(table, FLAG_ROW), start_of(table, STATUS_ROW)
    at_place, places, count = start_of(table, PLACE_ROW), np.empty(n + 1, np.int64), 0
    for row in range(len(shared)):
        for i in range(lanes):
            work[row * STRIDE + i] = shared[row]
    reset(table, work, lanes)
    for start in range(0, n, WIDTH):
        size = min(WIDTH, n - start)
        for k in range(len(rows)):
            _copy(inputs[k, start:], work[rows[k] * STRIDE :], size)
        call(loop, work, whole_vectors(size))
        for k in range(len(values)):
            _copy(work[at_value + k * STRIDE :], values[k, offset + start :], size)
        for k in range(len(codes)):
            _copy(work[at_code + k * STRIDE :], codes[k, offset + start :], size)
        _copy(work[at_flags:], flags[offset + start :], size)
        status = work[at_status:]
        for i in range(size if search else 0):
            places[count] = start + i
            count += status[i] == UNSETTLED

    for start in range(0, count, WIDTH):
        size = min(WIDTH, count - start)
        reset(table, work, lanes)
        for i in range(size):
            work[at_place + i] = places[start + i]
            for k in range(len(rows)):
                work[rows[k] * STRIDE + i] = inputs[k, places[start + i]]
        settle(search, int(table[AFTER_SEARCH]), table, work, size)
        for i in range(size):
            place = offset + int(work[at_place + i])
            for k in range(len(values)):
                values[k, place] = work[at_value + k * STRIDE + i]
            for k in range(len(codes)):
                codes[k, place] = work[at_code + k * STRIDE + i]
            flags[place] = work[at_flags + i]
    raised, own = np.uint32(0), flags[offset:]
    for i in range(n):
        raised |= own[i]
    return int(raised)


@kernel
def _copy(source: Floats, target: NDArray[Any], n: int) -> None:
    for i in range(n):
        target[i] = source[i]
