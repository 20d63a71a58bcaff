"""Moreno Quibén and Thome (2007): friction by flow pattern, on the `wojtan` map."""

from math import pi

from flowmap_kernels.answer import OK, Answer
from flowmap_kernels.engine.jit import kernel
from flowmap_kernels.friction.single_phase import alone, blasius
from flowmap_kernels.maps.wojtan import WOJTAN, Wet, locate, through_dryout
from flowmap_kernels.maths import fourth_root, power
from flowmap_kernels.state import State, clipped, delta_rho, g, rho_h
from flowmap_kernels.void_fraction import rouhani_axelsson


@kernel
def _wet(s: State, D: float, G: float, wet: Wet, x_IA: float, roughness: float | None) -> float:
    x, void = wet.x, wet.void
    delta = pi * D * (1 - void) / (2 * (2 * pi - wet.theta_dry))
    uv, ul = G * x / (s.rho_v * void), G * (1 - x) / (s.rho_l * (1 - void))
    f_annular = (
        0.67
        * power(delta / D, 1.2)
        * power(delta_rho(s) * g * delta**2 / s.sigma, -0.4)
        * power(s.mu_v / s.mu_l, 0.08)
        * power(s.rho_l * ul**2 * D / s.sigma, -0.034)
    )
    dry = wet.theta_dry / (2 * pi)
    f = dry * blasius(G * x * D / (void * s.mu_v)) + (1 - dry) * f_annular
    P = 2 * f * s.rho_v * uv**2 / D
    if x >= x_IA:
        return P
    k = min(1.0, void / rouhani_axelsson(s, G, x_IA))
    return alone(s.rho_l, s.mu_l, D, G, roughness) * fourth_root(1 - k) + P * fourth_root(k)


@kernel
def _mist(s: State, D: float, G: float, x: float, roughness: float | None) -> float:
    return alone(rho_h(s, x), x * s.mu_v + (1 - x) * s.mu_l, D, G, roughness)


@kernel
def moreno_quiben(
    s: State, D: float, G: float, x: float, q: float, roughness: float | None
) -> Answer:
    """The regime, ε, θdry, x_di and x_de are those of the `wojtan` map.

    P  = 2·(t·0.079·(G·x·D/(ε·μv))^−0.25 + (1−t)·fa)·ρv·uv²/D        t = θdry/2π
    fa = 0.67·(δ/D)^1.2·(Δρ·g·δ²/σ)^−0.4·(μv/μl)^0.08·(ρl·ul²·D/σ)^−0.034
    δ  = π·D·(1−ε)/(2(2π − θdry))        uv = G·x/(ρv·ε)        ul = G(1−x)/(ρl·(1−ε))
    wet(x)  = P from x_IA on,  else Plo·(1−k)^0.25 + P·k^0.25        k = ε(x)/ε(x_IA)
    mist(x) = 2·f·G²/(ρh·D),  at the viscosity x·μv + (1−x)·μl
    dryout:   a straight line from wet(x_di) to mist(x_de)
    """
    x = clipped(x)
    at = locate(s, D, G, x, q, WOJTAN, G)
    wet, mist = (
        _wet(s, D, G, at.wet, at.x_IA, roughness),
        _mist(s, D, G, max(x, at.x_de), roughness),
    )
    return Answer(through_dryout(at, x, wet, mist), at.regime, OK)
