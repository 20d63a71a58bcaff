"""Wattelet, Chato, Souza and Christoffersen (1993), Eq 7."""

from flowmap_kernels.answer import Answer, plain
from flowmap_kernels.boiling.cooper import cooper
from flowmap_kernels.engine.jit import kernel
from flowmap_kernels.maths import power
from flowmap_kernels.state import Fr_l, State, h_liquid, p_reduced


@kernel
def asymptotic(nucleate: float, convective: float) -> float:
    # The paper's Table 4 holds for 2.5, though the text beside it says 2.
    return power(power(nucleate, 2.5) + power(convective, 2.5), 1 / 2.5)


@kernel
def wattelet(s: State, D: float, G: float, x: float, q: float, zeotrope: float | None) -> Answer:
    """Nucleate and convective boiling, joined asymptotically.

    h   = (Cooper(q)^2.5 + hcb^2.5)^(1/2.5)
    hcb = (1 + 1.925·X^−0.83)·hl·(1.32·Frl^0.2 if Frl < 0.25, else 1)
    X   = ((1−x)/x)^0.9·0.551·pr^0.492
    """
    X = power((1 - x) / x, 0.9) * 0.551 * power(p_reduced(s), 0.492)
    Fr = Fr_l(s, D, G)
    stratification = 1.32 * power(Fr, 0.2) if Fr < 0.25 else 1.0
    convective = (1 + 1.925 * power(X, -0.83)) * h_liquid(s, D, G * (1 - x)) * stratification
    return plain(asymptotic(cooper(s, q, zeotrope), convective))
