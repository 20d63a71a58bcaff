"""Kedzierski and Kim's Eqs 8 and 10: boiling with a twisted tape."""

from flowmap_kernels.answer import Answer, plain
from flowmap_kernels.engine.jit import kernel
from flowmap_kernels.inserts import Sw
from flowmap_kernels.maths import log10, power
from flowmap_kernels.state import Bo, Pr_l, State, p_reduced


@kernel
def zeotrope_factor(s: State, x: float, bo: float, y_gap: float, Theta: float) -> float:
    """Eq 10. `y_gap` is yv − yl; `Theta` is the glide over the gap between the boiling points."""
    return (
        2.525
        * power(y_gap, -0.58 + 5.67 * x - 2.825 * x**2)
        * power(Theta, -2.793 * x)
        * power(p_reduced(s), 1.204 - 3.335 * x + 1.946 * x**2)
        * power(bo, 0.338 + 0.353 * x)
        * power(1000 * s.M, 0.839)
    )


@kernel
def kedzierski_kim(
    s: State,
    D: float,
    G: float,
    x: float,
    q: float,
    twist_ratio: float,
    thickness: float,
    y_gap: float | None,
    Theta: float | None,
) -> Answer:
    """y is the twist ratio, and t the tape's thickness.

        Nu = 1.356·Sw^(0.993 − 1.181x + 0.899x²)·Prl^(1.108 − 2.366x + 1.451x²)
             ·pr^(−2.383 + 5.255x − 1.791x²)·L^(−3.195 + 6.668x)·Bo^(1.073 − 2.679x + 1.443x²)
        Sw = Relo·√(1 + (π/2y)²)/((1 − 4t/(πD))·√y)        L = −log10 pr

    A binary zeotrope, with the mole fractions yv and yl of its lighter component, multiplies it by

        2.525·(yv − yl)^(−0.58 + 5.67x − 2.825x²)·Θ^(−2.793x)·pr^(1.204 − 3.335x + 1.946x²)
        ·Bo^(0.338 + 0.353x)·Mg^0.839        Θ = glide over the gap between the boiling points
    """
    pr, bo = p_reduced(s), Bo(s, G, q)
    Nu = (
        1.356
        * power(Sw(s, D, G, twist_ratio, thickness), 0.993 - 1.181 * x + 0.899 * x**2)
        * power(Pr_l(s), 1.108 - 2.366 * x + 1.451 * x**2)
        * power(pr, -2.383 + 5.255 * x - 1.791 * x**2)
        * power(-log10(pr), -3.195 + 6.668 * x)
        * power(bo, 1.073 - 2.679 * x + 1.443 * x**2)
    )
    if y_gap is not None and Theta is not None:
        # A Theta of 0 marks a state whose glide is too small for the factor.
        Nu *= 1.0 if Theta == 0 else zeotrope_factor(s, x, bo, y_gap, Theta)
    return plain(Nu * s.k_l / D)
