"""The momentum flux, with Rouhani and Axelsson's void fraction, and the weight."""

from flowmap_kernels.engine.jit import kernel
from flowmap_kernels.inserts import DEGREE
from flowmap_kernels.maths import sin
from flowmap_kernels.state import State, g
from flowmap_kernels.void_fraction import rouhani_axelsson


@kernel
def momentum_flux(s: State, G: float, x: float) -> float:
    void = rouhani_axelsson(s, G, x)
    liquid = (1 - x) ** 2 / (s.rho_l * (1 - void)) if void < 1 else 0.0
    vapour = x**2 / (s.rho_v * void) if void > 0 else 0.0
    return G**2 * (liquid + vapour)


@kernel
def acceleration_drop(s: State, G: float, x_in: float, x_out: float) -> float:
    return momentum_flux(s, G, x_out) - momentum_flux(s, G, x_in)


@kernel
def weight(s: State, void: float, inclination_deg: float) -> float:
    return g * sin(inclination_deg * DEGREE) * (void * s.rho_v + (1 - void) * s.rho_l)
