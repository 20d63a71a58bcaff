"""Grönnerud (1979), for evaporators."""

from flowmap_kernels.answer import Answer, plain
from flowmap_kernels.engine.jit import kernel
from flowmap_kernels.friction.single_phase import alone
from flowmap_kernels.maths import fourth_root, log, power, sqrt
from flowmap_kernels.state import Fr_l, State


@kernel
def gronnerud(s: State, D: float, G: float, x: float, roughness: float | None) -> Answer:
    """At x = 1 it misses the vapour's gradient by several percent.

    dpdz = Plo·[ 1 + fFr·(x + 4·(x^1.8 − x^10·√fFr))·((ρl/ρv)/(μl/μv)^0.25 − 1) ]
    fFr = 1 if Frl ≥ 1, else Frl^0.3 + 0.0055·(ln Frl)²
    """
    Fr = Fr_l(s, D, G)
    f = 1.0 if Fr >= 1 else power(Fr, 0.3) + 0.0055 * log(Fr) ** 2
    fluid = s.rho_l / s.rho_v / fourth_root(s.mu_l / s.mu_v) - 1
    multiplier = 1 + f * (x + 4 * (power(x, 1.8) - x**10 * sqrt(f))) * fluid
    return plain(alone(s.rho_l, s.mu_l, D, G, roughness) * multiplier)
