"""From a model's dependence on dT to the coefficient, with the glide correction."""

from collections.abc import Callable
from math import nan
from typing import NamedTuple

from flowmap_kernels.answer import NO_REGIME, OK, Heat, heat
from flowmap_kernels.engine.jit import kernel
from flowmap_kernels.given import or_one
from flowmap_kernels.maths import cbrt, exp, fourth_root, log, power
from flowmap_kernels.state import State, clipped, delta_rho, g, h_vapour


class Law(NamedTuple):
    """Every model has this form, so one solver serves them all.

    h³ = (forced + falling·dT^−m)³ + beside³
    """

    forced: float
    falling: float
    m: float
    regime: int
    status: int
    beside: float


@kernel
def law(forced: float, falling: float) -> Law:
    """The law of a model with no map, whose falling film, if it has one, is Nusselt's."""
    return Law(forced, falling, 0.25, NO_REGIME, OK, 0.0)


@kernel
def Gamma(s: State, D: float) -> float:
    """Nusselt's group: a falling film's h is proportional to (Γ/dT)^¼."""
    return s.rho_l * delta_rho(s) * g * s.h_lv * s.k_l**3 / (s.mu_l * D)


@kernel
def falling_term(h: Law, dT: float) -> float:
    return h.falling / (fourth_root(dT) if h.m == 0.25 else power(dT, h.m))


@kernel
def _glide_resistance(s: State, D: float, G: float, x: float, zeotrope: float | None) -> float:
    """Silver, Bell and Ghaly's resistance of the vapour, in m²K/W. hv is that of the vapour alone.

    1/h = 1/h_pure + x·cpv·glide/(h_lv·hv)
    """
    if zeotrope is None:
        return 0.0
    return x * s.cp_v * s.glide / (s.h_lv * h_vapour(s, D, G * x)) if s.glide > 0 else 0.0


@kernel
def _share_left(R: float, pure: float) -> float:
    """The share of a pure fluid's h that the vapour's resistance leaves."""
    return 1.0 if R == 0 else 1 / (1 + R * pure)


@kernel
def _corrected(h: Law, R: float, dT: float) -> tuple[float, float]:
    """The final h, and d log h / d log dT."""
    falling = falling_term(h, dT)
    pure = h.forced + falling
    if h.beside != 0:
        part, pure = pure, cbrt(pure**3 + h.beside**3)
        falling *= (part / pure) ** 2
    share = _share_left(R, pure)
    return pure * share, -h.m * falling / pure * share


@kernel
def _towards(h: Law, R: float, dT: float, a: float, b: float) -> float:
    value, slope = _corrected(h, R, dT)
    return dT * exp(-log(dT * (a + b * value)) / (1 + slope * b * value / (a + b * value)))


@kernel
def _halley(h: Law, R: float, w: float, a: float, b: float) -> float:
    """One step of third order towards the root in w."""
    pure = h.forced + h.falling * w
    share = _share_left(R, pure)
    rise = b * h.falling * share**2
    miss, slope = w**4 - a - b * pure * share, 4 * w**3 - rise
    half_bend = 6 * w**2 + R * h.falling * share * rise
    return w - miss * slope / (slope**2 - half_bend * miss)


@kernel
def _with_nusselts_film(h: Law, R: float, a: float, b: float) -> float:
    """With w = dT^(−1/4) the equation needs no logarithm, and few steps reach rounding error.

        w⁴ = a + b·h_pure/(1 + R·h_pure)        h_pure = forced + falling·w

    With no glide, the first guess is right where either term is alone, and within 3% between.
    """
    of_film = b * h.falling
    w = fourth_root(a + b * h.forced + of_film * cbrt(of_film))
    if R != 0:
        w = _halley(h, R, min(w, fourth_root(a + b / R)), a, b)  # since h is below 1/R
    pure = h.forced + h.falling * _halley(h, R, _halley(h, R, w, a, b), a, b)
    return pure * _share_left(R, pure)


@kernel
def _solve(h: Law, R: float, a: float, b: float) -> float:
    """The final h at the dT for which dT·(a + b·h) = 1.

    In logarithms that is nearly a straight line, so four Newton steps reach rounding error.
    """
    if h.m == 0.25 and h.beside == 0:
        return _with_nusselts_film(h, R, a, b)
    dT = 1 / (a + b * _corrected(h, R, 1.0)[0])
    dT = _towards(h, R, _towards(h, R, dT, a, b), a, b)
    dT = _towards(h, R, _towards(h, R, dT, a, b), a, b)
    return _corrected(h, R, dT)[0]


@kernel
def condense(
    model: Callable[..., Law],
    s: State,
    D: float,
    G: float,
    x: float,
    q: float | None,
    dT: float | None,
    R_wall: float | None,
    zeotrope: float | None,
    factor_: float | None,
    stretch_: float | None,
    options: tuple[float | None, ...],
) -> Heat:
    """h from `q` or `dT`. With `R_wall`, `dT` spans that resistance as well as the condensate.

    A calibrated h is `factor_` times the model's at `stretch_` times dT.
    """
    x = clipped(x)
    h = model(s, D, G, x, *options)
    R = _glide_resistance(s, D, G, x, zeotrope)
    if factor_ is not None:
        falling = falling_term(h, or_one(stretch_)) * factor_
        h = Law(h.forced * factor_, falling, h.m, h.regime, h.status, h.beside * factor_)
        R /= factor_
    # Each argument is tested by itself, which lets Numba drop the branches of absent ones.
    if q is not None:
        return heat(_solve(h, R, 0.0, 1 / q), q, None, h.regime, h.status)
    if dT is not None:
        if R_wall is not None:
            value = _solve(h, R, 1 / dT, R_wall / dT)
            return heat(value, None, dT / (1 + R_wall * value), h.regime, h.status)
        return heat(_corrected(h, R, dT)[0], None, dT, h.regime, h.status)
    return heat(_corrected(h, R, 1.0)[0] if h.falling == 0 else nan, None, None, h.regime, h.status)
