"""Kattan, Thome and Favrat (1998), Part 3."""

from math import pi

from flowmap_kernels import answer as code
from flowmap_kernels.answer import OK, Answer
from flowmap_kernels.boiling.cooper import cooper
from flowmap_kernels.boiling.wojtan import perimeter_mean
from flowmap_kernels.engine.jit import kernel
from flowmap_kernels.maps.kattan import locate
from flowmap_kernels.maps.wojtan import Wet
from flowmap_kernels.state import State
from flowmap_kernels.stratified import theta_strat
from flowmap_kernels.void_fraction import rouhani_axelsson


@kernel
def kattan(s: State, D: float, G: float, x: float, q: float) -> Answer:
    """wet(x) of `wojtan`, on the `kattan` map. θstrat follows from Rouhani and Axelsson's ε.

        hnb = Cooper(q)        δ = π·D·(1 − ε)/(2(2π − θdry))
        θdry = θstrat                                        stratified
               θstrat·(G_wavy − G)/(G_wavy − G_strat)        stratified-wavy
               0                                             otherwise

    The paper has one more rule near x = 1, which we could not source and leave out.
    """
    at, void = locate(s, D, G, x, q, False), rouhani_axelsson(s, G, x)
    share = (at.G_wavy - G) / (at.G_wavy - at.G_strat) if at.regime == code.STRATIFIED_WAVY else 0.0
    theta = theta_strat(void) * (1.0 if at.regime == code.STRATIFIED else share)
    wet = Wet(x, void, theta, at.G_strat, at.G_wavy, at.regime)
    delta = pi * D * (1 - void) / (2 * (2 * pi - theta))
    return Answer(perimeter_mean(s, D, G, wet, delta, cooper(s, q, None)), at.regime, OK)


@kernel
def is_dispersed(regime: int) -> float:
    return 1.0 if (regime == code.MIST) | (regime == code.BUBBLY) else 0.0
