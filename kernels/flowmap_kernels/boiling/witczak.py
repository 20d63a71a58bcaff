"""Witczak's model: Cieśliński and Targański's Eqs 7–9, with Cooper for pool boiling."""

from flowmap_kernels.answer import Answer, plain
from flowmap_kernels.boiling.cooper import cooper
from flowmap_kernels.engine.jit import kernel
from flowmap_kernels.maths import power
from flowmap_kernels.state import State, h_liquid, h_vapour


@kernel
def witczak(s: State, D: float, G: float, x: float, q: float, psi: float, K: float) -> Answer:
    """Convection, raised by bubbles.

    hC = (1 + Ψ)/(x/hvo + (1−x)/hlo)
    h  = hC·max(1, 1.28·K^0.22·(1−x)^0.08·(Cooper(q)/hC)^0.74)
    """
    hC = (1 + psi) / (x / h_vapour(s, D, G) + (1 - x) / h_liquid(s, D, G))
    bubbles = 1.28 * power(K, 0.22) * power(1 - x, 0.08) * power(cooper(s, q, None) / hC, 0.74)
    return plain(hC * max(1.0, bubbles))
