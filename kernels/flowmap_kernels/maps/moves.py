"""Factors that move El Hajal's boundaries to where a user's own observations put them."""

from typing import NamedTuple

from flowmap_kernels.engine.jit import kernel
from flowmap_kernels.given import or_one

HIGHEST_X_IA = 0.99  # where the quality itself is clipped


class Moves(NamedTuple):
    """A factor that was not given is 1, and the compiler then leaves it out."""

    strat: float
    wavy: float
    mist: float
    x_IA: float
    any_given: bool


@kernel
def moves_of(
    strat_factor: float | None,
    wavy_factor: float | None,
    mist_factor: float | None,
    x_IA_factor: float | None,
) -> Moves:
    none_given = (
        strat_factor is None and wavy_factor is None and mist_factor is None and x_IA_factor is None
    )
    return Moves(
        or_one(strat_factor),
        or_one(wavy_factor),
        or_one(mist_factor),
        or_one(x_IA_factor),
        not none_given,
    )


@kernel
def moved_x_IA(x_IA: float, factor: float) -> float:
    return min(x_IA * factor, HIGHEST_X_IA)
