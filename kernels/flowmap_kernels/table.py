"""Look-up in a saturation table.

The nodes are evenly spaced in √(T_ref − T), which crowds them towards the critical point, and a
value is the cubic through the four nearest. `grid` is (T_ref, the root at the first node, its fall
from node to node).
"""

from typing import Any

from flowmap_kernels.engine.jit import kernel, routine
from flowmap_kernels.engine.layout import Floats
from flowmap_kernels.maths import sqrt
from flowmap_kernels.state import State

COLUMNS = (*State._fields, "glide", "i_l", "T_bubble", "T_dew")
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
    k = w[0]
    low = w[1] * nodes[k, column] + w[2] * nodes[k + 1, column]
    return low + (w[3] * nodes[k + 2, column] + w[4] * nodes[k + 3, column])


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


def look_up(
    nodes: Floats, grid: Grid, by: int, given: Floats, columns: Any, out: Floats, offset: int
) -> None:
    """Fill the rows of `out` with `columns`, where column `by` has the `given` values."""
    for i in range(len(given)):
        if by == 0:
            place = (grid[1] - sqrt(grid[0] - given[i])) / grid[2]
        else:
            place = place_of(nodes, by, given[i])
        w = weights(nodes, place)
        for k in range(len(columns)):
            out[k, offset + i] = value_at(nodes, columns[k], w)
