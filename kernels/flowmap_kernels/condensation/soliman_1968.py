"""Soliman, Schuster and Berenson (1968), for annular flow."""

from flowmap_kernels.condensation.law import Law, law
from flowmap_kernels.engine.jit import kernel
from flowmap_kernels.maths import power, sqrt
from flowmap_kernels.state import Pr_l, Re_v, State, Xtt


@kernel
def soliman_1968(s: State, D: float, G: float, x: float) -> Law:
    """The authors' term for the change of momentum, a few percent of the shear, is left out.

    h = 0.036·Prl^0.65·(kl/μl)·√(ρl·τ)
    τ = 0.045·Rev^−0.2·(G·x)²/(2ρv)·(1 + 2.85·Xtt^0.523)²
    """
    vapour = 0.045 * power(Re_v(s, D, G, x), -0.2) * (G * x) ** 2 / (2 * s.rho_v)
    shear = vapour * (1 + 2.85 * power(Xtt(s, x), 0.523)) ** 2
    return law(0.036 * power(Pr_l(s), 0.65) * s.k_l / s.mu_l * sqrt(s.rho_l * shear), 0.0)
