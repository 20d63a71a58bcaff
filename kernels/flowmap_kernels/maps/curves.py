"""The transition curves that the condensation and the boiling maps share, as mass fluxes."""

from math import pi

from flowmap_kernels.engine.jit import kernel
from flowmap_kernels.maths import cbrt, fourth_root, log10, power, sqrt
from flowmap_kernels.state import State, We_over_Fr, delta_rho, g
from flowmap_kernels.stratified import Pool


@kernel
def wavy(s: State, D: float, x: float, p: Pool, n: float) -> float:
    fluid = 16 * g * D * s.rho_l * s.rho_v / pi**2
    ripples = pi**2 / 25 * power(We_over_Fr(s, D), -n)
    return sqrt(fluid * p.AV**3 * (ripples + p.hL**2) / ((x * p.hL) ** 2 * p.Pi)) + 50


@kernel
def stratified(s: State, x: float, p: Pool) -> float:
    fluid = 226.3**2 * s.rho_v * delta_rho(s) * s.mu_l * g / pi**3
    return cbrt(fluid * p.AL * p.AV**2 / (x**2 * (1 - x)))


@kernel
def mist(s: State, D: float, x: float, p: Pool) -> float:
    friction = 1.138 - 2 * log10(1.5 / pi * p.AL)  # ξ^(−1/2)
    fluid = 7680 * g * D * s.rho_l * s.rho_v / (pi**2 * We_over_Fr(s, D))
    return sqrt(fluid) * p.AV / x * friction


@kernel
def _bubbly_group(s: State, D: float, p: Pool) -> float:
    """[G·(1 − x)]^1.75 on the transition to bubbly flow."""
    fluid = 256 * D * fourth_root(D / s.mu_l) * s.rho_l * delta_rho(s) * g / (0.3164 * pi**2)
    return fluid * p.AV * p.AL**2 / p.Pi


@kernel
def bubbly(s: State, D: float, x: float, p: Pool) -> float:
    return power(_bubbly_group(s, D, p), 1 / 1.75) / (1 - x)


@kernel
def is_bubbly(s: State, D: float, G: float, x: float, p: Pool) -> bool:
    """Whether G ≥ `bubbly`, in whole powers, which cost far less."""
    return (G * (1 - x)) ** 7 >= _bubbly_group(s, D, p) ** 4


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
