"""Drive a kernel's search: for a block of an array, a single point, or a user's compiled code."""

from flowmap_kernels.engine.buffer import (
    HEAD,
    PLACE_ROW,
    SEARCH_ROW,
    STATUS_ROW,
    STEP,
    UNSETTLED,
    Callee,
    Floats,
    call,
    start_of,
    whole_vectors,
)
from flowmap_kernels.engine.jit import kernel, routine


@kernel
def reset(table: Floats, work: Floats, n: int) -> None:
    """Put the search's first state into `n` columns."""
    first, stride = start_of(table, SEARCH_ROW), int(table[STEP])
    for k in range(int(table[PLACE_ROW] - table[SEARCH_ROW])):
        row, value = work[first + k * stride :], table[HEAD + k]
        for i in range(n):
            row[i] = value


@routine
def settle(search: Callee, after: Callee, table: Floats, work: Floats, n: int) -> None:
    """Run the search of `n` columns to its end, and then the loop that comes `after` it.

    A column whose search has ended is moved behind the others, so that these fill whole vectors.
    """
    stride, going = int(table[STEP]), n
    goes_on = start_of(table, PLACE_ROW) - stride
    moving = HEAD + int(table[PLACE_ROW] - table[SEARCH_ROW])
    while going:
        call(search, work, whole_vectors(going))
        for i in range(going - 1, -1, -1):
            if not work[goes_on + i] > 0:
                going -= 1
                for k in range(moving, len(table) if i < going else 0):
                    row = int(table[k]) * stride
                    work[row + i], work[row + going] = work[row + going], work[row + i]
    call(after, work, whole_vectors(n))


@kernel
def answer(loop: Callee, search: Callee, after: Callee, table: Floats, work: Floats) -> None:
    """Fill in the outputs of the first column of `work`."""
    reset(table, work, 1)
    call(loop, work, 1)
    if work[start_of(table, STATUS_ROW)] == UNSETTLED:
        settle(search, after, table, work, 1)
