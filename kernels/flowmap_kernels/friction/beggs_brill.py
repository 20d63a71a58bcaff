"""Beggs and Brill (1973)."""

from flowmap_kernels.answer import Answer, plain
from flowmap_kernels.engine.jit import kernel
from flowmap_kernels.friction.single_phase import churchill
from flowmap_kernels.holdup import groups_of, holdup
from flowmap_kernels.maths import exp, log
from flowmap_kernels.state import State, rho_h

LEAST_Y = 1e-3  # below it, the exponent S has a pole


@kernel
def holdup_ratio(s: State, D: float, G: float, x: float, inclination_deg: float | None) -> float:
    """Their y. With one phase alone it is 1, which makes S zero."""
    at = groups_of(s, D, G, x)
    y = at.liquid_share / holdup(at, inclination_deg) ** 2
    return y if (x > 0) & (x < 1) else 1.0


@kernel
def beggs_brill(
    s: State, D: float, G: float, x: float, inclination_deg: float | None, roughness: float | None
) -> Answer:
    """Homogeneous friction, with a factor for the holdup H. We keep H between λ/10 and 1, and y at
    0.001 or more. The model does not tend to that of the vapour alone as x nears 1.

    dpdz = 2·f·exp(S)·G²/(ρh·D)        f is Churchill's at Re = G·D/(λ·μl + (1−λ)·μv)
    S = ln(2.2·y − 1.2) if 1 < y < 1.2, else t/(−0.0523 + 3.182·t − 0.8725·t² + 0.01853·t⁴)
    y = λ/H²        t = ln y
    """
    y = max(holdup_ratio(s, D, G, x, inclination_deg), LEAST_Y)
    t = log(y)
    S = t / (-0.0523 + 3.182 * t - 0.8725 * t**2 + 0.01853 * t**4)
    factor = 2.2 * y - 1.2 if (y > 1) & (y < 1.2) else exp(S)
    share = groups_of(s, D, G, x).liquid_share
    Re = G * D / (share * s.mu_l + (1 - share) * s.mu_v)
    f = churchill(Re, _or_smooth(roughness) / D, 16.0)
    return plain(2 * f * factor * G**2 / (rho_h(s, x) * D))


@kernel
def _or_smooth(roughness: float | None) -> float:
    if roughness is None:
        return 0.0
    return roughness
