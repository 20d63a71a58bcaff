"""Müller-Steinhagen and Heck (1986)."""

from flowmap_kernels.answer import Answer, plain
from flowmap_kernels.engine.jit import kernel
from flowmap_kernels.friction.single_phase import alone
from flowmap_kernels.maths import cbrt
from flowmap_kernels.state import State


@kernel
def muller_steinhagen_heck(
    s: State, D: float, G: float, x: float, roughness: float | None
) -> Answer:
    """From all liquid to all vapour.

    dpdz = (Plo + 2(Pvo − Plo)·x)·(1−x)^(1/3) + Pvo·x³
    """
    A, B = alone(s.rho_l, s.mu_l, D, G, roughness), alone(s.rho_v, s.mu_v, D, G, roughness)
    return plain((A + 2 * (B - A) * x) * cbrt(1 - x) + B * x**3)
