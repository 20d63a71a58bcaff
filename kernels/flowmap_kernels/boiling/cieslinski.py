"""Cieśliński and Targański's Eqs 18 and 19: means over x from 0 to 0.7."""

from flowmap_kernels.answer import Answer, plain
from flowmap_kernels.engine.jit import kernel
from flowmap_kernels.maths import power, sqrt
from flowmap_kernels.state import Bo, Re_l, State, p_reduced


@kernel
def cieslinski(
    s: State, D: float, G: float, x: float, q: float, height: float | None, depth: float | None
) -> Answer:
    """H is the fins' height or the corrugations' depth.

    smooth:    Nu = 0.0019·Relo^0.28·Bo^−1.43·pr^0.085
    enhanced:  Nu = 62.33·Relo^0.14·Bo^−0.09·pr^0.42·(H/D)^−0.5
    """
    Re, bo, pr = Re_l(s, D, G, 0.0), Bo(s, G, q), p_reduced(s)
    # The exponent on pr is lost in print; 0.085 is reconstructed from the paper's Table 2.
    Nu = 0.0019 * power(Re, 0.28) * power(bo, -1.43) * power(pr, 0.085)
    enhanced = 62.33 * power(Re, 0.14) * power(bo, -0.09) * power(pr, 0.42)
    if height is not None:
        Nu = enhanced / sqrt(height / D)
    if depth is not None:
        Nu = enhanced / sqrt(depth / D)
    return plain(Nu * s.k_l / D)
