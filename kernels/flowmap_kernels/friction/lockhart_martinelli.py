"""Lockhart and Martinelli (1949), in Chisholm's form."""

from flowmap_kernels.answer import Answer, plain
from flowmap_kernels.engine.jit import kernel
from flowmap_kernels.friction.single_phase import phase_alone
from flowmap_kernels.maths import sqrt
from flowmap_kernels.state import State


@kernel
def lockhart_martinelli(s: State, D: float, G: float, x: float) -> Answer:
    """Each phase flows alone at Gk = G(1−x) or G·x, and is laminar below Re = 2000.

    dpdz = Pl + C·√(Pl·Pv) + Pv        Pk = 2·(16/Re or 0.046·Re^−0.2)·Gk²/(ρ·D)
    C = 20 if neither is laminar, 12 if the liquid is, 10 if the vapour is, 5 if both are
    """
    Pl, laminar_l = phase_alone(s.rho_l, s.mu_l, D, G * (1 - x), 2000.0)
    Pv, laminar_v = phase_alone(s.rho_v, s.mu_v, D, G * x, 2000.0)
    C = (5 if laminar_v else 12) if laminar_l else (10 if laminar_v else 20)
    return plain(Pl + C * sqrt(Pl * Pv) + Pv)
