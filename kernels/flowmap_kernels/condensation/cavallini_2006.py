"""Cavallini and others (2006)."""

from flowmap_kernels.condensation.law import Gamma, Law, law
from flowmap_kernels.engine.jit import kernel
from flowmap_kernels.maths import cbrt, fourth_root, power
from flowmap_kernels.state import J_v, Pr_l, State, Xtt, h_liquid


@kernel
def h_annular(s: State, D: float, G: float, x: float) -> float:
    """hA."""
    fluid = (
        power(s.rho_l / s.rho_v, 0.3685)
        * power(s.mu_l / s.mu_v, 0.2363)
        * power(1 - s.mu_v / s.mu_l, 2.144)
        * power(Pr_l(s), -0.1)
    )
    return h_liquid(s, D, G) * (1 + 1.128 * power(x, 0.817) * fluid)


@kernel
def transition(s: State, x: float, C_T: float) -> float:
    """JT."""
    return 1 / cbrt(((4.3 * power(Xtt(s, x), 1.111) + 1) / 7.5) ** 3 + 1 / C_T**3)


@kernel
def stratified_parts(s: State, D: float, G: float, x: float) -> tuple[float, float]:
    """`pool` and `falling` in hS = pool + falling·dT^(−¼)."""
    falling = 0.725 / (1 + 0.741 * power((1 - x) / x, 0.3321)) * fourth_root(Gamma(s, D))
    return (1 - power(x, 0.087)) * h_liquid(s, D, G), falling


@kernel
def cavallini_2006(s: State, D: float, G: float, x: float, C_T: float) -> Law:
    """Above the vapour velocity JT, h does not depend on dT.

    JT = [ (7.5/(4.3·Xtt^1.111 + 1))^−3 + C_T^−3 ]^(−1/3)
    hA = hlo·[1 + 1.128·x^0.817·(ρl/ρv)^0.3685·(μl/μv)^0.2363·(1 − μv/μl)^2.144·Prl^−0.1]
    hS = 0.725/(1 + 0.741·((1−x)/x)^0.3321)·(Γ/dT)^0.25 + (1 − x^0.087)·hlo
    h  = hA if J > JT,  else (hA·(JT/J)^0.8 − hS)·J/JT + hS
    """
    hA, ratio = h_annular(s, D, G, x), J_v(s, D, G, x) / transition(s, x, C_T)
    if ratio > 1:
        return law(hA, 0.0)
    pool, falling = stratified_parts(s, D, G, x)
    return law(hA * power(ratio, 0.2) + (1 - ratio) * pool, (1 - ratio) * falling)
