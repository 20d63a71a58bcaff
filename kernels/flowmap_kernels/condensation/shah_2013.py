"""Shah (2013), for horizontal tubes."""

from flowmap_kernels.condensation.job import Law, law
from flowmap_kernels.condensation.shah_1979 import Z, shah_1979
from flowmap_kernels.engine.jit import kernel
from flowmap_kernels.maths import cbrt, power
from flowmap_kernels.state import J_v, Re_l, State, delta_rho, g, p_reduced


@kernel
def shah_2013(s: State, D: float, G: float, x: float) -> Law:
    viscosity = power(s.mu_l / (14 * s.mu_v), 0.0058 + 0.557 * p_reduced(s))
    hI = shah_1979(s, D, G, x, None, None).forced * viscosity
    hN = 1.32 * cbrt(s.rho_l * delta_rho(s) * g * s.k_l**3 / s.mu_l**2 / Re_l(s, D, G, x))
    J, z = J_v(s, D, G, x), Z(s, x)
    if J >= 0.98 * power(z + 0.263, -0.62):
        return law(hI, 0.0)
    if J <= 0.95 / (1.254 + 2.27 * power(z, 1.249)):
        return law(hN, 0.0)
    return law(hI + hN, 0.0)
