"""Void fractions. Each is 0 at x = 0 and 1 at x = 1."""

from flowmap_kernels.engine.jit import kernel
from flowmap_kernels.maths import cbrt, fourth_root, log, sqrt
from flowmap_kernels.state import State, delta_rho, g


@kernel
def homogeneous(s: State, x: float) -> float:
    """Both phases at one velocity.

    ε = x·ρh/ρv        1/ρh = x/ρv + (1−x)/ρl
    """
    return x / (x + (1 - x) * (s.rho_v / s.rho_l))


@kernel
def rouhani_axelsson(s: State, G: float, x: float) -> float:
    """The drift-flux form, here multiplied through by G·ρv to save divisions.

    ε = (x/ρv) / [ (1 + 0.12(1−x))/ρh + 1.18(1−x)·(g·σ·Δρ)^0.25/(G·√ρl) ]
    """
    drift = 1.18 * fourth_root(g * s.sigma * delta_rho(s)) / sqrt(s.rho_l)
    mixture = G * (x + (1 - x) * (s.rho_v / s.rho_l))
    return G * x / ((1 + 0.12 * (1 - x)) * mixture + (1 - x) * (drift * s.rho_v))


@kernel
def log_mean(s: State, G: float, x: float) -> float:
    """Between the homogeneous value εh and Rouhani and Axelsson's εra.

    ε = (εh − εra)/ln(εh/εra)
    """
    high, low = homogeneous(s, x), rouhani_axelsson(s, G, x)
    ratio = high / low
    # With the same rounded ratio above and below, the quotient stays exact as it nears 0/0.
    mean = low * (ratio - 1) / log(ratio)
    return mean if mean < high else high


@kernel
def zivi(s: State, x: float) -> float:
    """The slip ratio is (ρl/ρv)^(1/3).

    ε = 1/(1 + ((1−x)/x)·(ρv/ρl)^(2/3))
    """
    return x / (x + (1 - x) * cbrt(s.rho_v / s.rho_l) ** 2)
