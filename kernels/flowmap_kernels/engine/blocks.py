"""Feed a chunk of points through a model's loop, a buffer's width at a time."""

from typing import Any

import numpy as np
from numpy.typing import NDArray

from flowmap_kernels.answer import UNSETTLED
from flowmap_kernels.engine.jit import kernel, routine
from flowmap_kernels.engine.layout import FIRST_OUTPUT, SIZE, STRIDE, WIDTH, Floats, call
from flowmap_kernels.engine.point import AT_SEARCH, FRESH, OUT

Codes = NDArray[np.uint8]
Whole = NDArray[np.int64]

SIGNATURE = (
    "(int64, int64, float64[::1], int64[::1], float64[:, ::1], "
    "float64[:, ::1], uint8[:, ::1], int64)"
)


def in_blocks(
    loop: int,
    search: int,
    column: Floats,
    rows: Whole,
    inputs: Floats,
    values: Floats,
    codes: Codes,
    offset: int,
) -> None:
    """`inputs` go to the buffer's `rows`, and `column` fills the others.

    The few points that come back UNSETTLED are then packed together, so that the search and their
    second pass run on full vectors as well.
    """
    n, work = inputs.shape[1], np.empty(SIZE)
    for row in range(FIRST_OUTPUT):
        for i in range(min(n, WIDTH)):
            work[row * STRIDE + i] = column[row]
    for start in range(0, n, WIDTH):
        size = min(WIDTH, n - start)
        for k in range(len(rows)):
            _copy(inputs[k, start:], work[rows[k] * STRIDE :], size)
        call(loop, work, size)
        for k in range(len(values)):
            _copy(work[OUT + k * STRIDE :], values[k, offset + start :], size)
        for k in range(len(codes)):
            _copy(work[OUT + (len(values) + k) * STRIDE :], codes[k, offset + start :], size)
    if not search:
        return

    # One row for each doubtful point: its place in the chunk, and the state of its search.
    places, count = np.empty(n + 1, np.int64), 0
    for i in range(n):
        places[count] = i
        count += codes[len(codes) - 1, offset + i] == UNSETTLED
    found = np.empty((count, len(FRESH)))
    for j in range(count):
        for k in range(len(FRESH)):
            found[j, k] = FRESH[k]
    going = count
    while going:
        going = _search_step(search, work, rows, inputs, places, found, going)
    for start in range(0, count, WIDTH):
        size = _gather(work, rows, inputs, places, found, start, count)
        call(loop, work, size)
        for i in range(size):
            for k in range(len(values)):
                values[k, offset + places[start + i]] = work[OUT + k * STRIDE + i]
            for k in range(len(codes)):
                codes[k, offset + places[start + i]] = work[OUT + (len(values) + k) * STRIDE + i]


@kernel
def _copy(source: Floats, target: NDArray[Any], n: int) -> None:
    for i in range(n):
        target[i] = source[i]


@routine
def _gather(
    work: Floats, rows: Whole, inputs: Floats, places: Whole, found: Floats, start: int, stop: int
) -> int:
    size = min(WIDTH, stop - start)
    for i in range(size):
        for k in range(len(rows)):
            work[rows[k] * STRIDE + i] = inputs[k, places[start + i]]
        for k in range(len(FRESH)):
            work[AT_SEARCH + k * STRIDE + i] = found[start + i, k]
    return size


@routine
def _search_step(
    search: int, work: Floats, rows: Whole, inputs: Floats, places: Whole, found: Floats, count: int
) -> int:
    """Step the first `count` searches. Those that go on are moved to the front, and counted."""
    going = 0
    for start in range(0, count, WIDTH):
        size = _gather(work, rows, inputs, places, found, start, count)
        call(search, work, size)
        for i in range(size):
            j = start + i
            for k in range(len(FRESH)):
                found[j, k] = found[going, k]
            if work[OUT + (len(FRESH) - 1) * STRIDE + i] > 0:
                places[j], places[going] = places[going], places[j]
                j, going = going, going + 1
            for k in range(len(FRESH)):
                found[j, k] = work[OUT + k * STRIDE + i]
    return going
