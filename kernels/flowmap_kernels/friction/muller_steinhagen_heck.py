"""Müller-Steinhagen and Heck (1986)."""

from flowmap_kernels.answer import Answer, plain
from flowmap_kernels.engine.jit import kernel
from flowmap_kernels.friction.single_phase import alone
from flowmap_kernels.maths import cbrt
from flowmap_kernels.state import State


@kernel
def muller_steinhagen_heck(s: State, D: float, G: float, x: float) -> Answer:
    A, B = alone(s.rho_l, s.mu_l, D, G), alone(s.rho_v, s.mu_v, D, G)
    return plain((A + 2 * (B - A) * x) * cbrt(1 - x) + B * x**3)
