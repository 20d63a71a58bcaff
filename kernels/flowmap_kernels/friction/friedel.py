"""Friedel (1979)."""

from flowmap_kernels.answer import Answer, plain
from flowmap_kernels.engine.jit import kernel
from flowmap_kernels.friction.single_phase import alone
from flowmap_kernels.maths import power
from flowmap_kernels.state import State, g, rho_h


@kernel
def friedel(s: State, D: float, G: float, x: float, roughness: float | None) -> Answer:
    """A multiplier on all the flow as liquid.

    dpdz = Plo·[ (1−x)² + x²·Pvo/Plo + 3.24·x^0.78·(1−x)^0.224·H/(Fr^0.045·We^0.035) ]
    H  = (ρl/ρv)^0.91·(μv/μl)^0.19·(1 − μv/μl)^0.7
    Fr = G²/(g·D·ρh²)        We = G²·D/(σ·ρh)
    """
    A, B = alone(s.rho_l, s.mu_l, D, G, roughness), alone(s.rho_v, s.mu_v, D, G, roughness)
    viscosities, rho = s.mu_v / s.mu_l, rho_h(s, x)
    E = (1 - x) ** 2 + x**2 * B / A
    F = power(x, 0.78) * power(1 - x, 0.224)
    H = power(s.rho_l / s.rho_v, 0.91) * power(viscosities, 0.19) * power(1 - viscosities, 0.7)
    Fr, We = G**2 / (g * D * rho**2), G**2 * D / (s.sigma * rho)
    return plain(A * (E + 3.24 * F * H / (power(Fr, 0.045) * power(We, 0.035))))
