"""Run a model's loop over broadcast arrays."""

from collections.abc import Mapping
from math import prod
from typing import Any

import numpy as np
from numpy.typing import NDArray

from flowmap_kernels.engine import blocks, jit
from flowmap_kernels.engine.layout import Floats
from flowmap_kernels.engine.point import constants
from flowmap_kernels.engine.program import SEARCH, Kernel, address
from flowmap_kernels.engine.threads import in_chunks


def run(
    kernel: Kernel, arguments: Mapping[str, Any], shape: tuple[int, ...]
) -> dict[str, NDArray[Any]]:
    """Each output of `kernel`, as an array of `shape`.

    `arguments` holds floats and arrays that broadcast to `shape`. A property that it lacks is NaN,
    and any other argument None.
    """
    arguments = {name: value for name, value in arguments.items() if name in kernel.rows}
    arrays = {name: value for name, value in arguments.items() if getattr(value, "ndim", 0)}
    column = constants(kernel, {n: v for n, v in arguments.items() if n not in arrays})
    rows = np.array([kernel.rows[name] for name in arrays], dtype=np.int64)
    loop = address(kernel, arguments.keys(), arrays.keys())
    search = address(SEARCH, arguments.keys(), arrays.keys()) if kernel.holds else 0
    feed, n = jit.compiled(blocks.in_blocks, blocks.SIGNATURE), prod(shape)
    values, codes = np.empty((len(kernel.values), n)), np.empty((len(kernel.codes), n), np.uint8)

    def chunk(start: int, stop: int) -> None:
        inputs = np.empty((len(arrays), stop - start))
        for row, array in zip(inputs, arrays.values(), strict=True):
            _flatten(array, shape, start, row)
        feed(loop, search, column, rows, inputs, values, codes, start)

    in_chunks(n, chunk)
    outputs = zip(kernel.values + kernel.codes, (*values, *codes), strict=True)
    return {name: output.reshape(shape) for name, output in outputs}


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
