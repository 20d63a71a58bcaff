"""A boiling coefficient from q, or from dT by a search for the smallest q that gives it."""

from collections.abc import Callable
from math import inf, nan
from typing import NamedTuple

from flowmap_kernels.answer import CAPPED, DRYOUT, JUMP, MIST, NO_REGIME, OK, Answer, Heat, heat
from flowmap_kernels.engine.buffer import UNSETTLED
from flowmap_kernels.engine.jit import Function, kernel
from flowmap_kernels.engine.step import Search, Step
from flowmap_kernels.given import or_one
from flowmap_kernels.maths import clamp, exp, log
from flowmap_kernels.oil import with_oil
from flowmap_kernels.state import State, clipped

Q_MAX = 5e6
H_MIN, H_USUAL = 1e-3, 3e3
TOP = float(log(Q_MAX))
STEP = 0.08  # in log q, where q/h may rise and fall
HAIR = 1e-10  # in log q: how closely a jump is located
USUAL_STEPS = 7
FOUND, AT_JUMP, AT_CAP = 0.0, -1.0, -2.0  # how a search may end


class Bracket(NamedTuple):
    """The search, in log q. A miss is the logarithm of a flux's dT over the wanted one."""

    trial: float  # the next flux to try or, at the end, the answer
    too_low: float
    too_high: float
    last: float
    last_miss: float
    last_regime: float
    trials: float  # counted from 1; at the end FOUND, AT_JUMP or AT_CAP


START = Bracket(nan, -inf, inf, nan, nan, float(NO_REGIME), 1.0)
# Where the wet wall has no answer, the search starts just past its edge.
PAST_WET_WALL = START._replace(trial=inf)


@kernel
def always_rising(s: State, D: float, G: float, x: float) -> float:
    """The `first_branch` of a model whose q/h never falls."""
    return Q_MAX


@kernel
def no_cap(s: State) -> float:
    """The `most_flux` of a model that has no limit of its own."""
    return inf


@kernel
def boil(
    model: Callable[..., Answer],
    s: State,
    D: float,
    G: float,
    x: float,
    q: float,
    oil_fraction: float | None,
    oil_viscosity: float | None,
    factor_: float | None,
    stretch_: float | None,
    options: tuple[float | None, ...],
) -> Heat:
    """A calibrated h is `factor_` times the model's at `stretch_` times q."""
    s = with_oil(s, x, oil_fraction, oil_viscosity)
    found = model(s, D, G, clipped(x), q * or_one(stretch_), *options)
    return heat(found.value * or_one(factor_), q, None, found.regime, found.status)


@kernel
def or_zero(R_wall: float | None) -> float:
    if R_wall is None:
        return 0.0
    return R_wall


@kernel
def _next(
    b: Bracket, t: float, miss: float, edge: float, bottom: float, cap: float, regime: int
) -> Bracket:
    """The search after a `miss` at `t`. Up to `edge`, q/h is known to rise. It stays between
    `bottom` and `cap`."""
    low, high = (t, b.too_high) if miss < 0 else (b.too_low, t)
    slope = (miss - b.last_miss) / (t - b.last)
    # In mist h no longer depends on q, and a greater flux is mist as well.
    slope = 1.0 if regime == MIST and t > edge else slope
    secant = t - miss / (slope if slope > 1e-3 else 0.6)

    # With no bracket yet, stop on both sides of the edge, where q/h may jump. Beyond it, take steps
    # that are too short for q/h to reach dT and fall back unseen.
    scan = inf if regime == MIST else t + max(STEP, -0.25 * miss)
    limit = edge - HAIR if t < edge - HAIR else edge + HAIR if t < edge else scan
    # Past a peak that just misses dT the miss is tiny, so there each step doubles the last.
    falling = (miss < 0) & (slope <= 1e-3) & (t > b.last)
    ahead = max(secant, 3 * t - 2 * b.last) if falling else secant
    back = edge - HAIR if t == edge + HAIR else t - 4
    onward = clamp(ahead, max(bottom, back), min(limit, TOP, cap))
    gains = (low < secant) & (secant < high) & (abs(miss) < 0.6 * abs(b.last_miss))
    fresh = (b.too_low == -inf) | (b.too_high == inf)
    inward = secant if gains | (fresh & (low < secant) & (secant < high)) else (low + high) / 2
    bracketed = high - low < inf
    trial, trials = inward if bracketed else onward, b.trials + 1

    # The secant's next error is about the product of its last two.
    close = (abs(miss) < 1e-7) & (abs(miss * b.last_miss) < 1e-12) & (slope > 1e-3)
    if close | (abs(miss) < 1e-13):
        trial, trials = secant, FOUND
    elif (t >= cap) & (miss < 0):
        trial, trials = t, AT_CAP
    elif high - low < 3 * HAIR:
        trial, trials = high, AT_JUMP if abs(miss) > 1e-7 else FOUND
    elif (miss != miss) | (trial == t) | (trials > 500):
        trial, trials = nan, FOUND
    return Bracket(trial, low, high, t, miss, float(regime), trials)


@kernel
def try_flux(
    model: Callable[..., Answer],
    first_branch: Callable[..., float],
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
    b: Bracket,
    options: tuple[float | None, ...],
) -> Bracket:
    """`first_branch` gives the heat flux up to which the model's q/h is known to rise, and
    `most_flux` the one at which the search stops."""
    s, x, R = with_oil(s, x, oil_fraction, oil_viscosity), clipped(x), or_zero(R_wall)
    edge = min(log(first_branch(s, D, G, x) / or_one(stretch_)), TOP + 1)
    bottom, cap = log(dT / (1 / H_MIN + R)), log(min(most_flux(s), 2 * Q_MAX))
    first = edge + HAIR if b.trial == inf else min(log(dT / (1 / H_USUAL + R)), edge - HAIR)
    t = clamp(first, bottom, min(TOP, cap)) if b.trials == 1 else b.trial
    q = exp(t)
    found = model(s, D, G, x, q * or_one(stretch_), *options)
    h = found.value * or_one(factor_)
    return _next(b, t, log(q * (1 / h + R) / dT), edge, bottom, cap, found.regime)


@kernel
def at_found_flux(dT: float, R_wall: float | None, b: Bracket) -> Heat:
    """With `R_wall`, `dT` spans that resistance as well."""
    q, regime = exp(b.trial), int(b.last_regime)
    inner = dT - q * or_zero(R_wall)
    ending = JUMP if b.trials == AT_JUMP else CAPPED if b.trials == AT_CAP else OK
    status = UNSETTLED if b.trials > 0 else ending
    dried = (status == JUMP) & (regime != NO_REGIME)
    return Heat(q / inner, q, inner, DRYOUT if dried else regime, status)


@kernel
def searched_flux(
    model: Callable[..., Answer],
    first_branch: Callable[..., float],
    s: State,
    D: float,
    G: float,
    x: float,
    dT: float,
    R_wall: float | None,
    factor_: float | None,
    stretch_: float | None,
    options: tuple[float | None, ...],
) -> Bracket:
    """The whole search at one point, for a model that needs more than one search."""
    b = START
    while b.trials > 0:
        b = try_flux(
            model, first_branch, no_cap, s, D, G, x, dT, R_wall, None, None, factor_, stretch_, b,
            options,
        )  # fmt: skip
    return b


def search_for_flux(
    step: Step, first_branch: Function | None, most_flux: Function | None, after_wet_wall: bool
) -> Search:
    """The search that gives from dT the h that `step` gives from q."""
    helpers = (first_branch or always_rising, most_flux or no_cap)
    trying = Step(step.function, try_flux, helpers, passed=5, wide=step.wide)
    if not after_wet_wall:
        return Search(trying, START, USUAL_STEPS)
    start = PAST_WET_WALL if first_branch else START
    return Search(trying, start, USUAL_STEPS, after=Step(at_found_flux, wide=True))
