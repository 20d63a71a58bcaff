"""Wojtan, Ursenbacher and Thome (2005), Part II."""

from math import pi

from flowmap_kernels.answer import OK, Answer
from flowmap_kernels.boiling.cooper import cooper
from flowmap_kernels.engine.jit import kernel
from flowmap_kernels.maps.wojtan import WOJTAN, Wet, dryout_flux, locate, through_dryout
from flowmap_kernels.maths import cbrt, power
from flowmap_kernels.state import Pr_l, Pr_v, State, h_vapour
from flowmap_kernels.stratified import Re_film, film_thickness


@kernel
def h_film(s: State, Re: float, delta: float) -> float:
    """Convective boiling through a liquid film of thickness `delta`."""
    return 0.0133 * power(Pr_l(s), 0.4) * s.k_l * power(Re, 0.69) / delta


@kernel
def h_wet(s: State, D: float, G: float, wet: Wet, h_nucleate: float) -> float:
    delta = film_thickness(D, wet.void, wet.theta_dry)
    h_convective = h_film(s, Re_film(s, G, wet.x, wet.void, delta), delta)
    dry = wet.theta_dry / (2 * pi)
    h_dry = h_vapour(s, D, G * wet.x / wet.void)
    return dry * h_dry + (1 - dry) * cbrt(h_nucleate**3 + h_convective**3)


@kernel
def h_mist(s: State, D: float, G: float, x: float, c: float, on_Re: float) -> float:
    Re = G * D / s.mu_v * (x + s.rho_v / s.rho_l * (1 - x))
    # The floor is not the paper's: without it Y turns negative at low pressure.
    Y = max(0.1, 1 - 0.1 * power((s.rho_l / s.rho_v - 1) * (1 - x), 0.4))
    return c * power(Pr_v(s), 1.06) * s.k_v / D * power(Re, on_Re) * power(Y, -1.83)


@kernel
def wojtan(s: State, D: float, G: float, x: float, q: float, glide: float | None) -> Answer:
    at = locate(s, D, G, x, q, WOJTAN, G)
    wet = h_wet(s, D, G, at.wet, 0.8 * cooper(s, q, glide))
    mist = h_mist(s, D, G, max(x, at.x_de), 0.0117, 0.79)
    return Answer(through_dryout(at, x, wet, mist), at.regime, OK)


@kernel
def wojtan_wet_limit(s: State, D: float, G: float, x: float) -> float:
    return dryout_flux(s, D, G, x, WOJTAN)
