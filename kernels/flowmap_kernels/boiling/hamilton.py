"""Hamilton, Kedzierski and Kaul (2008), for micro-fin tubes."""

from flowmap_kernels.answer import Answer, plain
from flowmap_kernels.engine.jit import kernel
from flowmap_kernels.inserts import fin_area, fin_free
from flowmap_kernels.maths import log10, power
from flowmap_kernels.state import Bo, Pr_l, State, p_reduced


@kernel
def hamilton(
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
    """`area` and `free` are the wetted and the flow area over the plain tube's.

    Dh = D·free/area        Gc = G/free        h = Nu·area·kl/Dh
    Nu = 482.18·(Gc·Dh/μl)^0.3·Prl^(0.51x)·pr^(5.57x − 5.21x²)
         ·(q/(area·Gc·h_lv))^(0.54 − 1.56x + 1.42x²)
         ·(−log10 pr)^(−0.81 + 12.56x − 11x²)·Mg^(0.25 − 0.035x²)
    """
    area = fin_area(D, height, count, helix_deg, apex_deg)
    free = fin_free(D, height, count, helix_deg, apex_deg)
    Dh, Gc, pr = D * free / area, G / free, p_reduced(s)
    Nu = (
        482.18
        * power(Gc * Dh / s.mu_l, 0.3)
        * power(Pr_l(s), 0.51 * x)
        * power(pr, 5.57 * x - 5.21 * x**2)
        * power(Bo(s, Gc, q / area), 0.54 - 1.56 * x + 1.42 * x**2)
        * power(-log10(pr), -0.81 + 12.56 * x - 11 * x**2)
        * power(1000 * s.M, 0.25 - 0.035 * x**2)
    )
    return plain(Nu * s.k_l / Dh * area)
