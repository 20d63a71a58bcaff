"""Thome, El Hajal and Cavallini (2003), and the time-fraction blend of Christians-Lupi et al."""

from math import inf, nan, pi
from typing import NamedTuple

from flowmap_kernels import answer as code
from flowmap_kernels.condensation.law import Gamma, Law, falling_term, law
from flowmap_kernels.engine.jit import kernel
from flowmap_kernels.maps.el_hajal import Place, locate
from flowmap_kernels.maps.moves import moves_of
from flowmap_kernels.maths import cbrt, fourth_root, power, sqrt
from flowmap_kernels.measures import is_blended
from flowmap_kernels.state import Pr_l, State, clipped, delta_rho, g
from flowmap_kernels.stratified import Re_layer, layer_thickness


class Modes(NamedTuple):
    h_shear: float
    h_grav: float
    time_fraction: float


@kernel
def _convective(
    s: State, D: float, G: float, x: float, void: float, theta: float, waves: float
) -> float:
    """h of the sheared layer outside the angle `theta`. `waves` scales its roughness."""
    delta = layer_thickness(D, void, theta)
    slip = x * s.rho_l * (1 - void) / (s.rho_v * void * (1 - x))
    fi = 1 + sqrt(slip * delta) * fourth_root(delta_rho(s) * g / s.sigma) * waves
    Re = Re_layer(s, G, x, void, delta)
    return 0.003 * sqrt(Pr_l(s)) * s.k_l * power(Re, 0.74) / delta * fi


@kernel
def _around(s: State, D: float, G: float, x: float, at: Place, theta: float) -> tuple[float, float]:
    """The sheared layer's part of h(θ), and the share of the wall under the falling film."""
    top = theta * (1 / (2 * pi))
    hc = _convective(s, D, G, x, at.void_fraction, theta, min(1.0, G / at.G_strat))
    return (1 - top) * hc, top


@kernel
def _with_falling(
    s: State, D: float, sheared: float, top: float, film: float | None, q: float | None
) -> Law:
    """Add the falling film: in its heat-flux form if `film` is 1, and otherwise Nusselt's."""
    if film is not None and q is not None:
        if film > 0:
            return law(sheared + top * 0.655 * cbrt(Gamma(s, D) / q), 0.0)
    return law(sheared, top * 0.728 * fourth_root(Gamma(s, D)))


@kernel
def _time_fraction(
    G: float,
    x: float,
    at: Place,
    tf: float | None,
    tf_a: float | None,
    tf_b: float | None,
    blend: float | None,
) -> float:
    """The time fraction that applies: given, estimated, or NaN where there is no blend."""
    value = nan
    if tf is not None:
        value = tf
    if tf_a is not None and tf_b is not None:
        # This project's own estimate: unpublished and uncalibrated.
        value = power(min(1.0, x / at.x_IA), tf_a * power(at.G_wavy / G, tf_b))
    return value if is_blended(at.regime, blend) else nan


@kernel
def thome(
    s: State,
    D: float,
    G: float,
    x: float,
    film: float | None,
    q: float | None,
    tf: float | None,
    tf_a: float | None,
    tf_b: float | None,
    blend: float | None,
    strat_factor: float | None,
    wavy_factor: float | None,
    mist_factor: float | None,
    x_IA_factor: float | None,
    G_wavy_low: float,
    G_mist_low: float,
) -> Law:
    """A film falls over the top angle θ, and a sheared layer covers the rest of the wall.

        h(θ) = [θ·hf + (2π − θ)·hc]/2π
        hc   = 0.003·[4G(1−x)δ/((1−ε)μl)]^0.74·Prl^0.5·(kl/δ)·fi        δ = δ(θ)
        fi   = 1 + √(uv/ul)·(Δρ·g·δ²/σ)^0.25·min(1, G/G_strat)
        uv/ul = x·ρl·(1−ε)/(ρv·ε·(1−x))
        hf   = 0.728·(Γ/dT)^(1/4),  or 0.655·(Γ/q)^(1/3) with film="heat_flux"
        θ    = θstrat                                           stratified
               θstrat·√((G_wavy − G)/(G_wavy − G_strat))        stratified-wavy
               0                                                otherwise

    With a time fraction, in intermittent flow or, with blend="everywhere", in every regime:

        h = tf·h_shear + (1 − tf)·h_grav        h_shear = h(0)        h_grav = h(θstrat)

    The four factors move the curves as they do on the map `el_hajal`.
    """
    moves = moves_of(strat_factor, wavy_factor, mist_factor, x_IA_factor)
    at = locate(s, D, G, x, G, G_wavy_low, G_mist_low, moves)
    if at.regime == code.STRATIFIED:
        theta = at.theta_strat
    elif at.regime == code.STRATIFIED_WAVY:
        theta = at.theta_strat * sqrt((at.G_wavy - G) / (at.G_wavy - at.G_strat))
    else:
        theta = 0.0
    sheared, top = _around(s, D, G, x, at, theta)
    if blend is not None:
        if blend > 0:
            sheared, top = _convective(s, D, G, x, at.void_fraction, 0.0, 1.0), 0.0

    shear_time = _time_fraction(G, x, at, tf, tf_a, tf_b, blend)
    if shear_time < 1:
        # Eq 6: h = tf·h_shear + (1 − tf)·h_grav. Wherever it applies, `sheared` is h_shear.
        pooled, top = _around(s, D, G, x, at, at.theta_strat)
        sheared = shear_time * sheared + (1 - shear_time) * pooled
        top *= 1 - shear_time
    h = _with_falling(s, D, sheared, top, film, q)
    return Law(h.forced, h.falling, h.m, at.regime, at.status, 0.0)


@kernel
def thome_modes(
    s: State,
    D: float,
    G: float,
    x: float,
    dT: float,
    film: float | None,
    q: float | None,
    tf: float | None,
    tf_a: float | None,
    tf_b: float | None,
    blend: float | None,
    strat_factor: float | None,
    wavy_factor: float | None,
    mist_factor: float | None,
    x_IA_factor: float | None,
) -> Modes:
    """The two sides of the blend. No held curve enters them."""
    x = clipped(x)
    moves = moves_of(strat_factor, wavy_factor, mist_factor, x_IA_factor)
    at = locate(s, D, G, x, G, inf, inf, moves)
    pooled, top = _around(s, D, G, x, at, at.theta_strat)
    gravity = _with_falling(s, D, pooled, top, film, q)
    return Modes(
        _convective(s, D, G, x, at.void_fraction, 0.0, 1.0),
        gravity.forced + falling_term(gravity, dT),
        _time_fraction(G, x, at, tf, tf_a, tf_b, blend),
    )
