"""Run a loop over broadcast arrays."""

from collections.abc import Callable
from functools import cache, reduce
from math import nan, prod
from operator import or_
from struct import pack
from typing import Any

import numpy as np
from numpy.typing import NDArray

from flowmap_kernels.engine import blocks
from flowmap_kernels.engine.buffer import Floats
from flowmap_kernels.engine.loop import Loop
from flowmap_kernels.engine.payoff import Routine
from flowmap_kernels.engine.threads import CHUNK, in_chunks

# Feeding a compiled loop is little work for each point, even in Python. A call adds about that of
# so many points.
_FEED, _POINTS_PER_CALL = Routine(blocks.in_blocks, blocks.SIGNATURE, limit=400_000), 200


def run(
    loop_for: Callable[[tuple[int, ...]], Loop],
    packed: bytes,
    numbers: list[float | Floats],
    shape: tuple[int, ...],
) -> tuple[dict[str, NDArray[Any]], int]:
    """Each output and the `flags`, as arrays of `shape`, and all flags that were raised.

    The loop's first inputs are the doubles in `packed`, and the others are `numbers`. `loop_for`
    gives the loop in which certain rows vary.
    """
    arrays, first = {}, len(packed) // 8
    for k, number in enumerate(numbers):
        if type(number) is np.ndarray:
            arrays[first + k], numbers[k] = number, nan
    packed += pack(f"{len(numbers)}d", *numbers)
    varying = tuple(arrays)
    loop, rows, n = loop_for(varying), _rows(varying), prod(shape)
    program, compiled = loop.program, loop.pays(n)
    table = loop.table(compiled)
    feed = _FEED.for_points(n + _POINTS_PER_CALL) if compiled else _FEED.function
    values, codes = np.empty((len(program.values), n)), np.empty((len(program.codes), n), np.uint8)
    flags = np.empty(n, np.uint32)

    def chunk(start: int, stop: int) -> int:
        inputs = np.empty((len(arrays), stop - start))
        for k, array in enumerate(arrays.values()):
            if array.shape == (stop - start,) == shape:
                inputs[k] = array
            else:
                _flatten(array, shape, start, inputs[k])
        return feed(table, packed, rows, inputs, values, codes, flags, start)

    raised = chunk(0, n) if n <= CHUNK else reduce(or_, in_chunks(n, chunk))
    outputs = {"flags": flags}
    for k, name in enumerate(program.values):
        outputs[name] = values[k]
    for k, name in enumerate(program.codes):
        outputs[name] = codes[k]
    if len(shape) != 1:
        outputs = {name: output.reshape(shape) for name, output in outputs.items()}
    return outputs, raised


@cache
def _rows(rows: tuple[int, ...]) -> NDArray[np.int64]:
    return np.array(rows, np.int64)


def _flatten(array: Floats, shape: tuple[int, ...], start: int, out: Floats) -> None:
    """Fill `out` from the broadcast array's elements, without making that array."""
    if array.shape == shape and array.flags.c_contiguous:
        out[:] = array.reshape(-1)[start : start + out.size]
        return
    pieces: Any = np.nditer(
        np.broadcast_to(array, shape), ["external_loop", "buffered", "ranged"], order="C"
    )
    pieces.iterrange = (start, start + out.size)
    filled = 0
    for piece in pieces:
        out[filled : filled + len(piece)] = piece
        filled += len(piece)
