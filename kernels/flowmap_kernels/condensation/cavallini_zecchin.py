"""Cavallini and Zecchin (1974)."""

from flowmap_kernels.condensation.law import Law, law
from flowmap_kernels.engine.jit import kernel
from flowmap_kernels.maths import power
from flowmap_kernels.state import Pr_l, Re_equivalent, State


@kernel
def cavallini_zecchin(s: State, D: float, G: float, x: float) -> Law:
    """For annular flow.

    Nu = 0.05·Reeq^0.8·Prl^0.33
    """
    return law(0.05 * power(Re_equivalent(s, D, G, x), 0.8) * power(Pr_l(s), 0.33) * s.k_l / D, 0.0)
