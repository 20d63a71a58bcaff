"""Run a model's loop on a single point, from Python or from other compiled code."""

from collections.abc import Callable, Mapping
from math import nan
from typing import NamedTuple

import numpy as np

from flowmap_kernels.answer import UNSETTLED
from flowmap_kernels.engine import jit
from flowmap_kernels.engine.layout import FIRST_OUTPUT, ROW, SIZE, STRIDE, Floats, call
from flowmap_kernels.engine.program import SEARCH, Kernel, address
from flowmap_kernels.maps.holding import START

OUT = FIRST_OUTPUT * STRIDE
AT_D, AT_G, AT_X, AT_Q, AT_DT = (ROW[name] * STRIDE for name in ("D", "G", "x", "q", "dT"))
AT_SEARCH, AT_REACH = ROW["G_wavy_low"] * STRIDE, ROW["reach"] * STRIDE
FRESH = tuple(START)


class Bound(NamedTuple):
    """A model's loop, with the arguments that stay the same from call to call."""

    loop: int
    search: int
    constants: Floats


def constants(kernel: Kernel, values: Mapping[str, float]) -> Floats:
    """One value for each input row of the work buffer."""
    column = np.full(FIRST_OUTPUT, nan)
    column[ROW["G_wavy_low"] : ROW["reach"] + 1] = START
    for name, value in values.items():
        if name in kernel.rows:
            column[kernel.rows[name]] = value
    return column


def bind(kernel: Kernel, values: Mapping[str, float]) -> Bound:
    """`values` names every argument that is present, also those to be set later."""
    given = values.keys()
    search = address(SEARCH, given) if kernel.holds else 0
    return Bound(address(kernel, given), search, constants(kernel, values))


@jit.routine
def new_work(column: Floats) -> Floats:
    work = np.empty(SIZE)
    for row in range(FIRST_OUTPUT):
        work[row * STRIDE] = column[row]
    return work


@jit.routine
def answer_at(loop: int, search: int, work: Floats) -> tuple[float, int, int]:
    """The `Answer` for the first column of `work`."""
    for k in range(len(FRESH)):
        work[AT_SEARCH + k * STRIDE] = FRESH[k]
    call(loop, work, 1)
    if work[OUT + 2 * STRIDE] == UNSETTLED:
        while work[AT_REACH] > 0:
            call(search, work, 1)
            for k in range(len(FRESH)):
                work[AT_SEARCH + k * STRIDE] = work[OUT + k * STRIDE]
        call(loop, work, 1)
    return work[OUT], int(work[OUT + STRIDE]), int(work[OUT + 2 * STRIDE])


def one_point(
    loop: int, search: int, column: Floats, D: float, G: float, x: float, drive: float
) -> tuple[float, int, int]:
    """`drive` is q or dT, whichever the loop reads."""
    work = new_work(column)
    work[AT_D], work[AT_G], work[AT_X], work[AT_Q], work[AT_DT] = D, G, x, drive, drive
    return answer_at(loop, search, work)


def point_runner() -> Callable[..., tuple[float, int, int]]:
    return jit.compiled(one_point, "(int64, int64, float64[::1], f8, f8, f8, f8)")
