"""Thome, Kattan and Favrat (1997), for micro-fin tubes."""

from math import pi

from flowmap_kernels.answer import Answer, plain
from flowmap_kernels.boiling.cooper import cooper
from flowmap_kernels.boiling.wojtan import h_film
from flowmap_kernels.engine.jit import kernel
from flowmap_kernels.inserts import fin_area, tan_deg
from flowmap_kernels.maths import cbrt, power
from flowmap_kernels.state import Pr_l, Pr_v, Re_l, State, h_vapour
from flowmap_kernels.void_fraction import rouhani_axelsson


@kernel
def _rib(Re: float, Pr: float, fins: float) -> float:
    return power(1 + (2.64 * power(Re, 0.036) * power(Pr, -0.024) * fins) ** 7, 1 / 7)


@kernel
def thome_microfin(
    s: State,
    D: float,
    G: float,
    x: float,
    q: float,
    height: float,
    count: float,
    helix_deg: float,
    apex_deg: float,
    glide: float | None,
) -> Answer:
    pitch = pi * D / (count * tan_deg(helix_deg))
    fins = power(height / D, 0.212) * power(pitch / D, -0.21) * power(helix_deg / 90, 0.29)
    x_wet, u = min(x, 0.85), min(G, 500.0) / 500
    Re = Re_l(s, D, G, x_wet)
    delta = (1 - rouhani_axelsson(s, G, x_wet)) * D / 4
    convective = _rib(Re, Pr_l(s), fins) * h_film(s, Re, delta)
    nucleate = cooper(s, q / fin_area(D, height, count, helix_deg, apex_deg), glide)
    wet = (1.89 * u**2 - 3.7 * u + 3.02) * cbrt(nucleate**3 + convective**3)
    vapour = h_vapour(s, D, G) * _rib(G * D / s.mu_v, Pr_v(s), fins)
    return plain(wet + (x - x_wet) / 0.15 * (vapour - wet))
