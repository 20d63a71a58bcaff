"""The cross-section of a stratified flow."""

from math import pi
from typing import NamedTuple

from flowmap_kernels.engine.jit import kernel
from flowmap_kernels.maths import cbrt, cos, sin, sqrt
from flowmap_kernels.state import State

BIBERG = (3 * pi / 2) ** (1 / 3)


class Pool(NamedTuple):
    """Areas are over D², and lengths over D."""

    void: float
    theta: float  # the angle of the wall above the pool
    AL: float
    AV: float
    hL: float  # the pool's height
    Pi: float  # the interface's width


@kernel
def theta_strat(void: float) -> float:
    """Biberg's (1999) direct form, within 1.1e-4 rad of the root of ε = (θ − sin θ)/2π.

    θstrat = 2π − 2·[ π·a + (3π/2)^(1/3)·(1 − 2a + a^(1/3) − ε^(1/3))
                      − a·ε·(1 − 2a)·(1 + 4(a² + ε²))/200 ]        a = 1 − ε
    """
    a = 1 - void
    half_wetted = (
        pi * a
        + BIBERG * (1 - 2 * a + cbrt(a) - cbrt(void))
        - a * void * (1 - 2 * a) * (1 + 4 * (a**2 + void**2)) * (1 / 200)
    )
    return 2 * pi - 2 * half_wetted


@kernel
def pool(void: float) -> Pool:
    """The liquid under a void fraction ε, with areas over D² and lengths over D.

    AL = π(1−ε)/4        AV = π·ε/4
    hL = (1 − cos(π − θstrat/2))/2        Pi = sin(π − θstrat/2)
    """
    theta = theta_strat(void)
    half = pi - theta / 2
    return Pool(void, theta, pi / 4 * (1 - void), pi / 4 * void, (1 - cos(half)) / 2, sin(half))


@kernel
def layer_thickness(D: float, void: float, theta: float) -> float:
    """Of the liquid that covers the wall outside the angle θ, in m.

    δ(θ) = (D/2)·(1 − √max(0, 1 − 2π(1−ε)/(2π − θ)))
    """
    share = 2 * pi * (1 - void) / (2 * pi - theta)
    # Past a share of 1 the ring is a full sector, and can grow no thicker.
    return D / 2 * (1 - sqrt(max(0.0, 1 - share)))


@kernel
def Re_layer(s: State, G: float, x: float, void: float, delta: float) -> float:
    return 4 * G * (1 - x) * delta / ((1 - void) * s.mu_l)
