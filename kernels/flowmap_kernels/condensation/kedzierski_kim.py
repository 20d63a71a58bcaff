"""Kedzierski and Kim's Eq 11: condensation with a twisted tape."""

from flowmap_kernels.answer import NO_REGIME, OK
from flowmap_kernels.condensation.law import Law
from flowmap_kernels.engine.jit import kernel
from flowmap_kernels.inserts import Sw
from flowmap_kernels.maths import log10, power
from flowmap_kernels.state import Ja, Pr_l, State, p_reduced


@kernel
def kedzierski_kim(
    s: State, D: float, G: float, x: float, twist_ratio: float, thickness: float
) -> Law:
    """y is the twist ratio, and t the tape's thickness.

    Nu = 0.00136·Sw^(0.613 + 0.647x)·Prl^0.877·pr^(−1.735 + 2.362x)
         ·L^(−2.815 + 4.197x)·Ja^−0.528
    Sw = Relo·√(1 + (π/2y)²)/((1 − 4t/(πD))·√y)        L = −log10 pr
    """
    pr, m = p_reduced(s), 0.528
    Nu_at_one_kelvin = (
        0.00136
        * power(Sw(s, D, G, twist_ratio, thickness), 0.613 + 0.647 * x)
        * power(Pr_l(s), 0.877)
        * power(pr, -1.735 + 2.362 * x)
        * power(-log10(pr), -2.815 + 4.197 * x)
        * power(Ja(s, 1.0), -m)
    )
    return Law(0.0, Nu_at_one_kelvin * s.k_l / D, m, NO_REGIME, OK, 0.0)
