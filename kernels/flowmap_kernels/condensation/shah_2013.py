"""Shah (2013), for horizontal tubes."""

from flowmap_kernels.condensation.law import Law, law
from flowmap_kernels.condensation.shah_1979 import Z, shah_1979
from flowmap_kernels.engine.jit import kernel
from flowmap_kernels.maths import cbrt, power
from flowmap_kernels.state import J_v, Re_l, State, delta_rho, g, p_reduced


@kernel
def h_shear(s: State, D: float, G: float, x: float) -> float:
    """hI."""
    viscosity = power(s.mu_l / (14 * s.mu_v), 0.0058 + 0.557 * p_reduced(s))
    return shah_1979(s, D, G, x, None, None).forced * viscosity


@kernel
def h_nusselt(s: State, D: float, G: float, x: float) -> float:
    """hN."""
    return 1.32 * cbrt(s.rho_l * delta_rho(s) * g * s.k_l**3 / s.mu_l**2 / Re_l(s, D, G, x))


@kernel
def horizontal_regimes(J: float, z: float) -> tuple[bool, bool]:
    """Whether shear alone acts, and whether gravity alone does."""
    return J >= 0.98 * power(z + 0.263, -0.62), J <= 0.95 / (1.254 + 2.27 * power(z, 1.249))


@kernel
def either_or_both(shear: bool, gravity: bool, hS: float, hN: float) -> float:
    return hS if shear else hN if gravity else hS + hN


@kernel
def shah_2013(s: State, D: float, G: float, x: float) -> Law:
    """Shear, Nusselt's falling film, or their sum. Z is that of `shah_1979`.

    hI = hl·(1 + 3.8/Z^0.95)·(μl/(14μv))^(0.0058 + 0.557·pr)
    hN = 1.32·Rel^(−1/3)·(ρl·Δρ·g·kl³/μl²)^(1/3)
    h  = hI          if J ≥ 0.98·(Z + 0.263)^−0.62
         hN          else if J ≤ 0.95/(1.254 + 2.27·Z^1.249)
         hI + hN     otherwise
    """
    shear, gravity = horizontal_regimes(J_v(s, D, G, x), Z(s, x))
    return law(either_or_both(shear, gravity, h_shear(s, D, G, x), h_nusselt(s, D, G, x)), 0.0)
