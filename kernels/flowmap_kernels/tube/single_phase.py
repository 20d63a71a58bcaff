"""Heat transfer and friction of one phase that fills the tube."""

from math import nan, pi

from flowmap_kernels.boiling.thome_microfin import rib
from flowmap_kernels.engine.jit import kernel, routine
from flowmap_kernels.friction.kanizawa import kanizawa
from flowmap_kernels.friction.single_phase import churchill
from flowmap_kernels.maths import clamp, log10, power, sqrt
from flowmap_kernels.state import State
from flowmap_kernels.tube.setup import Bore


@kernel
def gnielinski(Re: float, Pr: float) -> float:
    """Gnielinski's (2013) Nusselt number of fully developed turbulent flow."""
    f = 1 / (8 * (1.8 * log10(Re) - 1.5) ** 2)
    return f * (Re - 1000) * Pr / (1 + 12.7 * sqrt(f) * (power(Pr, 2 / 3) - 1))


@kernel
def manglik_bergles(Re: float, Pr: float, twist_ratio: float, blocked: float) -> float:
    """Theirs of 1993, with a twisted tape. `blocked` is its thickness over the diameter."""
    free = pi - 4 * blocked
    shape = power(pi / free, 0.8) * power((pi + 2 - 2 * blocked) / free, 0.2)
    return 0.023 * power(Re, 0.8) * power(Pr, 0.4) * shape * (1 + 0.769 / twist_ratio)


@routine
def nusselt(bore: Bore, Re: float, Pr: float) -> float:
    """Laminar up to Re = 2300, turbulent from 4000, and on a straight line between."""
    fast = max(Re, 4000.0)
    if bore.twist_ratio > 0:
        turbulent = manglik_bergles(fast, Pr, bore.twist_ratio, bore.thickness / bore.D)
    else:
        turbulent = gnielinski(fast, Pr) * (rib(fast, Pr, bore.fins) if bore.fins > 0 else 1.0)
    return bore.laminar_Nu + clamp((Re - 2300) / 1700, 0.0, 1.0) * (turbulent - bore.laminar_Nu)


@routine
def friction(bore: Bore, G: float, rho: float, mu: float) -> float:
    """The loss of pressure in Pa/m."""
    if bore.twist_ratio > 0:
        s = State(nan, nan, nan, nan, rho, rho, mu, mu, nan, nan, nan, nan, nan, nan, nan)
        if bore.roughness >= 0:
            return kanizawa(s, bore.D, G, 0.0, bore.twist_ratio, bore.roughness).value
        return kanizawa(s, bore.D, G, 0.0, bore.twist_ratio, None).value
    relative = bore.roughness / bore.D if bore.roughness > 0 else 0.0
    f = churchill(G * bore.D / mu, relative, bore.laminar_f_Re)
    return 2 * f * G**2 / (rho * bore.D) * bore.pressure_penalty
