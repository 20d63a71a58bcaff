"""Thome, Kattan and Favrat (1997), for micro-fin tubes."""

from math import pi

from flowmap_kernels.answer import Answer, plain
from flowmap_kernels.boiling.cooper import cooper
from flowmap_kernels.boiling.wojtan import h_layer
from flowmap_kernels.engine.jit import kernel
from flowmap_kernels.inserts import fin_area, tan_deg
from flowmap_kernels.maths import cbrt, power
from flowmap_kernels.state import Pr_l, Pr_v, Re_l, State, h_vapour
from flowmap_kernels.void_fraction import rouhani_axelsson


@kernel
def rib_geometry(D: float, height: float, count: float, helix_deg: float) -> float:
    pitch = pi * D / (count * tan_deg(helix_deg))
    return power(height / D, 0.212) * power(pitch / D, -0.21) * power(helix_deg / 90, 0.29)


@kernel
def rib(Re: float, Pr: float, fins: float) -> float:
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
    zeotrope: float | None,
) -> Answer:
    """N fins of height e at the helix angle β. Above x = 0.85, h falls to the vapour's.

    h   = hw + (x − xw)/0.15·(hvo·rib(G·D/μv, Prv) − hw)        xw = min(x, 0.85)
    hw  = (1.89u² − 3.7u + 3.02)·(Cooper(q/area)³ + (rib(Rew, Prl)·hcb)³)^(1/3)
    hcb = 0.0133·Rew^0.69·Prl^0.4·kl/δ        u = min(G, 500)/500
    Rew = G(1−xw)·D/μl        δ = (1 − εra(xw))·D/4        pitch = π·D/(N·tan β)
    rib(Re, Pr) = [1 + (2.64·Re^0.036·Pr^−0.024·(e/D)^0.212·(pitch/D)^−0.21
                        ·(β/90°)^0.29)^7]^(1/7)
    """
    fins = rib_geometry(D, height, count, helix_deg)
    x_wet, u = min(x, 0.85), min(G, 500.0) / 500
    Re = Re_l(s, D, G, x_wet)
    delta = (1 - rouhani_axelsson(s, G, x_wet)) * D / 4
    convective = rib(Re, Pr_l(s), fins) * h_layer(s, Re, delta)
    nucleate = cooper(s, q / fin_area(D, height, count, helix_deg, apex_deg), zeotrope)
    wet = (1.89 * u**2 - 3.7 * u + 3.02) * cbrt(nucleate**3 + convective**3)
    vapour = h_vapour(s, D, G) * rib(G * D / s.mu_v, Pr_v(s), fins)
    return plain(wet + (x - x_wet) / 0.15 * (vapour - wet))
