"""The map of Liebenberg, Meyer and Olivier, for condensation in micro-fin tubes."""

from flowmap_kernels import answer as code
from flowmap_kernels.answer import Answer
from flowmap_kernels.engine.jit import kernel
from flowmap_kernels.engine.step import Search, Step
from flowmap_kernels.given import or_one
from flowmap_kernels.maps.el_hajal import (
    Place,
    held_from_start,
    holding_matters,
    mist_floor,
    on_curves,
    unsettled_if,
    wavy_falls_until,
    x_IA_of,
)
from flowmap_kernels.maps.holding import START, Held, search_step
from flowmap_kernels.maps.moves import Moves, moved_x_IA, moves_of
from flowmap_kernels.maths import power
from flowmap_kernels.state import State, clipped


@kernel
def _x_IA(s: State, K: float) -> float:
    return 1 / (1 + K * power(s.rho_v / s.rho_l, -5 / 9) * power(s.mu_l / s.mu_v, -1 / 9))


@kernel
def _locate(
    s: State,
    D: float,
    G: float,
    x: float,
    K: float,
    G_wavy_low: float,
    G_mist_low: float,
    moves: Moves,
) -> Place:
    x_IA = moved_x_IA(_x_IA(s, K), moves.x_IA)
    wavy_low, mist_low = held_from_start(s, D, G, min(x_IA, x), G_wavy_low, G_mist_low)
    at = on_curves(s, D, G, x, G, x_IA, wavy_low, mist_low, moves)

    # Where the minima lie does not depend on the fins, so the bounds on them take the plain x_IA.
    # Near the critical point, where that is high, G_mist has an earlier minimum, and no bound.
    floor = mist_floor(x, x_IA_of(s)) if x_IA_of(s) < 0.6 else 0.0
    near_mist = (at.regime == code.ANNULAR) & (G >= floor * at.G_mist)
    near_wavy = (at.regime == code.STRATIFIED_WAVY) & (x > wavy_falls_until(s, D, x_IA_of(s)))
    in_doubt = holding_matters(at) if moves.any_given else near_mist | near_wavy
    return unsettled_if(in_doubt & (x > x_IA), at, G_wavy_low)


@kernel
def liebenberg(
    s: State,
    D: float,
    G: float,
    x: float,
    K: float,
    strat_factor: float | None,
    wavy_factor: float | None,
    mist_factor: float | None,
    x_IA_factor: float | None,
    G_wavy_low: float,
    G_mist_low: float,
) -> Answer:
    """`el_hajal` on the diameter at the fins' roots, with an earlier start of annular flow.

        x_IA = 1/(1 + K·(ρv/ρl)^(−5/9)·(μl/μv)^(−1/9))

    Above it, G_wavy and G_mist keep the lowest value that they have had since x_IA. The four
    factors move the boundaries as they do `el_hajal`'s.
    """
    moves = moves_of(strat_factor, wavy_factor, mist_factor, x_IA_factor)
    at = _locate(s, D, G, clipped(x), K, G_wavy_low, G_mist_low, moves)
    return Answer(at.void_fraction, at.regime, at.status)


@kernel
def liebenberg_values(
    s: State,
    D: float,
    G: float,
    x: float,
    K: float,
    strat_factor: float | None,
    wavy_factor: float | None,
    mist_factor: float | None,
    x_IA_factor: float | None,
    G_wavy_low: float,
    G_mist_low: float,
) -> Place:
    """The curves themselves are wanted, so every held point needs its search."""
    moves = moves_of(strat_factor, wavy_factor, mist_factor, x_IA_factor)
    at = _locate(s, D, G, clipped(x), K, G_wavy_low, G_mist_low, moves)
    return unsettled_if(clipped(x) > at.x_IA, at, G_wavy_low)


@kernel
def _towards_minima(
    s: State,
    D: float,
    G: float,
    x: float,
    K: float,
    x_IA_factor: float | None,
    x_wavy: float,
    x_mist: float,
    reach: float,
) -> Held:
    x_IA = moved_x_IA(_x_IA(s, K), or_one(x_IA_factor))
    return search_step(s, D, G, clipped(x), x_IA, x_wavy, x_mist, reach)


HOLDING_WITH_FINS = Search(Step(_towards_minima, wide=True), START)
