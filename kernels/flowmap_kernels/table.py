"""Look-up in a saturation table.

The nodes are evenly spaced in √(T_ref − T), which crowds them towards the critical point, and a
value is the cubic through the four nearest. `grid` is (T_ref, the root at the first node, its fall
from node to node).
"""

import numpy as np
from numpy.typing import NDArray

from flowmap_kernels.engine.buffer import Floats
from flowmap_kernels.engine.jit import kernel, routine
from flowmap_kernels.maths import sqrt
from flowmap_kernels.state import State

COLUMNS = (*State._fields, "i_l", "T_bubble", "T_dew")
FIELDS = len(State._fields)
Grid = tuple[float, float, float]
Weights = tuple[int, float, float, float, float]


@kernel
def weights(nodes: Floats, place: float) -> Weights:
    """The first of four nodes around the fractional index `place`, and the weight of each."""
    first = int(min(place, len(nodes) - 3.0)) - 1 if place > 1 else 0  # safe for NaN and ∞
    a = place - first
    b, c, d = a - 1, a - 2, a - 3
    return first, b * c * d * (-1 / 6), a * c * d * 0.5, a * b * d * -0.5, a * b * c * (1 / 6)


@kernel
def value_at(nodes: Floats, column: int, w: Weights) -> float:
    """It is written in differences, so that a constant column gives exactly its constant."""
    k, base = w[0], nodes[w[0] + 1, column]
    above = w[3] * (nodes[k + 2, column] - base) + w[4] * (nodes[k + 3, column] - base)
    return base + (w[1] * (nodes[k, column] - base) + above)


@routine
def place_of(nodes: Floats, column: int, value: float) -> float:
    """The fractional index at which a rising column has `value`."""
    low, high = 0, len(nodes) - 1
    while high - low > 1:
        middle = (low + high) // 2
        if nodes[middle, column] <= value:
            low = middle
        else:
            high = middle
    place = low + (value - nodes[low, column]) / (nodes[high, column] - nodes[low, column])
    for _ in range(2):
        here = value_at(nodes, column, weights(nodes, place))
        slope = (value_at(nodes, column, weights(nodes, place + 1e-3)) - here) * 1e3
        place += (value - here) / slope
    return place


@kernel
def _weights_at(nodes: Floats, grid: Grid, by: int, value: float) -> Weights:
    place = (grid[1] - sqrt(grid[0] - value)) / grid[2] if by == 0 else place_of(nodes, by, value)
    return weights(nodes, place)


def look_up(
    nodes: Floats,
    grid: Grid,
    by: int,
    given: Floats,
    columns: NDArray[np.int64],
    out: Floats,
    offset: int,
) -> None:
    """Fill the rows of `out` with `columns`, where column `by` has the `given` values."""
    for i in range(len(given)):
        w = _weights_at(nodes, grid, by, given[i])
        for k in range(len(columns)):
            out[k, offset + i] = value_at(nodes, columns[k], w)


def look_up_state(nodes: Floats, grid: Grid, by: int, value: float, packed: bytearray) -> None:
    """Fill `packed` with the fields of the one `State` at which column `by` has `value`."""
    w, out = _weights_at(nodes, grid, by, value), np.frombuffer(packed, np.float64)
    for column in range(FIELDS):
        out[column] = value if column == by else value_at(nodes, column, w)
