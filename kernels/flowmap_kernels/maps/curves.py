"""The transition curves that the condensation and the boiling maps share, as mass fluxes."""

from math import pi

from flowmap_kernels.engine.jit import kernel
from flowmap_kernels.maths import cbrt, fourth_root, log10, power, sqrt
from flowmap_kernels.state import State, We_over_Fr, delta_rho, g
from flowmap_kernels.stratified import Pool


@kernel
def wavy(s: State, D: float, x: float, p: Pool, n: float) -> float:
    waves = pi**2 / 25 * power(We_over_Fr(s, D), -n) / p.hL**2 + 1
    return sqrt(16 * g * D * s.rho_l * s.rho_v * p.AV**3 / (x**2 * pi**2 * p.Pi) * waves) + 50


@kernel
def stratified(s: State, x: float, p: Pool) -> float:
    fluid = 226.3**2 * s.rho_v * delta_rho(s) * s.mu_l * g
    return cbrt(fluid * p.AL * p.AV**2 / (x**2 * (1 - x) * pi**3))


@kernel
def mist(s: State, D: float, x: float, p: Pool) -> float:
    friction = 1.138 - 2 * log10(1.5 / pi * p.AL)  # ξ^(−1/2)
    fluid = 7680 * g * D * s.rho_l * s.rho_v / (pi**2 * We_over_Fr(s, D))
    return sqrt(fluid) * p.AV / x * friction


@kernel
def bubbly(s: State, D: float, x: float, p: Pool) -> float:
    fluid = 256 * D * fourth_root(D / s.mu_l) * s.rho_l * delta_rho(s) * g / (0.3164 * pi**2)
    return power(fluid * p.AV * p.AL**2 / p.Pi, 1 / 1.75) / (1 - x)


@kernel
def intermittent_annular(s: State, c: float) -> float:
    """The quality x_IA. `c` is the Martinelli parameter of the transition, to the 1/0.875."""
    return 1 / (c * power(s.rho_v / s.rho_l, -1 / 1.75) * power(s.mu_l / s.mu_v, -1 / 7) + 1)


@kernel
def void_flux(G: float, fixed_G: float | None) -> float:
    """The mass flux at which a map takes its void fraction."""
    if fixed_G is None:
        return G
    return fixed_G
