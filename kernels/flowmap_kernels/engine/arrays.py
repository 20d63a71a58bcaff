"""Run a model's loop over broadcast arrays."""

from collections.abc import Callable, Mapping
from math import prod
from typing import Any

import numpy as np
from numpy.typing import NDArray

from flowmap_kernels.answer import UNSETTLED
from flowmap_kernels.engine import jit
from flowmap_kernels.engine.layout import (
    FIRST_OUTPUT,
    PER_POINT,
    ROW,
    SIZE,
    STRIDE,
    WIDTH,
    Floats,
    call,
)
from flowmap_kernels.engine.point import constants
from flowmap_kernels.engine.program import SEARCH, Kernel, address
from flowmap_kernels.engine.threads import in_chunks
from flowmap_kernels.maps.holding import START, Search

Codes = NDArray[np.uint8]
Rows = NDArray[np.int64]

SEARCH_ROWS = np.array([ROW[name] for name in Search._fields])
BLOCKS = "(int64, float64[::1], int64[::1], float64[:, ::1], float64[:, ::1], uint8[:, ::1], int64)"


def in_blocks(
    loop: int, column: Floats, rows: Rows, inputs: Floats, values: Floats, codes: Codes, offset: int
) -> None:
    """Feed `inputs` through the work buffer. `column` fills the rows that are not in `rows`."""
    n = inputs.shape[1]
    work = np.empty(SIZE)
    for row in range(FIRST_OUTPUT):
        for i in range(min(n, WIDTH)):
            work[row * STRIDE + i] = column[row]
    for start in range(0, n, WIDTH):
        size = min(WIDTH, n - start)
        for k in range(rows.size):
            _copy(inputs[k, start:], work[rows[k] * STRIDE :], size)
        call(loop, work, size)
        for k in range(len(values)):
            _copy(work[(FIRST_OUTPUT + k) * STRIDE :], values[k, offset + start :], size)
        for k in range(len(codes)):
            row = FIRST_OUTPUT + len(values) + k
            _copy(work[row * STRIDE :], codes[k, offset + start :], size)


@jit.kernel
def _copy(source: Floats, target: NDArray[Any], n: int) -> None:
    for i in range(n):
        target[i] = source[i]


def run(
    kernel: Kernel, arguments: Mapping[str, Any], shape: tuple[int, ...]
) -> dict[str, NDArray[Any]]:
    """Each output of `kernel`, as an array of `shape`.

    `arguments` holds floats and arrays that broadcast to `shape`. A property that it lacks is NaN,
    and any other argument None.
    """
    arguments = {name: value for name, value in arguments.items() if name in kernel.rows}
    varying = {name: value for name, value in arguments.items() if getattr(value, "ndim", 0)}
    column = constants(kernel, {n: v for n, v in arguments.items() if n not in varying})
    rows = np.array([kernel.rows[name] for name in varying], dtype=np.int64)
    given, one_state = frozenset(arguments), PER_POINT.issuperset(varying)
    loop = address(kernel, given, one_state)
    search = address(SEARCH, given, one_state) if kernel.holds else 0
    feed = jit.compiled(in_blocks, BLOCKS)
    values, codes = _outputs(kernel, prod(shape))

    def chunk(start: int, stop: int) -> None:
        inputs = np.empty((len(varying), stop - start))
        for row, array in zip(inputs, varying.values(), strict=True):
            _flatten(array, shape, start, row)
        feed(loop, column, rows, inputs, values, codes, start)
        if not search:
            return
        doubtful = np.flatnonzero(codes[-1, start:stop] == UNSETTLED)
        if doubtful.size:
            all_rows = np.concatenate([rows, SEARCH_ROWS])
            searched = _search(feed, search, column, all_rows, inputs.take(doubtful, axis=1))
            settled = _outputs(kernel, doubtful.size)
            feed(loop, column, all_rows, searched, *settled, 0)
            for whole, part in zip((*values, *codes), (*settled[0], *settled[1]), strict=True):
                whole[start:stop][doubtful] = part

    in_chunks(prod(shape), chunk)
    outputs = zip(kernel.values + kernel.codes, (*values, *codes), strict=True)
    return {name: output.reshape(shape) for name, output in outputs}


def _outputs(kernel: Kernel, n: int) -> tuple[Floats, Codes]:
    return np.empty((len(kernel.values), n)), np.empty((len(kernel.codes), n), np.uint8)


def _search(
    feed: Callable[..., None], loop: int, column: Floats, rows: Rows, inputs: Floats
) -> Floats:
    """`inputs` with the rows of each point's finished `Search` below them."""
    first = len(inputs)
    done = np.empty((len(rows), inputs.shape[1]))
    done[:first], done[first:] = inputs, np.array(START)[:, None]
    active, places, no_codes = done, np.arange(done.shape[1]), np.empty((0, 0), np.uint8)
    while places.size:
        feed(loop, column, rows, active, active[first:], no_codes, 0)
        if active is not done:
            done[first : first + 2, places] = active[first : first + 2]
        going = np.flatnonzero(active[-1] > 0)
        active, places = active.take(going, axis=1), places[going]
    return done


def _flatten(array: Floats, shape: tuple[int, ...], start: int, out: Floats) -> None:
    """Fill `out` from the broadcast array's elements, without making that array."""
    if array.shape == shape and array.flags.c_contiguous:
        out[:] = array.reshape(-1)[start : start + out.size]
        return
    pieces = np.nditer(
        np.broadcast_to(array, shape), ["external_loop", "buffered", "ranged"], order="C"
    )
    pieces.iterrange = (start, start + out.size)
    filled = 0
    for piece in pieces:
        out[filled : filled + len(piece)] = piece
        filled += len(piece)
