"""Choi, Kedzierski and Domanski (NISTIR 6333), for micro-fin tubes."""

from flowmap_kernels.answer import Answer, plain
from flowmap_kernels.engine.jit import kernel
from flowmap_kernels.inserts import fin_area, fin_free
from flowmap_kernels.maths import power
from flowmap_kernels.state import State, clipped, g, rho_h


@kernel
def choi(
    s: State,
    D: float,
    G: float,
    x: float,
    q: float,
    height: float,
    count: float,
    helix_deg: float,
    apex_deg: float,
) -> Answer:
    """The local form of an equation for a length. `area` and `free` are as in `hamilton`.

    dpdz = 2·0.00506·(Gc·Dh/μl)^−0.0951·(4q/(G·D·g))^0.1554·Gc²/(ρh·Dh)
    Dh = D·free/area        Gc = G/free
    """
    free = fin_free(D, height, count, helix_deg, apex_deg)
    Dh, Gc = D * free / fin_area(D, height, count, helix_deg, apex_deg), G / free
    f = 0.00506 * power(Gc * Dh / s.mu_l, -0.0951) * power(4 * q / (G * D * g), 0.1554)
    return plain(2 * f * Gc**2 / (rho_h(s, clipped(x)) * Dh))
