"""The work buffer that every loop reads and writes.

It has one row for each argument and each output, and one column for each point. The rows are a
constant distance apart, so the compiler can see that they do not overlap, and vectorises freely.
"""

from collections.abc import Callable

import numpy as np
from numpy.typing import NDArray

from flowmap_kernels.maps.holding import Search
from flowmap_kernels.state import State

Floats = NDArray[np.float64]

WIDTH = 256
LANES = 16
STRIDE = WIDTH + LANES  # not a power of two, or all rows would compete for the same cache sets

# Arguments with a row of their own. A model's other arguments take the rows that follow.
SHARED = (
    *State._fields,
    *("D", "G", "x", "q", "dT", "R_wall", "glide", "tf", "y_gap", "Theta", "fixed_G"),
    *Search._fields,
)
ROW = {name: row for row, name in enumerate(SHARED)}
FIRST_OUTPUT = len(SHARED) + 10
SIZE = (FIRST_OUTPUT + 9) * STRIDE

# What differs from point to point in a loop over one state: always, and at most.
FLOW = frozenset({"G", "x", "x_in", "x_out", "y_gap", *Search._fields})
PER_POINT = FLOW | {"q", "dT", "tf"}

# The loops that run as Python, by the number that stands in for their address.
interpreted_loops: dict[int, Callable[[Floats, int], None]] = {}


def widen() -> None:
    """Ask LLVM to take `LANES` points at a time in the loop above this call.

    A model is one long chain of dependent operations. Several vectors in flight hide its latency.
    """


def call(address: int, work: Floats, n: int) -> None:
    """Run the loop at `address` on the first `n` columns of `work`."""
    with np.errstate(all="ignore"):
        interpreted_loops[address](work, n)
