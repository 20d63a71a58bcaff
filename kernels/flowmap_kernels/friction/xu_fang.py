"""Xu and Fang (2013), for condensation."""

from flowmap_kernels.answer import Answer, plain
from flowmap_kernels.engine.jit import kernel
from flowmap_kernels.friction.single_phase import alone
from flowmap_kernels.maths import power
from flowmap_kernels.state import State, clipped, g, rho_h


@kernel
def xu_fang(s: State, D: float, G: float, x: float, roughness: float | None) -> Answer:
    """It diverges as x → 0, so x is clipped.

    dpdz = Plo·[ Y2·x³ + (1 − x^2.59)^0.632·(1 + 2·x^1.17·(Y2 − 1)
                                             + 0.00775·x^−0.475·Fr^0.535·We^0.188) ]
    Y2 = Pvo/Plo        Fr = G²/(g·D·ρh²)        We = G²·D/(σ·ρh)
    """
    x = clipped(x)
    liquid, rho = alone(s.rho_l, s.mu_l, D, G, roughness), rho_h(s, x)
    Y2 = alone(s.rho_v, s.mu_v, D, G, roughness) / liquid
    Fr, We = G**2 / (g * D * rho**2), G**2 * D / (s.sigma * rho)
    waves = 0.00775 * power(x, -0.475) * power(Fr, 0.535) * power(We, 0.188)
    mixed = power(1 - power(x, 2.59), 0.632) * (1 + 2 * power(x, 1.17) * (Y2 - 1) + waves)
    return plain(liquid * (Y2 * x**3 + mixed))
