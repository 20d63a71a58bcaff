"""Jung, McLinden, Radermacher and Didion (1989). With a tape, Royal and Bergles' method."""

from flowmap_kernels.answer import Answer, plain
from flowmap_kernels.engine.jit import kernel
from flowmap_kernels.inserts import tape_gain
from flowmap_kernels.maths import power, sqrt
from flowmap_kernels.state import Pr_l, State, Xtt, clipped, delta_rho, g, h_liquid

ON_Q = 1.13 + 0.745


@kernel
def _parts(s: State, D: float, G: float, x: float, gain: float) -> tuple[float, float]:
    """The nucleate term over q^ON_Q, and the convective term."""
    X, bd = Xtt(s, x), 0.0146 * 35 * sqrt(2 * s.sigma / (g * delta_rho(s)))
    pool = 207 * s.k_l / bd * power(bd / (s.k_l * s.T), 0.745)
    pool *= power(s.rho_v / s.rho_l, 0.581) * power(Pr_l(s), 0.533)
    nucleate = 4048 * power(min(X, 1.0), 1.22) * power(G * s.h_lv, -1.13) * pool
    return nucleate, 2.37 * power(0.29 + 1 / X, 0.85) * h_liquid(s, D, gain * G * (1 - x))


@kernel
def jung(
    s: State,
    D: float,
    G: float,
    x: float,
    q: float,
    twist_ratio: float | None,
    thickness: float | None,
) -> Answer:
    """Its branch for Xtt > 1 could not be sourced, so the nucleate term holds Xtt at 1 there.

    h = 4048·min(Xtt, 1)^1.22·Bo^1.13·hpool + 2.37·(0.29 + 1/Xtt)^0.85·hl
    hpool = 207·(kl/bd)·(q·bd/(kl·T))^0.745·(ρv/ρl)^0.581·Prl^0.533
    bd = 0.0146·35·√(2σ/(g·Δρ))
    """
    nucleate, convective = _parts(s, D, G, x, tape_gain(D, twist_ratio, thickness))
    return plain(nucleate * power(q, ON_Q) + convective)


@kernel
def jung_peak(s: State, D: float, G: float, x: float) -> float:
    """The heat flux at which q/h peaks in a plain tube. With a tape it peaks later."""
    nucleate, convective = _parts(s, D, G, x, 1.0)
    return power(convective / ((ON_Q - 1) * nucleate), 1 / ON_Q)


@kernel
def clipped_Xtt(s: State, x: float) -> float:
    return Xtt(s, clipped(x))
