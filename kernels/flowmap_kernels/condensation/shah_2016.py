"""Shah (2016), for small channels too, with Shah (2015) for the inclination."""

from math import nan

from flowmap_kernels.condensation.cavallini_2006 import h_annular
from flowmap_kernels.condensation.law import Law, law
from flowmap_kernels.condensation.shah_1979 import Z
from flowmap_kernels.condensation.shah_2013 import (
    either_or_both,
    h_nusselt,
    h_shear,
    horizontal_regimes,
)
from flowmap_kernels.engine.jit import kernel
from flowmap_kernels.maths import exp, power
from flowmap_kernels.state import J_v, State, clipped, p_reduced


@kernel
def shah_2016(s: State, D: float, G: float, x: float, inclination_deg: float | None) -> Law:
    """hI and hN are those of `shah_2013`, hA is that of `cavallini_2006`, and β the inclination.

    h  = h0 + (h0 − h90)·min(0, β + 30°)/60°        hS = hA if D < 3 mm, else hI
    h0  = hS          if J ≥ 0.98·(Z + 0.263)^−0.62 and Wevo > 100
          hN          else if J ≤ 0.95/(1.254 + 2.27·Z^1.249) and Wevo > 20
          hS + hN     otherwise
    h90 = hS          if J ≥ 1/(2.4·Z + 0.73)
          hN          else if J ≤ 0.89 − 0.93·exp(−0.087·Z^−1.17)
          hS + hN     otherwise
    """
    hS = h_annular(s, D, G, x) if D < 3e-3 else h_shear(s, D, G, x)
    hN, J, z = h_nusselt(s, D, G, x), J_v(s, D, G, x), Z(s, x)
    We, (shear, gravity) = G**2 * D / (s.rho_v * s.sigma), horizontal_regimes(J, z)
    h0 = either_or_both(shear & (We > 100), gravity & (We > 20), hS, hN)
    if inclination_deg is None:
        return law(h0, 0.0)
    falls = J <= 0.89 - 0.93 * exp(-0.087 * power(z, -1.17))
    h90 = either_or_both(J >= 1 / (2.4 * z + 0.73), falls, hS, hN)
    return law(h0 + (h0 - h90) * min(0.0, inclination_deg + 30) / 60, 0.0)


@kernel
def inclined_D(D: float, inclination_deg: float) -> float:
    """NaN, which passes any limit, in a horizontal tube."""
    return nan if inclination_deg == 0 else D


@kernel
def inclined_p_reduced(s: State, inclination_deg: float) -> float:
    return nan if inclination_deg == 0 else p_reduced(s)


@kernel
def upward_J(s: State, D: float, G: float, x: float, inclination_deg: float) -> float:
    return J_v(s, D, G, clipped(x)) if inclination_deg > 0 else nan
