"""Akers, Deans and Crosser (1959)."""

from flowmap_kernels.condensation.law import Law, law
from flowmap_kernels.engine.jit import kernel
from flowmap_kernels.maths import cbrt, power
from flowmap_kernels.state import Pr_l, Re_equivalent, State


@kernel
def akers(s: State, D: float, G: float, x: float) -> Law:
    """The vapour counts as more liquid.

    Nu = (0.0265·Reeq^0.8 if Reeq > 50000, else 5.03·Reeq^(1/3))·Prl^(1/3)
    """
    Re = Re_equivalent(s, D, G, x)
    Nu = (0.0265 * power(Re, 0.8) if Re > 50000 else 5.03 * cbrt(Re)) * cbrt(Pr_l(s))
    return law(Nu * s.k_l / D, 0.0)
