"""What a model returns, and the codes of the regimes."""

from typing import NamedTuple

from flowmap_kernels.engine.jit import kernel

STRATIFIED, STRATIFIED_WAVY, INTERMITTENT, ANNULAR, MIST, BUBBLY = range(6)
SLUG, SLUG_STRATIFIED_WAVY, DRYOUT = range(6, 9)
NO_REGIME = 255

OK = 0
UNSETTLED = 1  # the answer depends on a held curve: search for it, and ask again
JUMP = 2  # q/h jumps over the given dT


class Answer(NamedTuple):
    value: float
    regime: int
    status: int


@kernel
def plain(value: float) -> Answer:
    """The answer of a model that has no map."""
    return Answer(value, NO_REGIME, OK)
