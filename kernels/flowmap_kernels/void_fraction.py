"""Void fractions. Each is 0 at x = 0 and 1 at x = 1."""

from flowmap_kernels.engine.jit import kernel
from flowmap_kernels.maths import cbrt, fourth_root, log, sqrt
from flowmap_kernels.state import State, delta_rho, g


@kernel
def homogeneous(s: State, x: float) -> float:
    return x / (x + (1 - x) * (s.rho_v / s.rho_l))


@kernel
def rouhani_axelsson(s: State, G: float, x: float) -> float:
    """The drift-flux form, multiplied through by G·ρv to save divisions."""
    drift = 1.18 * fourth_root(g * s.sigma * delta_rho(s)) / sqrt(s.rho_l)
    mixture = G * (x + (1 - x) * (s.rho_v / s.rho_l))
    return G * x / ((1 + 0.12 * (1 - x)) * mixture + (1 - x) * (drift * s.rho_v))


@kernel
def log_mean(s: State, G: float, x: float) -> float:
    high, low = homogeneous(s, x), rouhani_axelsson(s, G, x)
    ratio = high / low
    # With the same rounded ratio above and below, the quotient stays exact as it nears 0/0.
    mean = low * (ratio - 1) / log(ratio)
    return mean if mean < high else high


@kernel
def zivi(s: State, x: float) -> float:
    return x / (x + (1 - x) * cbrt(s.rho_v / s.rho_l) ** 2)
