"""Traviss, Rohsenow and Baron (1973). With a tape, Royal and Bergles' method."""

from math import nan

from flowmap_kernels.condensation.law import Law, law
from flowmap_kernels.engine.jit import kernel
from flowmap_kernels.inserts import tape_gain
from flowmap_kernels.maths import log, power, sqrt
from flowmap_kernels.state import Pr_l, Re_l, State, Xtt


@kernel
def traviss(
    s: State, D: float, G: float, x: float, twist_ratio: float | None, thickness: float | None
) -> Law:
    """An annular layer with the universal velocity profile.

    h  = 0.15·(1/Xtt + 2.85·Xtt^−0.476)·Prl·Rel^0.9/F2·kl/D
    F2 = 5Prl + 5·ln(1 + 5Prl) + 2.5·ln(0.00313·Rel^0.812)        Rel > 1125
         5Prl + 5·ln(1 + Prl·(0.09636·Rel^0.585 − 1))             50 < Rel ≤ 1125
         0.707·Prl·√Rel                                           otherwise
    """
    Re, Pr, X = tape_gain(D, twist_ratio, thickness) * Re_l(s, D, G, x), Pr_l(s), Xtt(s, x)
    if Re > 1125:
        F2 = 5 * Pr + 5 * log(1 + 5 * Pr) + 2.5 * log(0.00313 * power(Re, 0.812))
    elif Re > 50:
        F2 = 5 * Pr + 5 * log(1 + Pr * (0.09636 * power(Re, 0.585) - 1))
    else:
        F2 = 0.707 * Pr * sqrt(Re)
    h = 0.15 * (1 / X + 2.85 * power(X, -0.476)) * Pr * power(Re, 0.9) / F2 * s.k_l / D
    return law(h if F2 > 0 else nan, 0.0)
