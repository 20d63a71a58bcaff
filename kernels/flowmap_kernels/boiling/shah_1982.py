"""Shah (1982): the equations of his chart."""

from flowmap_kernels.answer import Answer, plain
from flowmap_kernels.channel import stratifying_Fr
from flowmap_kernels.engine.jit import kernel
from flowmap_kernels.maths import exp, power, sqrt
from flowmap_kernels.state import Bo, Co, State, h_liquid

BO_NUCLEATE = 3e-5


@kernel
def shah_1982(
    s: State, D: float, G: float, x: float, q: float, inclination_deg: float | None
) -> Answer:
    """The larger of a nucleate and a convective multiplier.

    h = hl·max(ψ, 1.8·N^−0.8)        N = Co·(0.38·Frl^−0.3 if Frl < 0.04, else 1)
    ψ = 230·√Bo if Bo > 3e-5, else 1 + 46·√Bo        N > 1
        F·√Bo·exp(2.74·N^−0.1)                       0.1 < N ≤ 1
        F·√Bo·exp(2.47·N^−0.15)                      N ≤ 0.1
    F = 14.7 if Bo ≥ 0.0011, else 15.43
    """
    bo, Fr = Bo(s, G, q), stratifying_Fr(s, D, G, inclination_deg)
    N = Co(s, x) * (0.38 * power(Fr, -0.3) if Fr < 0.04 else 1.0)
    F = 14.7 if bo >= 0.0011 else 15.43
    if N > 1:
        psi = 230 * sqrt(bo) if bo > BO_NUCLEATE else 1 + 46 * sqrt(bo)
    elif N > 0.1:
        psi = F * sqrt(bo) * exp(2.74 * power(N, -0.1))
    else:
        psi = F * sqrt(bo) * exp(2.47 * power(N, -0.15))
    return plain(h_liquid(s, D, G * (1 - x)) * max(psi, 1.8 * power(N, -0.8)))


@kernel
def shah_1982_first_branch(s: State, D: float, G: float, x: float) -> float:
    """h steps up, and so q/h down, where nucleate boiling sets in."""
    return BO_NUCLEATE * G * s.h_lv
