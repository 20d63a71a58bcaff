"""Lockhart and Martinelli (1949), in Chisholm's form."""

from flowmap_kernels.answer import Answer, plain
from flowmap_kernels.engine.jit import kernel
from flowmap_kernels.friction.single_phase import phase_alone
from flowmap_kernels.maths import sqrt
from flowmap_kernels.state import State


@kernel
def lockhart_martinelli(s: State, D: float, G: float, x: float) -> Answer:
    Pl, laminar_l = phase_alone(s.rho_l, s.mu_l, D, G * (1 - x), 2000.0)
    Pv, laminar_v = phase_alone(s.rho_v, s.mu_v, D, G * x, 2000.0)
    C = (5 if laminar_v else 12) if laminar_l else (10 if laminar_v else 20)
    return plain(Pl + C * sqrt(Pl * Pv) + Pv)
