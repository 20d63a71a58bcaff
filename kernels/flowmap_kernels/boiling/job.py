"""A boiling coefficient from q, or from dT by finding the smallest q that gives it."""

from collections.abc import Callable
from math import nan
from typing import Any

from flowmap_kernels.answer import DRYOUT, JUMP, NO_REGIME, Answer, plain
from flowmap_kernels.engine.jit import kernel, routine
from flowmap_kernels.maths import exp, log
from flowmap_kernels.oil import with_oil
from flowmap_kernels.state import State, clipped

Q_MAX = 5e6
H_MIN = 1e-3
STEP = 0.08  # in log q, where q/h may rise and fall

Model = Callable[..., Answer]
Point = tuple[State, float, float, float]


@kernel
def always_rising(s: State, D: float, G: float, x: float) -> float:
    """The `first_branch` of a model whose q/h never falls."""
    return Q_MAX


@routine
def _miss(
    model: Model, at: Point, options: tuple[Any, ...], log_q: float, dT: float, R: float
) -> tuple[float, Answer]:
    """The logarithm of the temperature difference at this heat flux, over the wanted one."""
    q = exp(log_q)
    answer = model(at[0], at[1], at[2], at[3], q, *options)
    return log(q * (1 / answer.value + R) / dT), answer


@routine
def _given_dT(
    model: Model, at: Point, options: tuple[Any, ...], q_rising: float, dT: float, R: float
) -> Answer:
    top = log(Q_MAX)
    low = log(dT / (1 / H_MIN + R))
    below = _miss(model, at, options, low, dT, R)[0]
    high = min(max(log(q_rising) - 1e-9, low), top)
    above, answer = _miss(model, at, options, high, dT, R)
    while above < 0 and high < top:
        low, below = high, above
        # Far below the wanted dT, no turn of q/h can reach it within a longer step.
        high = min(high + (1.0 if above < -7 else STEP), top)
        above, answer = _miss(model, at, options, high, dT, R)
    if not below < 0 <= above:
        return plain(nan)

    for count in range(200):
        # False position, and a bisection now and then, which also closes in on a jump.
        share = 0.5 if count % 4 == 3 else below / (below - above)
        middle = low + share * (high - low)
        miss, answer = _miss(model, at, options, middle, dT, R)
        if abs(miss) < 1e-11:
            return answer
        if miss < 0:
            above *= max(0.5, 1 - miss / below)
            low, below = middle, miss
        else:
            below *= max(0.5, 1 - miss / above)
            high, above = middle, miss
        if high - low < 1e-13:
            break
    q = exp(high)
    return Answer(q / (dT - q * R), NO_REGIME if answer.regime == NO_REGIME else DRYOUT, JUMP)


@kernel
def boil(
    model: Model,
    first_branch: Callable[..., float],
    s: State,
    D: float,
    G: float,
    x: float,
    q: float | None,
    dT: float | None,
    R_wall: float | None,
    oil_fraction: float | None,
    oil_viscosity: float | None,
    options: tuple[Any, ...],
) -> Answer:
    """h from `q` or `dT`. With `R_wall`, `dT` spans that resistance as well.

    `first_branch` gives the heat flux up to which the model's q/h is known to rise.
    """
    s, x = with_oil(s, x, oil_fraction, oil_viscosity), clipped(x)
    if q is not None:
        return model(s, D, G, x, q, *options)
    if dT is not None:
        R = 0.0
        if R_wall is not None:
            R = R_wall
        return _given_dT(model, (s, D, G, x), options, first_branch(s, D, G, x), dT, R)
    return plain(nan)
