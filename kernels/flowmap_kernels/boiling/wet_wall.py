"""A boiling coefficient from dT where the wall stays wet, with no search.

There q/h rises smoothly, so a fixed number of secant steps settles it. They are written out in a
row, and the compiler then computes once all that does not depend on q. A point that would dry out,
or that has not settled, goes on to the search of `heat_flux`.
"""

from collections.abc import Callable
from typing import NamedTuple

from flowmap_kernels.answer import DRYOUT, OK, Answer, Heat
from flowmap_kernels.boiling.heat_flux import H_MIN, Q_MAX, or_zero
from flowmap_kernels.engine.buffer import UNSETTLED
from flowmap_kernels.engine.jit import kernel
from flowmap_kernels.given import or_one
from flowmap_kernels.maths import clamp, exp, log
from flowmap_kernels.oil import with_oil
from flowmap_kernels.state import State, clipped

H_FIRST, SLOPE_FIRST = 4e3, 0.6  # a usual h, and the usual slope of log dT against log q
SHORTEST = 1e-9  # a step in log q that is shorter than this tells no slope


class Point(NamedTuple):
    s: State
    D: float
    G: float
    x: float
    dT: float
    R_wall: float
    factor: float
    stretch: float


class Secant(NamedTuple):
    """In log q. A miss is the logarithm of a flux's dT over the wanted one."""

    trial: float
    step: float  # that led to it
    slope: float
    miss: float  # of the last trial
    error: float  # about that of this one: the product of the last two misses


@kernel
def _step(
    wet: Callable[..., Answer], at: Point, so_far: Secant, options: tuple[float | None, ...]
) -> Secant:
    q = exp(so_far.trial)
    h = wet(at.s, at.D, at.G, at.x, q * at.stretch, *options).value * at.factor
    miss = log(q * (1 + at.R_wall * h) / (at.dT * h))
    slope = clamp((miss - so_far.miss) / so_far.step, 0.1, 1.2)
    slope = slope if abs(so_far.step) > SHORTEST else so_far.slope
    step = -miss / slope
    return Secant(so_far.trial + step, step, slope, miss, abs(miss * so_far.miss))


@kernel
def on_wet_wall(
    wet: Callable[..., Answer],
    most_flux: Callable[..., float],
    s: State,
    D: float,
    G: float,
    x: float,
    dT: float,
    R_wall: float | None,
    oil_fraction: float | None,
    oil_viscosity: float | None,
    factor_: float | None,
    stretch_: float | None,
    options: tuple[float | None, ...],
) -> Heat:
    """`wet` is the model with a wall that stays wet. Its regime is DRYOUT where it would not."""
    s, R = with_oil(s, x, oil_fraction, oil_viscosity), or_zero(R_wall)
    at = Point(s, D, G, clipped(x), dT, R, or_one(factor_), or_one(stretch_))
    found = Secant(log(dT / (1 / H_FIRST + R)), 0.0, SLOPE_FIRST, 0.0, 0.0)
    found = _step(wet, at, _step(wet, at, _step(wet, at, found, options), options), options)
    found = _step(wet, at, _step(wet, at, _step(wet, at, found, options), options), options)

    q = exp(found.trial)
    inner, regime = dT - q * R, wet(s, D, G, at.x, q * at.stretch, *options).regime
    is_settled = (abs(found.miss) < 1e-6) & (found.error < 1e-11)
    is_allowed = (q > H_MIN * dT) & (q < min(Q_MAX, most_flux(s)))
    status = OK if is_settled & is_allowed & (regime != DRYOUT) else UNSETTLED
    return Heat(q / inner, q, inner, regime, status)
