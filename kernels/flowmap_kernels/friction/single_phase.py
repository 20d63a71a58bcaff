"""The gradient of one phase that fills the tube. Friction factors are Fanning's."""

from flowmap_kernels.engine.jit import kernel
from flowmap_kernels.maths import fourth_root, power


@kernel
def blasius(Re: float) -> float:
    return 0.079 / fourth_root(Re)


@kernel
def alone(rho: float, mu: float, D: float, G: float) -> float:
    """With the laminar and Blasius' factors, which meet at Re = 1187."""
    Re = G * D / mu
    return 2 * (16 / Re if Re <= 1187 else blasius(Re)) * G**2 / (rho * D)


@kernel
def phase_alone(
    rho: float, mu: float, D: float, G: float, laminar_below: float
) -> tuple[float, bool]:
    """With Lockhart and Martinelli's factors, and whether the phase is laminar. G may be 0."""
    Re = G * D / mu
    laminar = Re < laminar_below
    f_Re = 16.0 if laminar else 0.046 * power(Re, 0.8)
    return 2 * f_Re * mu * G / (rho * D**2), laminar
