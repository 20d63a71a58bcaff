"""Shah (1979). With a tape, the Reynolds number is raised by Royal and Bergles' method."""

from flowmap_kernels.condensation.law import Law, law
from flowmap_kernels.engine.jit import kernel
from flowmap_kernels.inserts import tape_gain
from flowmap_kernels.maths import power
from flowmap_kernels.state import State, h_liquid, p_reduced


@kernel
def Z(s: State, x: float) -> float:
    return power(1 / x - 1, 0.8) * power(p_reduced(s), 0.4)


@kernel
def shah_1979(
    s: State, D: float, G: float, x: float, twist_ratio: float | None, thickness: float | None
) -> Law:
    """A multiplier on the liquid alone.

    h = hl·(1 + 3.8/Z^0.95)        Z = (1/x − 1)^0.8·pr^0.4
    """
    hl = h_liquid(s, D, tape_gain(D, twist_ratio, thickness) * G * (1 - x))
    return law(hl * (1 + 3.8 / power(Z(s, x), 0.95)), 0.0)
